import numpy as np
import pytest
from hypothesis import given

from cdflab.distances import levy_distance, prohorov_distance
from tests.distances import definitions as slow
from tests.distances.definitions import between, radii, several, slopes

both = pytest.mark.parametrize("distance", [levy_distance, prohorov_distance])
ROUNDING = 1e-14


@both
@given(several(2), radii)
def test_each_worst_set_attains_the_excess(distance, sides, eps):
    result = between(distance, *sides, **({"metric": "chebyshev"} if distance is prohorov_distance else {}))
    for radius in (eps, result.distance, np.nextafter(result.distance, 0)):
        worst = result.worst_set(radius)
        (x, a), (y, b) = sides if worst.of == "p" else sides[::-1]
        assert worst.excess == result.excess(radius)
        assert worst.mass == pytest.approx(a[worst.members].sum() / a.sum(), abs=ROUNDING)
        assert worst.neighbourhood_mass == pytest.approx(b[worst.neighbours].sum() / b.sum(), abs=ROUNDING)
        assert worst.mass - worst.neighbourhood_mass == pytest.approx(worst.excess, abs=ROUNDING)
        near = set(np.flatnonzero((slow.gaps(x, y)[worst.members] <= radius).any(axis=0)))
        assert near == set(worst.neighbours) if distance is prohorov_distance else near <= set(worst.neighbours)
        if x.ndim == 1:
            assert np.array_equal(np.flatnonzero(slow.inside(x, worst.intervals)), worst.members)
            assert np.array_equal(np.flatnonzero(slow.inside(y, worst.neighbourhood)), worst.neighbours)
            assert (worst.neighbourhood[1:, 0] > worst.neighbourhood[:-1, 1]).all()


def check_masses(plan, sides, excess):
    ends = [(plan.p_index, plan.p_unmatched, plan.p_points), (plan.q_index, plan.q_unmatched, plan.q_points)]
    for (points, weights), (index, unmatched, shown) in zip(sides, ends, strict=True):
        assert np.bincount(index, plan.mass, len(points)) + unmatched == pytest.approx(
            weights / weights.sum(), abs=ROUNDING
        )
        assert unmatched.sum() == pytest.approx(excess, abs=ROUNDING)
        assert (unmatched >= 0).all()
        assert np.array_equal(points, shown)
    assert plan.unmatched == excess
    assert (plan.mass > 0).all()


@given(several(2), radii)
def test_prohorov_matching_leaves_only_the_excess(sides, eps):
    result = between(prohorov_distance, *sides, metric="chebyshev")
    plan = result.matching(eps)
    check_masses(plan, sides, result.excess(eps))
    assert (slow.gaps(sides[0][0], sides[1][0])[plan.p_index, plan.q_index] <= eps).all()


@given(several(2, (None,)), radii)
def test_levy_matching_is_limited_in_one_direction(sides, eps):
    result = between(levy_distance, *sides)
    plan = result.matching(eps)
    check_masses(plan, sides, result.excess(eps))
    steps = plan.q_points[plan.q_index] - plan.p_points[plan.p_index]
    assert (steps * {"right": 1, "left": -1}[plan.limited] <= eps).all()


@given(several(2), slopes)
def test_prohorov_witness_rules_out_every_smaller_radius(sides, slope):
    result = between(prohorov_distance, *sides, slope=slope)
    assert result.excess(result.distance) / slope <= result.distance
    assert result.witness.excess / slope >= result.distance
    assert result.witness.eps == np.nextafter(result.distance, 0)


@given(several(2), slopes)
def test_levy_square_touches_both_graphs(sides, slope):
    result = between(levy_distance, *sides, slope=slope)
    square = result.witness
    if result.distance == 0:
        assert square is None
        return
    upper, lower = sides if square.above == "p" else sides[::-1]
    assert (square.width, square.height) == (result.distance, slope * result.distance)
    for (points, weights), x, y in [
        (upper, square.x, square.y + square.height),
        (lower, square.x + square.width, square.y),
    ]:
        before, after = ((slow.rows(points) <= x + nudge).all(axis=1) @ weights for nudge in (-ROUNDING, ROUNDING))
        assert before / weights.sum() - ROUNDING <= y <= after / weights.sum() + ROUNDING


def test_excess_keeps_the_shape_of_its_argument():
    result = prohorov_distance([0, 1], [0.25, 1.5])
    assert result.excess([[0, 0.25], [0.4, 0.5]]).tolist() == [[1, 0.5], [0.5, 0]]
    assert result.excess(np.array(0.25)) == result.excess(0.25) == 0.5
    assert result.excess([]).shape == (0,)


def test_results_read_well():
    result = prohorov_distance([0, 1], [0.25, 3], slope=2)
    assert float(result) == 0.25
    assert repr(result) == "Prohorov distance 0.25, slope 2"
    assert repr(result.worst_set(0.3)) == "WorstSet([1, 1]: p has 0.5 there, q has 0 within 0.3)"
    assert repr(result.matching(0.3)) == "Matching(1 pair at eps=0.3, 0.5 unmatched)"
    assert repr(levy_distance([0], [0.25]).witness) == "Square(x=0, y=0.75, width=0.25, height=0.25, above='p')"

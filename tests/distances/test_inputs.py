import numpy as np
import pytest
from scipy import stats

from cdflab.distances import kolmogorov_distance, levy_distance, prohorov_distance

PLANE = np.array([[0.0, 0.0], [1.0, 2.0]])


@pytest.mark.parametrize("distance", [kolmogorov_distance, levy_distance, prohorov_distance])
@pytest.mark.parametrize(
    ("p", "q", "options", "message"),
    [
        ([1, 2], [1], {"p_weights": [1, -1]}, "p_weights holds -1 at position 1"),
        ([1, 2], [1], {"q_weights": [np.nan]}, "q_weights holds nan"),
        ([1, 2], [1], {"p_weights": [0, 0]}, "all zeros"),
        ([1, 2], [1], {"p_weights": [1]}, "one weight for each of the 2"),
        ([1, 2], stats.norm(), {"q_weights": [1]}, "q is a law"),
        ([1, np.inf], [1], {}, "p holds inf"),
        ([1], [np.nan], {}, "q holds 1 NaN"),
        ([], [1], {}, "p is empty"),
        (3, [1], {}, "p=3 is not accepted"),
        (np.ma.array([1, 2], mask=[0, 1]), [1], {}, "masked"),
        (PLANE, [1, 2], {}, "same number of dimensions"),
        (PLANE, np.ones((2, 3)), {}, "same number of dimensions"),
        (PLANE, stats.norm(), {}, "a law on the line"),
        ([1], stats.norm, {}, "names a family"),
        ([-1, 1], lambda t: stats.norm.sf(t), {}, "The CDF of q falls"),
        (np.broadcast_to(0.0, 10**9), [1], {}, "at most 10,000,000"),
    ],
)
def test_bad_sides_are_refused(distance, p, q, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        distance(p, q, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: levy_distance([1], [2], slope=0), "slope=0"),
        (lambda: prohorov_distance([1]), "q is missing"),
        (lambda: prohorov_distance(PLANE, PLANE, metric="precomputed"), "give only the matrix"),
        (lambda: prohorov_distance([1, 2], metric="precomputed"), "give a matrix"),
        (lambda: prohorov_distance([[1, -2]], metric="precomputed"), r"-2 for the pair \(0, 1\)"),
        (lambda: prohorov_distance(np.broadcast_to(0.0, (10**5, 10**5)), metric="precomputed"), "25,000,000"),
        (lambda: prohorov_distance(np.zeros((5001, 2)), np.zeros((5000, 2))), "25,000,000"),
        (lambda: prohorov_distance(PLANE, PLANE, metric="crow"), "metric='crow'"),
        (lambda: prohorov_distance(PLANE, PLANE, metric=2), "metric=2"),
        (lambda: prohorov_distance(PLANE, PLANE, metric="cosine"), "gives nan"),
        (lambda: prohorov_distance([1], stats.norm(), metric="canberra"), "needs two samples"),
        (lambda: levy_distance(*np.random.default_rng(0).random((2, 200, 5))), "too large a grid"),
        (lambda: levy_distance(PLANE, PLANE).matching(0), "No matching"),
        (lambda: prohorov_distance([1], stats.norm()).matching(0), "no points to match"),
        (lambda: prohorov_distance([1], [2]).excess([0, -1]), "eps=-1"),
        (lambda: prohorov_distance([1], [2]).worst_set(np.nan), "eps=nan"),
    ],
)
def test_bad_options_are_refused(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_an_infinite_entry_of_a_matrix_is_never_matched():
    assert prohorov_distance([[0, np.inf], [np.inf, np.inf]], metric="precomputed").distance == 0.5


def test_other_metrics_apply_on_the_line_too():
    assert prohorov_distance([0], [0.5], metric="sqeuclidean").distance == 0.25


def test_inputs_are_neither_changed_nor_kept():
    x, weights = np.array([3.0, 1.0, 2.0]), np.array([0.5, 1.0, 0.5])
    result = prohorov_distance(x, [1], p_weights=weights)
    assert (x.tolist(), weights.tolist()) == ([3, 1, 2], [0.5, 1, 0.5])
    x[:] = weights[:] = 9
    assert result.excess(0) == 0.5

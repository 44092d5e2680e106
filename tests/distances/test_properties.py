import numpy as np
import pytest
from hypothesis import given
from scipy import optimize, sparse, stats
from scipy.spatial.distance import cdist

from cdflab.distances import kolmogorov_distance, levy_distance, prohorov_distance
from tests.distances import definitions as slow
from tests.distances.definitions import between, radii, samples, several, slopes

both = pytest.mark.parametrize("distance", [levy_distance, prohorov_distance])
ROUNDING = 1e-14


@both
@given(several(2), slopes)
def test_symmetry(distance, sides, slope):
    p, q = sides
    assert between(distance, p, q, slope=slope).distance == between(distance, q, p, slope=slope).distance


@both
@given(several(1))
def test_a_sample_is_at_distance_zero_from_itself(distance, sides):
    assert between(distance, *sides, *sides).distance == 0


@both
@given(several(3), slopes)
def test_triangle_inequality(distance, sides, slope):
    pq, qr, pr = (between(distance, sides[i], sides[j], slope=slope).distance for i, j in [(0, 1), (1, 2), (0, 2)])
    assert pr <= pq + qr + ROUNDING


@given(several(2))
def test_levy_is_at_most_prohorov_and_kolmogorov(sides):
    levy = between(levy_distance, *sides).distance
    assert levy <= between(prohorov_distance, *sides).distance + ROUNDING
    assert levy <= between(kolmogorov_distance, *sides)


@given(samples())
def test_proposition_1_3_11(sample):
    p, uniform = (np.abs(sample[0]) / 2, sample[1]), (stats.uniform(), None)
    kolmogorov = between(kolmogorov_distance, p, uniform)
    assert kolmogorov / 2 - ROUNDING <= between(prohorov_distance, p, uniform).distance <= kolmogorov + ROUNDING
    assert between(levy_distance, p, uniform).distance == pytest.approx(kolmogorov / 2, abs=ROUNDING)


@given(several(2), radii, slopes)
def test_scan_and_flow_agree_with_all_subsets(sides, eps, slope):
    (x, a), (y, b) = sides
    matrix = slow.gaps(x, y)
    direct = between(prohorov_distance, *sides, slope=slope, metric="chebyshev")
    flow = prohorov_distance(matrix, metric="precomputed", slope=slope, p_weights=a, q_weights=b)
    expected = slow.least_radius(lambda r: slow.excess_over_subsets(matrix, a, b, r), matrix, slope)
    for result in (direct, flow):
        assert result.distance == pytest.approx(expected, abs=ROUNDING)
        for radius in (eps, matrix[0, 0], np.nextafter(matrix[0, 0], 0)):
            assert result.excess(radius) == pytest.approx(slow.excess_over_subsets(matrix, a, b, radius), abs=ROUNDING)


@given(several(2, (None, 2, 3)), radii, slopes)
def test_levy_and_kolmogorov_agree_with_all_orthants(sides, eps, slope):
    p, q = sides
    result = between(levy_distance, p, q, slope=slope)
    candidates = np.abs(slow.rows(p[0])[:, None] - slow.rows(q[0])[None])
    expected = slow.least_radius(lambda r: slow.excess_over_orthants(p, q, r), candidates, slope)
    assert result.distance == pytest.approx(expected, abs=ROUNDING)
    assert result.excess(eps) == pytest.approx(slow.excess_over_orthants(p, q, eps), abs=ROUNDING)
    assert between(kolmogorov_distance, p, q) == pytest.approx(slow.excess_over_orthants(p, q, 0), abs=ROUNDING)


def test_levy_agrees_with_all_orthants_in_five_dimensions():
    rng = np.random.default_rng(0)
    p, q = ((rng.random((n, 5)), rng.random(n)) for n in (4, 3))
    for eps in (0, 0.1, 0.3):
        assert between(levy_distance, p, q).excess(eps) == pytest.approx(
            slow.excess_over_orthants(p, q, eps), abs=ROUNDING
        )


@pytest.mark.parametrize("seed", range(5))
def test_scan_equals_flow_on_larger_samples(seed):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(size=300).round(2), rng.normal(0, 1.2, size=211).round(2)
    scan, flow = prohorov_distance(x, y), prohorov_distance(slow.gaps(x, y), metric="precomputed")
    grid = np.linspace(0, 0.3, 31)
    assert scan.distance == flow.distance
    assert np.array_equal(scan.excess(grid), flow.excess(grid))


@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "mahalanobis", lambda u, v: np.abs(u - v).sum() ** 0.5])
def test_flow_with_real_weights_agrees_with_linear_programming(metric):
    rng = np.random.default_rng(1)
    x, y, a, b = rng.random((60, 2)), rng.random((47, 2)), rng.random(60), rng.random(47)
    result = prohorov_distance(x, y, metric=metric, p_weights=a, q_weights=b)
    for eps in result.distance * np.array([0.7, 1, 1.5]):
        i, j = np.nonzero(cdist(x, y, metric) <= eps)
        limits = sparse.coo_array((np.ones(2 * len(i)), (np.r_[i, 60 + j], np.tile(range(len(i)), 2))), (107, len(i)))
        moved = -optimize.linprog(-np.ones(len(i)), limits, np.r_[a / a.sum(), b / b.sum()]).fun
        assert result.excess(eps) == pytest.approx(1 - moved, abs=1e-9)


@both
@pytest.mark.parametrize("shape", [(30,), (30, 2)])
@pytest.mark.parametrize("scale", [2.0**-900, 2.0**900])
def test_rescaling_the_data_and_the_slope_rescales_the_distance(distance, shape, scale):
    x, y = np.random.default_rng(2).normal(size=(2, *shape))
    scaled = distance(x * scale, y[1:] * scale, slope=1 / scale).distance
    assert scaled / scale == pytest.approx(distance(x, y[1:]).distance, rel=ROUNDING)


@both
@pytest.mark.parametrize("shape", [(2,), (2, 2)])
def test_differences_that_overflow_count_as_far(distance, shape):
    result = distance(np.full(shape, 1.7e308), np.full(shape, -1.7e308))
    assert result.distance == result.worst_set(1e308).excess == 1


@both
@pytest.mark.parametrize("scale", [1, 1e-320, 1e307])
def test_weights_count_as_repeats_at_any_scale(distance, scale):
    weighted = distance([0, 5, 9, 7], [0.1, 5.1], p_weights=np.array([1, 2, 4, 0]) * scale)
    assert weighted.distance == pytest.approx(distance([0, 5, 5, 9, 9, 9, 9], [0.1, 5.1]).distance, abs=ROUNDING)


def test_kolmogorov_agrees_with_scipy():
    x, y = np.random.default_rng(3).normal(size=(2, 80)).round(1)
    assert kolmogorov_distance(x, y[:33]) == pytest.approx(stats.ks_2samp(x, y[:33]).statistic, abs=ROUNDING)
    assert kolmogorov_distance(stats.t(3), x) == pytest.approx(stats.kstest(x, stats.t(3).cdf).statistic, abs=ROUNDING)

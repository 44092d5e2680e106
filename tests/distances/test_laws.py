import numpy as np
import pytest
from hypothesis import given
from scipy import optimize, stats

from cdflab.distances import kolmogorov_distance, levy_distance, prohorov_distance
from tests.distances.definitions import between, radii, samples

both = pytest.mark.parametrize("distance", [levy_distance, prohorov_distance])
NORMAL = stats.norm(0.2, 0.5)


def mass_near(points, eps):
    """The normal law's mass within eps of some sorted points."""
    high = NORMAL.cdf(points + eps)
    return np.sum(high - np.maximum(NORMAL.cdf(points - eps), np.r_[0, high[:-1]])) if len(points) else 0


@given(samples(most=4), radii)
def test_scan_against_a_continuous_law_agrees_with_all_subsets(sample, eps):
    order = np.argsort(sample[0])
    x, a = sample[0][order], sample[1][order] / sample[1].sum()
    subsets = [np.array(bits, dtype=bool) for bits in np.ndindex(*[2] * len(x))]
    expected = max(a[subset].sum() - mass_near(x[subset], eps) for subset in subsets)
    result = between(prohorov_distance, (NORMAL, None), sample)
    worst = result.worst_set(eps)
    assert (worst.of, worst.neighbours, result.error) == ("q", None, 0)
    assert [result.excess(eps), worst.excess] == pytest.approx([expected, expected], abs=1e-14)
    assert worst.neighbourhood_mass == pytest.approx(np.diff(NORMAL.cdf(worst.neighbourhood)).sum(), abs=1e-14)
    assert result.excess(result.distance) == pytest.approx(result.distance, abs=1e-14)


@both
def test_every_form_of_a_law_gives_the_same_distance(distance):
    x = np.random.default_rng(0).normal(size=40)
    values = [distance(x, law).distance for law in (stats.norm(), stats.Normal(), lambda t: stats.norm.cdf(t))]
    assert values == pytest.approx([values[0]] * 3, abs=1e-14)


@both
def test_discrete_laws_are_weighted_samples(distance):
    support, p, q = np.arange(60), stats.binom(12, 0.25), stats.poisson(3)
    expected = distance(support, support, p_weights=p.pmf(support), q_weights=q.pmf(support), slope=0.05)
    for result in (distance(p, q, slope=0.05), distance(support, q, p_weights=p.pmf(support), slope=0.05)):
        assert result.distance == pytest.approx(expected.distance, abs=1e-13)
        assert result.matching(0).unmatched == pytest.approx(expected.excess(0), abs=1e-14)
        assert result.error == 0


def test_a_bare_cdf_may_jump():
    def coin(t):
        return 0.5 * (t >= 0) + 0.5 * (t >= 1)

    assert kolmogorov_distance([0, 1], coin) == prohorov_distance([0, 1], coin).distance == 0


@both
@pytest.mark.parametrize("scale", [1e-3, 1, 1e9])
@pytest.mark.parametrize("slope", [1, 2])
def test_two_shifted_normal_laws_are_within_the_stated_error(distance, scale, slope):
    # The worst set is the half-line that ends midway between the means, less half of eps.
    expected = optimize.brentq(lambda e: 2 * stats.norm.cdf((1 - e / scale) / 2) - 1 - slope * e, 0, 1, xtol=1e-16)
    result = distance(stats.norm(0, scale), stats.norm(scale, scale), slope=slope)
    assert result.distance - 1e-14 <= expected <= result.distance + result.error
    assert 0 < result.error < 2e-4
    assert result.distance == pytest.approx(expected, abs=1e-8)
    assert "error at most" in repr(result)


def test_two_laws_with_a_worst_set_in_two_pieces():
    def excess(eps):
        return -optimize.minimize_scalar(lambda c: 2 * stats.norm.cdf(c / 3 + eps / 3) - 2 * stats.norm.cdf(c)).fun

    expected = optimize.brentq(lambda eps: excess(eps) - eps, 0, 1)
    narrow, wide = prohorov_distance(stats.norm(), stats.norm(0, 3)), prohorov_distance(stats.norm(0, 3), stats.norm())
    assert [narrow.distance, wide.distance] == pytest.approx([expected, expected], abs=1e-8)
    assert (len(narrow.witness.intervals), len(wide.witness.intervals)) == (1, 2)


@both
@pytest.mark.parametrize("law", [stats.norm(0, 1e9), stats.cauchy(), stats.gamma(0.05), stats.poisson(4)])
def test_a_law_is_at_distance_zero_from_itself(distance, law):
    assert distance(law, law).distance == pytest.approx(0, abs=1e-15)


def test_rounding_in_two_equal_cdfs_does_not_inflate_the_error():
    result = prohorov_distance(stats.expon(), stats.gamma(1))
    assert result.distance < 1e-13
    assert result.error <= 2**-14


def test_kolmogorov_between_laws():
    assert kolmogorov_distance(stats.norm(), stats.norm(1)) == pytest.approx(2 * stats.norm.cdf(0.5) - 1, abs=1e-8)
    assert kolmogorov_distance(stats.uniform(), stats.bernoulli(0.3)) == pytest.approx(0.7, abs=1e-15)

import numpy as np
import pytest
from scipy import special, stats

from cdflab import limits

X = np.geomspace(0.3, 10, 60)
K = np.arange(1, 200)[:, None]


def test_kolmogorov_and_smirnov_match_scipy_in_both_tails():
    law, x = limits.kolmogorov(True), np.geomspace(0.1, 15, 80)
    np.testing.assert_allclose(law.sf(x), stats.kstwobign.sf(x), rtol=1e-12)
    np.testing.assert_allclose(law.cdf(x), stats.kstwobign.cdf(x), rtol=1e-12)
    np.testing.assert_allclose(limits.kolmogorov(False).sf(x), np.exp(-2 * x**2), rtol=1e-12)


def test_kuiper_matches_the_long_series():
    series = 2 * ((4 * K**2 * X**2 - 1) * np.exp(-2 * K**2 * X**2)).sum(axis=0)
    np.testing.assert_allclose(limits.kuiper().sf(X), series, rtol=1e-12)


def test_one_sided_vincze_is_maxwell_boltzmann():
    assert limits.vincze(False).name == "Maxwell–Boltzmann"
    np.testing.assert_allclose(limits.vincze(False).pdf(X), np.sqrt(2 / np.pi) * X**2 * np.exp(-(X**2) / 2))


def test_two_sided_vincze_has_its_known_values():
    law = limits.vincze(True)
    assert law.cdf([1, 2, 3]) == pytest.approx([0.0143837614, 0.5680722193, 0.9468178191], abs=5e-11)
    assert law.isf([0.1, 0.05, 0.01]) == pytest.approx([2.750122, 3.023027, 3.561673], abs=5e-7)
    np.testing.assert_allclose(law.sf(X), 4 * X * stats.norm.pdf((2 * K - 1) * X).sum(axis=0), rtol=1e-12)


def test_the_brownian_supremum_follows_from_reflections():
    series = 4 * ((-1) ** (K - 1) * stats.norm.sf((2 * K - 1) * X)).sum(axis=0)
    np.testing.assert_allclose(limits.brownian_supremum(True).sf(X), series, rtol=1e-12)
    np.testing.assert_allclose(limits.brownian_supremum(False).sf(X), 2 * stats.norm.sf(X), rtol=1e-12)


def test_watson_is_kolmogorov_squared_with_mean_one_twelfth():
    np.testing.assert_allclose(limits.watson().sf(X / 10), special.kolmogorov(np.pi * np.sqrt(X / 10)), rtol=1e-12)
    x = np.linspace(0, 2, 4001)
    assert np.trapezoid(limits.watson().sf(x), x) == pytest.approx(1 / 12, abs=1e-10)

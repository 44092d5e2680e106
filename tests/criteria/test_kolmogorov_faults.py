"""Inputs on which established Kolmogorov–Smirnov and Kuiper routines have gone wrong."""

import math

import numpy as np
import pytest
from scipy import stats

import cdflab

ar = np.arange
BAND_TESTS = ["ks", "weighted_ks", "renyi", "kuiper"]


@pytest.mark.parametrize(
    ("x", "y", "test", "alternative", "pvalue"),
    [
        ([1, 2, 2, 3, 3, 3, 3, 4, 5, 6], [2, 3, 4, 5, 5, 6, 6, 6, 6, 7], "ks", "two-sided", 0.105696161424),
        (ar(1000), ar(1001) + 200.5, "ks", "two-sided", 2.43648787159701e-18),
        (ar(1, 51), ar(51, 101), "ks", "two-sided", 1.98233060428e-29),
        (ar(3500) / 3500, ar(4000) / 4000 + 0.0501, "ks", "two-sided", 1.48522767739e-4),
        (ar(881) / 881, ar(369) / 369 + 0.1001, "ks", "greater", 0.0044306153711),
        (ar(1, 6), ar(6, 11), "ks", "greater", 1 / 252),
        (ar(1, 6), ar(6, 11), "ks", "less", 1),
        (ar(5), ar(5) + 0.5, "kuiper", "two-sided", 1),
        ([1, 2], [3, 4], "kuiper", "two-sided", 2 / 3),
        (ar(300), ar(300, 600), "kuiper", "two-sided", 600 / math.comb(600, 300)),
    ],
)
def test_two_sample_pvalues(x, y, test, alternative, pvalue):
    result = cdflab.two_sample(x, y, test, alternative=alternative)
    assert (result.method, result.pvalue) == ("exact", pytest.approx(pvalue, rel=1e-10, abs=0))


@pytest.mark.parametrize("test", BAND_TESTS)
def test_a_perfect_fit_with_ties_has_statistic_0_and_p_1(test):
    for result in (
        cdflab.two_sample([1] * 10, [1] * 10, test),
        cdflab.one_sample([0] * 5 + [1] * 5, stats.bernoulli(0.5), test),
    ):
        assert (result.statistic, result.pvalue) == (0, 1)


def test_the_report_gives_the_direction_in_words():
    assert "smaller" in str(cdflab.two_sample(ar(1, 6), ar(6, 11), alternative="greater"))
    assert "larger" in str(cdflab.two_sample(ar(1, 6), ar(6, 11), alternative="less"))


@pytest.mark.parametrize(("method", "pvalue"), [("asymptotic", math.exp(-6 * 0.49)), ("exact", 0.027)])
def test_the_chosen_method_is_used(method, pvalue):
    result = cdflab.one_sample([0.1, 0.2, 0.3], stats.uniform(), alternative="greater", method=method)
    assert (result.method, result.pvalue) == (method, pytest.approx(pvalue, rel=1e-12))


def test_infinite_observations_are_ordinary_extremes():
    result = cdflab.one_sample([-np.inf, 0, 1, np.inf], stats.cauchy())
    assert (result.statistic, result.pvalue) == pytest.approx((0.25, 0.90625), rel=1e-12)


@pytest.mark.parametrize("test", BAND_TESTS)
def test_nan_is_refused_or_dropped(test):
    with pytest.raises(ValueError, match="1 NaN"):
        cdflab.two_sample([1, np.nan, 3], [2, 4], test)
    dropped = cdflab.two_sample([1, np.nan, 3], [2, 4], test, nan_policy="omit")
    assert dropped.pvalue == cdflab.two_sample([1, 3], [2, 4], test).pvalue


@pytest.mark.parametrize("test", BAND_TESTS)
@pytest.mark.parametrize("m", [None, 90])
def test_pvalues_lie_in_0_1_and_never_rise(test, m):
    law = cdflab.null_distribution(test, 120, m, method="exact")
    pvalues = law.pvalue(np.append(0, np.geomspace(1e-3, 30, 60)))
    assert pvalues[0] == 1
    assert pvalues[-1] >= 0
    assert np.all(np.diff(pvalues) <= 0)

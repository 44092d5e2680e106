"""Bands of a given level: their coverage and power, confidence bands, drawn outlines and counted paths."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import cdflab
from cdflab import KS, WeightedKS, bands, classical, confidence_band

SHAPES = ["ks", "weighted_ks", "renyi", "equal_local_levels", WeightedKS(0, 1), KS(0.2, 0.8, "empirical")]
NORMAL = stats.norm()


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("level", [0.8, 0.99])
def test_coverage_is_the_level_in_exact_arithmetic(shape, level):
    band = bands.acceptance_band(23, shape, level=level)
    exact = float(classical.steck_determinant(band.lower.round(15), band.upper.round(15)))
    assert band.coverage == pytest.approx(exact, abs=1e-11)
    if band.coverage > level + 1e-9:  # the law jumps across the level, so no narrower band reaches it
        law = cdflab.null_distribution(shape, 23)
        assert law.cdf(law.critical_value(1 - level) * (1 - 1e-8)) < level
    assert band.coverage >= level - 1e-11


def test_equal_local_levels_are_equal_and_pointwise_intervals_cover_far_less():
    band, ranks = bands.acceptance_band(50, "equal_local_levels"), np.arange(1, 51)
    tails = np.append(stats.beta.cdf(band.lower, ranks, 51 - ranks), stats.beta.sf(band.upper, ranks, 51 - ranks))
    np.testing.assert_allclose(tails, tails[0], rtol=1e-9)
    pointwise = bands.pointwise_band(50)
    np.testing.assert_allclose(stats.beta.cdf(pointwise.lower, ranks, 51 - ranks), 0.025)
    assert pointwise.coverage < 0.6
    assert bands.acceptance_band(1, "equal_local_levels").coverage == pytest.approx(0.95)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_a_confidence_band_holds_the_cdf_exactly_when_the_sample_is_inside(shape):
    band = bands.acceptance_band(15, shape, level=0.6)
    for x in np.random.default_rng(0).normal(size=(12, 15)):
        around = np.concatenate([x - 1e-12, x, [-9, 9]])
        low, high = confidence_band(x, shape, level=0.6).at(around)
        holds = np.all((low <= NORMAL.cdf(around)) & (NORMAL.cdf(around) <= high))
        assert holds == (not band.outside(x, NORMAL).any())
        if shape != "equal_local_levels":
            assert holds == (cdflab.one_sample(x, NORMAL, shape).pvalue > 0.4)


def test_the_kolmogorov_confidence_band_is_the_ecdf_plus_and_minus_the_critical_value():
    band, d = confidence_band([3, 1, 2, 2, np.nan, 5], nan_policy="omit"), stats.kstwo.isf(0.05, 5)
    heights = np.array([0.2, 0.6, 0.8, 1])
    assert band.x.tolist() == [1, 2, 3, 5]
    np.testing.assert_allclose([band.lower, band.upper], np.clip([heights - d, heights + d], 0, 1), atol=1e-9)
    assert band.upper_before == pytest.approx(d)


@pytest.mark.parametrize("name", ["shift", "heavy_tails", "ferger", "rosenblatt_middle", "trimmed"])
def test_exact_power_agrees_with_simulation(name):
    family = cdflab.alternatives.ALTERNATIVES[name]
    truth, band = family(family.default_effect), bands.acceptance_band(30, "equal_local_levels", level=0.8)
    share = band.outside(truth.rvs((20_000, 30), 0), NORMAL).any(axis=1).mean()
    assert band.power(NORMAL, truth) == pytest.approx(share, abs=0.012)
    assert band.power(NORMAL, NORMAL) == pytest.approx(0.2, abs=1e-9)


DISTANCES = st.lists(st.floats(0.02, 0.9), min_size=4, max_size=4)


@given(DISTANCES, DISTANCES, st.integers(1, 30))
def test_a_sample_is_inside_an_outline_exactly_when_its_ecdf_is(below, above, n):
    knots = [0, 0.1, 0.6, 1]
    outline = bands.Outline(knots, below, above).rescaled(n, level=0.5)
    band = outline.band(n)
    assert band.coverage >= 0.5 - 1e-11
    for x in np.sort(np.random.default_rng(n).random((10, n))):
        t = np.concatenate([x, x - 1e-13, knots])
        gap = np.searchsorted(x, t, side="right") / n - t
        inside = np.all((-np.interp(t, knots, outline.below) <= gap) & (gap <= np.interp(t, knots, outline.above)))
        assert inside == np.all((band.lower <= x) & (x <= band.upper))


def test_a_level_outline_rescales_to_the_kolmogorov_band():
    outline = bands.Outline([0, 0.5, 1], [1] * 3, [1] * 3).rescaled(40)
    np.testing.assert_allclose(outline.above, stats.kstwo.isf(0.05, 40), rtol=1e-8)


@pytest.mark.parametrize("test", ["ks", "weighted_ks", "renyi"])
@pytest.mark.parametrize("pool", [range(9), [0, 0, 1, 2, 2, 2, 3, 4, 5]])
def test_the_paths_counted_are_the_splits_that_the_test_accepts(test, pool):
    accepted = 0
    for chosen in itertools.combinations(range(9), 3):
        x, y = np.take(pool, chosen), np.delete(pool, chosen)
        counts = bands.path_counts(x, y, test, level=0.7)
        assert counts.leaves == (cdflab.two_sample(x, y, test).pvalue <= 0.3)
        accepted += not counts.leaves
    assert (counts.inside, counts.total) == (accepted, math.comb(9, 3))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: confidence_band([1, 2], level=95), "level=95"),
        (lambda: confidence_band([1, 2], "watson"), "test='watson'.*equal_local_levels"),
        (lambda: confidence_band([1, 2], cdflab.Prohorov()), "has no band"),
        (lambda: confidence_band([1, np.nan]), "1 NaN"),
        (lambda: bands.acceptance_band(10**7), "n=10000000"),
        (lambda: bands.pointwise_band(10**10), "n=10000000000"),
        (lambda: bands.pointwise_band(3).outside([1, 2], NORMAL), "samples of 3"),
        (lambda: bands.pointwise_band(3).power(stats.poisson(2), NORMAL), "continuous"),
        (lambda: bands.Outline([0, 0.5], [1, 1], [1, 1]), "knots="),
        (lambda: bands.Outline([0, 1], [1, 0], [1, 1]), "below="),
        (lambda: bands.path_counts(range(40), range(40)), "at most 60"),
        (lambda: bands.path_counts([1], [2], "kuiper"), "no band"),
    ],
)
def test_bad_arguments_are_refused_by_name(call, words):
    with pytest.raises((ValueError, TypeError), match=words):
        call()

"""Exact power, against the definition and against simulation."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import cdflab
from cdflab import KS, Levy, Renyi, WeightedKS, power
from cdflab.alternatives import ALTERNATIVES

NORMAL, UNIFORM = stats.norm(), stats.uniform()
BAND_TESTS = [KS(), KS(0.2, 0.7), KS(0.2, 0.8, "empirical"), Levy(slope=2), WeightedKS(), WeightedKS(0, 1), Renyi()]
DIRECTIONS = ["two-sided", "greater", "less"]


def agrees_with_simulation(*arguments, **options):
    exact = power(*arguments, method="exact", **options)
    drawn = power(*arguments, method="monte-carlo", resamples=4000, rng=1, **options)
    assert (exact.method, drawn.method) == ("exact", "monte-carlo")
    return stats.binomtest(round(drawn.power * 4000), 4000, exact.power).pvalue > 1e-4


def test_one_observation_by_hand():
    # D = max(u, 1 − u) exceeds 0.9 in a tenth of each tail.
    result = power("ks", UNIFORM, stats.beta(2, 1), 1, alpha=0.2)
    assert result.power == pytest.approx(0.1**2 + 1 - 0.9**2, abs=1e-10)
    assert result.interval == (result.power, result.power)
    assert result.resamples is None


def test_the_lehmann_value_for_alexanders_table():
    result = power("ks", UNIFORM, stats.beta(2, 1), 30, 30, alpha=0.25)
    assert (result.method, result.critical_value) == ("exact", pytest.approx(7 / 30))
    assert result.power == pytest.approx(0.8310351330, abs=1e-10)
    assert result.size == pytest.approx(0.2391, abs=5e-5)


@pytest.mark.parametrize("test", [KS(), WeightedKS(), Renyi(), Levy(pooled=True)], ids=repr)
@pytest.mark.parametrize("alternative", DIRECTIONS)
def test_lehmann_power_is_a_sum_over_all_orders(test, alternative):
    n, m, k, expected = 3, 4, 2.5, 0.0
    for ranks in itertools.combinations(range(n + m), n):
        is_x = np.isin(np.arange(n + m), ranks)
        weights = np.where(is_x, 1, k)
        chance = math.factorial(n) * math.factorial(m) * np.prod(weights / np.cumsum(weights))  # Savage's formula
        result = cdflab.two_sample(np.flatnonzero(is_x), np.flatnonzero(~is_x), test, alternative=alternative)
        expected += chance * (result.pvalue <= 0.25)
    found = power(test, NORMAL, ALTERNATIVES["lehmann"](k), n, m, alpha=0.25, alternative=alternative, method="exact")
    assert found.power == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("test", ["ks", "weighted_ks"])
def test_a_discrete_null_is_a_sum_over_all_counts(test):
    null, truth, n = stats.binom(2, 0.5), stats.binom(2, 0.7), 7
    counts = [(a, b, n - a - b) for a in range(n + 1) for b in range(n + 1 - a)]
    rejects = np.array([cdflab.one_sample(np.repeat([0, 1, 2], c), null, test).pvalue <= 0.1 for c in counts])
    result = power(test, null, truth, n, alpha=0.1, method="exact")
    assert result.power == pytest.approx(stats.multinomial(n, truth.pmf([0, 1, 2])).pmf(counts) @ rejects, abs=1e-12)
    assert result.size == pytest.approx(stats.multinomial(n, null.pmf([0, 1, 2])).pmf(counts) @ rejects, abs=1e-12)


@settings(max_examples=60)
@given(
    st.sampled_from(BAND_TESTS),
    st.sampled_from([name for name in ALTERNATIVES if name != "trimmed"]),
    st.sampled_from([NORMAL, UNIFORM, stats.expon()]),
    st.sampled_from(DIRECTIONS),
    st.integers(2, 30),
    st.booleans(),
)
def test_exact_power_agrees_with_simulation(test, name, null, alternative, n, randomize):
    truth = ALTERNATIVES[name](ALTERNATIVES[name].default_effect * 1.07, null)
    assert agrees_with_simulation(test, null, truth, n, alternative=alternative, randomize=randomize, alpha=0.1)


@pytest.mark.parametrize("randomize", [False, True])
def test_exact_power_agrees_with_simulation_on_lattices(randomize):
    assert agrees_with_simulation("ks", NORMAL, ALTERNATIVES["lehmann"](0.5), 20, 33, randomize=randomize)
    assert agrees_with_simulation("ks", stats.poisson(3), stats.poisson(3.7), 25, randomize=randomize)


@pytest.mark.parametrize("test", BAND_TESTS, ids=repr)
def test_power_next_to_the_null_is_the_size(test):
    # Not the null itself, which takes a short cut.
    result = power(test, NORMAL, stats.norm(1e-9), 25, method="exact")
    assert result.power == pytest.approx(result.size, abs=1e-8)
    assert result.size <= 0.05 + 1e-12


@pytest.mark.parametrize("name", ["ks", "levy", "prohorov", "vincze", "kuiper", "watson"])
def test_power_under_the_null_is_the_size_and_randomising_makes_it_alpha(name):
    result = power(name, NORMAL, stats.norm(0, 1), 6, 6, method="exact")
    law = cdflab.null_distribution(name, 6, 6)
    assert result.power == result.size == law.sf(law.critical_value(0.05)) < 0.05
    drawn = power(name, NORMAL, NORMAL, 6, 6, method="monte-carlo", randomize=True, resamples=20_000, rng=0)
    assert drawn.size == 0.05
    assert drawn.power == pytest.approx(0.05, abs=4 * math.sqrt(0.05 / 20_000))


def test_an_atom_on_the_edge_of_a_window_is_simulated():
    assert power(WeightedKS(), NORMAL, ALTERNATIVES["trimmed"](0.05), 200, resamples=50).method == "monte-carlo"
    assert agrees_with_simulation("ks", NORMAL, ALTERNATIVES["trimmed"](0.15), 100)


def test_a_law_that_is_nearly_lehmann_is_not_taken_for_one():
    assert power("ks", NORMAL, stats.norm(1e-6), 10, 10, resamples=10).method == "monte-carlo"
    assert power("ks", stats.gumbel_r(), stats.gumbel_r(0.5), 10, 10).method == "exact"


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("prohorov", NORMAL, stats.norm(1), 10), "not a band test"),
        (("ks", NORMAL, stats.norm(1), 10, 10), "Lehmann"),
        (("ks", stats.poisson(2), stats.poisson(3), 10, 10), "ties"),
        (("ks", stats.poisson(2), NORMAL, 10), "has none"),
        (("butler", NORMAL, stats.norm(1), 10), "symmetry"),
        (("watson", NORMAL, NORMAL, 10), "not known exactly"),
    ],
)
def test_exact_is_refused_with_the_reason(arguments, reason):
    with pytest.raises(ValueError, match=reason):
        power(*arguments, method="exact")


@pytest.mark.parametrize(
    ("test", "m"),
    [(test, m) for test in (*cdflab.TESTS.values(), KS(0.4, 0.45, "empirical"), KS(0.4, 0.45)) for m in (None, 1, 2)],
    ids=str,
)
def test_the_tiniest_samples_keep_their_level(test, m):
    # Their laws are a few atoms, and a window can be empty, which makes the critical value −inf.
    if (m is None and test.settings == ("two-sample",)) or (m and "two-sample" not in test.settings):
        with pytest.raises(ValueError, match="test"):
            power(test, NORMAL, NORMAL, 1, m)
        return
    for n, alternative, randomize in itertools.product((1, 2), test.alternatives, (False, True)):
        options = {"alpha": 0.3, "alternative": alternative, "randomize": randomize, "resamples": 1000, "rng": n}
        drawn = power(test, NORMAL, NORMAL, n, m, method="monte-carlo", **options)
        near = power(test, NORMAL, ALTERNATIVES["lehmann"](1 + 1e-9), n, m, **options)
        assert drawn.size <= 0.3 + 1e-12
        assert drawn.power == pytest.approx(drawn.size, abs=0.07)
        assert near.power == pytest.approx(drawn.size, abs=1e-7 if near.method == "exact" else 0.07)

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cdflab import classical
from cdflab.criteria.base import ALTERNATIVES
from cdflab.criteria.vincze import Vincze, vincze_joint_law
from cdflab.designs import TwoSample
from cdflab.engines.first_maximum import by_levels, by_reversal

SIZES = [(1, 1), (1, 4), (3, 1), (2, 3), (4, 2), (4, 4), (3, 6), (6, 4), (5, 7)]


def first_maximum(x, y, alternative):
    """(R, D) from the definition, where R counts the pooled values up to the first place of the largest gap."""
    orient = {"two-sided": abs, "greater": lambda gap: gap, "less": lambda gap: -gap}[alternative]
    counts = [(sum(a <= t for a in x), sum(b <= t for b in y)) for t in sorted({*x, *y})]
    pairs = [(i + j, orient(Fraction(i, len(x)) - Fraction(j, len(y)))) for i, j in counts]
    return max(pairs, key=lambda pair: pair[1])


def squared_statistic(rank, gap, total):
    return gap**2 / (rank * (total - rank)) if rank < total else 0


def enumerated_pairs(pooled, n, alternative):
    pairs = Counter()
    for chosen in combinations(range(len(pooled)), n):
        y = [value for place, value in enumerate(pooled) if place not in chosen]
        pairs[first_maximum([pooled[place] for place in chosen], y, alternative)] += 1
    return {pair: Fraction(count, pairs.total()) for pair, count in pairs.items()}


def assert_law_is_enumerated(pooled, n, alternative):
    masses = Counter()
    for pair, mass in enumerated_pairs(pooled, n, alternative).items():
        masses[squared_statistic(*pair, len(pooled))] += mass
    squares = sorted(masses)
    values = np.sqrt(np.array(squares, dtype=float))
    tails = [sum(masses[other] for other in squares[place:]) for place in range(len(squares) + 1)]
    ends = np.cumsum([0, *np.unique(pooled, return_counts=True)[1]])
    design = TwoSample(n, len(pooled) - n, ends=ends)
    # One at a time and upwards, so that the table has to grow.
    law = Vincze().exact(design, alternative)
    assert [law.pvalue(t) for t in values] == pytest.approx(tails[:-1], rel=1e-12, abs=0)
    assert law.sf(values) == pytest.approx(tails[1:], rel=1e-12, abs=0)
    assert law.cdf(values) == pytest.approx([1 - tail for tail in tails[1:]], rel=1e-12, abs=0)
    for alpha in (Fraction(1, 100), Fraction(1, 10), Fraction(1, 2), Fraction(99, 100)):
        expected = next(value for value, tail in zip(values, tails[1:], strict=True) if tail <= alpha)
        assert Vincze().exact(design, alternative).critical_value(float(alpha)) == pytest.approx(expected, rel=1e-12)


def as_dict(law):
    return {
        (int(law.ranks[a]), Fraction(law.gaps[b]).limit_denominator(10**6)): law.probabilities[a, b]
        for a, b in zip(*np.nonzero(law.probabilities), strict=True)
    }


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize(("n", "m"), SIZES)
def test_both_laws_equal_enumeration_for_any_sizes(n, m, alternative):
    assert_law_is_enumerated(range(n + m), n, alternative)
    expected = enumerated_pairs(range(n + m), n, alternative)
    assert as_dict(vincze_joint_law(n, m, alternative=alternative)) == pytest.approx(expected, rel=1e-12)


TIED = st.lists(st.integers(0, 4), min_size=1, max_size=5)


@given(x=TIED, y=TIED, alternative=st.sampled_from(ALTERNATIVES))
def test_the_law_with_ties_equals_enumeration(x, y, alternative):
    assert_law_is_enumerated(sorted(x + y), len(x), alternative)


@pytest.mark.parametrize(("n", "m"), [(10, 20), (7, 35), (30, 30)])
def test_the_joint_law_is_gutjahrs(n, m):
    expected = {pair: mass for pair, mass in classical.gutjahr(n, m).items() if mass}
    assert as_dict(vincze_joint_law(n, m)) == pytest.approx(expected, rel=1e-12, abs=0)


def test_the_atom_at_zero_follows_fergers_formula_only_when_n_divides_m():
    for n, m, expected in [(2, 3, 1 / 5), (4, 2, 2 / 15), (10, 20, 20 / (30 * 29))]:
        assert vincze_joint_law(n, m).probabilities[-1].sum() == pytest.approx(expected, rel=1e-12)


def test_reversal_and_levels_agree_at_coprime_sizes():
    n, m = 41, 58
    fast = {(r, h): mass for r, h, mass in zip(*by_reversal(n, m), strict=True) if mass}
    slow = by_levels(n, m, np.ones(n + m + 1, dtype=bool), np.arange(n * m + 1), False)
    assert {(r, h): mass for r, h, mass in zip(*slow, strict=True) if mass} == pytest.approx(fast, rel=1e-12, abs=0)


@pytest.mark.parametrize(("alternative", "ways"), [("greater", 1), ("less", 1), ("two-sided", 2)])
def test_the_far_tail_keeps_its_digits(alternative, ways):
    law = Vincze().exact(TwoSample.untied(150, 150), alternative)
    assert law.pvalue(1 / 150) == pytest.approx(ways / math.comb(300, 150), rel=1e-11, abs=0)

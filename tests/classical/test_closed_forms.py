import math
import operator
from fractions import Fraction
from itertools import product

import pytest

from cdflab import classical
from tests.classical.brute import band_chance, uniform_chance

SIZES = [1, 2, 4]
QUARTERS = [Fraction(k, 4) for k in range(5)]
RATIOS = [Fraction(1, 2), Fraction(1), Fraction(4, 3), Fraction(2), Fraction(5)]


def ratio_chance(n, ratio, start, end, compare=operator.le):
    """The supremum of F_n/F over the window is reached at its start or at a point of the sample."""

    def holds(sample):
        places = [t for t in (start, *sample) if t > 0 and start <= t <= end]
        return all(compare(Fraction(sum(u <= t for u in sample), n) / t, ratio) for t in places)

    return uniform_chance(n, [start, end, *(Fraction(i, n) / ratio for i in range(n + 1) if ratio)], holds)


@pytest.mark.parametrize("n", SIZES)
def test_birnbaum_tingey_is_the_law_of_the_one_sided_gap(n):
    for epsilon in [-1, Fraction(1, 7), *QUARTERS, 2]:
        assert classical.birnbaum_tingey(n, epsilon) == band_chance([Fraction(i + 1, n) - epsilon for i in range(n)])


@pytest.mark.parametrize("n", SIZES)
def test_dempster_is_the_chance_of_staying_below_the_line(n):
    for epsilon, delta in product(QUARTERS, QUARTERS[:-1]):
        lower = [(Fraction(i + 1, n) - delta) * (1 - epsilon) / (1 - delta) for i in range(n)]
        assert classical.dempster(n, epsilon, delta) == band_chance(lower)
    assert classical.dempster(n, 0.5, 1) == 1


def test_dempster_through_the_origin_is_epsilon_where_the_printed_sum_gives_zero():
    assert classical.dempster(30, 0.3, 0) == Fraction(3, 10)


@pytest.mark.parametrize("n", SIZES)
def test_daniels_holds_at_every_size(n):
    for ratio in [0, *RATIOS]:
        assert classical.daniels(ratio) == ratio_chance(n, ratio, 0, 1)


@pytest.mark.parametrize("n", SIZES)
def test_renyi_from_is_the_law_of_the_largest_ratio_on_and_off_its_atoms(n):
    for ratio, start in product([0, *RATIOS], QUARTERS):
        assert classical.renyi_from(n, ratio, start) == ratio_chance(n, ratio, start, 1)
        assert classical.renyi_from(n, ratio, start, strict=True) == ratio_chance(n, ratio, start, 1, operator.lt)


def test_renyi_from_has_an_atom_where_the_count_is_whole():
    assert round(classical.renyi_from(10, 2, 0.25, strict=True), 6) == Fraction("0.904895")
    assert round(classical.renyi_from(10, 2, 0.25), 6) == Fraction("0.943828")


@pytest.mark.parametrize("n", SIZES)
def test_renyi_up_to_is_the_law_of_the_largest_ratio(n):
    for ratio, end in product([0, *RATIOS], QUARTERS):
        assert classical.renyi_up_to(n, ratio, end) == ratio_chance(n, ratio, 0, end)


@pytest.mark.parametrize("n", SIZES)
def test_a_capped_line_gives_the_ratio_on_any_window(n):
    for ratio, start, end in product(RATIOS, QUARTERS, QUARTERS):
        if start <= end:
            chance = classical.above_line(n, 1 / (n * ratio), 0, skip=int(n * ratio * start), cap=end)
            assert chance == ratio_chance(n, ratio, start, end)


@pytest.mark.parametrize(("n", "ratio", "end"), [(5, Fraction(3, 2), Fraction(2, 5)), (6, Fraction(2), Fraction(1, 3))])
def test_suzukis_double_sum_1_6_holds_with_k_in_its_last_denominator(n, ratio, end):
    def b(n, j, p):
        return math.comb(n, j) * p**j * (1 - p) ** (n - j)

    last = int(n * ratio * end)
    total = sum(b(n, r, end) for r in range(last + 1))
    for k in range(1, last + 1):
        share = (n * ratio * end - k) / (n * ratio - k)
        total -= b(n, k, k / (n * ratio)) / k * sum(b(n - k, r - k, share) for r in range(k, last + 1))
    assert total == ratio_chance(n, ratio, 0, end, operator.lt)

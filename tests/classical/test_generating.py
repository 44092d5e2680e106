import math
from fractions import Fraction
from itertools import product

import pytest

from cdflab import classical
from tests.classical.brute import band_chance, path_chance

REACHES = [0, Fraction(1, 3), 1, Fraction(3, 2), 2, 7]


def ks_band(n, lead, lag):
    return [Fraction(i + 1 - lead, n) for i in range(n)], [Fraction(i + lag, n) for i in range(n)]


@pytest.mark.parametrize("lead", REACHES)
def test_one_sample_series_lists_the_chance_at_every_size(lead):
    for lag in REACHES:
        expected = [band_chance(*ks_band(n, lead, lag)) for n in range(1, 5)]
        assert classical.kemperman_one_sample(4, lead, lag) == [1, *expected]


def test_one_sample_series_agrees_with_the_recursion_beyond_enumeration():
    lead, lag = Fraction(17, 3), Fraction(9, 2)
    assert classical.kemperman_one_sample(40, lead, lag)[40] == classical.epanechnikov(*ks_band(40, lead, lag))


@pytest.mark.parametrize("c", [1, 2, 3])
def test_two_sample_series_lists_the_chance_at_every_size(c):
    for lead, lag in product([0, 1, 2, 3, 5, 20], repeat=2):
        expected = [path_chance(n, c * n, lambda i, j, a=lead, b=lag: -b <= c * i - j <= a) for n in range(1, 4)]
        assert classical.kemperman_two_sample(3, c, lead, lag) == [1, *expected]


@pytest.mark.parametrize(("lead", "lag"), [(Fraction(3, 2), Fraction(8, 3)), (1, Fraction(7, 2)), (Fraction(1, 2), 3)])
def test_printed_starting_values_4_5_hold(lead, lag):
    n, width = 6, Fraction(lead + lag)
    for j in range(1, math.floor(width) + 1):
        crossings = range(math.floor(lead) + 1, j + 1)
        outside = sum(math.comb(j, i) * (i - lead) ** i * (width - i) ** (j - i - 1) for i in crossings)
        printed = Fraction(lag, n) ** j - (width - j) * outside / n**j
        assert printed == band_chance(ks_band(n, lead, lag)[0][:j], [Fraction(lag, n)] * j)

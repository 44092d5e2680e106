import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cdflab import classical
from tests.classical.brute import band_chance, path_chance
from tests.classical.strategies import bands, lattice_bands, twelfths


@given(bands(5))
def test_recursion_and_determinant_are_the_chance_of_the_band(band):
    assert classical.epanechnikov(*band) == classical.steck_determinant(*band) == band_chance(*band)


@given(bands(16))
def test_three_methods_agree_exactly_beyond_enumeration(band):
    assert classical.epanechnikov(*band) == classical.steck_determinant(*band) == classical.suzuki_two_sided(*band)


@given(lattice_bands(5))
def test_kreweras_determinant_counts_the_paths(case):
    n, m, lower, upper = case
    assert classical.kreweras_determinant(*case) == path_chance(n, m, lambda i, j: lower[i + j] <= i <= upper[i + j])


@pytest.mark.parametrize("bound", [-math.inf, -1, -0.5, 0, 0.5, 1, 2, 2.5, 3, 3.5, 9, math.inf])
def test_kreweras_determinant_takes_any_bound_at_any_step(bound):
    for k in range(6):
        lower, upper = [0] * 6, [3] * 6
        lower[k] = upper[k] = bound
        at_least = path_chance(3, 2, lambda i, j, k=k: i + j != k or i >= bound)
        at_most = path_chance(3, 2, lambda i, j, k=k: i + j != k or i <= bound)
        assert classical.kreweras_determinant(3, 2, lower, [3] * 6) == at_least
        assert classical.kreweras_determinant(3, 2, [0] * 6, upper) == at_most


@given(st.lists(twelfths(0, 1), min_size=8, max_size=8), twelfths(0, 2))
def test_printed_recursion_2_9_holds_when_the_bounds_do_not_overlap(bounds, sigma):
    lower, upper = sorted(bounds)[:4], sorted(bounds)[4:]
    free = classical.sheffer_sequence("derivative", [(i + 1, 0, b) for i, b in enumerate(lower)], sigma, 4)
    p = [Fraction(1)]
    for j in range(1, 5):
        outside = sum(math.comb(j, k) * (sigma - upper[k]) ** (j - k) * p[k] for k in range(j))
        p.append(math.factorial(j) * free[j] - outside)
    assert p[4] == band_chance(lower, upper)

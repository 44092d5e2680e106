from fractions import Fraction

import pytest
from hypothesis import given

from cdflab import classical
from tests.classical.brute import band_chance
from tests.classical.strategies import bands


@given(bands(5))
def test_theorem_3_is_the_chance_of_the_lower_bounds(band):
    assert classical.suzuki_one_sided(band[0]) == band_chance(band[0])


@given(bands(5))
def test_corrected_theorem_4_is_the_chance_of_the_band(band):
    assert classical.suzuki_two_sided(*band) == band_chance(*band)


def test_theorem_4_is_right_where_the_printed_form_gives_0_397333():
    lower = [Fraction(i + 1, 3) - Fraction(2, 5) for i in range(3)]
    upper = [Fraction(i, 3) + Fraction(2, 5) for i in range(3)]
    assert classical.suzuki_two_sided(lower, upper) == band_chance(lower, upper) == Fraction(152, 375)


@pytest.mark.parametrize(("lower", "upper"), [([0.6], [0.4]), ([0.5, 0], [1, 0.5]), ([0, 1], [0.5, 1]), ([0], [-1])])
def test_an_empty_band_has_probability_zero(lower, upper):
    for method in (classical.suzuki_two_sided, classical.epanechnikov, classical.steck_determinant):
        assert method(lower, upper) == 0

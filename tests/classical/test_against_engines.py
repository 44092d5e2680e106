"""The exact formulas and the floating-point engines share no code, and must agree at sizes beyond enumeration."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

import cdflab
from cdflab import classical
from tests.classical.strategies import bands, lattice_bands


def close(exact):
    return pytest.approx(float(exact), rel=1e-11, abs=0)


def assert_band(exact, lower, upper=None):
    """Both the chance and its complement, each to full relative accuracy."""
    lower = [float(bound) for bound in lower]
    upper = [1.0] * len(lower) if upper is None else [float(bound) for bound in upper]
    assert cdflab.band_probability(lower, upper) == close(exact)
    assert cdflab.band_probability(lower, upper, complement=True) == close(1 - exact)


def assert_lattice(exact, n, m, lower, upper):
    assert cdflab.lattice_probability(n, m, lower, upper) == close(exact)
    assert cdflab.lattice_probability(n, m, lower, upper, complement=True) == close(1 - exact)


def lattice_band(n, m, allowed):
    counts = [[i for i in range(max(k - m, 0), min(k, n) + 1) if allowed(i, k - i)] for k in range(n + m + 1)]
    return [row[0] for row in counts], [row[-1] for row in counts]


@given(bands(25))
def test_general_methods_match_the_band_engine(band):
    assert_band(classical.suzuki_one_sided(band[0]), band[0])
    for method in (classical.suzuki_two_sided, classical.epanechnikov, classical.steck_determinant):
        assert_band(method(*band), *band)


@pytest.mark.parametrize("gap", [Fraction(1, 100), Fraction(1, 9), Fraction(3, 5)])
def test_kolmogorov_bands_match_where_the_recursions_fail_in_doubles(gap):
    n = 160
    band = [Fraction(i + 1, n) - gap for i in range(n)], [Fraction(i, n) + gap for i in range(n)]
    exact = classical.epanechnikov(*band)
    assert exact == classical.steck_determinant(*band) == classical.kemperman_one_sample(n, n * gap, n * gap)[n]
    assert_band(exact, *band)
    assert_band(classical.birnbaum_tingey(n, gap), band[0])


def test_closed_forms_match_the_band_engine():
    n, ratio, start, end = 120, Fraction(5, 4), Fraction(1, 5), Fraction(3, 5)
    line = [Fraction(i + 1, n) / ratio for i in range(n)]
    late = [bound if bound > start else 0 for bound in line]
    assert_band(classical.daniels(ratio), line)
    assert_band(classical.renyi_from(n, ratio, start), late)
    assert_band(classical.renyi_up_to(n, ratio, end), [min(bound, end) for bound in line])
    window = classical.above_line(n, line[0], 0, skip=late.count(0), cap=end)
    assert_band(window, [min(bound, end) for bound in late])
    assert_band(classical.dempster(n, 0.1, 0.05), [((i + 1) / n - 0.05) * 0.9 / 0.95 for i in range(n)])


def test_sheffer_sequences_match_both_engines():
    n, m, pieces = 30, 50, [(1, 0, -1), (6, 1, -3), (15, 2, -17), (25, 0, 35)]
    roots = [-1] + [next(c * i + d for first, c, d in reversed(pieces) if first <= i) for i in range(1, n + 1)]
    count = classical.sheffer_sequence("difference", pieces, m, n)[n]
    assert_lattice(count / math.comb(n + m, n), n, m, *lattice_band(n, m, lambda i, j: j > roots[i]))
    volume = classical.sheffer_sequence("derivative", pieces, m, n)[n]
    assert_band(math.factorial(n) * volume / (m + 1) ** n, [(root + 1) / (m + 1) for root in roots[1:]])


@given(lattice_bands(30))
def test_kreweras_determinant_matches_the_lattice_engine(case):
    assert_lattice(classical.kreweras_determinant(*case), *case)


def test_two_sample_closed_forms_match_the_lattice_engine():
    n, m = 40, 80
    assert_lattice(classical.koroljuk(n, m, 3, 45), n, m, *lattice_band(n, m, lambda i, j: -45 <= i - j <= 3))
    strip = lattice_band(n, m, lambda i, j: -11 <= 2 * i - j <= 17)
    assert_lattice(classical.kemperman_two_sample(n, 2, 17, 11)[n], n, m, *strip)
    bent = lattice_band(n, m, lambda i, j: i <= 7 or j > (i - 4 if i < 20 else 3 * i - 44))
    assert_lattice(classical.lattice_above_line(n, m, 1, -4, skip=7, then=(20, 3, -44)), n, m, *bent)


@pytest.mark.parametrize("reach", [3, 15, 70])
def test_reflection_formulas_match_the_null_laws(reach):
    n = 100
    for law, exact in [
        (cdflab.null_distribution("butler", n), classical.butler(n, reach, reach)),
        (cdflab.null_distribution("ks", n, n), classical.koroljuk(n, n, reach, reach)),
        (cdflab.null_distribution("ks", n, n, alternative="greater"), classical.koroljuk(n, n, reach, None)),
        (cdflab.null_distribution("ks", n, n, alternative="less"), classical.koroljuk(n, n, None, reach)),
    ]:
        assert law.cdf(reach / n) == close(exact)
        assert law.sf(reach / n) == close(1 - exact)
        assert law.pvalue((reach + 1) / n) == close(1 - exact)


@pytest.mark.parametrize(("n", "m"), [(1, 4), (10, 30), (60, 60)])
def test_gutjahr_matches_the_joint_law(n, m):
    exact, law = classical.gutjahr(n, m), cdflab.vincze_joint_law(n, m, alternative="greater")
    gaps = [Fraction(round(gap * m), m) for gap in law.gaps]
    expected = np.array([[float(exact.get((int(rank), gap), 0)) for gap in gaps] for rank in law.ranks])
    assert expected.sum() == close(1)
    np.testing.assert_allclose(law.probabilities, expected, rtol=1e-11, atol=0)

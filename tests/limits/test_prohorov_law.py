import numpy as np
import pytest
from scipy import integrate, special

from cdflab import limits
from tests.tables import rows


def laguerre_series(c, slope):
    """2 Σ (−1)^j exp(−y²/2) E[L_⌊j/2⌋(w) L_⌈j/2⌉(w)], with y = 2(j + 1 + b)c and w = 2bc(y + iZ)."""
    nodes, weights = special.roots_hermitenorm(45)
    j = np.arange(80)
    y = 2 * (j + 1 + slope) * c
    table = np.polynomial.laguerre.lagvander(2 * slope * c * (y[:, None] + 1j * nodes), 40)
    means = (table[j, :, j // 2] * table[j, :, (j + 1) // 2]).real @ weights / weights.sum()
    return 2 * np.sum((-1) ** j * np.exp(-(y**2) / 2) * means)


def test_the_known_values():
    c = [0.3, 0.5, 0.7, 1.0]
    expected = {
        1: [0.971951014736, 0.320541848791, 0.0411381179703, 6.71260320957e-4],
        2: [0.723063526732, 0.0275030965315, 3.00062284477e-4, 3.04607446683e-8],
    }
    for slope, values in expected.items():
        np.testing.assert_allclose(limits.prohorov(slope).sf(c), values, rtol=5e-12)
    assert limits.prohorov(1).isf([0.1, 0.05, 0.01]) == pytest.approx(
        [0.619746148, 0.682990732, 0.814511897], abs=5e-10
    )


@pytest.mark.parametrize("slope", [0.1, 0.5, 1, 3, 10])
def test_the_integral_matches_the_laguerre_series(slope):
    law = limits.prohorov(slope)
    c = law.isf([0.9999, 0.9, 0.5, 0.05, 1e-6, 1e-100])
    np.testing.assert_allclose(law.sf(c), [laguerre_series(point, slope) for point in c], rtol=1e-11)


@pytest.mark.parametrize("slope", [0.1, 1, 10, 100])
def test_small_values_show_no_cancellation(slope):
    law = limits.prohorov(slope)
    assert (np.diff(law.cdf(np.linspace(0, law.ppf(0.5), 300))) >= 0).all()


def test_slope_0_is_kolmogorov():
    c = np.geomspace(0.2, 12, 40)
    np.testing.assert_allclose(limits.prohorov(0).sf(c), special.kolmogorov(c), rtol=1e-12)


def test_the_bounds_reproduce_alexanders_table():
    for row in rows("alexander_a3_bounds"):
        bound = limits.prohorov_bounds(float(row["c"]))[row["bound"] == "upper"]
        assert bound == pytest.approx(float(row["recomputed"]), abs=5e-7)


@pytest.mark.parametrize("c", [0.25, 0.44, 0.46, 0.9])
def test_the_upper_bound_is_the_integral_of_the_joint_law_of_the_extremes(c):
    k = np.arange(-30, 31)

    def inside(below, above):
        width = below + above
        return np.sum(np.exp(-2 * (k * width) ** 2) - np.exp(-2 * (above + k * width) ** 2))

    strip = integrate.quad(lambda top: inside(3 * c - top, top + 1e-20j).imag * 1e20, c, 2 * c)[0]
    assert limits.prohorov_bounds(c)[1] == pytest.approx(inside(2 * c, c) + strip, abs=1e-13)


def test_the_law_lies_between_its_bounds():
    c = np.linspace(0.16, 2, 100)
    lower, upper = limits.prohorov_bounds(c)
    cdf = limits.prohorov(1).cdf(c)
    assert (lower <= cdf).all()
    assert (cdf <= upper + 1e-15).all()


def test_the_bounds_accept_any_number():
    for bound in limits.prohorov_bounds([-np.inf, -1, 0, np.inf, np.nan]):
        np.testing.assert_array_equal(bound, [0, 0, 0, 1, np.nan])
    assert [type(bound) for bound in limits.prohorov_bounds(1)] == [float, float]

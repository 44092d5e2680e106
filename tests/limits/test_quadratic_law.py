import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special

from cdflab import limits
from tests.tables import rows


def bessel_series(z):
    """Anderson and Darling's (4.35), with the Bessel order 1/4."""
    j = np.arange(30)
    y = (4 * j + 1) ** 2 / (16 * z)
    terms = np.abs(special.binom(-0.5, j)) * np.sqrt(4 * j + 1) * np.exp(-y) * special.kv(0.25, y)
    return terms.sum() / (math.pi * math.sqrt(z))


def a2_series(z):
    """Anderson and Darling's series for a_2."""
    total = 0
    for j in range(12):
        y = (4 * j + 1) ** 2 * math.pi**2 / (8 * z)
        integral = integrate.quad(lambda w, y=y: math.exp(z / (8 * (w * w + 1)) - y * w * w), 0, np.inf, epsabs=1e-14)
        total += special.binom(-0.5, j) * (4 * j + 1) * math.exp(-y) * integral[0]
    return math.sqrt(2 * math.pi) / z * total


def smirnov_sf(z, eigenvalues, determinant):
    """Smirnov's alternating integrals between successive eigenvalues."""
    nodes, weights = special.roots_chebyt(400)
    total = 0
    for k, (low, high) in enumerate(eigenvalues.reshape(-1, 2)[:8]):
        y = low + (high - low) * (nodes + 1) / 2
        total += (-1) ** k * weights @ (np.exp(-z * y / 2) / y * np.sqrt((y - low) * (high - y) / -determinant(y)))
    return total / math.pi


CLASSICAL = [
    (limits.cramer_von_mises, lambda t: 1, bessel_series, lambda y: np.sinc(np.sqrt(y) / np.pi)),
    (
        limits.anderson_darling,
        lambda t: 1 / (t * (1 - t)),
        a2_series,
        lambda y: -np.cos(np.pi * np.sqrt(y + 0.25)) / (np.pi * y),
    ),
]


def test_anderson_and_darlings_table_1():
    table = [row for row in rows("anderson_darling_table1") if float(row["a1"]) < 1]
    quantiles = limits.cramer_von_mises().ppf([float(row["a1"]) for row in table])
    assert quantiles == pytest.approx([float(row["recomputed"]) for row in table], abs=6e-9)


def test_the_known_points_and_cumulants():
    assert limits.anderson_darling().isf([0.1, 0.05, 0.01]) == pytest.approx([1.932958, 2.492367, 3.878125], abs=5e-7)
    assert limits.cramer_von_mises().cumulants(4) == pytest.approx([1 / 6, 1 / 45, 8 / 945, 8 / 1575], rel=1e-12)
    assert limits.anderson_darling().cumulants(2) == pytest.approx([1, 2 * (math.pi**2 - 9) / 3], rel=1e-12)


@pytest.mark.parametrize(("closed", "weight", "series", "determinant"), CLASSICAL)
def test_closed_forms_and_solver_match_the_series_and_smirnovs_integral(closed, weight, series, determinant):
    z = closed().ppf([1e-6, 0.001, 0.05, 0.3, 0.6, 0.9, 0.999])
    far = closed().isf([0.1, 1e-5, 1e-30, 1e-100])
    for law in (closed(), limits.quadratic(weight)):
        assert law.cdf(z) == pytest.approx([series(point) for point in z], abs=1e-10)
        np.testing.assert_allclose(law.sf(far), [smirnov_sf(x, closed().eigenvalues, determinant) for x in far], 1e-9)


@pytest.mark.parametrize(("closed", "weight"), [case[:2] for case in CLASSICAL])
def test_the_solver_finds_the_closed_eigenvalues_and_eigenfunctions(closed, weight):
    law, t = limits.quadratic(weight), np.linspace(0, 1, 41)
    np.testing.assert_allclose(law.eigenvalues, closed().eigenvalues, rtol=1e-11)
    np.testing.assert_allclose(law.eigenfunctions(t, 64), closed().eigenfunctions(t, 64), atol=1e-7)


@pytest.mark.parametrize(("power", "order"), [(-1.5, 2), (-1, 1)])
def test_a_power_at_either_end_gives_the_zeros_of_a_bessel_function(power, order):
    expected = (special.jn_zeros(order, 20) / (2 * order)) ** 2
    for weight in (lambda t: t**power, lambda t: (1 - t) ** power):
        law = limits.quadratic(weight)
        np.testing.assert_allclose(law.eigenvalues[:20], expected, rtol=1e-9)
        assert law.cumulants(1)[0] == pytest.approx(special.beta(power + 2, 2), rel=1e-7)


def test_a_nearly_inadmissible_weight_still_has_the_right_law():
    """Only its first few eigenvalues are resolved in full: the later eigenfunctions make waves below t = 2^−40."""
    law, eigenvalues = limits.quadratic(lambda t: t**-1.75), (special.jn_zeros(4, 16) / 8) ** 2

    def determinant(y):
        return 24 * special.jv(4, 8 * np.sqrt(y)) / (4 * np.sqrt(y)) ** 4

    z = law.isf([0.5, 0.05, 1e-30])
    np.testing.assert_allclose(law.sf(z), [smirnov_sf(x, eigenvalues, determinant) for x in z], rtol=2e-6)


@settings(max_examples=10)
@given(start=st.floats(0.01, 0.6), width=st.floats(0.01, 0.39))
def test_a_window_has_the_eigenvalues_of_its_characteristic_equation(start, width):
    end = start + width
    law = limits.quadratic(lambda t: 1.0 if start < t < end else 0.0)
    root = np.sqrt(law.eigenvalues)
    turns = (np.arctan(root * start) + root * width + np.arctan(root * (1 - end))) / np.pi
    np.testing.assert_allclose(turns, np.arange(1, 65), rtol=1e-9)


@pytest.mark.parametrize("jump", [0.3, 0.5, 25 / 64])
def test_a_step_matches_smirnovs_integral_and_has_orthonormal_eigenfunctions(jump):
    law = limits.quadratic(lambda t: np.where(t < jump, 1, 9))

    def determinant(y):
        left, right = np.sqrt(y) * jump, 3 * np.sqrt(y) * (1 - jump)
        return (np.sin(left) * np.cos(right) + np.cos(left) * np.sin(right) / 3) / np.sqrt(y)

    z = law.isf([0.7, 0.05, 1e-50])
    np.testing.assert_allclose(law.sf(z), [smirnov_sf(x, law.eigenvalues, determinant) for x in z], rtol=1e-9)
    nodes, weights = special.roots_sh_legendre(60)
    h = law.eigenfunctions(np.concatenate([jump * nodes, jump + (1 - jump) * nodes]), 6)
    np.testing.assert_allclose(
        h * np.concatenate([jump * weights, 9 * (1 - jump) * weights]) @ h.T, np.eye(6), atol=1e-10
    )
    assert (h[:, 0] > 0).all()


def test_a_law_is_reused_only_while_the_weight_has_the_same_values():
    level = [1]

    def weight(t):
        return level[0]

    first = limits.quadratic(weight)
    assert limits.quadratic(lambda t: 1) is first
    level[0] = 1e-12
    assert limits.quadratic(weight).isf(0.05) == pytest.approx(1e-12 * first.isf(0.05), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("weight", "message"),
    [
        (lambda t: t - 0.2, "negative"),
        (lambda t: np.sqrt(t - 0.2), "NaN"),
        (lambda t: math.sqrt(t - 0.2), "failed"),
        (lambda t: np.where(t < 0.5, np.inf, 1), "infinite"),
        (lambda t: 0, "zero everywhere"),
        (lambda t: t**-2, "too fast at t = 0"),
        (lambda t: (1 - t) ** -3, "too fast at t = 1"),
        (lambda t: 1 / (t**2 * (1 - np.log(t))), "too fast at t = 0"),
        (lambda t: 1 / abs(t - 0.3), "not integrable near t = 0.3"),
        (lambda t: (t - 0.5) ** -2, "not integrable near t = 0.5"),
        (lambda t: np.floor(t * 99_991) % 2, "too irregular"),
    ],
)
def test_an_inadmissible_weight_is_refused_with_the_reason(weight, message):
    for use in (limits.check_quadratic_weight, limits.quadratic):
        with pytest.raises(ValueError, match=message):
            use(weight)


def test_other_bad_arguments_are_named():
    with pytest.raises(TypeError, match="weight=2"):
        limits.quadratic(2)
    with pytest.raises(ValueError, match="count=65"):
        limits.cramer_von_mises().eigenfunctions([0.5], 65)
    with pytest.raises(ValueError, match="t=2"):
        limits.cramer_von_mises().eigenfunctions([2], 1)

import math

import numpy as np
import pytest
from scipy import linalg, stats

from cdflab import limits
from tests.tables import rows


def survival_by_differences(z, duration, two_sided, cells):
    """In its symmetric form the generator is d²/dx² + 1/2 − x²/4, and the starting law is √φ."""
    x, step = np.linspace(-z if two_sided else -9, z, cells + 1, retstep=True)
    x = x[1:-1]
    rates, modes = linalg.eigh_tridiagonal(2 / step**2 - 0.5 + x**2 / 4, np.full(len(x) - 1, -1 / step**2))
    return step * np.exp(-rates * duration) @ (np.sqrt(stats.norm.pdf(x)) @ modes) ** 2


@pytest.mark.parametrize(
    ("table", "duration"),
    [
        ("niederhausen_table1", lambda theta: math.log((1 - theta) / theta)),
        ("niederhausen_table4", lambda theta: math.log(1 / (2 * theta)) / 2),
    ],
)
def test_niederhausens_limiting_rows(table, duration):
    limiting = [row for row in rows(table) if row["M"] == "inf"]
    assert len(limiting) == 12
    for row in limiting:
        law = limits.ornstein_uhlenbeck(duration(float(row["theta"])), True)
        assert law.isf(float(row["alpha"])) == pytest.approx(float(row["recomputed"]), abs=1e-7)


@pytest.mark.parametrize(
    ("z", "duration", "two_sided"),
    [(0.8, 0.3, True), (2.5, 6, True), (-1, 0.3, False), (0.5, 2, False), (3, 20, False)],
)
def test_the_cdf_matches_finite_differences(z, duration, two_sided):
    coarse, fine = (survival_by_differences(z, duration, two_sided, cells) for cells in (400, 800))
    assert limits.ornstein_uhlenbeck(duration, two_sided).cdf(z) == pytest.approx((4 * fine - coarse) / 3, abs=1e-7)


@pytest.mark.parametrize("duration", [1e-8, 0.01, 1, 10, 1000])
def test_staying_negative_follows_the_arcsine_law(duration):
    expected = math.asin(math.exp(-duration)) / math.pi
    assert limits.ornstein_uhlenbeck(duration, False).cdf(0) == pytest.approx(expected, abs=1e-12)


def test_the_far_tail_has_its_asymptotic_form():
    z, duration = 30, 2
    expected = stats.norm.pdf(z) * (duration * (z - 1 / z) + 2 / z)
    assert limits.ornstein_uhlenbeck(duration, False).sf(z) / expected == pytest.approx(1, abs=1e-5)
    assert limits.ornstein_uhlenbeck(duration, True).sf(z) / expected == pytest.approx(2, abs=2e-5)


@pytest.mark.parametrize("two_sided", [True, False])
def test_it_is_the_bridge_over_its_standard_deviation(two_sided):
    def chords(count):
        t = np.linspace(0.3, 0.6, count + 1)
        s = np.sqrt(t * (1 - t))
        return limits.weighted_bridge(np.column_stack([t[:-1], t[1:], s[:-1], s[1:]]), two_sided).sf([1, 3, 5])

    expected = limits.ornstein_uhlenbeck(math.log(0.6 * 0.7 / (0.3 * 0.4)) / 2, two_sided).sf([1, 3, 5])
    np.testing.assert_allclose((4 * chords(40) - chords(20)) / 3, expected, rtol=1e-5)

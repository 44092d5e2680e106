import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from cdflab import power, prohorov_power_bound
from cdflab.alternatives import ALTERNATIVES


def test_alexanders_formula():
    # Y − 50 ≤ −100·(0.12 − 0.07) means Y ≤ 45.
    bound = prohorov_power_bound(0.12, 100, critical_value=0.07)
    assert bound.approximate == pytest.approx(1 - stats.binom.cdf(45, 100, 0.5))


@given(st.integers(1, 40), st.floats(0.01, 0.9))
def test_the_guarantee_takes_the_worst_binomial(n, margin):
    p = np.linspace(0, 1, 20_001)
    least = 1 - stats.binom.cdf(np.floor(n * (p - margin)), n, p).max()
    bound = prohorov_power_bound(0.05 + margin, n, critical_value=0.05)
    assert bound.guaranteed == pytest.approx(least, abs=n / 20_000)
    assert bound.guaranteed <= min(least, bound.approximate) + 1e-12


def test_a_half_is_not_the_worst_case():
    bound = prohorov_power_bound(0.31, 5, critical_value=0.2)
    assert (bound.approximate, bound.guaranteed) == pytest.approx((26 / 32, 1 - 0.89**5))


@pytest.mark.parametrize("n", [60, 100])
def test_the_real_power_lies_above_it(n):
    # An empty stretch of length 0.36 puts the law at a distance of a third of that.
    uniform = stats.uniform()
    found = power("prohorov", uniform, ALTERNATIVES["rosenblatt_middle"](0.18, uniform), n, resamples=500, rng=0)
    assert 0.5 < prohorov_power_bound(0.12, n, rng=0).guaranteed < found.interval[0]


def test_nothing_is_promised_within_the_critical_value():
    assert prohorov_power_bound(0.01, 20, rng=0).approximate == 0
    with pytest.raises(ValueError, match="distance=2"):
        prohorov_power_bound(2, 20)

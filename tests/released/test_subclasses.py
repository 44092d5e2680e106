"""A user's test with the optional methods of the released manual: `bounds` and `zones`, which may return None."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

import cdflab
from cdflab.criteria.base import Criterion
from cdflab.pictures import picture

KS = cdflab.TESTS["ks"]
X, Y = np.random.default_rng(0).normal(size=(2, 30))


@dataclass(frozen=True)
class TwoSidedBand(Criterion):
    name = "two_sided_band"

    def statistic(self, batch, alternative):
        return KS.statistic(batch, alternative)

    def bounds(self, design, c, alternative):
        return KS.bounds(design, c, alternative) if alternative == "two-sided" else None

    def zones(self, design, c, alternative):
        return KS.zones(design, c, alternative) if alternative == "two-sided" else None


@pytest.mark.parametrize(("alternative", "method"), [("two-sided", "exact"), ("greater", "monte-carlo")])
@pytest.mark.parametrize(
    ("run", "samples"),
    [
        (cdflab.one_sample, (X, stats.norm())),
        (cdflab.one_sample, (np.random.default_rng(1).poisson(30, 60), stats.poisson(30))),
        (cdflab.two_sample, (X, Y)),
    ],
)
def test_a_band_gives_the_exact_law_where_there_is_one(run, samples, alternative, method):
    found = run(*samples, TwoSidedBand(), alternative=alternative, rng=0)
    right = run(*samples, KS, alternative=alternative).pvalue
    assert found.method == method
    assert found.pvalue == pytest.approx(right, abs=1e-9 if method == "exact" else 0.02)
    assert picture(found).layers


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
@pytest.mark.parametrize("sizes", [(20,), (20, 20)])
def test_power_is_that_of_the_band(sizes, alternative):
    asked = stats.norm(), stats.norm(0.5), *sizes
    found, right = (cdflab.power(test, *asked, alternative=alternative, rng=0) for test in (TwoSidedBand(), KS))
    assert found.power == pytest.approx(right.power, abs=0.02)


def test_a_subclass_of_a_stock_test_may_wrap_its_zones():
    asked = []

    class Watched(cdflab.KS):
        def zones(self, design, c, alternative):
            asked.append(c)
            return super().zones(design, c, alternative)

    assert cdflab.two_sample(X, Y[:23], Watched()).pvalue == cdflab.two_sample(X, Y[:23]).pvalue
    assert asked

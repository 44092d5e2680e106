"""The supremum, Kuiper and symmetry statistics, written slowly from their definitions."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from cdflab import KS, Renyi, WeightedButler, WeightedKS

SIGNS = {"two-sided": (1, -1), "greater": (1,), "less": (-1,)}


def step_weight(t):
    return np.where(t < 0.3, 4.0, np.where(t < 0.55, 0.0, 1.0))


def smooth_weight(t):
    return 1 + 8 * (t - 0.4) ** 2


SUPREMA = {
    "ks": KS(),
    "window": KS(0.2, 0.6),
    "lower half": KS(0, 0.5),
    "empirical window": KS(0.25, 0.75, "empirical"),
    "variance": WeightedKS(),
    "variance everywhere": WeightedKS(0, 1),
    "variance, empirical": WeightedKS(0.2, 0.8, "empirical"),
    "steps": WeightedKS(0, 1, weight=step_weight),
    "smooth": WeightedKS(0.1, 0.9, weight=smooth_weight),
    "renyi": Renyi(),
    "renyi from 0": Renyi(0, 0.7),
    "renyi, empirical": Renyi(0.3, 1, "empirical"),
    "upper tail": Renyi(0, 0.8, delta=1, kappa=1),
    "ratio": Renyi(0.2, 1, gamma=0),
    "general": Renyi(0.1, 0.9, gamma=1.5, delta=2, kappa=0.5),
}
each_supremum = pytest.mark.parametrize("test", SUPREMA.values(), ids=SUPREMA)


def spread(test, t):
    if isinstance(test, Renyi):
        return test.delta - test.kappa * t
    if isinstance(test, KS):
        return 1.0
    if test.weight is None:
        return math.sqrt(t * (1 - t))
    return float(test.weight(t)) ** -0.5 if test.weight(t) > 0 else math.inf


def supremum(test, points, alternative):
    """`points` are (empirical CDF of x, hypothesised or pooled CDF, the CDF that x's is compared with)."""
    low, high = Fraction(str(test.lower)), Fraction(str(test.upper))
    scores = [
        sign * float(own - getattr(test, "gamma", 1) * other) / spread(test, float(level))
        for own, level, other in points
        if low <= (own if test.window == "empirical" else level) <= high and 0 < spread(test, float(level)) < math.inf
        for sign in SIGNS[alternative]
    ]
    return max(scores, default=-math.inf)


def ecdf(sample, value):
    return Fraction(sum(each <= value for each in sample), len(sample))


def two_sample_statistic(test, x, y, alternative):
    values = [-math.inf, *set(x + y)]
    if test == "kuiper":
        gaps = [ecdf(x, v) - ecdf(y, v) for v in values]
        return float(max(gaps) - min(gaps))
    other = x + y if isinstance(test, Renyi) else y
    return supremum(test, [(ecdf(x, v), ecdf(x + y, v), ecdf(other, v)) for v in values], alternative)


def symmetry_statistic(test, x, alternative):
    mirror = [-value for value in x]
    pairs = [(ecdf(x, v), ecdf(mirror, v)) for v in [-math.inf, *x, *mirror]]
    if not isinstance(test, WeightedButler):
        return max(float(sign * (own - other)) for own, other in pairs for sign in SIGNS[alternative])
    low = Fraction(str(test.lower))
    scores = [
        float(sign * (own - other)) / math.sqrt(1 - abs(1 - own - other))
        for own, other in pairs
        if low <= own <= 1 - low and abs(1 - own - other) < 1
        for sign in SIGNS[alternative]
    ]
    return max(scores, default=-math.inf)


def assert_law(run, statistics, chances=None):
    """`run(k)` tests the kth possible sample. Each distinct statistic must come back with the share that reaches it."""
    statistics = np.array(statistics)
    chances = np.full(len(statistics), 1 / len(statistics)) if chances is None else np.array(chances)
    seen = Counter()
    for k, value in enumerate(statistics):
        seen[round(value, 9)] += 1
        if seen[round(value, 9)] > 1:
            continue
        result = run(k)
        assert result.method == "exact"
        assert result.statistic == pytest.approx(value if value > -math.inf else 0, abs=1e-12)
        assert result.pvalue == pytest.approx(chances[statistics >= value - 1e-10].sum(), rel=1e-10, abs=0)

"""The set-based and quadratic statistics, straight from their definitions, in exact or slow arithmetic."""

from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
from hypothesis import strategies as st
from scipy import integrate, stats

small_samples = st.lists(st.integers(0, 7), min_size=1, max_size=5)
probabilities = st.lists(st.integers(1, 999), min_size=1, max_size=6).map(lambda ks: np.sort(ks) / 1000)


def subsets(items):
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def on_ranks(x, y, pooled=False):
    ranks = [Fraction(int(2 * rank), 2 * (len(x) + len(y))) for rank in stats.rankdata([*x, *y])]
    return ranks[: len(x)], ranks if pooled else ranks[len(x) :]


def share(points, belongs):
    return Fraction(sum(map(belongs, points)), len(points))


def least_epsilon(excess, p, q, slope):
    radii = {Fraction(0)} | {abs(a - b) for a in p for b in q}
    return float(min(max(radius, excess(radius) / Fraction(slope)) for radius in radii))


def prohorov(p, q, slope=1):
    def excess(radius):
        return max(
            share(p, chosen.__contains__) - share(q, lambda b, f=chosen: any(abs(a - b) <= radius for a in f))
            for chosen in subsets(sorted(set(p)))
        )

    return least_epsilon(excess, p, q, slope)


def levy(p, q, slope=1, alternative="two-sided"):
    def lead(first, second, radius):
        return max(share(first, t.__ge__) - share(second, (t + radius).__ge__) for t in first)

    def excess(radius):
        above, below = lead(p, q, radius), lead(q, p, radius)
        return max(0, above * (alternative != "less"), below * (alternative != "greater"))

    return least_epsilon(excess, p, q, slope)


def prohorov_to_uniform(u, slope=1):
    """Bisect on ε, trying every subset of the points as the set F."""

    def length(chosen, radius):
        ends = [(max(a - radius, 0), min(a + radius, 1)) for a in chosen]
        return sum(b - a for a, b in ends) - sum(max(b - c, 0) for (_, b), (c, _) in pairwise(ends))

    low, high = 0.0, 1.0
    for _ in range(50):
        middle = (low + high) / 2
        holds = all(len(f) / len(u) - length(f, middle) <= slope * middle for f in subsets(list(u)))
        low, high = (low, middle) if holds else (middle, high)
    return high


def alternating_sum(gaps, most):
    """The greatest |P(F) − Q(F)| over sets whose ends are at most `most` of the places with these gaps."""
    return max(abs(sum(chosen[::2]) - sum(chosen[1::2])) for k in range(most + 1) for chosen in combinations(gaps, k))


def weighted_integral(u, weight, centred=False):
    def integral(function):
        edges = np.unique([0, *u, 0.25, 0.75, 1])
        return sum(integrate.quad(function, a, b, epsabs=1e-13, epsrel=1e-12)[0] for a, b in pairwise(edges))

    def gap(t):
        return np.mean(u <= t) - t

    centre = integral(gap) if centred else 0
    return len(u) * integral(lambda t: (gap(t) - centre) ** 2 * weight(t))


def two_sample_integral(x, y, weight, centred=False):
    pooled = np.array([*x, *y])
    gaps, levels = (
        np.array([np.mean(np.array(x) <= value) - np.mean(np.array(y) <= value) for value in pooled]),
        np.array([np.mean(pooled <= value) for value in pooled]),
    )
    gaps = gaps - centred * gaps.mean()
    terms = [gap**2 * weight(level) for gap, level in zip(gaps, levels, strict=True) if gap]
    return len(x) * len(y) * sum(terms) / len(pooled) ** 2


def every_split(pooled, n):
    for chosen in combinations(range(len(pooled)), n):
        yield [pooled[i] for i in chosen], [value for i, value in enumerate(pooled) if i not in chosen]


def assert_law_is(law, values):
    """`values` are equally likely."""
    values = np.array(values)
    for t in np.unique(values.round(11)):
        exact = values[np.argmin(np.abs(values - t))]
        assert abs(law.pvalue(exact) - np.mean(values >= t - 1e-10)) < 1e-12
        assert abs(law.cdf(exact) - np.mean(values <= t + 1e-10)) < 1e-12
    for alpha in (0.5, 0.1):
        least = min(t for t in values if np.mean(values > t + 1e-10) <= alpha + 1e-12)
        assert abs(law.critical_value(alpha) - least) < 1e-10

"""Probabilities by listing every case, straight from the definitions."""

import math
from collections import Counter
from fractions import Fraction
from itertools import accumulate, combinations, combinations_with_replacement, pairwise


def uniform_chance(n, cuts, event):
    """P(event(sorted sample)) for n uniforms, if it depends only on their cells between the `cuts`."""
    cells = list(pairwise(sorted({Fraction(0), Fraction(1), *(Fraction(cut) for cut in cuts if 0 < cut < 1)})))
    middles = [(a + b) / 2 for a, b in cells]
    total = Fraction(0)
    for chosen in combinations_with_replacement(range(len(cells)), n):
        if event([middles[cell] for cell in chosen]):
            total += math.prod((cells[c][1] - cells[c][0]) ** k / math.factorial(k) for c, k in Counter(chosen).items())
    return math.factorial(n) * total


def band_chance(lower, upper=None):
    upper = [1] * len(lower) if upper is None else upper

    def inside(sample):
        return all(a <= u <= b for a, u, b in zip(lower, sample, upper, strict=True))

    return uniform_chance(len(lower), [*lower, *upper], inside)


def paths(n, m):
    """For each order of n x's and m y's, the number of x's among the first k, for k = 0..n+m."""
    for places in combinations(range(n + m), n):
        yield [0, *accumulate(int(k in places) for k in range(n + m))]


def path_chance(n, m, allowed):
    """The share of paths with allowed(x's so far, y's so far) at every point."""
    count = sum(all(allowed(i, k - i) for k, i in enumerate(path)) for path in paths(n, m))
    return Fraction(count, math.comb(n + m, n))


def binomial(x, k):
    """Niederhausen's binomial coefficient, for any upper argument."""
    return Fraction(math.prod(x - i for i in range(k)), math.factorial(k)) if k >= 0 else 0

import math
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

from cdflab import classical
from tests.classical.brute import binomial, path_chance, paths
from tests.tables import rows

REACHES = [0, 1, 2, 3, 20, None]


def within(value, lead, lag):
    return (lead is None or value <= lead) and (lag is None or value >= -lag)


@pytest.mark.parametrize(("n", "m"), [(1, 1), (5, 5), (3, 5), (6, 3)])
def test_koroljuk_counts_the_paths_in_a_strip(n, m):
    for lead, lag in product(REACHES, repeat=2):
        assert classical.koroljuk(n, m, lead, lag) == path_chance(n, m, lambda i, j, a=lead, b=lag: within(i - j, a, b))


def test_printed_sums_3_6_and_3_7_hold_inside_the_strip():
    def s(n, j, lead):
        return binomial(j + n, n) - binomial(j + n, n - lead - 1)

    for n, j, lead, lag in product(range(1, 6), range(1, 6), range(3), range(3)):
        if n - lead - 1 <= j <= n + lag + 1:
            shifts = [k * (lead + lag + 2) for k in range(6)]
            printed = sum(s(n - t, j + t, lead) - s(j - t - lag - 1, n + t + lag + 1, lead) for t in shifts)
            assert printed == classical.koroljuk(n, j, lead, lag) * math.comb(n + j, n)
            assert s(n, j, lead) == classical.koroljuk(n, j, lead, None) * math.comb(n + j, n)


@pytest.mark.parametrize("n", [1, 2, 5, 8])
def test_butler_is_the_law_over_all_signs(n):
    extremes = []
    for signs in product((-1, 1), repeat=n):
        x = [sign * (i + 1) for i, sign in enumerate(signs)]
        gaps = [sum(v <= t for v in x) - sum(-v <= t for v in x) for t in range(-n, n + 1)]
        extremes.append((min(gaps), max(gaps)))
    for lead, lag in product(REACHES, repeat=2):
        count = sum(within(low, lead, lag) and within(high, lead, lag) for low, high in extremes)
        assert classical.butler(n, lead, lag) == Fraction(count, 2**n)


def test_butler_reproduces_niederhausens_table_3():
    for row in rows("niederhausen_table3"):
        reach = int(row["K"]) - 1
        assert 1 - classical.butler(int(row["M"]), reach, reach) == Fraction(row["exact"])


@pytest.mark.parametrize(("n", "m"), [(1, 1), (1, 5), (2, 2), (2, 8), (3, 9), (4, 8), (6, 6)])
def test_gutjahr_is_the_joint_law_of_the_first_maximum_and_its_rank(n, m):
    law = Counter()
    for path in paths(n, m):
        gaps = [Fraction(i, n) - Fraction(k - i, m) for k, i in enumerate(path)][1:]
        law[gaps.index(max(gaps)) + 1, max(gaps)] += Fraction(1, math.comb(n + m, n))
    assert classical.gutjahr(n, m) == dict(law)


def test_gutjahr_keeps_every_digit_where_doubles_lose_them():
    law = classical.gutjahr(100, 100)
    assert sum(law.values()) == 1
    assert sum(p for (_, gap), p in law.items() if gap <= Fraction(17, 100)) == classical.koroljuk(100, 100, 17, None)

import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cdflab import classical
from tests.classical.brute import band_chance, binomial, path_chance
from tests.classical.strategies import twelfths

DEGREE = 6


@st.composite
def pieces(draw):
    firsts = [draw(st.integers(0, 1)), *sorted(draw(st.sets(st.integers(2, DEGREE + 2))))]
    return [(first, draw(twelfths(-1, 1)), draw(twelfths(-2, 2))) for first in firsts]


def root(pieces, i):
    return next(slope * i + intercept for first, slope, intercept in reversed(pieces) if first <= i)


@pytest.mark.parametrize("operator", ["derivative", "difference"])
@given(pieces())
def test_each_polynomial_vanishes_at_its_root(operator, pieces):
    for i in range(1, DEGREE + 1):
        values = classical.sheffer_sequence(operator, pieces, root(pieces, i), DEGREE)
        assert (values[0], values[i]) == (1, 0)


@given(pieces(), twelfths(-2, 2))
def test_the_backward_difference_lowers_the_degree(pieces, x):
    here, before = (classical.sheffer_sequence("difference", pieces, point, DEGREE) for point in (x, x - 1))
    assert [a - b for a, b in zip(here, before, strict=True)] == [0, *here[:-1]]


@given(pieces(), twelfths(-2, 2))
def test_the_derivative_sequence_is_the_repeated_integral_from_the_roots(pieces, x):
    coefficients, expected = [Fraction(1)], [1]
    for i in range(1, DEGREE + 1):
        coefficients = [0, *(c / (power + 1) for power, c in enumerate(coefficients))]
        coefficients[0] = -sum(c * root(pieces, i) ** power for power, c in enumerate(coefficients))
        expected.append(sum(c * x**power for power, c in enumerate(coefficients)))
    assert classical.sheffer_sequence("derivative", pieces, x, DEGREE) == expected


@given(st.integers(1, 5), twelfths(0, 1), twelfths(-1, 1), st.integers(0, 6), twelfths(0, 1))
def test_above_line_is_the_chance_of_its_bounds(n, slope, intercept, skip, cap):
    lower = [min(slope / 2 * i + intercept, cap) if i > skip else 0 for i in range(1, n + 1)]
    assert classical.above_line(n, slope / 2, intercept, skip=skip, cap=cap) == band_chance(lower)


@pytest.mark.parametrize(("c", "d"), [(Fraction(1, 7), Fraction(-1, 9)), (Fraction(1, 11), Fraction(1, 5))])
def test_printed_sums_2_5_and_2_7_hold(c, d):
    n, cap = 5, Fraction(5, 7)

    def inner(i, x, last):
        return sum(
            math.comb(i, j) * (x - i * c - d) * (x - j * c - d) ** (i - j - 1) * (j * c + d) ** j
            for j in range(min(i, last) + 1)
        )

    for skip in range(n + 1):
        line = [c * i + d if i > skip else 0 for i in range(1, n + 1)]
        assert inner(n, 1, skip) == band_chance(line) == classical.above_line(n, c, d, skip=skip)
        for last in range(skip, n + 1):
            printed = sum(math.comb(n, i) * (1 - cap) ** (n - i) * inner(i, cap, skip) for i in range(last + 1))
            assert printed == band_chance(line[:last] + [cap] * (n - last))


@pytest.mark.parametrize("then", [None, (1, 1, -2), (3, 0, 1), (3, 2, -6), (4, 1, -1), (2, 3, -9), (9, 1, 0)])
def test_lattice_above_line_counts_the_paths(then):
    for (n, m), slope, intercept, skip in product([(1, 1), (4, 4), (3, 5)], range(3), range(-4, 3), range(3)):
        lines = [(0, slope, intercept), *([then] if then else [])]
        expected = path_chance(n, m, lambda i, j, skip=skip, lines=lines: i <= skip or j > root(lines, i))
        assert classical.lattice_above_line(n, m, slope, intercept, skip=skip, then=then) == expected


def test_printed_sums_3_8_and_3_9_hold_once_zero_over_zero_is_cancelled():
    n, m = 4, 5

    def factor(k, x, slope):
        """(x − slope·k)/x · C(x + k − 1, k)."""
        if x == 0:
            return -slope if k else 1
        return Fraction(x - slope * k, x) * binomial(x + k - 1, k)

    def terms(k, x, c, d, indices):
        return sum(binomial(i * c + d + i, i) * factor(k - i, x - i * c - d, c) for i in indices if i <= k)

    checked = 0
    for c, d, skip, last, (a, b) in product(range(3), range(-4, 2), range(3), (2, 3, 4), [(0, 3), (1, 0), (2, -5)]):
        roots = [-1 if i <= skip else c * i + d if i <= last else a * i + b for i in range(n + 1)]
        if roots != sorted(roots) or roots[-1] > m:
            continue
        count = math.comb(n + m, n) * path_chance(n, m, lambda i, j, roots=roots: j > roots[i])
        inner = [terms(k, k * a + b, c, d, range(skip + 1)) for k in range(last + 1)]
        assert sum(factor(n - k, m - k * a - b, a) * value for k, value in enumerate(inner)) == count
        assert inner[: skip + 1] == [binomial(k + k * a + b, k) for k in range(skip + 1)]
        if last == n:
            assert terms(n, m, c, d, range(skip + 1)) == count
            assert math.comb(n + m, n) - terms(n, m, c, d, range(skip + 1, n + 1)) == count
        checked += 1
    assert checked > 100

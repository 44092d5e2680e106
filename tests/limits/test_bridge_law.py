import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, special, stats

from cdflab import limits


def rectangle(first, second, correlation):
    """P(X in first and Y in second) for standard normal X and Y."""
    spread = math.sqrt(1 - correlation**2)

    def strip(x):
        low, high = special.ndtr((np.array(second) - correlation * x) / spread)
        return math.exp(-x * x / 2) / math.sqrt(2 * math.pi) * (high - low)

    return integrate.quad(strip, *np.clip(first, -10, 10), epsabs=1e-14, epsrel=1e-12)[0]


def window_cdf(z, a, b, two_sided):
    """Anderson and Darling's (5.9), and its first two terms for one side."""
    correlation = math.sqrt(a * (1 - b) / (b * (1 - a)))
    total = 0
    for j in range(-14, 15) if two_sided else (0, 1):
        sides = [
            (np.array([-z if two_sided else -np.inf, z]) - 2 * j * z * sign * t) / math.sqrt(t * (1 - t))
            for t, sign in ((a, 1), (1 - b, -((-1) ** j)))
        ]
        total += (-1) ** j * math.exp(-2 * (z * j) ** 2) * rectangle(*sides, (-1) ** j * correlation)
    return total


@pytest.mark.parametrize(("a", "b"), [(0.2, 0.7), (0.01, 0.1), (0.5, 0.51), (0.001, 0.999)])
@pytest.mark.parametrize("two_sided", [True, False])
def test_a_window_matches_anderson_and_darling(a, b, two_sided):
    z = [0.3, 0.7, 1.5] if two_sided else [-0.8, -0.2, -0.01, 0, 0.3, 1.5]
    expected = [window_cdf(point, a, b, two_sided) for point in z]
    assert limits.weighted_bridge([(a, b, 1, 1)], two_sided).cdf(z) == pytest.approx(expected, abs=1e-12)


def test_a_one_sided_window_has_negative_quantiles():
    z = limits.weighted_bridge([(0.4, 0.6, 1, 1)], False).ppf(0.01)
    assert z < 0
    assert window_cdf(z, 0.4, 0.6, False) == pytest.approx(0.01, abs=1e-12)


@pytest.mark.parametrize("two_sided", [True, False])
@pytest.mark.parametrize("a", [1e-6, 0.1, 0.9])
def test_renyis_closed_form_holds_in_both_tails(a, two_sided):
    factor = math.sqrt((1 - a) / a)
    z = factor * np.geomspace(0.2, 25, 15)
    expected = limits.brownian_supremum(two_sided).scaled(factor)
    for piece in ((a, 1, a, 1), (0, 1 - a, 1, 1 - (1 - a))):
        law = limits.weighted_bridge([piece], two_sided)
        np.testing.assert_allclose(law.sf(z), expected.sf(z), rtol=1e-7 if piece[0] == 0 else 1e-11)
        np.testing.assert_allclose(law.cdf(z), expected.cdf(z), rtol=1e-7 if piece[0] == 0 else 1e-11)


@given(
    cuts=st.sets(st.integers(1, 99), max_size=4),
    first=st.floats(0.05, 5),
    last=st.floats(0.05, 5),
    two_sided=st.booleans(),
)
def test_any_line_cut_into_pieces_gives_kolmogorovs_law(cuts, first, last, two_sided):
    t = np.array([0, *sorted(cuts), 100]) / 100
    pieces = [(a, b, first + (last - first) * a, first + (last - first) * b) for a, b in pairwise(t)]
    law, x = limits.weighted_bridge(pieces, two_sided), np.array([0.2, 0.6, 1.3, 4, 11])
    z, expected = x / math.sqrt(first * last), limits.kolmogorov(two_sided)
    np.testing.assert_allclose(law.sf(z), expected.sf(x), rtol=1e-9)
    np.testing.assert_allclose(law.cdf(z), expected.cdf(x), rtol=1e-9)


@pytest.mark.parametrize("two_sided", [True, False])
def test_steps_and_gaps_match_simulation(two_sided):
    pieces = [(0.1, 0.3, 1, 1), (0.3, 0.6, 2, 2), (0.7, 0.9, 0.8, 1.4)]
    rng, steps, count = np.random.default_rng(1), 50, 40_000
    t = np.linspace(0, 1, steps + 1)
    walk = np.cumsum(np.pad(rng.normal(0, steps**-0.5, (count, steps)), ((0, 0), (1, 0))), axis=1)
    bridge = walk - t * walk[:, -1:]
    for z in (0.5, 0.9) if two_sided else (-0.05, 0.3, 0.9):
        staying = np.ones(count)
        for a, b, first, last in pieces:
            inside = slice(round(a * steps), round(b * steps) + 1)
            for sign in (1, -1) if two_sided else (1,):
                room = np.maximum(z * np.interp(t[inside], [a, b], [first, last]) - sign * bridge[:, inside], 0)
                staying *= (1 - np.exp(-2 * steps * room[:, :-1] * room[:, 1:])).prod(axis=1)
        error = limits.weighted_bridge(pieces, two_sided).cdf(z) - staying.mean()
        assert abs(error) < 4 * stats.sem(staying)


@pytest.mark.parametrize("two_sided", [True, False])
def test_reversing_time_changes_nothing_even_far_out(two_sided):
    pieces = [(0.1, 0.3, 1, 1), (0.3, 0.6, 2, 1.5), (0.7, 0.9, 0.8, 1.4)]
    mirrored = [(1 - b, 1 - a, last, first) for a, b, first, last in reversed(pieces)]
    z = [0.4, 1, 3, 12]
    forward, backward = (limits.weighted_bridge(given, two_sided).sf(z) for given in (pieces, mirrored))
    np.testing.assert_allclose(forward, backward, rtol=1e-10)


def test_pieces_that_meet_up_to_rounding_are_joined():
    for pieces in ([(0, 0.1 + 0.2, 1, 1), (0.3, 1, 1, 1)], [(0, 0.3, 1, 1), (0.1 + 0.2, 1, 1, 1)]):
        assert limits.weighted_bridge(pieces, True).sf(1) == pytest.approx(special.kolmogorov(1), abs=1e-12)


@pytest.mark.parametrize(
    ("pieces", "message"),
    [
        ([], "one or more"),
        ([(0, 1, 1)], "one or more"),
        ([(0, 1, np.nan, 1)], "finite"),
        ([(0, 1, 0, 1)], "positive s"),
        ([(0.5, 0.5, 1, 1)], "a < b"),
        ([(0, 1.5, 1, 1)], "a < b"),
        ([(0, 0.6, 1, 1), (0.5, 1, 1, 1)], "overlap"),
        ([(0.5, 0.5 + 1e-9, 1, 1)], "too short"),
    ],
)
def test_bad_pieces_are_refused(pieces, message):
    with pytest.raises(ValueError, match=message):
        limits.weighted_bridge(pieces, True)

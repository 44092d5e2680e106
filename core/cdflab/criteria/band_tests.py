"""What follows from a band alone: the exact law, the region to draw, and the place where the sample touches it."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from cdflab._util.arrays import Floats
from cdflab._util.refusals import Refusal
from cdflab.criteria.base import GREATER, LESS, TWO_SIDED
from cdflab.engines.lattice import coin_split, lattice_seconds, urn_split
from cdflab.engines.poisson_band import band_seconds, band_split, tighten
from cdflab.model.curves import Curves, Pair
from cdflab.model.designs import BATCH_CELLS, OneSample, Probabilities, Symmetry, TwoSample
from cdflab.model.evidence import Gap
from cdflab.nulls.by_threshold import ByThreshold
from cdflab.nulls.distributions import SAME, Split


def checked_bounds(test: Any, design: OneSample, c: float, alternative: str) -> Pair:
    """For a test that is known to have a band here."""
    pair = bounds_if_any(test, design, c, alternative)
    assert pair is not None
    return pair


def bounds_if_any(test: Any, design: OneSample, c: float, alternative: str) -> Pair | None:
    """The test's bounds, as the engines need them. Searches try negative c, at which a formula may give NaN.

    A test holds F(x) against its lower bounds and F(x−) against its upper ones. Where F jumps, the same event for the
    uniforms behind the sample has each bound moved outwards to a value that F attains.
    """
    with np.errstate(all="ignore"):
        if (edges := test.bounds(design, c, alternative)) is None:
            return None
        lower, upper = (np.clip(np.asarray(edge, dtype=float), 0, 1) for edge in edges)
    if lower.shape != (design.n,) or upper.shape != (design.n,):
        raise Refusal(f"{type(test).__name__}.bounds must return two arrays of n = {design.n} numbers each.")
    if np.isnan(lower).any() or np.isnan(upper).any():
        if c > 0:
            raise Refusal(f"{type(test).__name__}.bounds gave NaN at c = {c:g}; where there is no bound, give 0 or 1.")
        return np.ones(design.n), np.zeros(design.n)
    levels = design.known_levels
    return (lower, upper) if levels is None else (levels.floor(lower), levels.ceiling(upper))


def holds_with_atoms(test: Any, design: OneSample, alternative: str) -> bool:
    """Whether the moved bounds say what the statistic says, on trial samples. It may treat F(x−) in its own way."""
    if design.levels is None:
        return True
    batch = design.draw(min(200, BATCH_CELLS // design.n + 5), np.random.default_rng(0))
    values = test.statistic(batch, alternative)
    for value in np.quantile(values, [0.2, 0.5, 0.8], method="lower"):
        c = float(np.nan_to_num(value, posinf=0, neginf=0))
        c += 1e-7 * abs(c) + 1e-12
        lower, upper = checked_bounds(test, design, c, alternative)
        if not np.array_equal(((batch.u > lower) & (batch.left < upper)).all(axis=1), values <= c):
            return False
    return True


def order_statistic_law(test: Any, design: OneSample, alternative: str, *, atoms: bool = True) -> ByThreshold:
    """The exact law of a one-sample band test. `atoms` says whether the statistic can take a value twice."""

    def bounds(c: float) -> Pair:
        return checked_bounds(test, design, c, alternative)

    # Choosing a method asks for the cost at one threshold several times, and the bounds are dear.
    latest = (math.nan, 0.0)

    def seconds(c: float) -> float:
        nonlocal latest
        threshold, cost = latest
        if threshold != c:
            cost = band_seconds(*bounds(c))
            latest = c, cost
        if design.table is None:
            return cost
        # The engine steps from atom to atom, with long kernels; that is never slower than a step for each bound.
        return min(cost, len(design.table) * design.n * 4e-8)

    margins = (SAME, 1e-14) if atoms or not design.continuous else (0.0, 0.0)
    return ByThreshold(lambda c: band_split(*bounds(c)), seconds, test.typical_upper_quantile(design), margins=margins)


def lattice_law(
    test: Any, design: TwoSample | Symmetry, alternative: str, floor: Callable[[float], float] | None = None
) -> ByThreshold:
    """The exact law of a band test on the lattice, given the pattern of ties."""
    upper_quantile = test.typical_upper_quantile(design)
    sizes = (design.n, design.m) if isinstance(design, TwoSample) else (design.steps // 2 + 1, design.steps // 2 + 1)

    def split(c: float) -> Split:
        rejected = test.rejection_ranges(design, c, alternative)
        return urn_split(design.n, design.m, rejected) if isinstance(design, TwoSample) else coin_split(rejected)

    def seconds(c: float) -> float:
        banded = alternative == TWO_SIDED and design.largest_tie < math.sqrt(design.steps)
        return lattice_seconds(*sizes, 7 * min(max(c, 0) / upper_quantile, 20) ** 2, banded)

    return ByThreshold(split, seconds, upper_quantile, floor, nbytes=100_000 + 16 * design.cells)


def band_envelope(test: Any, curves: Curves, design: OneSample, c: float, alternative: str, t: Floats) -> Pair:
    """By t, the order statistics whose upper bound has passed must have come, and those whose lower has, may have."""
    if not math.isfinite(c):
        return np.full_like(t, -np.inf), np.full_like(t, np.inf)
    lower, upper = tighten(*checked_bounds(test, OneSample(design.n), c, alternative))
    level = curves.level(t)
    low, high = np.searchsorted(upper, level) / design.n, np.searchsorted(lower, level, side="right") / design.n
    return open_unwatched(low, high, alternative)


def touching_gap(test: Any, batch: Probabilities, curves: Curves, alternative: str, statistic: float) -> Gap | None:
    """The observation that lies on the edge of the band whose size is the statistic itself."""
    if not math.isfinite(statistic):
        return None
    n = batch.design.n
    lower, upper = checked_bounds(test, OneSample(n), statistic, alternative)
    room = np.array(
        [np.where(lower > 0, batch.u[0] - lower, np.inf), np.where(upper < 1, upper - batch.left[0], np.inf)]
    )
    is_below, place = divmod(int(np.argmin(room)), n)
    level = float((batch.left if is_below else batch.u)[0, place])
    return Gap(float(curves.values[place]), level, (place + 1 - is_below) / n, level)


def open_unwatched(low: Floats, high: Floats, alternative: str) -> Pair:
    """Remove the edge that a one-sided test does not watch."""
    return (
        np.full_like(low, -np.inf) if alternative == GREATER else low,
        np.full_like(high, np.inf) if alternative == LESS else high,
    )

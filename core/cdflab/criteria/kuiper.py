"""Kuiper's test.

Null hypothesis: x follows the given law, or the same law as y. Alternative: some interval holds the wrong share.
"""

import math
from dataclasses import dataclass

import numpy as np

from cdflab import limits
from cdflab.arrays import Floats
from cdflab.checkpoints import checkpoint
from cdflab.criteria.base import GREATER, LESS, TWO_SIDED, Criterion
from cdflab.criteria.kolmogorov import KS, TOO_LARGE
from cdflab.curves import Curves, Pair
from cdflab.designs import Batch, Design, OneSample, Paths, TwoSample
from cdflab.engines.accuracy import complementary
from cdflab.engines.lattice import lattice_seconds, range_walk, urn_split
from cdflab.engines.poisson_band import band_masses, band_seconds
from cdflab.evidence import Range
from cdflab.nulls import SAME, Exact, Split, Tails


@dataclass(frozen=True)
class Kuiper(Criterion):
    """V = sup(F_n − F) + sup(F − F_n). It does not change when data on a circle are turned."""

    name = "kuiper"
    title = "Kuiper"
    symbol = "V"
    summary = "The largest gap above plus the largest gap below. Better than Kolmogorov–Smirnov at changes of spread."
    alternatives = (TWO_SIDED,)
    region = "Band of the critical width"
    region_rule = (
        "The band may slide up or down. It rests on the lowest gap, and the test rejects if the curve still leaves it."
    )
    ties_shrink = True

    @property
    def accepts_discrete(self) -> bool:
        return True

    def statistic(self, batch: Batch, alternative: str) -> Floats:
        if isinstance(batch, Paths):
            return np.ptp(batch.heights, axis=1) / (batch.design.n * (batch.design.steps - batch.design.n))
        before, after = batch.gaps()
        return after.max(axis=1, initial=0) - before.min(axis=1, initial=0)

    def evidence(self, batch: Batch, curves: Curves, alternative: str, statistic: float) -> Range:
        return Range(*(KS().evidence(batch, curves, side, statistic) for side in (GREATER, LESS)))

    def limit(self, alternative: str) -> limits.LimitLaw:
        return limits.kuiper()

    def limit_error(self, design: Design) -> str:
        return TOO_LARGE

    def far(self, design: Design) -> float:
        return 2.3 / self.scale(design)

    def exact(self, design: Design, alternative: str) -> Exact | None:
        if isinstance(design, TwoSample):
            return _two_sample_law(design, self.far(design))
        if not isinstance(design, OneSample) or design.levels is not None:
            return None
        n = design.n

        def bounds(c: float) -> Pair:
            steps = np.arange(1, n) / n
            return steps + 1 / n - c, steps

        def split(c: float) -> Split:
            """Niederhausen's (4.10): turn the circle so that the lowest gap comes first."""
            if n == 1 or c >= 1 or c <= 1 / n:
                return (1.0, 0.0) if c >= 1 else (0.0, 1.0)
            inside, crossed, _ = band_masses(*bounds(c), ballot=1 / n)
            return complementary(n * inside, n * crossed)

        def seconds(c: float) -> float:
            steps = bounds(c)[1]
            return band_seconds(steps - c * 0.8, steps + c * 0.8) if n > 1 else 0.0

        # One observation always gives V = 1; otherwise the law has no atoms.
        return Tails(split, seconds, self.far(design), margins=(SAME if n == 1 else 0.0, 0.0))

    def envelope(self, curves: Curves, design: Design, c: float, alternative: str, t: Floats) -> Pair:
        corners = np.concatenate([curves.positions, np.nextafter(curves.positions, -1)])
        low = curves.on_scale(t)[1] + min(np.subtract(*curves.on_scale(corners)).min(), 0)
        return low, low + c


def _two_sample_law(design: TwoSample, far: float) -> Tails:
    n, m, unit = design.n, design.m, math.gcd(design.n, design.m)

    def width(c: float) -> int:
        return math.floor(min(max(c, -1), 1) * n * m / unit) * unit

    def split(c: float) -> Split:
        limit, watched = width(c), design.watched
        if limit < 0:
            return 0.0, 1.0
        if not design.tied:
            return complementary(*range_walk(n, m, watched, 0, limit, True))
        # Ties break the symmetry of the circle, so sum over the value of the minimum instead.
        depths = np.arange(0, limit + 1, unit)
        residues = np.unique(design.ends * n % design.steps)
        inside, outside = 0.0, urn_split(n, m, KS().zones(design, (limit + 0.5) / (n * m), LESS))[1]
        for depth in depths[np.isin(depths % design.steps, residues)].tolist():
            checkpoint()
            within, beyond = range_walk(n, m, watched, -depth, limit - depth, False)
            inside, outside = inside + within, outside + beyond
        return complementary(inside, outside)

    def seconds(c: float) -> float:
        passes = (width(c) + 1) * min(1 / unit, design.cells / design.steps) + 1 if design.tied else 1
        return passes * 4 * lattice_seconds(n, m, 200, two_sided=True)

    return Tails(split, seconds, far, lambda c: width(c) / (n * m) if c >= 0 else -math.inf)

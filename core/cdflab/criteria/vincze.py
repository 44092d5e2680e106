"""Ferger's V-test, on Vincze's pair (R, D).

Null hypothesis: x and y follow the same law. Alternative: their CDFs differ, perhaps only in a tail.
"""

import math
from dataclasses import asdict, dataclass

import numpy as np

from cdflab import limits, validation
from cdflab.arrays import Floats, Ints
from cdflab.checkpoints import checkpoint
from cdflab.criteria.base import ALTERNATIVES, GREATER, LESS, TWO_SIDED, Criterion, open_unwatched
from cdflab.criteria.kolmogorov import KS, TOO_LARGE
from cdflab.criteria.supremum import gap_after
from cdflab.curves import Curves, Pair
from cdflab.designs import TWO_SAMPLE, Batch, Design, Paths, TwoSample
from cdflab.engines.first_maximum import by_levels, by_reversal
from cdflab.engines.lattice import urn_split
from cdflab.evidence import FirstMaximum
from cdflab.nulls import EXACT_SECONDS, Atoms, Enumerated, Exact, Split, Tails

MOST_JOINT_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class JointLaw:
    """`probabilities[a, b]` = P(R = ranks[a], D = gaps[b])."""

    ranks: Ints
    gaps: Floats
    probabilities: Floats


@dataclass(frozen=True)
class Vincze(Criterion):
    """T = D/√(R(N − R)), where D is the largest gap and R the first pooled rank at which it is reached."""

    name = "vincze"
    title = "Ferger's V-test"
    symbol = "T"
    summary = "The largest gap, judged by where it falls: the same gap counts for more in a tail."
    region = "Edge for the first maximum"
    region_rule = (
        "The test rejects exactly when the marked gap reaches past the edge. Elsewhere the curve may cross it."
    )

    @property
    def settings(self) -> tuple[str, ...]:
        return (TWO_SAMPLE,)

    def scale(self, design: Design) -> float:
        assert isinstance(design, TwoSample)
        return math.sqrt(design.n * design.m * design.steps)

    def far(self, design: Design) -> float:
        return 4.3 / self.scale(design)

    def statistic(self, batch: Batch, alternative: str) -> Floats:
        assert isinstance(batch.design, TwoSample)
        blocks, heights = _first_maxima(batch, alternative)
        return _transform(batch.design, batch.design.ends[blocks], heights)

    def evidence(self, batch: Batch, curves: Curves, alternative: str, statistic: float) -> FirstMaximum:
        assert isinstance(batch.design, TwoSample)
        (block,), (height,) = _first_maxima(batch, alternative)
        rank, gap = int(batch.design.ends[block]), float(height / (batch.design.n * batch.design.m))
        return FirstMaximum(**asdict(gap_after(curves, block)), rank=rank, gap=gap)

    def limit(self, alternative: str) -> limits.LimitLaw:
        return limits.vincze(alternative == TWO_SIDED)

    def limit_error(self, design: Design) -> str:
        return TOO_LARGE

    def exact(self, design: Design, alternative: str) -> Exact:
        assert isinstance(design, TwoSample)
        cells = design.n * design.m
        if alternative == TWO_SIDED or design.tied:
            law = _ByLevels(design, alternative)
            return Tails(law.split, law.seconds, self.far(design), law.floor, again=0.0, nbytes=law.nbytes)

        def build() -> tuple[Floats, Floats]:
            ranks, heights, masses = by_reversal(*_oriented(design, alternative))
            return _transform(design, ranks, heights), masses

        return _SortedLate(build, cells * 5e-8, cells / 2)

    def envelope(self, curves: Curves, design: Design, c: float, alternative: str, t: Floats) -> Pair:
        assert isinstance(design, TwoSample)
        level, other = curves.level(t), curves.on_scale(t)[1]
        width = c * design.steps * np.sqrt(level * (1 - level))
        return open_unwatched(other - width, other + width, alternative)

    def joint_law(self, n: int, m: int, alternative: str) -> JointLaw:
        """The exact law of (R, D) without ties. Values of D whose total chance is below 1e-16 are left out."""
        design = TwoSample.untied(validation.whole_number("n", n), validation.whole_number("m", m))
        validation.choice("alternative", alternative, ALTERNATIVES)
        unit, law = math.gcd(n, m), _ByLevels(design, alternative)
        top = min(int(4.4 * math.sqrt(n * m * (n + m))) + n + m, n * m)
        slow = law.seconds_to(top) > EXACT_SECONDS if alternative == TWO_SIDED else n * m > MOST_JOINT_CELLS
        if slow or (n + m) * top / unit > MOST_JOINT_CELLS:
            raise ValueError(
                f"n={n}, m={m} is too large for the joint law; give smaller sizes, or ones with a large common divisor."
            )
        ranks, heights, masses = law.between(0, top) if alternative == TWO_SIDED else by_reversal(*law.sizes)
        kept = heights <= top
        table = np.zeros((n + m, top // unit + 1))
        np.add.at(table, (ranks[kept] - 1, heights[kept] // unit), masses[kept])
        return JointLaw(np.arange(1, n + m + 1), np.arange(table.shape[1]) * unit / (n * m), table)


def vincze_joint_law(n: int, m: int, *, alternative: str = GREATER) -> JointLaw:
    """The exact null law of Vincze's pair (R, D) for samples of any sizes n and m."""
    return Vincze().joint_law(n, m, alternative)


def _first_maxima(batch: Batch, alternative: str) -> tuple[Ints, Ints]:
    assert isinstance(batch, Paths)
    heights = batch.heights[:, 1:]
    heights = np.abs(heights) if alternative == TWO_SIDED else heights if alternative == GREATER else -heights
    return heights.argmax(axis=1) + 1, heights.max(axis=1)


def _transform(design: TwoSample, ranks: Ints, heights: Ints) -> Floats:
    # At R = N the height is 0, and so is T.
    return heights / np.sqrt(np.maximum(ranks * (design.steps - ranks), 1)) / (design.n * design.m)


def _oriented(design: TwoSample, alternative: str) -> tuple[int, int]:
    return (design.m, design.n) if alternative == LESS else (design.n, design.m)


class _SortedLate(Enumerated):
    """Sorting the atoms costs three times as much as finding them, and a single p-value does not need it."""

    _fresh = True

    def _splits(self, t: Floats) -> tuple[Floats, Floats]:
        if not self._fresh or self._atoms is not None or t.size != 1:
            return super()._splits(t)
        self._fresh = False
        values, masses = self._build()
        beyond = values > t[0]
        below, above = masses[~beyond].sum(keepdims=True), masses[beyond].sum(keepdims=True)
        return below / (below + above), above / (below + above)


class _ByLevels:
    """The law of T, tabled height by height as far as needed: above the height t·nm·N/2, every path has T > t."""

    def __init__(self, design: TwoSample, alternative: str) -> None:
        self.design, self.alternative, self.sizes = design, alternative, _oriented(design, alternative)
        self.unit = math.gcd(design.n, design.m)
        self.nbytes = 100_000 + 40 * design.cells * min(design.n, design.m)
        # Replaced whole, so that threads sharing this law never see it half built.
        self._table = (-1, np.empty(0), np.empty(0), Atoms(np.empty(0), np.empty(0)), 1.0)

    def _top(self, t: float) -> int:
        cells = self.design.n * self.design.m
        return int(min(max(t, 0) * cells * self.design.steps / 2 * (1 + 1e-9), cells))

    def seconds(self, t: float) -> float:
        return self.seconds_to(self._top(t))

    def seconds_to(self, top: int) -> float:
        design = self.design
        levels = (top + 1) * min(1 / self.unit, 2 * design.cells / design.steps)
        width = min(design.n, design.m) / 2
        if self.alternative == TWO_SIDED:
            width = min(width, top / design.steps + design.largest_tie)
        return (levels + 1) * design.steps * (8e-10 * width + 1e-7)

    def between(self, first: int, top: int) -> tuple[Ints, Ints, Floats]:
        design, two_sided = self.design, self.alternative == TWO_SIDED
        levels = np.arange(-(-first // self.unit) * self.unit, top + 1, self.unit)
        residues = design.ends * self.sizes[0] % design.steps
        levels = levels[
            np.isin(-levels % design.steps, residues) | (two_sided & np.isin(levels % design.steps, residues))
        ]
        parts = []
        for chunk in np.array_split(levels, int(self.seconds_to(top) / 0.05) + 1):
            checkpoint()
            parts.append(by_levels(*self.sizes, design.watched, chunk, two_sided))
        ranks, heights, masses = (np.concatenate(column) for column in zip(*parts, strict=True))
        return ranks, heights, masses

    def _reach(self, t: float) -> tuple[Atoms, float]:
        design, top = self.design, self._top(t)
        done, values, masses, atoms, beyond = self._table
        if top > done:
            ranks, heights, more = self.between(done + 1, top)
            values, masses = np.append(values, _transform(design, ranks, heights)), np.append(masses, more)
            zones = KS().zones(design, (top + 0.5) / (design.n * design.m), self.alternative)
            atoms, beyond = Atoms(values, masses), urn_split(design.n, design.m, zones)[1]
            self._table = top, values, masses, atoms, beyond
        return atoms, beyond

    def split(self, t: float) -> Split:
        atoms, beyond = self._reach(t)
        below, above = atoms.splits(t)
        if below == 0 or above + beyond == 0:
            return float(below > 0), float(below == 0)
        return float(below), min(float(above) + beyond, 1.0)

    def floor(self, t: float) -> float:
        return self._reach(t)[0].floor(t)

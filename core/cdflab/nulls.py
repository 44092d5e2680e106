"""Null distributions of a statistic: exact, simulated or asymptotic, behind one interface."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from cdflab import validation
from cdflab.arrays import Floats
from cdflab.checkpoints import checkpoint
from cdflab.limits import LimitLaw

EXACT, MONTE_CARLO, ASYMPTOTIC = "exact", "monte-carlo", "asymptotic"
EXACT_SECONDS = 60.0
EXACT_BYTES = 1.5e9

# Statistics are integers divided once, or short sums. Values closer than this are the same value, rounded two ways.
SAME = 1e-12
# Below every statistic but −inf, which a test gives when its window is empty, and which can be the critical value.
LOWEST = -1e100
Split = tuple[float, float]


class NullDistribution(ABC):
    """The law of a statistic T under the null hypothesis. `scale`·T tends to the test's limit law."""

    method: str
    scale: float = 1.0
    nbytes: float = 50_000
    _margin = SAME
    _least_margin = 1e-300

    def cdf(self, t: Any) -> Any:
        """P(T ≤ t)."""
        return self._evaluate(t, 1, 0)

    def sf(self, t: Any) -> Any:
        """P(T > t)."""
        return self._evaluate(t, 1, 1)

    def pvalue(self, t: Any) -> Any:
        """P(T ≥ t)."""
        return self._evaluate(t, -1, 1)

    def critical_value(self, alpha: float) -> float:
        """The least c with P(T > c) ≤ alpha. The test rejects when T > c."""
        return self._critical_value(validation.probability("alpha", alpha))

    def curve(self, points: int = 80) -> tuple[Floats, Floats]:
        """Vertices (t, P(T ≤ t)) of the CDF's graph over its central 99.8%. A jump appears as two vertices at one t."""
        grid = np.linspace(self.critical_value(0.999), self.critical_value(0.001), points)
        return grid, self.cdf(grid)

    def __repr__(self) -> str:
        return f"NullDistribution(method={self.method!r}, scale={self.scale:.6g})"

    def _evaluate(self, t: Any, side: int, part: int) -> Any:
        values = validation.numbers("t", np.asarray(t))
        if side > 0:
            values = np.maximum(values, LOWEST)
        result = np.full(values.shape, np.nan)
        result[values == -np.inf] = part
        result[values == np.inf] = 1 - part
        finite = np.isfinite(values)
        result[finite] = self._splits(self._nudge(values[finite], side))[part]
        return float(result) if result.ndim == 0 else result

    def _nudge(self, t: Any, side: int) -> Any:
        return t + side * (self._margin * np.abs(t) + self._least_margin)

    @abstractmethod
    def _splits(self, t: Floats) -> tuple[Floats, Floats]:
        """P(T ≤ t) and P(T > t), each summed directly."""

    @abstractmethod
    def _critical_value(self, alpha: float) -> float: ...


class Asymptotic(NullDistribution):
    method = ASYMPTOTIC
    _margin = 0.0

    def __init__(self, limit: LimitLaw, scale: float) -> None:
        self._limit, self.scale = limit, scale

    def _splits(self, t: Floats) -> tuple[Floats, Floats]:
        return self._limit.cdf(self.scale * t), self._limit.sf(self.scale * t)

    def _critical_value(self, alpha: float) -> float:
        return float(self._limit.isf(alpha)) / self.scale


class Atoms:
    """Values with masses, sorted, with the sums of the masses from both ends."""

    def __init__(self, values: Floats, masses: Floats) -> None:
        order = np.argsort(values)
        self.values, masses = values[order], masses[order]
        self.below = np.minimum(np.concatenate([[0.0], np.cumsum(masses)]), 1)
        self.above = np.minimum(np.concatenate([np.cumsum(masses[::-1])[::-1], [0.0]]), 1)

    def splits(self, t: Any) -> tuple[Any, Any]:
        place = np.searchsorted(self.values, t, side="right")
        return self.below[place], self.above[place]

    def floor(self, t: float) -> float:
        place = np.searchsorted(self.values, t, side="right")
        return float(self.values[place - 1]) if place else -math.inf


class Listed(NullDistribution):
    """A law whose atoms are all known."""

    @property
    @abstractmethod
    def atoms(self) -> Atoms: ...

    def _splits(self, t: Floats) -> tuple[Floats, Floats]:
        below, above = self.atoms.splits(t)
        return np.where(above == 0, 1.0, below), np.where(below == 0, 1.0, above)

    def _critical_value(self, alpha: float) -> float:
        return float(self.atoms.values[np.argmax(self.atoms.above[1:] <= alpha * (1 + SAME))])

    def curve(self, points: int = 80) -> tuple[Floats, Floats]:
        values, below = self.atoms.values, self.atoms.below[1:]
        # Atoms at evenly spaced heights include every jump that is large enough to see.
        return _with_jumps(self, values[np.searchsorted(below, np.linspace(0.001, 0.999, 25 * points))])


def _with_jumps(law: NullDistribution, values: Floats) -> tuple[Floats, Floats]:
    values = np.unique(values[np.isfinite(values)])
    values = values[np.diff(values, prepend=-np.inf) > SAME * np.abs(values)]
    return np.repeat(values, 2), np.column_stack([law._evaluate(values, -1, 0), law.cdf(values)]).ravel()


class Simulated(Listed):
    """P-values are (k + 1)/(B + 1), which is valid for any number B of resamples."""

    method = MONTE_CARLO

    def __init__(self, draws: Floats, failed_fits: int = 0) -> None:
        self.resamples, self.failed_fits = len(draws), failed_fits
        self._atoms = Atoms(draws, np.zeros(len(draws)))
        self._atoms.below = np.arange(len(draws) + 1) / len(draws)
        self._atoms.above = self._atoms.below[::-1]
        self.nbytes = 16 * len(draws) + 1000

    @property
    def atoms(self) -> Atoms:
        return self._atoms

    def pvalue(self, t: Any) -> Any:
        fraction = super().pvalue(t)
        if np.isinf(self.atoms.values[-1]):
            fraction = np.where(np.asarray(t) == np.inf, np.mean(self.atoms.values == np.inf), fraction)
        pvalue = (np.rint(fraction * self.resamples) + 1) / (self.resamples + 1)
        return float(pvalue) if np.ndim(pvalue) == 0 else pvalue

    def _critical_value(self, alpha: float) -> float:
        """Chosen so that T > c exactly when the p-value is at most alpha."""
        allowed = math.floor(alpha * (self.resamples + 1) * (1 + SAME))
        return float(self.atoms.values[-allowed]) if allowed else math.inf


class Exact(NullDistribution):
    """Nothing is computed until it is asked for, so the cost can be weighed first."""

    method = EXACT

    @abstractmethod
    def seconds(self, t: float) -> float:
        """Predicted time for the tail at t; infinite if it would not fit in memory."""

    def curve_seconds(self, far: float) -> float:
        """Predicted time for the whole CDF up to `far`."""
        return self.seconds(far)

    def require_affordable(self, t: float) -> None:
        seconds = self.seconds(t)
        if seconds > EXACT_SECONDS:
            need = f"more than {EXACT_BYTES / 1e9:g} GB" if math.isinf(seconds) else f"about {seconds:,.0f} s"
            raise ValueError(
                f'method="exact" would need {need} at a statistic of {t:.4g}, and the budget is {EXACT_SECONDS:g} s '
                f'and {EXACT_BYTES / 1e9:g} GB. Use method="monte-carlo".'
            )


class Enumerated(Listed, Exact):
    def __init__(self, build: Callable[[], tuple[Floats, Floats]], seconds: float, count: float) -> None:
        self._build, self.nbytes = build, 24 * count
        self._seconds = seconds if 3 * self.nbytes <= EXACT_BYTES else math.inf
        self._atoms: Atoms | None = None

    def seconds(self, t: float) -> float:
        return self._seconds

    @property
    def atoms(self) -> Atoms:
        if self._atoms is None:
            self._atoms = Atoms(*self._build())
        return self._atoms


class Tails(Exact):
    """A law given by one computation for each threshold.

    `split(t)` gives P(T ≤ t) and P(T > t). `floor(t)` is the greatest value up to t that a lattice statistic can take.
    `far` is near the upper 0.1% point. With `steep`, the cost grows so fast with t that searches must not overshoot.
    `again` is the cost of each further threshold, as a fraction of the first.
    """

    def __init__(
        self,
        split: Callable[[float], Split],
        seconds: Callable[[float], float],
        far: float,
        floor: Callable[[float], float] | None = None,
        *,
        steep: bool = False,
        again: float = 1.0,
        margins: tuple[float, float] = (SAME, 1e-300),
        nbytes: float = 100_000,
    ) -> None:
        self._split, self._seconds, self._far, self._floor, self._steep = split, seconds, far, floor, steep
        self._margin, self._least_margin = margins
        self.nbytes, self._again = nbytes, again
        self._known: dict[float, Split] = {}
        self._critical: dict[float, float] = {}

    def seconds(self, t: float) -> float:
        return self._seconds(t)

    def curve_seconds(self, far: float) -> float:
        return self.seconds(far) * (1 + (10 if self._steep else 150) * self._again)

    def _at(self, t: float) -> Split:
        split = self._known.get(t)
        if split is None:
            checkpoint()
            self.require_affordable(t)
            if len(self._known) > 400:
                self._known, self._critical = {}, {}
            split = self._known[t] = self._split(t)
        return split

    def _splits(self, t: Floats) -> tuple[Floats, Floats]:
        # From the top down: a law that grows its table on demand then grows it once.
        values, where = np.unique(t, return_inverse=True)
        splits = np.array([self._at(float(value)) for value in values[::-1]]).reshape(-1, 2)[::-1][where]
        return splits[:, 0], splits[:, 1]

    def _snap(self, t: float) -> float:
        return t if self._floor is None else self._floor(self._nudge(t, 1))

    def _critical_value(self, alpha: float) -> float:
        value = self._critical.get(alpha)
        if value is None:
            value = self._critical[alpha] = self._search(alpha)
        return value

    def _search(self, alpha: float) -> float:
        def enough(t: float) -> bool:
            return self.sf(self._snap(t)) <= alpha * (1 + SAME)

        low = high = self._far / 3
        stride = self._far / (30 if self._steep else 6)
        while not enough(high):
            low, high, stride = high, high + stride, stride * (1 if self._steep else 1.6)
            if math.isinf(high):
                return high
        while enough(low):
            low, high, stride = low - stride, low, stride * 2
            if enough(LOWEST):
                return -math.inf
        if self._floor is None:
            return self._solve(alpha, low, high)
        high = self._snap(high)
        while (previous := self._floor(self._nudge(high, -1))) > low:
            middle = (low + previous) / 2 if previous - low > SAME * abs(high) else previous
            if self._snap(middle) <= low:
                low, middle = middle, previous
            low, high = (low, self._snap(middle)) if enough(middle) else (middle, high)
        return high

    def _solve(self, alpha: float, low: float, high: float) -> float:
        root = brentq(
            lambda t: math.log(max(self.sf(t), 1e-300) / alpha), low, high, xtol=1e-15 * self._far, rtol=1e-13
        )
        # The law may jump at the root; settle on the side where the level holds.
        stride = 1e-13 * max(abs(root), self._far)
        while self.sf(root) > alpha:
            root, stride = root + stride, stride * 2
        # `sf` looked a margin ahead, so an atom at the root lies there.
        return float(self._nudge(root, 1))

    def curve(self, points: int = 80) -> tuple[Floats, Floats]:
        # The statistic is −inf when the test finds nothing to look at, which may be likely, or certain.
        if math.isinf(self.critical_value(0.001)):
            return np.empty(0), np.empty(0)
        if self._floor is None:
            # A weighted statistic can have a very long tail, which must not take all the points.
            low, middle, high = (self.critical_value(alpha) for alpha in (0.999, 0.05, 0.001))
            low, middle = (min(-self._far, high) if t == -math.inf else t for t in (low, middle))
            grid = np.unique(
                np.append(np.linspace(low, middle, points * 3 // 4), np.linspace(middle, high, points // 4))
            )
            return grid, self.cdf(grid)
        grid = np.linspace(max(self.critical_value(0.999), -self._far), self.critical_value(0.001), 2 * points)
        return _with_jumps(self, np.array([self._snap(t) for t in grid[::-1]]))

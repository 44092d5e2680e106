"""What every test supplies: a statistic, its evidence, and its ways to a null law."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np

from cdflab.arrays import Floats, Ints
from cdflab.curves import Curves, Pair
from cdflab.designs import ONE_SAMPLE, TWO_SAMPLE, Batch, Design, OneSample, Symmetry, TwoSample
from cdflab.engines.lattice import coin_split, lattice_seconds, urn_split
from cdflab.engines.poisson_band import band_seconds, band_split
from cdflab.evidence import Evidence
from cdflab.limits import LimitLaw
from cdflab.nulls import SAME, Exact, Split
from cdflab.tails import Tails

TWO_SIDED, GREATER, LESS = ALTERNATIVES = ("two-sided", "greater", "less")


@dataclass(frozen=True)
class Option:
    """A parameter that a page may offer as a control: a number in a range, a switch, or the function `weight`."""

    name: str
    label: str
    low: float = 0
    high: float = 1
    step: float = 0.01
    only_in: str | None = None  # the one setting in which it has a meaning
    hint: str = ""


@dataclass(frozen=True)
class Criterion(ABC):
    """A test. Large values of its statistic speak against the null hypothesis.

    Users need only the descriptive attributes; the methods are what the library calls.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    symbol: ClassVar[str]
    summary: ClassVar[str]
    alternatives: ClassVar[tuple[str, ...]] = ALTERNATIVES
    options: ClassVar[tuple[Option, ...]] = ()
    # What the region from `envelope` is called, and how to read it.
    region: ClassVar[str] = "Acceptance band"
    region_rule: ClassVar[str] = "The test rejects exactly when the sample's curve leaves the band."
    # For the choice of method: the statistic's cost, and whether ties can only make the limit's p-value too large.
    seconds_per_cell: ClassVar[float] = 8e-9
    ties_shrink: ClassVar[bool] = False

    @property
    def settings(self) -> tuple[str, ...]:
        return ONE_SAMPLE, TWO_SAMPLE

    @property
    def accepts_discrete(self) -> bool:
        return False

    @property
    def cell_seconds(self) -> float:
        return self.seconds_per_cell

    @property
    def is_plain(self) -> bool:
        """False if a parameter is a function, which can change behind a cache's back."""
        return not any(callable(getattr(self, field.name)) for field in fields(self))

    @abstractmethod
    def statistic(self, batch: Batch, alternative: str) -> Floats:
        """One value for each row of the batch; −inf where the test finds nothing to look at."""

    @abstractmethod
    def evidence(self, batch: Batch, curves: Curves, alternative: str, statistic: float) -> Evidence | None:
        """What lies behind the statistic of a batch of one."""

    @abstractmethod
    def limit(self, alternative: str) -> LimitLaw:
        """The limit law of scale × statistic. Raises ValueError with the reason where there is none."""

    @abstractmethod
    def limit_error(self, design: Design) -> str:
        """Completes "The limit law's p-value ...". The benchmarks measure it."""

    def limit_is_accurate(self, design: Design) -> bool:
        return False

    def scale(self, design: Design) -> float:
        return math.sqrt(design.effective_size)

    def far(self, design: Design) -> float:
        """Roughly the statistic's upper 0.1% point: where searches aim, and where the cost of a whole law is judged."""
        return 2.0 / self.scale(design)

    def bounds(self, design: OneSample, c: float, alternative: str) -> Pair | None:
        """For a band test, the bounds on the uniform order statistics within which the statistic is at most c."""
        return None

    def zones(self, design: TwoSample | Symmetry, c: float, alternative: str) -> Ints | None:
        """For a band test, the zones of the lattice in which the statistic exceeds c."""
        return None

    def exact(self, design: Design, alternative: str) -> Exact | None:
        """The exact law by a method of the test's own, if it has one for this design."""
        return None

    def envelope(self, curves: Curves, design: Design, c: float, alternative: str, t: Floats) -> Pair | None:
        """The region to draw for the critical value c, at positions t; ±inf where it has no edge."""
        return None

    def limit_bounds(self, x: Floats) -> Pair | None:
        """Published lower and upper bounds on the limit's CDF at x, if there are any."""
        return None

    def joint_law(self, n: int, m: int, alternative: str) -> Any:
        """For a statistic made of a gap and its rank, their joint law; otherwise None."""
        return None

    def permuted_points(self, x: Floats, y: Floats, resamples: int, rng: np.random.Generator) -> tuple[Any, Floats]:
        """For points in several dimensions: the observed distance, and its values over random splits."""
        raise ValueError(
            f"x has shape {x.shape}, but test={self.name!r} takes a single column; "
            "for points in several dimensions use 'prohorov' or 'levy'."
        )


def signs(alternative: str) -> tuple[int, ...]:
    """The directions in which the CDF of x is watched: +1 above the other, −1 below."""
    return {TWO_SIDED: (1, -1), GREATER: (1,), LESS: (-1,)}[alternative]


def open_unwatched(low: Floats, high: Floats, alternative: str) -> Pair:
    """Remove the edge that a one-sided test does not watch."""
    return (
        np.full_like(low, -np.inf) if alternative == GREATER else low,
        np.full_like(high, np.inf) if alternative == LESS else high,
    )


def order_statistic_law(criterion: Criterion, design: OneSample, alternative: str, *, atoms: bool) -> Tails:
    """The exact law of a one-sample band test. `atoms` says whether the statistic can take a value twice."""

    def bounds(c: float) -> Pair:
        pair = criterion.bounds(design, c, alternative)
        assert pair is not None
        return pair

    def seconds(c: float) -> float:
        if design.levels is None:
            return band_seconds(*bounds(c))
        # The engine steps from atom to atom, with long kernels; that is never slower than a step for each bound.
        return min(band_seconds(*bounds(c)), len(design.levels) * design.n * 4e-8)

    margins = (SAME, 1e-14) if atoms or design.levels is not None else (0.0, 0.0)
    return Tails(lambda c: band_split(*bounds(c)), seconds, criterion.far(design), margins=margins)


def lattice_law(criterion: Criterion, design: TwoSample | Symmetry, alternative: str, floor: Any) -> Tails:
    """The exact law of a band test on the lattice, given the pattern of ties."""
    far = criterion.far(design)
    sizes = (design.n, design.m) if isinstance(design, TwoSample) else (design.steps // 2 + 1, design.steps // 2 + 1)

    def split(c: float) -> Split:
        zones = criterion.zones(design, c, alternative)
        assert zones is not None
        return urn_split(design.n, design.m, zones) if isinstance(design, TwoSample) else coin_split(zones)

    def seconds(c: float) -> float:
        banded = alternative == TWO_SIDED and design.largest_tie < math.sqrt(design.steps)
        return lattice_seconds(*sizes, 7 * min(max(c, 0) / far, 20) ** 2, banded)

    return Tails(split, seconds, far, floor, margins=(SAME, 1e-300), nbytes=100_000 + 16 * design.cells)

"""What every test has: a name, a description and a statistic. What it may have besides is in `capabilities`."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

from cdflab._util.arrays import Floats
from cdflab._util.pickling import PicklesFunctions
from cdflab.model.designs import ONE_SAMPLE, TWO_SAMPLE, Batch, Design

TWO_SIDED, GREATER, LESS = ALTERNATIVES = ("two-sided", "greater", "less")

# Each capability, and the methods of which any one gives it.
_GIVEN_BY = {
    "band": ("bounds",),
    "lattice band": ("rejection_ranges",),
    "exact law": ("exact", "bounds", "rejection_ranges"),
    "limit": ("limit",),
    "evidence": ("evidence", "bounds"),
    "joint law": ("joint_law",),
}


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


class Criterion(PicklesFunctions, ABC):
    """The base of all tests. Large values of a test's statistic speak against the null hypothesis.

    A subclass needs a `name` and a `statistic`, which are enough for simulation. Each of these methods, if it is
    there, adds a capability: `bounds` (a band, and with it the exact law, exact power and evidence),
    `rejection_ranges` (the same for two samples), `exact`, `limit`, `evidence` and `envelope`. A band's method may
    return None for a design or an alternative that has no band.

    Attributes
    ----------
    name : str
        The key in `TESTS`, and the label in tables.
    title, symbol, summary : str
        What a report calls the test and its statistic, and a sentence on what it measures.
    settings : tuple of str
        Any of "one-sample", "two-sample" and "symmetry". By default the first two.
    alternatives : tuple of str
        Any of "two-sided", "greater" and "less". By default all three.
    options : tuple
        The parameters that a page offers as controls.
    capabilities : frozenset of str
        Any of "band", "lattice band", "exact law", "limit", "evidence" and "joint law".

    Examples
    --------
    >>> import cdflab
    >>> class MeanGap(cdflab.Criterion):
    ...     name = "mean_gap"
    ...     def statistic(self, batch, alternative):
    ...         before, after = batch.gaps()  # a row for each sample
    ...         return abs(before + after).mean(axis=1) / 2
    >>> round(cdflab.two_sample([1, 2, 3], [4, 5, 6], MeanGap()).pvalue, 6)
    0.1
    """

    name: str
    symbol: str = "T"
    summary: str = ""
    settings: tuple[str, ...] = (ONE_SAMPLE, TWO_SAMPLE)
    alternatives: tuple[str, ...] = ALTERNATIVES
    options: tuple[Option, ...] = ()
    # The statistic's cost for one observation, from which the method is chosen.
    seconds_per_cell: float = 8e-9

    def __init_subclass__(cls, **keywords: object) -> None:
        super().__init_subclass__(**keywords)
        # Released tests define and call `rejection_ranges` by the name `zones`.
        for name, alias in (("rejection_ranges", "zones"), ("zones", "rejection_ranges")):
            if name in vars(cls) and alias not in vars(cls):
                setattr(cls, alias, vars(cls)[name])

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, value in vars(self).items() if not hasattr(Criterion, name))
        return f"{type(self).__name__}({', '.join(shown)})"

    @cached_property
    def title(self) -> str:
        return self.name

    @abstractmethod
    def statistic(self, batch: Batch, alternative: str) -> Floats:
        """One value for each row of the batch; −inf where the test finds nothing to look at."""

    @property
    def capabilities(self) -> frozenset[str]:
        return frozenset(name for name, methods in _GIVEN_BY.items() if any(hasattr(self, each) for each in methods))

    def scale(self, design: Design) -> float:
        """The factor by which the statistic must be multiplied to settle as the sample grows."""
        return math.sqrt(design.effective_size)

    def typical_upper_quantile(self, design: Design) -> float:
        """Roughly the statistic's upper 0.1% point: where searches aim, and where the cost of a whole law is judged."""
        return 2.0 / self.scale(design)


def signs(alternative: str) -> tuple[int, ...]:
    """The directions in which the CDF of x is watched: +1 above the other, −1 below."""
    return {TWO_SIDED: (1, -1), GREATER: (1,), LESS: (-1,)}[alternative]

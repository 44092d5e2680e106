"""What the general search maximises: the likelihood, the product of spacings, or the likelihood of rounded values."""

from abc import ABC, abstractmethod

import numpy as np

from cdflab._util.arrays import Bools, Floats, Ints
from cdflab._util.progress import heartbeat
from cdflab.fitting.coordinates import Coordinates, Placed

# Arrays of this size stay in the processor's cache.
_SLICE_CELLS = 16_000


class Objective(ABC):
    """A sum of logarithms for each pair of a point and a row; −inf where the law is not valid or rules the row out."""

    def __init__(self, space: Coordinates, values: Floats) -> None:
        self.space, self.family, self._values = space, space.family, values

    def __call__(self, points: Floats, rows: Ints) -> Floats:
        placed, sums = self.space.place(points, rows), np.full(len(rows), -np.inf)
        possible = np.flatnonzero(self._possible(placed, rows))
        size = max(_SLICE_CELLS // self._values.shape[1], 1)
        for start in range(0, len(possible), size):
            heartbeat()
            chosen = possible[start : start + size]
            laws, z = placed.take(chosen), self._values[rows[chosen]]
            z *= laws.slope
            z += laws.offset
            sums[chosen] = self._sum(z, laws, rows[chosen])
        return np.where(np.isfinite(sums), sums, -np.inf)

    def _possible(self, placed: Placed, rows: Ints) -> Bools:
        return ~np.isnan(placed.slope)

    @abstractmethod
    def _sum(self, z: Floats, laws: Placed, rows: Ints) -> Floats: ...


class Likelihood(Objective):
    def __init__(self, space: Coordinates) -> None:
        y = space.y
        if not space.family.is_common and np.isinf(space.family.held_ends[1]):
            # Beside a corner of the density, a climb magnifies the last digits, which depend on the data's units.
            fractions, exponents = np.frexp(y)
            y = np.ldexp(np.rint(fractions * 2**28) / 2**28, exponents)
        super().__init__(space, y)

    def _possible(self, placed: Placed, rows: Ints) -> Bools:
        low, high = self.family.support(placed.shapes)
        z = placed.offset + placed.slope * self._values[:, [0, -1]][rows]
        return (z[:, :1] >= low) & (z[:, 1:] <= high)

    def _sum(self, z: Floats, laws: Placed, rows: Ints) -> Floats:
        return self.family.logpdf(z, laws.shapes).sum(axis=1) + z.shape[1] * np.log(laws.slope[:, 0])

    def has_landed(self, points: Floats, rows: Ints) -> Bools:
        """Whether a free end is closing in on the extreme value, where the likelihood has no smooth maximum.

        The signs are next to no probability beyond that value, and yet a density there like that at the decile.
        """
        n, landed = self._values.shape[1], np.zeros(len(rows), dtype=bool)
        if not self.family.free_ends.any():
            return landed
        shapes, offset, slope = self.space.place(points, rows)
        for upper in np.flatnonzero(self.family.free_ends):
            columns = np.array([0, (n + 9) // 10 % n])
            z = offset + slope * self._values[:, -1 - columns if upper else columns][rows]
            beyond = n * self.family.cdf(z[:, :1], shapes, upper=bool(upper))[:, 0]
            densities = self.family.logpdf(z, shapes)
            landed |= (beyond < 0.3) & (np.exp(densities[:, 0] - densities[:, 1]) > 25 * beyond)
        return landed


class Intervals(Objective):
    """Σ weight·log(probability) over the intervals into which `edges` cut the line, the two unbounded ones included."""

    def __init__(self, space: Coordinates, edges: Floats, weights: Floats) -> None:
        super().__init__(space, edges)
        self._weights = weights

    def _sum(self, z: Floats, laws: Placed, rows: Ints) -> Floats:
        u = self.family.cdf(z, laws.shapes)
        masses = np.diff(u, prepend=0, append=1)
        upper_tail = u > 1 - 1e-4
        if upper_tail.any():
            tails = 1 - u
            shapes = [np.broadcast_to(shape, z.shape)[upper_tail] for shape in laws.shapes]
            tails[upper_tail] = self.family.cdf(z[upper_tail], shapes, upper=True)
            masses[:, 1:][upper_tail] = -np.diff(tails, append=0)[upper_tail]
        weights = self._weights[rows]
        return np.einsum("ij,ij->i", weights, np.log(np.where(weights > 0, masses, 1)))


def spacings(space: Coordinates, x: Floats) -> Intervals:
    """Cheng and Amin (1983). A value's weight goes half to the spacing on each side, and ties pool theirs."""
    gaps, from_end = np.diff(x), np.minimum(x[:, 1:] - x[:, :1], x[:, -1:] - x[:, :-1])
    # A spacing this small would be rounding error.
    values, counts = _distinct(space.y, gaps > 1e-8 * from_end + 8 * np.spacing(np.abs(x[:, 1:])))
    weights = np.pad(counts, [(0, 0), (0, 1)]) / 2 + np.pad(counts, [(0, 0), (1, 0)]) / 2
    # Rows are padded with copies of their last value, so the weight above that belongs in the last column.
    rows, last = np.arange(len(x)), np.count_nonzero(counts, axis=1)
    above, weights[rows, last] = weights[rows, last], 0
    weights[:, 0] += 0.5
    weights[:, -1] = above + 0.5
    return Intervals(space, values, weights)


def cells(space: Coordinates, x: Floats, step: float) -> Intervals:
    """The probability of each value's cell, which reaches half a step to each side."""
    values, counts = _distinct(space.y, np.diff(x) > step / 2)
    edges = values[:, :, None] + (step / space.unit)[:, :, None] * np.array([-0.5, 0.5])
    weights = np.zeros((len(x), 2 * values.shape[1] + 1))
    weights[:, 1::2] = counts
    return Intervals(space, edges.reshape(len(x), -1), weights)


def _distinct(y: Floats, differs: Bools) -> tuple[Floats, Floats]:
    """The distinct values of each row and their counts, padded with the last value and 0."""
    opens = np.pad(differs, [(0, 0), (1, 0)], constant_values=True)
    rows, places = np.arange(len(y))[:, None], np.cumsum(opens, axis=1) - 1
    width = int(places[:, -1].max()) + 1
    flat = rows * width + places
    values = np.full(len(y) * width, -np.inf)
    values[flat[opens]] = y[opens]
    counts = np.bincount(flat.ravel(), minlength=len(values)).astype(float)
    return np.maximum.accumulate(values.reshape(-1, width), axis=1), counts.reshape(-1, width)

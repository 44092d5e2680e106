"""Turn the index ranges that the kernels find into a worst set that can be drawn."""

import numpy as np

from cdflab.arrays import Floats, Ints
from cdflab.curves import Curves
from cdflab.designs import Batch
from cdflab.evidence import WorstSet


def contiguous_gaps(batch: Batch) -> tuple[Floats, Floats]:
    """One memory layout, so that each kernel is compiled once."""
    before, after = batch.gaps()
    return np.ascontiguousarray(before), np.ascontiguousarray(after)


def worst_set(curves: Curves, ranges: Ints, epsilon: float, excess: float) -> WorstSet:
    """`ranges` index `curves.values`, with −1 and their number for the two ends. `excess` is P(F) − Q(F^ε)."""
    positions = np.concatenate([[0.0], curves.positions, [1.0]])[ranges + 1]
    locations = np.concatenate([[-np.inf], curves.values, [np.inf]])[ranges + 1]
    before = np.where(locations[:, 0] == -np.inf, 0, curves.empirical(np.nextafter(locations[:, 0], -np.inf)))
    mass = float(np.sum(curves.empirical(locations[:, 1]) - before))
    return WorstSet(positions, locations, epsilon, mass, max(mass - excess, 0.0))


def excess_of(before: Floats, after: Floats, ranges: Ints) -> float:
    """P(F) − Q(F) for the union of `ranges`."""
    return float(np.sum(np.append(after, 0)[ranges[:, 1]] - np.append(before, 0)[ranges[:, 0]]))

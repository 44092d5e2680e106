"""The Lévy and Prohorov distances between large samples. scipy has neither."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
from scipy import stats

import cdflab
from tests.benchmarks.measuring import Row, duration, peak_megabytes, seconds

DISTANCES = {"Lévy": cdflab.levy_distance, "Prohorov": cdflab.prohorov_distance}

# The shape of a sample, whether the other side is a law, and the target.
CASES = (
    ((10**6,), False, "under 3 s"),
    ((10**7,), False, "memory in proportion to n"),
    ((10**6,), True, ""),
    ((1000, 2), False, "under 3 s"),
    ((3162, 2), False, ""),  # ten times the pairs
    ((5000, 2), False, ""),  # the most that Prohorov's accepts
    ((10_000, 2), False, ""),  # ten times the points
)


def measure(name, shape, against_law):
    rng, distance = np.random.default_rng(1), DISTANCES[name]
    p = rng.normal(size=shape)
    q = stats.norm(0.1) if against_law else rng.normal(0.1, size=shape)
    distance(p[:20], q if against_law else q[:20])
    work = partial(distance, p, q)
    try:
        memory = peak_megabytes(work)
    except ValueError as refusal:
        return f"refused: {refusal}"
    return f"{duration(seconds(work))}, {memory:,.0f} MB"


def rows():
    # A process for each, since memory that an earlier case has freed would hide the next one's peak.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for shape, against_law, target in CASES:
            place = "in the plane" if len(shape) == 2 else "on the line"
            other = "a normal law" if against_law else f"{shape[0]:,} {place}"
            for name in DISTANCES:
                found = pool.submit(measure, name, shape, against_law).result()
                yield Row(f"{name} distance, {shape[0]:,} against {other}", found, target=target)

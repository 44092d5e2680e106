"""The two band engines, beside scipy, at the usual size and at ten times it."""

import math
import warnings
from functools import partial

import numpy as np
from scipy import stats

import cdflab
from tests.benchmarks.measuring import Row, duration, measured, seconds


def two_sample_row(n, shift, target=""):
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=n), rng.normal(shift, size=n - 1)
    ours, shown = measured(partial(cdflab.two_sample, x, y, method="exact"))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        theirs = seconds(partial(stats.ks_2samp, x, y, method="exact"))
    remark = "gives up, and uses the limit law" if caught else f"{theirs / ours:.1f} times as long"
    work = f"Exact two-sample KS, {n:,} against {n - 1:,}, normal shift {shift:g}"
    return Row(work, shown, f"`ks_2samp`: {duration(theirs)} ({remark})", target)


def band_row(n, target=""):
    steps, d = np.arange(n + 1) / n, 1.3581 / math.sqrt(n)
    _, shown = measured(partial(cdflab.band_probability, steps[1:] - d, steps[:-1] + d))
    return Row(f"`band_probability`, 5% KS band, n = {n:,}", shown, target=target)


def rows():
    rng = np.random.default_rng(0)
    for test in ("ks", "kuiper"):  # so that compiling does not count as memory
        cdflab.two_sample(rng.random(50), rng.random(49), test)
    cdflab.band_probability([0.1], [0.9])
    yield two_sample_row(10_000, 0.2, "at least 2 times faster")
    yield two_sample_row(10_000, 0.03)
    yield two_sample_row(100_000, 0.2)
    yield band_row(100_000, "under 0.5 s")
    yield band_row(1_000_000)
    x, y = rng.normal(size=10_000), rng.normal(0.03, size=9_999)
    for work, call in {
        "Exact two-sample Kuiper, 10,000 against 9,999": partial(cdflab.two_sample, x, y, "kuiper", method="exact"),
        "Exact Butler, n = 10,000": partial(cdflab.symmetry, x, method="exact"),
        "`confidence_band`, KS, n = 10,000": partial(cdflab.confidence_band, x),
        "`confidence_band`, equal local levels, n = 10,000": partial(cdflab.confidence_band, x, "equal_local_levels"),
    }.items():
        yield Row(work, measured(call)[1])

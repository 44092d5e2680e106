"""What a test may have besides its statistic, and what stands in for each where it has not.

A test gains a capability by defining the method; it inherits nothing. The rest of the library asks through here.
"""

from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from cdflab._util.arrays import Floats, Ints
from cdflab._util.refusals import Refusal
from cdflab.criteria import band_tests
from cdflab.criteria.base import Criterion
from cdflab.limits import LimitLaw
from cdflab.model.curves import Curves, Pair
from cdflab.model.designs import Batch, Design, OneSample, Probabilities, Symmetry, TwoSample
from cdflab.model.evidence import Evidence
from cdflab.model.laws import Law
from cdflab.nulls.distributions import Exact, NullDistribution

BAND_RULE = "The test rejects exactly when the sample's curve leaves the band."


def _optional(test: Criterion, method: str, *arguments: Any) -> Any:
    return getattr(test, method)(*arguments) if hasattr(test, method) else None


def _has_band(test: Criterion, design: Design, alternative: str) -> bool:
    """A band's method may return None, to say that there is none for this design or this alternative."""
    kind, method = ("band", "bounds") if isinstance(design, OneSample) else ("lattice band", "rejection_ranges")
    if kind not in test.capabilities:
        return False
    with np.errstate(all="ignore"):
        return _optional(test, method, design, test.typical_upper_quantile(design), alternative) is not None


def bounds(test: Criterion, design: OneSample, c: float, alternative: str) -> Pair | None:
    """The bounds on the uniform order statistics within which the statistic is at most c."""
    return band_tests.bounds_if_any(test, design, c, alternative) if "band" in test.capabilities else None


def rejection_ranges(test: Criterion, design: TwoSample | Symmetry, c: float, alternative: str) -> Ints | None:
    """For each step of the lattice, the ranges of counts at which the statistic exceeds c."""
    return _optional(test, "rejection_ranges", design, c, alternative)


def exact(test: Criterion, design: Design, alternative: str) -> Exact | None:
    """The exact law by the test's own method, or else from its band.

    Against a law with atoms, its own method is asked only if it sets `exact_with_atoms`.
    """
    if isinstance(design, OneSample) and not design.continuous and not getattr(test, "exact_with_atoms", False):
        usable = _has_band(test, design, alternative) and band_tests.holds_with_atoms(test, design, alternative)
        return band_tests.order_statistic_law(test, design, alternative) if usable else None
    if hasattr(test, "exact"):
        return test.exact(design, alternative)
    if not _has_band(test, design, alternative):
        return None
    if isinstance(design, OneSample):
        return band_tests.order_statistic_law(test, design, alternative)
    return band_tests.lattice_law(test, design, alternative)


def limit(test: Criterion, alternative: str) -> LimitLaw:
    """The limit law of scale × statistic, or a refusal with the reason why there is none."""
    if not hasattr(test, "limit"):
        raise Refusal(f"No limit law is known for the {test.title} test.")
    try:
        return test.limit(alternative)
    except Refusal:
        raise
    except ValueError as reason:  # how a user's test may decline
        raise Refusal(str(reason)) from reason


def corrected_limit(test: Criterion, design: Design) -> NullDistribution | None:
    """For one sample against a known continuous law, the limit corrected for its size. Its `error` says how well."""
    if not isinstance(design, OneSample) or not design.continuous or design.refit is not None:
        return None
    try:
        return _optional(test, "corrected_limit", design)
    except Refusal:  # there is no limit law to correct
        return None


def exact_power(test: Criterion, design: OneSample, null: Law, truth: Law, c: float | None = None) -> float | None:
    """P(T > c) under one continuous law when another is tested, for a test with no band; None if it cannot be had.

    Without c nothing is computed, and the answer is NaN where a number can be expected.
    """
    return _optional(test, "exact_power", design, null, truth, c) if null.continuous and truth.continuous else None


def limit_error(test: Criterion, design: Design) -> str:
    """Completes "The limit law's p-value ...". The benchmarks measure it."""
    return _optional(test, "limit_error", design) or "has not been measured"


def limit_is_accurate(test: Criterion, design: Design) -> bool:
    return bool(_optional(test, "limit_is_accurate", design))


def limit_is_conservative_with_ties(test: Criterion) -> bool:
    return getattr(test, "limit_is_conservative_with_ties", False)


def reads_tallies(test: Criterion) -> bool:
    """Whether its statistic takes batches that hold a count for each atom, in place of each observation."""
    return getattr(test, "reads_tallies", False)


def reads_corners(test: Criterion) -> bool:
    """Whether its statistic takes two-sample paths that are given at their corners alone."""
    return getattr(test, "reads_corners", False)


def limit_with_ties(test: Criterion, design: Design) -> LimitLaw | None:
    """A limit law that allows for this design's ties, however heavy."""
    return _optional(test, "limit_with_ties", design) if isinstance(design, TwoSample) else None


def limit_bounds(test: Criterion, x: Floats) -> Pair | None:
    """Published lower and upper bounds on the limit's CDF at x."""
    return _optional(test, "limit_bounds", x)


def evidence(test: Criterion, batch: Batch, curves: Curves, alternative: str, statistic: float) -> Evidence | None:
    """What lies behind the statistic of a batch of one."""
    if (
        not hasattr(test, "evidence")
        and isinstance(batch, Probabilities)
        and _has_band(test, batch.design, alternative)
    ):
        return band_tests.touching_gap(test, batch, curves, alternative, statistic)
    return _optional(test, "evidence", batch, curves, alternative, statistic)


def notes(test: Criterion, batch: Batch) -> tuple[str, ...]:
    """What the report should say about how this test looks at a batch of one."""
    return tuple(_optional(test, "notes", batch) or ())


def needs_points(test: Criterion) -> bool:
    """Whether it measures distances on the data's own scale even for a single column, so that ranks will not do."""
    return getattr(test, "needs_points", False)


def envelope(test: Criterion, curves: Curves, design: Design, c: float, alternative: str, t: Floats) -> Pair | None:
    """The region to draw for the critical value c, at positions t; ±inf where it has no edge."""
    if not hasattr(test, "envelope") and isinstance(design, OneSample) and _has_band(test, design, alternative):
        return band_tests.band_envelope(test, curves, design, c, alternative, t)
    return _optional(test, "envelope", curves, design, c, alternative, t)


def region(test: Criterion, design: Design) -> tuple[str, str]:
    """What the region from `envelope` is called, and how to read it."""
    drawn = hasattr(test, "envelope") or ("band" in test.capabilities and isinstance(design, OneSample))
    rule = BAND_RULE if drawn else "This test has no acceptance band."
    return getattr(test, "region", "Acceptance band"), getattr(test, "region_rule", rule)


def permuted_points(test: Criterion, x: Floats, y: Floats, resamples: int, rng: np.random.Generator) -> Any:
    """For points in several dimensions: the observed distance, and its values over random splits."""
    if not hasattr(test, "permuted_points"):
        raise Refusal(
            f"x has shape {x.shape}, but test={test.name!r} takes a single column; "
            "for points in several dimensions use 'prohorov' or 'levy'."
        )
    return test.permuted_points(x, y, resamples, rng)


def cache_key(test: Any) -> tuple[Any, ...] | None:
    """None unless the test is a frozen dataclass of plain values: anything else can change behind a cache's back."""
    settings = vars(type(test)).get("__dataclass_params__")
    if settings is None or not settings.frozen:
        return None
    values = tuple(getattr(test, field.name) for field in fields(test))
    plain = all(isinstance(value, int | float | str | np.generic | None) for value in values)
    return (type(test), *values) if plain else None


def has_default_parameters(test: Any) -> bool:
    """Whether its name alone says which test this is."""
    if not is_dataclass(test):
        return not vars(test).keys() - vars(Criterion).keys() - {"name"}
    defaults: dict[str, Any] = {field.name: field.default for field in fields(test)}
    return all(np.array_equal(getattr(test, name), default) for name, default in defaults.items())

"""Goodness-of-fit tests built on the empirical distribution function."""

from cdflab.examples import example_data
from cdflab.reading import AmbiguousTable, read_table

__all__ = [
    "AmbiguousTable",
    "example_data",
    "read_table",
]

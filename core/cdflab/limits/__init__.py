"""The limit laws of the statistics, as the samples grow."""

from cdflab.limits.closed_forms import brownian_supremum, kolmogorov, kuiper, vincze, watson
from cdflab.limits.law import LimitLaw
from cdflab.limits.prohorov_law import prohorov, prohorov_bounds

__all__ = ["LimitLaw", "brownian_supremum", "kolmogorov", "kuiper", "prohorov", "prohorov_bounds", "vincze", "watson"]

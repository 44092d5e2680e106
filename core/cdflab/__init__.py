"""Goodness-of-fit tests built on the empirical distribution function."""

from cdflab import alternatives, bands, classical
from cdflab.bands import band_probability, boundary_probability, confidence_band, lattice_probability
from cdflab.convergence import compare_with_limit
from cdflab.criteria import TESTS
from cdflab.criteria.butler import WeightedButler
from cdflab.criteria.kolmogorov import KS, Renyi, WeightedKS
from cdflab.criteria.levy import Levy
from cdflab.criteria.prohorov import Prohorov, prohorov_counts
from cdflab.criteria.quadratic import CramerVonMises
from cdflab.criteria.rosenblatt import Rosenblatt
from cdflab.criteria.vincze import vincze_joint_law
from cdflab.distances import kolmogorov_distance, levy_distance, prohorov_distance
from cdflab.examples import example_data
from cdflab.fitted import Fitted
from cdflab.inference import limit_distribution, null_distribution, one_sample, symmetry, two_sample
from cdflab.limits import prohorov_bounds
from cdflab.power_lab import power, power_study, prohorov_power_bound, sample_size
from cdflab.reading import AmbiguousTable, read_table
from cdflab.results import Result

__all__ = [
    "KS",
    "TESTS",
    "AmbiguousTable",
    "CramerVonMises",
    "Fitted",
    "Levy",
    "Prohorov",
    "Renyi",
    "Result",
    "Rosenblatt",
    "WeightedButler",
    "WeightedKS",
    "alternatives",
    "band_probability",
    "bands",
    "boundary_probability",
    "classical",
    "compare_with_limit",
    "confidence_band",
    "example_data",
    "kolmogorov_distance",
    "lattice_probability",
    "levy_distance",
    "limit_distribution",
    "null_distribution",
    "one_sample",
    "power",
    "power_study",
    "prohorov_bounds",
    "prohorov_counts",
    "prohorov_distance",
    "prohorov_power_bound",
    "read_table",
    "sample_size",
    "symmetry",
    "two_sample",
    "vincze_joint_law",
]

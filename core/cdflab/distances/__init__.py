"""The Lévy, Prohorov and Kolmogorov distances on the data's own scale (Alexander 1974, section 1.3 and chapter 2)."""

from cdflab.distances.entry import kolmogorov_distance, levy_distance, prohorov_distance
from cdflab.distances.evidence import Matching, Square, WorstSet
from cdflab.distances.results import LevyDistance, ProhorovDistance

__all__ = [
    "LevyDistance",
    "Matching",
    "ProhorovDistance",
    "Square",
    "WorstSet",
    "kolmogorov_distance",
    "levy_distance",
    "prohorov_distance",
]

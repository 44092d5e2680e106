"""The papers' own recursions and closed forms, in exact rational arithmetic.

They share no code with the floating-point engines, so each is a check on the other. Most of them alternate in sign
and would lose every digit in doubles. Arguments may be ints, Fractions, Decimals or floats. A float is read as the
decimal that it prints as, so 0.1 is 1/10; pass Fraction(1, 3) for a third. Probabilities come back as Fractions.
"""

from cdflab.classical.closed_forms import birnbaum_tingey, daniels, dempster, renyi_from, renyi_up_to
from cdflab.classical.determinants import epanechnikov, kreweras_determinant, steck_determinant
from cdflab.classical.generating import kemperman_one_sample, kemperman_two_sample
from cdflab.classical.sheffer import above_line, lattice_above_line, sheffer_sequence
from cdflab.classical.suzuki import suzuki_one_sided, suzuki_two_sided
from cdflab.classical.walks import butler, gutjahr, koroljuk

__all__ = [
    "above_line",
    "birnbaum_tingey",
    "butler",
    "daniels",
    "dempster",
    "epanechnikov",
    "gutjahr",
    "kemperman_one_sample",
    "kemperman_two_sample",
    "koroljuk",
    "kreweras_determinant",
    "lattice_above_line",
    "renyi_from",
    "renyi_up_to",
    "sheffer_sequence",
    "steck_determinant",
    "suzuki_one_sided",
    "suzuki_two_sided",
]

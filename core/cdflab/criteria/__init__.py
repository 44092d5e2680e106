"""The registry of tests. A new test is one file here and one line in `TESTS`."""

import reprlib
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from cdflab import validation
from cdflab.criteria.base import ALTERNATIVES, Criterion
from cdflab.criteria.butler import Butler, WeightedButler
from cdflab.criteria.kolmogorov import KS, Renyi, WeightedKS
from cdflab.criteria.kuiper import Kuiper
from cdflab.criteria.levy import Levy
from cdflab.criteria.prohorov import Prohorov
from cdflab.criteria.quadratic import AndersonDarling, CramerVonMises, Watson
from cdflab.criteria.rosenblatt import Rosenblatt
from cdflab.criteria.vincze import Vincze

TESTS: Mapping[str, Criterion] = MappingProxyType(
    {
        test.name: test
        for test in (
            KS(),
            Levy(),
            Prohorov(),
            Vincze(),
            Kuiper(),
            Rosenblatt(),
            WeightedKS(),
            Renyi(),
            CramerVonMises(),
            AndersonDarling(),
            Watson(),
            Butler(),
            WeightedButler(),
        )
    }
)


def resolve(test: Any, setting: str | None, alternative: str) -> Criterion:
    """The test that a name or an object stands for, once it is known to suit the setting and the alternative."""
    if isinstance(test, type) and issubclass(test, Criterion):
        test = test()
    if not isinstance(test, str | Criterion):
        raise TypeError(f"test={reprlib.repr(test)} is not accepted; give a name such as 'ks', or a test such as KS().")
    criterion = TESTS[validation.choice("test", test, TESTS)] if isinstance(test, str) else test
    if setting is not None and setting not in criterion.settings:
        suitable = ", ".join(repr(name) for name, other in TESTS.items() if setting in other.settings)
        raise ValueError(
            f"test={test!r} is a {' or '.join(criterion.settings)} test; for a {setting} test choose from {suitable}."
        )
    if validation.choice("alternative", alternative, ALTERNATIVES) not in criterion.alternatives:
        raise ValueError(
            f"alternative={alternative!r} is not accepted for test={test!r}, which has no direction; "
            "use 'two-sided', or a test such as 'ks'."
        )
    return criterion

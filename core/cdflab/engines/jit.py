"""How every kernel is compiled.

Kernels release the GIL, so that a server's threads overlap. None uses `parallel=True`, which can abort the process when
it is called from several threads.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    return cast(F, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def vector_kernel(function: F) -> F:
    """For sums of positive terms, where reordering is harmless and lets the compiler use vector instructions."""
    flags = {"reassoc", "contract", "nsz", "arcp"}
    return cast(F, numba.njit(cache=True, nogil=True, error_model="numpy", fastmath=flags)(function))

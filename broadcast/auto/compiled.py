"""Numba, for the few inner loops that need it. The first use compiles and caches them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    jit = partial(numba.njit, function, error_model="numpy", no_cfunc_wrapper=True)
    try:
        return cast(_Function, jit(cache=True))
    except RuntimeError:  # there is no folder to keep the machine code in
        return cast(_Function, jit())

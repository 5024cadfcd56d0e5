"""The decorators for numba's loops. Only modules that `compilation` loads may import this one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from pipeline.domination.compilation import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# numba compiles a function anew for each type of argument, and even for each literal. These casts keep it to
# one; the type checker takes their results for Python's own numbers.
int64 = cast(Callable[[Any], int], np.int64)
uint32 = cast(Callable[[Any], int], np.uint32)
float32 = cast(Callable[[Any], float], np.float32)
boolean = cast(Callable[[Any], bool], np.bool_)


def compiled(function: Function) -> Function:
    """Machine code for other compiled code to call."""
    return _jit(function, no_cpython_wrapper=True)


def inner_loop(function: Function) -> Function:
    """As `compiled`, for a function that neither makes nor returns an array, and so counts no references."""
    return _jit(function, no_cpython_wrapper=True, _nrt=False)


def inlined(function: Function) -> Function:
    """As `inner_loop`, and copied into each caller."""
    return _jit(function, no_cpython_wrapper=True, _nrt=False, forceinline=True)


def entry_point(function: Function) -> Function:
    """For Python to call, without the interpreter's lock. It is kept on disk with all that it calls."""
    folder, config = cache_folder(), cast(Any, numba.config)
    # numba has one setting for the whole process, and reads it as it decorates.
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        return _jit(function, cache=folder is not None)
    finally:
        config.CACHE_DIR = previous


def _jit(function: Function, **options: Any) -> Function:
    # Floats only steer, so they may be reordered. Every decision is made in integers.
    options["fastmath"] = {"reassoc", "contract", "arcp", "nsz", "nnan"}
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(function, **options))

"""Numba, for the few loops that array operations cannot make fast."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Compile on first use, and keep the code on disk if there is a place for it. Division is IEEE's.

    The cache watches only the function's own file, so it must call no compiled function of another.
    """
    try:
        return cast(F, njit(cache=True, error_model="numpy")(function))
    except RuntimeError:
        return cast(F, njit(error_model="numpy")(function))

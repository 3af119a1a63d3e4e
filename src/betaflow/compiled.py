"""Numba, for the few loops that array operations cannot make fast."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

F = TypeVar("F", bound=Callable[..., Any])

# Division by zero gives infinity or NaN, as in NumPy, and a product may be fused with a sum.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}}


def compiled(function: F) -> F:
    """Compile on first use, and keep the code on disk if there is a place for it.

    The cache watches only the function's own file, so it must use no function or constant of another.
    """
    try:
        return cast(F, njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(F, njit(**_OPTIONS)(function))

"""Finite differences of a batched function."""

import numpy as np

from betaflow.arrays import Array, Function, Values


def value_and_gradient(function: Function, x: Array, steps: Values) -> tuple[Array, Array]:
    """f and ∇f by central differences at points (..., n), from one call on shape (2n + 1, ..., n)."""
    n = x.shape[-1]
    stencil = np.vstack([np.zeros(n), np.eye(n), -np.eye(n)]).reshape(2 * n + 1, *[1] * (x.ndim - 1), n)
    values = function(x + stencil * steps)
    return values[0], np.moveaxis(values[1 : n + 1] - values[n + 1 :], 0, -1) / (2 * steps)

"""The advanced mean value method, which seeks the lowest g on a sphere in standard normal space."""

from dataclasses import dataclass

import numpy as np

from betaflow.arrays import Array, Function
from betaflow.reliability.differences import value_and_gradient


@dataclass(frozen=True)
class TargetPoint:
    """Without convergence it is the lowest point that the iteration met."""

    z: Array
    g: float
    converged: bool


def advanced_mean_value(limit_state: Function, size: int, beta: float, iterations: int = 200) -> TargetPoint:
    """z ← −β ∇g(z)/‖∇g(z)‖ from the origin. It finds a local minimum, and may cycle where g is convex."""
    z, met = np.zeros(size), []
    for _ in range(iterations):
        gradient = value_and_gradient(limit_state, z, 1e-4)[1]
        if not np.any(gradient):
            break
        z, before = -beta * gradient / np.linalg.norm(gradient), z
        met.append(
            TargetPoint(z, float(limit_state(z[None])[0]), bool(np.linalg.norm(z - before) < 1e-7 * beta))
        )
        if met[-1].converged:
            return met[-1]
    return min(met, key=lambda point: point.g, default=TargetPoint(z, float(limit_state(z[None])[0]), False))

"""The first-order reliability method, for a batch of problems or of starting points."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from betaflow.arrays import Array, Function
from betaflow.reliability.differences import value_and_gradient

_HALVINGS = 20
_FARTHEST = 40.0  # Φ(−40) underflows


@dataclass(frozen=True)
class DesignPoint:
    """The nearest point u* of g = 0, and α = −∇g/‖∇g‖ there. β = α·u* is NaN where the search failed."""

    u: Array
    alpha: Array
    beta: Array
    converged: Array
    evaluations: int

    @property
    def pf(self) -> Array:
        return ndtr(-self.beta)


def form(
    limit_state: Function, start: Array, *, step: float = 1e-4, tolerance: float = 1e-5, iterations: int = 100
) -> DesignPoint:
    """Search from each `start` (..., n) in standard normal space.

    This is the Hasofer-Lind-Rackwitz-Fiessler iteration, with a line search on the merit ½‖u‖² + c|g|.
    It has converged when its full step is shorter than `tolerance`.
    """
    u = np.array(start, dtype=float)
    n, searches = u.shape[-1], u[..., 0].size
    stuck = np.zeros(u.shape[:-1], dtype=bool)
    evaluations = 0
    with np.errstate(all="ignore"):
        for _ in range(iterations):
            g, gradient = value_and_gradient(limit_state, u, step)
            evaluations += (2 * n + 1) * searches
            slope = np.linalg.norm(gradient, axis=-1)
            alpha = -gradient / slope[..., None]
            beta = np.sum(alpha * u, axis=-1) + g / slope
            move = beta[..., None] * alpha - u
            distance = np.linalg.norm(move, axis=-1)
            converged = distance < tolerance * np.maximum(1, np.abs(beta))
            stuck |= ~np.isfinite(distance)
            searching = ~(converged | stuck)
            if not searching.any():
                break

            move = np.where(searching[..., None], move * np.minimum(1, _FARTHEST / distance)[..., None], 0)
            penalty = 2 * np.maximum(np.linalg.norm(u, axis=-1), np.abs(beta)) / slope
            merit = np.sum(u**2, axis=-1) / 2 + penalty * np.abs(g)
            for _ in range(_HALVINGS):
                trial = u + move
                evaluations += searches
                trial_merit = np.sum(trial**2, axis=-1) / 2 + penalty * np.abs(limit_state(trial[None])[0])
                better = searching & (trial_merit < merit)
                u = np.where(better[..., None], trial, u)
                searching = searching & ~better
                if not searching.any():
                    break
                move = np.where(searching[..., None], move / 2, 0)
            stuck |= searching
    return DesignPoint(u, alpha, np.where(converged, beta, np.nan), converged, evaluations)

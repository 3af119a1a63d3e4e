"""The second-order reliability method."""

import numpy as np
from scipy.linalg import null_space
from scipy.special import erfcx, ndtr

from betaflow.arrays import Array, Function

_STEP = 0.02
_LEAST_FACTOR = 0.1  # of 1 + ψκ; nearer zero the formula grows without bound


def curvatures(limit_state: Function, u: Array, alpha: Array) -> Array:
    """The principal curvatures of g = 0 at a design point, positive where it bends into the failure region.

    This takes n (n + 1) + 1 evaluations or so. Raises ValueError at a kink.
    """
    tangents = _STEP * null_space(alpha[None]).T
    i, j = np.triu_indices(len(tangents), 1)
    centre, ahead, behind = limit_state(u + _STEP * np.outer([0, 1, -1], alpha))
    slope = (behind - ahead) / (2 * _STEP)

    def bend(offsets: Array) -> Array:
        return (limit_state(u + offsets) + limit_state(u - offsets) - 2 * centre) / (slope * _STEP**2)

    if not len(tangents):
        return np.empty(0)
    hessian = np.diag(diagonal := bend(tangents))
    if not np.allclose(bend(2 * tangents) / 4, diagonal, rtol=0.2, atol=0.02):
        raise ValueError("the limit state is not smooth at the design point")
    for rows in np.array_split(np.arange(len(i)), 1 + len(i) // 2000) if len(i) else ():
        a, b = i[rows], j[rows]
        hessian[a, b] = hessian[b, a] = (bend(tangents[a] + tangents[b]) - diagonal[a] - diagonal[b]) / 2
    if not np.isfinite(hessian).all():
        raise ValueError("the limit state has no value beside the design point")
    return np.linalg.eigvalsh(hessian)


def second_order_pf(beta: float, kappa: Array) -> float:
    """Hohenbichler and Rackwitz's Φ(−β) Π (1 + ψκᵢ)^(−1/2), with ψ = φ(β)/Φ(−β). Raises ValueError out of range."""
    if beta < 0:
        return 1 - second_order_pf(-beta, -kappa)
    factors = 1 + kappa * np.sqrt(2 / np.pi) / erfcx(beta / np.sqrt(2))
    if factors.min(initial=1) < _LEAST_FACTOR or (pf := ndtr(-beta) * np.exp(-np.log(factors).sum() / 2)) > 1:
        raise ValueError(f"a curvature of {kappa.min():.3g} is outside SORM's range at β = {beta:.3g}")
    return float(pf)

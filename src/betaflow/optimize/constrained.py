"""Smooth constrained minimisation within a box."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from betaflow.arrays import Array

# Maps designs (k, n) to (k, 1 + m): the objective, then margins that must not be negative. All of order 1.
Problem = Callable[[Array], Array]


@dataclass(frozen=True)
class Optimum:
    """The best design found. Without a feasible one, it is the one that violates its constraints least."""

    x: Array
    objective: float
    feasible: bool
    converged: bool


def minimise(
    problem: Problem, bounds: Array, starts: Array, *, step: float = 1e-4, tolerance: float = 1e-8
) -> Optimum:
    """SLSQP from each start, with `bounds` (n, 2). The differences of an iteration are one batch."""
    lower, width = bounds[:, 0], bounds[:, 1] - bounds[:, 0]
    n = len(lower)

    @lru_cache(maxsize=1)
    def linearise(*unit: float) -> tuple[Array, Array]:
        points = np.clip(np.array(unit) + step * np.vstack([np.zeros(n), np.eye(n), -np.eye(n)]), 0, 1)
        values = problem(lower + width * points)
        spans = np.diag(points[1 : n + 1] - points[n + 1 :])
        return values[0], np.ascontiguousarray((values[1 : n + 1] - values[n + 1 :]).T / spans)

    margins = {"type": "ineq", "fun": lambda u: linearise(*u)[0][1:], "jac": lambda u: linearise(*u)[1][1:]}
    ranked = []
    for start in starts:
        found = minimize(
            lambda u: (linearise(*u)[0][0], linearise(*u)[1][0].copy()),
            np.clip((start - lower) / width, 0, 1),
            jac=True,
            method="SLSQP",
            bounds=[(0, 1)] * n,
            constraints=margins,
            options={"ftol": tolerance, "maxiter": 100},
        )
        objective, *margin = linearise(*found.x)[0]
        violation = float(np.nan_to_num(-np.min(margin, initial=0.0), nan=np.inf))
        feasible = violation <= 100 * tolerance
        optimum = Optimum(
            lower + width * found.x, float(objective), feasible, feasible and bool(found.success)
        )
        # Among equally good designs, prefer one whose search converged.
        ranked.append(
            ((0, objective - 100 * tolerance * found.success) if feasible else (1, violation), optimum)
        )
    return min(ranked, key=lambda entry: entry[0])[1]

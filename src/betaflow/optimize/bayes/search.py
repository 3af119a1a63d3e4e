"""Gradient searches in the unit box, from several starts."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from betaflow.arrays import Array

# Maps points (k, d) to their values (k), and to a function that gives their gradients (k, d).
Acquisition = Callable[[Array], tuple[Array, Callable[[], Array]]]
# Maps a point to the objective and the constraints (1 + m), each of order 1, and their gradients.
Programme = Callable[[Array], tuple[Array, Array]]

PENALTY = 300.0
MILD = 20.0  # a penalty for estimates that are too rough to rule a design out
_SLACK = 0.01  # its unit, which keeps the programme well scaled


def maximise(acquisition: Acquisition, candidates: Array, starts: int = 3) -> tuple[Array, float]:
    """Climb from the best candidates, all as one problem of L-BFGS-B."""
    values = acquisition(candidates)[0]
    order = np.argsort(-values)[:starts]
    scale = max(1.0, float(np.abs(values[order]).max()))

    def objective(flat: Array) -> tuple[float, Array]:
        value, gradient = acquisition(flat.reshape(len(order), -1))
        return -value.sum() / scale, -gradient().ravel() / scale

    flat = candidates[order].ravel()
    options = {"maxfun": 15, "maxls": 5, "ftol": 1e-5}
    found = minimize(
        objective, flat, jac=True, method="L-BFGS-B", bounds=[(0, 1)] * len(flat), options=options
    )
    points = np.vstack([found.x.reshape(len(order), -1), candidates[order[0]]])
    values = np.nan_to_num(acquisition(points)[0], nan=-np.inf)
    return points[values.argmax()], float(values.max())


def merit(values: Array, penalty: float = PENALTY) -> Array:
    """The objective plus a steep penalty on the worst constraint, for values (1 + m, ...)."""
    return values[0] + penalty * values[1:].max(axis=0, initial=0.0)


def solve(
    programme: Programme, starts: Array, evaluations: int = 25, penalty: float = PENALTY
) -> tuple[Array, Array]:
    """The point of least merit that SLSQP meets, and its values. A slack lets it start where nothing is feasible."""
    seen: list[tuple[Array, Array]] = []

    @lru_cache(maxsize=2)
    def at(*unit: float) -> tuple[Array, Array]:
        if len(seen) >= limit:
            raise StopIteration
        values, gradients = programme(point := np.clip(unit, 0, 1))
        seen.append((point, values))
        return values, gradients

    def jacobian(z: Array) -> Array:
        gradients = at(*z[:-1])[1][1:]
        return np.column_stack([-gradients, np.full(len(gradients), _SLACK)])

    for start in starts:
        limit = len(seen) + evaluations
        values = at(*start)[0]
        margins = {
            "type": "ineq",
            "fun": lambda z: _SLACK * z[-1] - at(*z[:-1])[0][1:] - 1e-6,
            "jac": jacobian,
        }
        with suppress(StopIteration):
            minimize(
                lambda z: at(*z[:-1])[0][0] + penalty * _SLACK * z[-1],
                np.append(start, values[1:].max(initial=0.0) / _SLACK),
                jac=lambda z: np.append(at(*z[:-1])[1][0], penalty * _SLACK),
                method="SLSQP",
                bounds=[(0, 1)] * len(start) + [(0, None)],
                constraints=margins if len(values) > 1 else (),
                options={"ftol": 1e-5, "maxiter": evaluations},
            )
    return min(seen, key=lambda entry: float(merit(entry[1], penalty)))

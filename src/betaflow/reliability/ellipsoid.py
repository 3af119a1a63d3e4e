"""Bounded variables in an ellipsoid: (y − centre)ᵀ C⁻¹ (y − centre) ≤ 1."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from betaflow.arrays import Array, Function

_GAP = 1e-7
_MOST_STEPS = 100_000
_STEP, _SETTLED, _MOST_DESCENTS = 1e-6, 1e-4, 60


@dataclass(frozen=True)
class Ellipsoid:
    """C is the `covariance`. Its diagonal holds the squared radii, which are the half-widths of the bounding box."""

    centre: Array
    covariance: Array

    @classmethod
    def of_radii(cls, centre: Array, radii: Array, correlation: Array) -> Self:
        if len(centre) and np.linalg.eigvalsh(correlation).min() <= 1e-12:
            raise ValueError("the correlations contradict each other: their matrix is not positive definite")
        return cls(centre, correlation * np.outer(radii, radii))

    @classmethod
    def enclosing(cls, samples: Array) -> Self:
        """The smallest around the samples (count, n), by Khachiyan's ascent with Todd and Yıldırım's away steps."""
        count, n = samples.shape
        scaled = (samples - samples.mean(axis=0)) / np.maximum(np.ptp(samples, axis=0), 1e-300)
        if np.linalg.matrix_rank(scaled, tol=1e-6) < n:
            raise ValueError(
                f"an ellipsoid in {n} variables needs {n + 1} samples or more that lie in no line or plane"
            )
        lifted, weights = np.column_stack([scaled, np.ones(count)]), np.full(count, 1 / count)
        for _ in range(_MOST_STEPS):
            reach = np.sum(lifted @ np.linalg.inv(lifted.T * weights @ lifted) * lifted, axis=1) / (n + 1)
            far, near = reach.argmax(), np.where(weights > 0, reach, np.inf).argmin()
            if reach[far] - 1 < _GAP:
                break
            chosen = far if reach[far] - 1 > 1 - reach[near] else near
            step = (reach[chosen] - 1) / max((n + 1) * reach[chosen] - 1, 1e-300)
            dropped = step <= (least := -weights[chosen] / (1 - weights[chosen]))
            weights *= 1 - max(step, least)
            weights[chosen] = 0 if dropped else weights[chosen] + step
        centre = weights @ samples
        shape = cls(centre, (samples - centre).T * weights @ (samples - centre))
        # Scaled to hold every sample, however far the ascent came.
        return cls(centre, shape.covariance * np.sum(shape.to_unit(samples) ** 2, axis=1).max())

    @property
    def axes(self) -> Array:
        """M of y = centre + M ξ, with ‖ξ‖ ≤ 1: the radii times a root of the correlations.

        It is the symmetric root, so that each ξᵢ stays with its own yᵢ. Any other differs by a rotation of ξ.
        """
        radii = np.sqrt(np.diag(self.covariance))
        values, vectors = np.linalg.eigh(self.covariance / np.outer(radii, radii))
        return radii[:, None] * (vectors * np.sqrt(values)) @ vectors.T

    def from_unit(self, xi: Array) -> Array:
        return self.centre + xi @ self.axes.T

    def to_unit(self, y: Array) -> Array:
        return (y - self.centre) @ np.linalg.inv(self.axes).T


def lowest_within(limit_state: Callable[[Array, Array], Array], size: int) -> Function:
    """x ↦ the least g(x, ξ) over ‖ξ‖ ≤ 1: projected descent from the best of the centre and the axes' ends.

    The search is local, so it may miss a narrow dip of a limit state that has several within the ellipsoid.
    """
    tried, offsets = np.vstack([np.zeros(size), np.eye(size), -np.eye(size)]), _STEP * np.eye(size)

    def at(x: Array, xi: Array) -> Array:
        return limit_state(np.broadcast_to(x, (*xi.shape[:-1], x.shape[-1])), xi)

    def lowest(points: Array) -> Array:
        x = points.reshape(-1, points.shape[-1])
        values = at(x, np.repeat(tried[:, None], len(x), axis=1))
        xi, g = tried[values.argmin(axis=0)], values.min(axis=0)
        slope, rows = (values[1 : size + 1] - values[size + 1 :]).T, np.flatnonzero(np.isfinite(g))
        length = np.full(len(x), 1e6)  # the first step goes to where a linear g is lowest
        for round_ in range(_MOST_DESCENTS):
            norms = np.linalg.norm(slope[rows], axis=1, keepdims=True) + 1e-300
            trial = xi[rows] - length[rows, None] * slope[rows] / norms
            trial /= np.maximum(np.linalg.norm(trial, axis=1, keepdims=True), 1)
            moves = np.linalg.norm(trial - xi[rows], axis=1)
            going = (moves > _SETTLED) | (round_ == 0)
            if not len(rows := rows[going]):
                break
            better = (value := at(x[rows], trial[going])) < g[rows]
            xi[rows[better]], g[rows[better]] = trial[going][better], value[better]
            length[rows] = np.where(better | (round_ == 0), length[rows], np.minimum(length[rows], 2) / 3)
            moved = rows[better | (round_ == 0)]
            slope[moved] = (at(x[moved], xi[moved] + offsets[:, None]) - g[moved]).T
            rows = rows[np.isfinite(slope[rows]).all(axis=1)]
        return g.reshape(points.shape[:-1])

    return lowest

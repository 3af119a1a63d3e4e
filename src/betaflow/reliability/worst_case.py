"""The exact reliability of responses ‖a + B z‖ that must not exceed 1, such as stresses under uncertain loads.

z = (ξ, u) holds the bounded variables, then the standard normal ones. `terms` (1 + n, s, e) stack a and the columns
of B for e responses. A norm is convex, so its maximum over a set lies among the set's extreme points.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from betaflow.arrays import Array

Definition = Literal["joint", "sum", "hybrid"]
DEFINITIONS: tuple[Definition, ...] = ("joint", "sum", "hybrid")
FARTHEST = 40.0  # an index beyond this is reported as infinite


@dataclass(frozen=True)
class Region:
    """Of z, whose first `bounded` entries are ξ.

    joint: ‖z‖ ≤ β.  sum: ‖u‖ + ‖ξ‖ ≤ β with ‖ξ‖ ≤ 1.  hybrid: ‖u‖ ≤ β with ‖ξ‖ ≤ 1.
    """

    definition: Definition
    beta: float
    bounded: int

    def farthest(self, direction: Array) -> Array:
        """The point that reaches farthest along each direction (n, ...)."""
        if self.definition == "joint":
            return self.beta * direction / _length(direction)
        xi, u = np.split(direction, [self.bounded])
        by_xi, by_u = _length(xi), _length(u)
        spent = min(self.beta, 1) * (by_xi > by_u) if self.definition == "sum" else 0
        return np.concatenate(
            [xi * (spent if self.definition == "sum" else 1) / by_xi, u * (self.beta - spent) / by_u]
        )


def _length(vectors: Array) -> Array:
    return np.sqrt(np.einsum("i...,i...->...", vectors, vectors)) + 1e-150


def usage(terms: Array, z: Array) -> Array:
    """‖a + B z‖ (k, e) at points (k, n)."""
    return _length(np.moveaxis(terms[0] + np.tensordot(z, terms[1:], 1), 1, 0))


def worst_points(
    terms: Array, region: Region, steps: int, starts: Array | None = None
) -> tuple[Array, Array]:
    """Each response's worst z (n, e) and its value, by steps to the farthest point along the gradient.

    Each such step rises. They start along `starts` (n, k), or either way along each response's strongest direction.
    """
    a, b = terms[0], terms[1:]
    pull, gram = np.einsum("nse,se->ne", b, a)[:, None], np.einsum("nse,mse->nme", b, b)
    if starts is None:
        strongest = np.einsum("nme,me->ne", gram, np.einsum("nne->ne", gram) ** 2)
        z = region.farthest(np.stack([strongest, -strongest, pull[:, 0]], axis=1))
    else:
        z = np.repeat(region.farthest(starts)[..., None], a.shape[-1], axis=-1)
    for _ in range(steps):
        z = region.farthest(pull + np.einsum("nme,mke->nke", gram, z))
    squares = np.sum(a * a, axis=0) + np.sum(z * (2 * pull + np.einsum("nme,mke->nke", gram, z)), axis=0)
    best, each = squares.argmax(axis=0), np.arange(a.shape[-1])
    return z[:, best, each], np.sqrt(np.maximum(squares[best, each], 0))


def _starts(size: int) -> Array:
    """Either way along each axis, tilted so that none is stationary by symmetry, and as many fixed others."""
    scattered = np.random.default_rng(0).standard_normal((size, 2 * size + 4))
    directions = np.hstack([np.eye(size) + 0.01 * scattered[:, :size], scattered[:, size:]])
    return np.hstack([directions, -directions])


def worst_cases(terms: Array, region: Region, above: float = np.inf) -> tuple[Array, Array]:
    """The worst points (k, n) and values, from the worst down, of the responses that may be worst or exceed `above`.

    The others are ruled out by a bound, and these are searched from many starts.
    """
    reached = min(worst_points(terms, region, 1)[1].max(), above)
    radius = np.hypot(region.beta, region.definition == "hybrid")
    bound = _length(terms[0]) + radius * _length(terms[1:].reshape(-1, terms.shape[-1]))
    z, values = worst_points(terms[..., bound >= reached * (1 - 1e-9)], region, 25, _starts(len(terms) - 1))
    order = np.argsort(-values, kind="stable")
    return z.T[order], values[order]


def reliability_index(terms: Array, definition: Definition, bounded: int) -> float:
    """The largest β whose whole region is safe. It is 0 if there is none, as when the mean itself fails."""

    def excess(beta: float) -> float:
        return float(worst_cases(terms, Region(definition, beta, bounded))[1][0] - 1)

    if excess(0) >= 0:
        return 0.0
    return brentq(excess, 0, FARTHEST, xtol=1e-6) if excess(FARTHEST) > 0 else np.inf


def sampled_worst(terms: Array, region: Region, samples: int, rng: np.random.Generator) -> float:
    """The largest response at random extreme points of the region: a lower bound that needs no search."""
    points = region.farthest(rng.standard_normal((len(terms) - 1, samples))).T
    return max(float(usage(terms, part).max()) for part in np.array_split(points, -(-samples // 50)))

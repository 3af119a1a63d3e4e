"""A second-order Hermite response surface, fitted on a Smolyak grid of Clenshaw-Curtis points."""

from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from typing import Self

import numpy as np

from betaflow.arrays import Array


def smolyak_grid(size: int, level: int) -> Array:
    """The union of the products of nested rules whose levels add up to `level`, on [−1, 1]ⁿ."""
    rules = [np.zeros(1)] + [
        np.cos(np.linspace(0, np.pi, 2**k + 1)).round(14) + 0.0 for k in range(1, level + 1)
    ]
    points: set[tuple[float, ...]] = set()
    for raised in combinations_with_replacement(range(size), level):
        points.update(product(*(rules[raised.count(axis)] for axis in range(size))))
    return np.array(sorted(points))


def hermite_terms(z: Array) -> Array:
    """1, each zᵢ, and then zᵢzⱼ − δᵢⱼ: for three variables 11, 12, 22, 23, 33, 13, as Mao et al. (2024) list them."""
    size = z.shape[-1]
    pairs = sorted(
        combinations_with_replacement(range(size), 2), key=lambda pair: (pair[1] - pair[0] > 1, pair)
    )
    i, j = np.array(pairs).T
    return np.concatenate([np.ones_like(z[..., :1]), z, z[..., i] * z[..., j] - (i == j)], axis=-1)


@dataclass(frozen=True)
class HermiteSurface:
    coefficients: Array

    @classmethod
    def fit(cls, z: Array, values: Array) -> Self:
        return cls(np.linalg.lstsq(hermite_terms(z), values)[0])

    def __call__(self, z: Array) -> Array:
        return hermite_terms(z) @ self.coefficients

"""The Karhunen-Loeve expansion of a Gaussian field on a line."""

from dataclasses import dataclass

import numpy as np

from betaflow.arrays import Array


@dataclass(frozen=True)
class Expansion:
    """A field of unit variance is ξ @ `modes`, with ξ standard normal. `shares` are those of the variance."""

    modes: Array
    shares: Array


def karhunen_loeve(points: Array, correlation_length: float, terms: int) -> Expansion:
    """The first modes √λᵢ fᵢ at `points`, for ρ = exp(−Δs² / 2l²) between the first point and the last.

    This is Nyström's method on Gauss points. Each mode is positive at the last point.
    """
    length = points[-1] - points[0]
    nodes, weights = np.polynomial.legendre.leggauss(max(64, 4 * terms))
    nodes, roots = points[0] + length * (nodes + 1) / 2, np.sqrt(weights * length / 2)

    def correlation(others: Array) -> Array:
        return np.exp(-(((others[:, None] - nodes) / correlation_length) ** 2) / 2)

    values, vectors = np.linalg.eigh(roots[:, None] * correlation(nodes) * roots)
    values, vectors = np.maximum(values[::-1][:terms], 1e-14 * length), vectors[:, ::-1][:, :terms]
    modes = (correlation(points) * roots @ vectors / np.sqrt(values)).T
    return Expansion(modes * np.where(modes[:, -1:] < 0, -1, 1), values / length)

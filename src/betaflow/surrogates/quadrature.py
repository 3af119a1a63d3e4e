"""Bayes-Hermite quadrature of a Gaussian process over (x, ξ), whose squared-exponential kernel factors.

The design x is the first of the inputs and ξ the rest.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from betaflow.arrays import Array
from betaflow.surrogates.gaussian_process import GaussianProcess


@dataclass(frozen=True)
class Average:
    """A measure p(ξ) as each output's kernel sees it: z = ∫ ρ(ξ, ξᵢ) p at the data, and `total` = ∬ ρ p p."""

    z: Array
    total: Array


@dataclass(frozen=True)
class Belief:
    """The posterior mean and standard deviation of each output's average, and their gradients by x."""

    mean: Array
    std: Array
    mean_slope: Array
    std_slope: Array


def by_nodes(process: GaussianProcess, nodes: Array, weights: Array) -> Average:
    """From samples of ξ, or exactly from a discrete ξ's support. Each output may have nodes of its own."""
    xi, rows = slice(process.x.shape[1] - nodes.shape[-1], None), weights[..., None, :]
    z = rows @ process.kernel(nodes, process.x[:, xi], xi)
    return Average(z[:, 0], np.sum((rows @ process.kernel(nodes, nodes, xi))[:, 0] * weights, axis=-1))


def by_gaussian(process: GaussianProcess, mean: Array, covariance: Array) -> Average:
    """The closed form for a normal ξ, with A = diag(length²) and Σ its covariance:

    zᵢ = |I + A⁻¹Σ|^(−1/2) exp(−(ξᵢ − μ)ᵀ (A + Σ)⁻¹ (ξᵢ − μ) / 2), and the total is |I + 2A⁻¹Σ|^(−1/2).
    """
    xi = slice(process.x.shape[1] - len(mean), None)
    a, offsets = process.kernel.lengths[:, xi, None] ** 2 * np.eye(len(mean)), process.x[:, xi] - mean
    squares = np.sum(offsets @ np.linalg.inv(a + covariance) * offsets, axis=-1)
    once, twice = (np.sqrt(np.linalg.det(a) / np.linalg.det(a + k * covariance)) for k in (1, 2))
    return Average(once[:, None] * np.exp(-squares / 2), twice)


def factor(process: GaussianProcess, points: Array, inputs: slice) -> tuple[Array, Array]:
    """The kernel's factor (outputs, points, data) of some inputs, and the gradient of its logarithm by them."""
    offsets = points[:, None] - process.x[:, inputs]
    slopes = -offsets / process.kernel.lengths[:, None, None, inputs] ** 2
    return np.exp(np.einsum("mknd,knd->mkn", slopes, offsets) / 2), slopes


def integrate(process: GaussianProcess, x: Array, average: Average) -> Belief:
    """∫ f(x, ξ) p(ξ) dξ at designs (k, dx). Its variance is ∬ Σ p p, which is at most ∫ σ² p."""
    along, slopes = factor(process, x, slice(x.shape[1]))
    cross = along * average.z[:, None]
    whitened, terms = process.whiten(cross), cross * process.weights[:, None]
    std = process.std(whitened, average.total[:, None])
    pulls = whitened @ process.whitening * cross * (-process.variance[:, None] / std)[..., None]
    mean_slope, std_slope = ((part[..., None, :] @ slopes)[..., 0, :] for part in (terms, pulls))
    return Belief(process.coefficients + terms.sum(axis=-1), std, mean_slope, std_slope)


# Takes derivatives by the means and by the standard deviations to each output's gradient by the points.
Pullback = Callable[[Array, Array], Array]


class Section:
    """The posterior at any points of the `free` inputs, crossed with fixed `nodes` of the others."""

    def __init__(self, process: GaussianProcess, free: slice, nodes: Array) -> None:
        self.process, self.free = process, free
        others = slice(free.stop, None) if free.start is None else slice(free.start)
        self.across = process.kernel(nodes, process.x[:, others], others)

    def mean(self, points: Array) -> Array:
        """(outputs, points, nodes), by one matrix product."""
        along = self.process.kernel(points, self.process.x[:, self.free], self.free)
        terms = (along * self.process.weights[:, None]) @ np.swapaxes(self.across, 1, 2)
        return terms + self.process.coefficients[..., None]

    def predict(self, points: Array) -> tuple[Array, Array, Pullback]:
        """The means and standard deviations (outputs, points, nodes), and how to differentiate them."""
        process, (along, slopes) = self.process, factor(self.process, points, self.free)
        cross = along[:, :, None] * self.across[:, None]
        flat, shape = cross.reshape(len(cross), -1, cross.shape[-1]), cross.shape[:-1]
        whitened = process.whiten(flat)
        mean = (flat @ process.weights[..., None] + process.coefficients[..., None]).reshape(shape)
        std = process.std(whitened).reshape(shape)

        def pullback(by_mean: Array, by_std: Array) -> Array:
            pulls = (whitened @ process.whitening).reshape(cross.shape)
            pulls *= cross
            by_variance = -by_std * process.variance[:, None, None] / std
            terms = (
                by_mean[..., None, :] @ cross * process.weights[:, None, None]
                + by_variance[..., None, :] @ pulls
            )
            return (terms @ slopes)[..., 0, :]

        return mean, std, pullback

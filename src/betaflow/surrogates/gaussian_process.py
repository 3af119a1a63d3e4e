"""Gaussian processes for several outputs at the same points, each with its own length scale for every input.

Output j has the covariance varianceⱼ (ρ(r) + noiseⱼ δ), with r² = Σ (Δxᵢ / lengthⱼᵢ)². Inputs should be of order 1.
Arrays have the output as their first axis.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri
from scipy.optimize import minimize

from betaflow.arrays import Array

# Maps points (k, d) to the functions (k, terms) whose best combination is the prior mean.
Trend = Callable[[Array], Array]

_LENGTHS = (0.03, 300.0)
_SUSPECT = 0.12  # so short a length often stands in for another input's, in a local optimum
_NOISES = (1e-10, 1.0)


@dataclass(frozen=True)
class Kernel:
    """ρ is exp(−r²/2), or Matérn's (1 + √5 r + 5r²/3) exp(−√5 r)."""

    lengths: Array
    noise: Array
    matern: bool = False

    def __call__(self, a: Array, b: Array, inputs: slice = slice(None)) -> Array:
        """ρ between two sets of points (outputs, len(a), len(b)), which may hold only some of the inputs."""
        a, b = (points / self.lengths[:, None, inputs] for points in (a, b))
        # With two more columns on each side, one matrix product gives −r²/2 = a·b − a²/2 − b²/2.
        left, right = np.ones((*a.shape[:2], a.shape[2] + 2)), np.ones((len(b), b.shape[2] + 2, b.shape[1]))
        left[..., 2:], left[..., 0] = a, np.einsum("mkd,mkd->mk", a, a) / -2
        right[:, 2:], right[:, 1] = b.mT, np.einsum("mkd,mkd->mk", b, b) / -2
        return _correlation(left @ right, self.matern)

    def only(self, outputs: Array | slice) -> "Kernel":
        return Kernel(self.lengths[outputs], self.noise[outputs], self.matern)


@dataclass(frozen=True)
class GaussianProcess:
    """The posterior. `whitening` is L⁻¹ for the correlations L Lᵀ of the data, and `weights` are (L Lᵀ)⁻¹ y."""

    x: Array
    kernel: Kernel
    trend: Trend | None
    coefficients: Array
    variance: Array
    whitening: Array
    weights: Array

    def only(self, outputs: Array | slice) -> "GaussianProcess":
        parts = (self.coefficients, self.variance, self.whitening, self.weights)
        return GaussianProcess(self.x, self.kernel.only(outputs), self.trend, *(a[outputs] for a in parts))

    def mean(self, x: Array) -> Array:
        return self._mean(x, self.kernel(x, self.x))

    def predict(self, x: Array) -> tuple[Array, Array]:
        """The mean and the standard deviation."""
        cross = self.kernel(x, self.x)
        whitened = self.whiten(cross)
        return self._mean(x, cross), self.std(np.vecdot(whitened, whitened))

    def covariance(self, x: Array) -> Array:
        whitened = self.whiten(self.kernel(x, self.x))
        return self.variance[:, None, None] * (self.kernel(x, x) - whitened @ whitened.mT)

    def whiten(self, cross: Array) -> Array:
        """L⁻¹ k for correlations k (outputs, points, data) with the data."""
        return cross @ self.whitening.mT

    def std(self, explained: Array, prior: Array | float = 1.0) -> Array:
        """The posterior standard deviation, from |L⁻¹ k|² and the prior variance, both over the process's."""
        return np.sqrt(self.variance[:, None] * np.maximum(prior - explained, 1e-14))

    def _mean(self, x: Array, cross: Array) -> Array:
        prior = self.coefficients @ self.trend(x).T if self.trend else self.coefficients
        return prior + (cross @ self.weights[..., None])[..., 0]


def quadratic(x: Array) -> Array:
    """The trend of all monomials up to degree 2."""
    i, j = np.triu_indices(x.shape[-1])
    return np.concatenate([np.ones_like(x[..., :1]), x, x[..., i] * x[..., j]], axis=-1)


def _correlation(exponents: Array, matern: bool) -> Array:
    """ρ of −r²/2, whose array it may reuse."""
    if not matern:
        return np.exp(exponents, out=exponents)
    r = np.sqrt(np.abs(10 * exponents))
    return (1 + r + r * r / 3) * np.exp(-r)


def _whitening(correlations: Array, noise: float) -> Array:
    """The inverse of Cholesky's L. Where rounding spoils it, the noise is raised until it exists."""
    while noise < 1e3:
        noisy = correlations.copy()
        noisy.ravel()[:: len(noisy) + 1] += noise
        factor, failed = dpotrf(noisy.T, lower=1, overwrite_a=1)
        if not failed:
            return dtrtri(factor, lower=1, overwrite_c=1)[0]
        noise = max(10 * noise, _NOISES[0])
    raise ValueError("the points of a Gaussian process must be finite")


def _regress(whitening: Array, y: Array, basis: Array | None) -> tuple[Array, Array, float]:
    """The prior mean's coefficients, the weights, and the most likely variance."""
    if basis is None:
        coefficients = np.array([y.sum() / len(y)])
        residual = whitening @ (y - coefficients)
    else:
        basis, y = whitening @ basis, whitening @ y
        coefficients = np.linalg.lstsq(basis.T @ basis, basis.T @ y)[0]
        residual = y - basis @ coefficients
    least = 1e-24 * (coefficients @ coefficients) + 1e-200
    return coefficients, residual @ whitening, max(residual @ residual / len(y), least)


def condition(x: Array, y: Array, kernel: Kernel, trend: Trend | None = None) -> GaussianProcess:
    """The posterior given y (outputs, n) at x (n, d). Without a trend, the prior mean is the data's."""
    whitening = np.array([_whitening(*pair) for pair in zip(kernel(x, x), kernel.noise, strict=True)])
    basis = trend(x) if trend else None
    fits = [_regress(*pair, basis) for pair in zip(whitening, y, strict=True)]
    coefficients, weights, variance = map(np.array, zip(*fits, strict=True))
    return GaussianProcess(x, kernel, trend, coefficients, variance, whitening, weights)


def misfit(logs: Array, gaps: Array, y: Array, basis: Array | None, matern: bool) -> tuple[float, Array]:
    """−log likelihood less a constant, and its gradient by the logs of the lengths and the noise.

    `gaps` (d, n²) are the squared differences of the inputs. The variance and the mean take their best values.
    """
    count, rates, noise = len(y), np.exp(-2 * logs[:-1]), np.exp(logs[-1])
    exponents = (rates / -2 @ gaps).reshape(count, count)
    correlations = _correlation(exponents, matern)
    whitening = _whitening(correlations, noise)
    _, weights, variance = _regress(whitening, y, basis)

    by_entry = whitening.T @ whitening - weights[:, None] * (weights / variance)
    if matern:  # −2 dρ/d(r²), which is ρ itself for the squared exponential
        r = np.sqrt(-10 * exponents)
        correlations *= 5 * (1 + r) / (3 + 3 * r + r * r)
    gradient = np.append(gaps @ (by_entry * correlations).ravel() * rates, noise * by_entry.trace()) / 2
    return count * np.log(variance) / 2 - np.log(whitening.diagonal()).sum(), gradient


def fit_kernel(
    x: Array,
    y: Array,
    *starts: Kernel,
    trend: Trend | None = None,
    spread: float = np.inf,
    iterations: int = 40,
) -> Kernel:
    """Each output's most probable kernel, searched from the likeliest start, and the others if its end is suspect.

    The logs of the lengths have a normal prior about 0, of standard deviation `spread`.
    """
    gaps = np.array([np.subtract.outer(column, column).ravel() ** 2 for column in x.T])
    basis, matern = trend(x) if trend else None, starts[0].matern
    stiffness = np.append(np.full(x.shape[1], spread**-2.0), 0)
    bounds = np.log([_LENGTHS] * x.shape[1] + [_NOISES])

    def objective(logs: Array, values: Array) -> tuple[float, Array]:
        value, gradient = misfit(logs, gaps, values, basis, matern)
        return value + stiffness @ logs**2 / 2, gradient + stiffness * logs

    def search(guesses: list[Array], values: Array) -> Array:
        if np.ptp(values) == 0:
            return guesses[0]
        values, ends = (values - values.mean()) / values.std(), []
        options = {"maxfun": iterations, "ftol": 1e-5, "gtol": 1e-2}
        for guess in sorted(guesses, key=lambda logs: objective(logs, values)[0]) if starts[1:] else guesses:
            ends.append(
                minimize(objective, guess, (values,), "L-BFGS-B", True, bounds=bounds, options=options)
            )
            if ends[-1].x[:-1].min() > np.log(_SUSPECT):
                break
        return min(ends, key=lambda end: end.fun).x

    found = [
        np.exp(search([np.log(np.append(start.lengths[j], start.noise[j])) for start in starts], values))
        for j, values in enumerate(y)
    ]
    return Kernel(np.array(found)[:, :-1], np.array(found)[:, -1], matern)


def plain_kernel(outputs: int, inputs: int, length: float = 1.0, matern: bool = False) -> Kernel:
    """A start for `fit_kernel`."""
    return Kernel(np.full((outputs, inputs), length), np.full(outputs, 1e-5), matern)

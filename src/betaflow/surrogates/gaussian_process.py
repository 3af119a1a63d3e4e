"""Gaussian processes for several outputs at the same points, each with its own length scale for every input.

Output j has the covariance varianceⱼ (ρ(r) + noiseⱼ δ), with r² = Σ (Δxᵢ / lengthⱼᵢ)². Inputs should be of order 1.
Arrays have the output as their first axis.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotri, dtrtri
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
        squares = -2 * a @ np.swapaxes(b, 1, 2)
        squares += np.sum(a * a, axis=-1)[:, :, None]
        squares += np.sum(b * b, axis=-1)[:, None, :]
        return _correlation(np.maximum(squares, 0, out=squares), self.matern)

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
        return self._mean(x, cross), self.std(self.whiten(cross))

    def covariance(self, x: Array) -> Array:
        whitened = self.whiten(self.kernel(x, self.x))
        return self.variance[:, None, None] * (self.kernel(x, x) - whitened @ np.swapaxes(whitened, 1, 2))

    def whiten(self, cross: Array) -> Array:
        """L⁻¹ k for correlations k (outputs, points, data) with the data."""
        return cross @ np.swapaxes(self.whitening, 1, 2)

    def std(self, whitened: Array, prior: Array | float = 1.0) -> Array:
        """The posterior standard deviation of anything whose prior variance is `prior` times the process's."""
        left = prior - np.einsum("...i,...i->...", whitened, whitened)
        return np.sqrt(self.variance[:, None] * np.maximum(left, 1e-14))

    def _mean(self, x: Array, cross: Array) -> Array:
        prior = self.coefficients @ self.trend(x).T if self.trend else self.coefficients
        return prior + (cross @ self.weights[..., None])[..., 0]


def quadratic(x: Array) -> Array:
    """The trend of all monomials up to degree 2."""
    i, j = np.triu_indices(x.shape[-1])
    return np.concatenate([np.ones_like(x[..., :1]), x, x[..., i] * x[..., j]], axis=-1)


def _correlation(squares: Array, matern: bool) -> Array:
    if not matern:
        return np.exp(-0.5 * squares)
    r = np.sqrt(5 * squares)
    return (1 + r + r * r / 3) * np.exp(-r)


def _factor(correlations: Array, noise: float) -> Array:
    """Cholesky's L. Where rounding spoils it, the noise is raised until it exists."""
    while noise < 1e3:
        factor, failed = dpotrf(correlations + noise * np.eye(len(correlations)), lower=1)
        if not failed:
            return factor
        noise = max(10 * noise, _NOISES[0])
    raise ValueError("the points of a Gaussian process must be finite")


def _regress(inverse: Array, y: Array, basis: Array | None) -> tuple[Array, Array, float]:
    """The prior mean's coefficients, the weights, and the most likely variance."""
    if basis is None:
        coefficients, residual = y.mean(keepdims=True), y - y.mean()
    else:
        coefficients = np.linalg.lstsq(basis.T @ inverse @ basis, basis.T @ inverse @ y)[0]
        residual = y - basis @ coefficients
    weights = inverse @ residual
    return coefficients, weights, max(residual @ weights / len(y), (1e-12 * np.abs(y).max()) ** 2, 1e-200)


def condition(x: Array, y: Array, kernel: Kernel, trend: Trend | None = None) -> GaussianProcess:
    """The posterior given y (outputs, n) at x (n, d). Without a trend, the prior mean is the data's."""
    pairs = zip(kernel(x, x), kernel.noise, strict=True)
    whitening = np.array([dtrtri(_factor(*pair), lower=1)[0] for pair in pairs])
    basis = trend(x) if trend else None
    fits = [_regress(w.T @ w, values, basis) for w, values in zip(whitening, y, strict=True)]
    coefficients, weights, variance = map(np.array, zip(*fits, strict=True))
    return GaussianProcess(x, kernel, trend, coefficients, variance, whitening, weights)


def misfit(logs: Array, gaps: Array, y: Array, basis: Array | None, matern: bool) -> tuple[float, Array]:
    """−log likelihood less a constant, and its gradient by the logs of the lengths and the noise.

    `gaps` (n², d) are the squared differences of the inputs. The variance and the mean take their best values.
    """
    count, rates, noise = len(y), np.exp(-2 * logs[:-1]), np.exp(logs[-1])
    squares = (gaps @ rates).reshape(count, count)
    correlations = _correlation(squares, matern)
    factor = _factor(correlations, noise)
    lower = dpotri(factor, lower=1)[0]
    inverse = lower + lower.T - np.diag(np.diag(lower))
    _, weights, variance = _regress(inverse, y, basis)

    by_entry = (inverse - np.outer(weights, weights / variance)) / 2
    if matern:  # −2 dρ/d(r²), which is ρ itself for the squared exponential
        r = np.sqrt(5 * squares)
        correlations *= 5 * (1 + r) / (3 + 3 * r + r * r)
    gradient = np.append((by_entry * correlations).ravel() @ gaps * rates, noise * np.trace(by_entry))
    return count * np.log(variance) / 2 + np.log(np.diag(factor)).sum(), gradient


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
    gaps = ((x[:, None] - x) ** 2).reshape(-1, x.shape[1])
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

"""A sparse variational Gaussian process. With Gaussian noise the best q(u) has a closed form (Titsias, 2009)."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import minimize

from betaflow.arrays import Array
from betaflow.surrogates.gaussian_process import GaussianProcess, Kernel, fit_kernel, plain_kernel

_JITTER = 1e-8


@dataclass(frozen=True)
class _Factors:
    """K_uu = L Lᵀ, A = L⁻¹ K_uf and B = noise I + A Aᵀ, all as correlations."""

    kernel: Kernel
    inducing: Array
    within: Array
    cross: Array
    whitening: Array
    a: Array
    b: Array


def _factors(packed: Array, x: Array) -> _Factors:
    """`packed` holds the logs of the lengths and of the noise, then the inducing points."""
    size = x.shape[1]
    kernel = Kernel(np.exp(packed[None, :size]), np.exp(packed[size : size + 1]))
    inducing = packed[size + 1 :].reshape(-1, size)
    within, cross, unit = kernel(inducing, inducing)[0], kernel(inducing, x)[0], np.eye(len(inducing))
    whitening = solve_triangular(cholesky(within + _JITTER * unit, lower=True), unit, lower=True)
    a = whitening @ cross
    return _Factors(kernel, inducing, within, cross, whitening, a, kernel.noise * unit + a @ a.T)


def negative_bound(packed: Array, x: Array, y: Array) -> tuple[float, Array]:
    """Minus the evidence lower bound less a constant, at the best q(u) and variance, and its gradient."""
    f, count = _factors(packed, x), len(y)
    noise, unit, inverse = f.kernel.noise[0], np.eye(len(f.b)), np.linalg.inv(f.b)
    fitted = inverse @ (f.a @ y)
    residual = (y - fitted @ f.a) / noise
    variance, lost = y @ residual / count, count - np.trace(f.b) + len(unit) * noise
    log_determinant = (count - len(unit)) * np.log(noise) + np.linalg.slogdet(f.b)[1]
    value = (count * np.log(variance) + log_determinant + lost / noise) / 2

    weights = fitted @ f.whitening
    by_cross = (f.whitening.T @ (inverse - unit / noise)) @ f.a - np.outer(weights, residual / variance)
    core = f.b / noise + noise * inverse - 2 * unit
    by_within = (f.whitening.T @ core @ f.whitening + np.outer(weights, weights / variance)) / 2
    by_noise = count - len(unit) + noise * (np.trace(inverse) - residual @ residual / variance) - lost / noise
    by_lengths, by_points = np.zeros(x.shape[1]), np.zeros_like(f.inducing)
    for terms, others, ends in ((by_cross * f.cross, x, 1), (by_within * f.within, f.inducing, 2)):
        rows, pull = terms.sum(axis=1), terms @ others
        by_lengths += (
            rows @ f.inducing**2 + terms.sum(axis=0) @ others**2 - 2 * np.sum(f.inducing * pull, axis=0)
        )
        by_points += ends * (pull - rows[:, None] * f.inducing)
    rates = f.kernel.lengths[0] ** -2.0
    return value, np.concatenate([by_lengths * rates, [by_noise / 2], (by_points * rates).ravel()])


def fit_sparse(x: Array, y: Array, inducing: int, iterations: int = 40) -> GaussianProcess:
    """One output's posterior. The inducing points start at the first of the data, and are optimised too."""
    centred, size = y - y.mean(), x.shape[1]
    start = fit_kernel(x[:inducing], y[None, :inducing], plain_kernel(1, size))
    packed = np.concatenate(
        [np.log(start.lengths[0]), [np.log(max(start.noise[0], 1e-4))], x[:inducing].ravel()]
    )
    bounds = [(-4, 6)] * size + [(-14, 0)] + [(-0.5, 1.5)] * x[:inducing].size
    found = minimize(
        negative_bound, packed, (x, centred), "L-BFGS-B", True, bounds=bounds, options={"maxfun": iterations}
    )

    f = _factors(found.x, x)
    inverse, noise = np.linalg.inv(f.b), f.kernel.noise[0]
    fitted = inverse @ (f.a @ centred)
    values, vectors = np.linalg.eigh(np.eye(len(f.b)) - noise * inverse)
    whitening = (vectors * np.sqrt(np.maximum(values, 0))).T @ f.whitening
    variance = np.array([centred @ (centred - fitted @ f.a) / noise / len(y)])
    level, weights = np.array([[y.mean()]]), fitted @ f.whitening
    return GaussianProcess(f.inducing, f.kernel, None, level, variance, whitening[None], weights[None])

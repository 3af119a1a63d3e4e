"""Bayesian calibration of an ARMA model, with a uniform prior on its stationary and invertible region."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import emcee
import numpy as np
from scipy.optimize import minimize

from betaflow.arrays import Array
from betaflow.fields.arma import Arma

Likelihood = Callable[[Arma, Array], Array]

# The prior of σ ends at this many standard deviations of the series.
SIGMA_LIMIT = 3.0
_LEAST_LENGTH = 50  # of a chain, in autocorrelation times
_MOST_ROUNDS = 4
_MOST_R_HAT = 1.05


@dataclass(frozen=True)
class Posterior:
    """Rows (φ, θ, σ) of the posterior and its mode, with each parameter's diagnostics."""

    samples: Array
    mode: Array
    autocorrelation: Array
    r_hat: Array
    effective_samples: Array
    acceptance: float
    converged: bool


def _log_posterior(rows: Array, series: Array, p: int, likelihood: Likelihood) -> Array:
    allowed = Arma.from_rows(rows, p).admissible() & (rows[:, -1] < SIGMA_LIMIT * series.std())
    values = np.full(len(rows), -np.inf)
    if allowed.any():
        values[allowed] = likelihood(Arma.from_rows(rows[allowed], p), series)
    return values


def most_likely(series: Array, p: int, q: int, likelihood: Likelihood) -> tuple[Array, float]:
    """The row (φ, θ, σ) of greatest likelihood, and its logarithm."""
    start = np.append(np.zeros(p + q), series.std())
    found = minimize(
        lambda row: -_log_posterior(row[None], series, p, likelihood)[0],
        start,
        method="Nelder-Mead",
        options={
            "initial_simplex": np.vstack([start, start + np.diag(np.append([0.4] * (p + q), -start[-1] / 3))])
        },
    )
    return found.x, -found.fun


def choose_order(series: Array, most: tuple[int, int], likelihood: Likelihood) -> tuple[int, int]:
    """The (p, q) up to `most` with the lowest Bayesian information criterion."""

    def criterion(order: tuple[int, int]) -> float:
        return sum(order) * np.log(len(series)) - 2 * most_likely(series, *order, likelihood)[1]

    return min(product(range(most[0] + 1), range(most[1] + 1)), key=criterion)


def calibrate(
    series: Array,
    order: tuple[int, int],
    likelihood: Likelihood,
    walkers: int,
    steps: int,
    rng: np.random.Generator,
) -> Posterior:
    """Differential-evolution moves, `steps` at a time until they converge. Each chain's first fifth is dropped."""
    p, q = order
    mode, _ = most_likely(series, p, q, likelihood)
    # Starting nearer zero than the mode keeps every walker clear of the region's edge.
    start = np.tile(mode, (max(walkers, 4 * len(mode)), 1))
    start[:, -1] *= rng.uniform(0.8, 1.2, len(start))
    for lag, column in zip([*range(1, p + 1), *range(1, q + 1)], start.T, strict=False):
        column[:] = column * 0.8**lag + rng.uniform(-0.05, 0.05, len(start)) / lag**2
    sampler = emcee.EnsembleSampler(
        *start.shape, _log_posterior, args=(series, p, likelihood), moves=emcee.moves.DEMove(), vectorize=True
    )
    stream = np.random.MT19937(rng.integers(2**63))
    state = emcee.State(start, random_state=np.random.RandomState(stream).get_state())
    for _ in range(_MOST_ROUNDS):
        with np.errstate(invalid="ignore"):
            state = sampler.run_mcmc(state, steps)
        chain = sampler.get_chain(discard=sampler.iteration // 5)
        times = emcee.autocorr.integrated_time(chain, tol=0)
        halves = np.concatenate(np.split(chain[len(chain) % 2 :], 2), axis=1)
        r_hat = np.sqrt(1 + halves.mean(axis=0).var(axis=0, ddof=1) / halves.var(axis=0, ddof=1).mean(axis=0))
        if converged := bool(np.all(len(chain) > _LEAST_LENGTH * times) and np.all(r_hat < _MOST_R_HAT)):
            break
    samples = chain[:: max(1, int(np.nanmax(times) / 2))].reshape(-1, len(mode))
    return Posterior(
        samples[Arma.from_rows(samples, p).admissible()],
        mode,
        times,
        r_hat,
        chain[..., 0].size / times,
        float(sampler.acceptance_fraction.mean()),
        converged,
    )

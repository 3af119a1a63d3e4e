"""Failure probabilities by sampling in standard normal space, in memory that does not grow with the count."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, ndtri

from betaflow.arrays import Array, Function

_BATCH_VALUES = 200_000


@dataclass(frozen=True)
class Estimate:
    """A sampled p_f with its standard error. With no failure seen, only `binomial_interval` bounds it."""

    pf: float
    error: float
    samples: int
    failures: int

    @property
    def beta(self) -> float:
        return float(-ndtri(min(self.pf, 1.0)))

    @property
    def beta_error(self) -> float:
        """The standard error of β, to first order: error / φ(β)."""
        if not 0 < self.pf < 1:
            return np.nan
        return float(self.error * np.sqrt(2 * np.pi) * np.exp(self.beta**2 / 2))


def binomial_interval(failures: Array | int, samples: int, level: float = 0.95) -> tuple[Array, Array]:
    """Clopper and Pearson's exact interval for a counted probability."""
    k, tail = np.asarray(failures), (1 - level) / 2
    lower = np.where(k > 0, betaincinv(np.maximum(k, 1), samples - k + 1, tail), 0.0)
    upper = np.where(k < samples, betaincinv(k + 1, np.maximum(samples - k, 1), 1 - tail), 1.0)
    return lower, upper


def importance_sampling(
    limit_state: Function, centre: Array, samples: int, rng: np.random.Generator
) -> Estimate:
    """p_f = E[1{g < 0} φ(u)/φ(u − centre)], with u drawn from a unit normal about `centre`."""
    total = squares = 0.0
    failures = 0
    batch = max(1, _BATCH_VALUES // centre.size)
    for start in range(0, samples, batch):
        shift = rng.standard_normal((centre.size, min(batch, samples - start))).T
        g = limit_state(centre + shift)
        if np.isnan(g).any():
            raise ValueError("the limit state is NaN at a sampled point")
        weights = np.exp(-shift[g < 0] @ centre - centre @ centre / 2)
        total, squares, failures = total + weights.sum(), squares + weights @ weights, failures + weights.size
    pf = total / samples
    return Estimate(float(pf), float(np.sqrt(max(squares / samples - pf**2, 0) / samples)), samples, failures)


def monte_carlo(limit_state: Function, dimension: int, samples: int, rng: np.random.Generator) -> Estimate:
    """p_f as the share of samples that fail."""
    return importance_sampling(limit_state, np.zeros(dimension), samples, rng)

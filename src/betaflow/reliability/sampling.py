"""Failure probabilities by sampling in standard normal space, in memory that does not grow with the count."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, ndtri

from betaflow.arrays import Array, Function

_BATCH_VALUES = 200_000
# The value by which a limit state marks a point where it has none. That counts as a failure, and is reported.
UNDEFINED = -np.inf

# Gives so many points (count, n) from a density q, and a function that gives φ/q at some of their rows.
Draw = Callable[[int], tuple[Array, Callable[[Array], Array]]]


@dataclass(frozen=True)
class Estimate:
    """A sampled p_f with its standard error. With no failure seen, only `binomial_interval` bounds it."""

    pf: float
    error: float
    samples: int
    failures: int
    undefined: float = 0.0

    @property
    def cov(self) -> float:
        return self.error / self.pf if self.pf > 0 else np.nan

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


def shifted_normal(centre: Array, rng: np.random.Generator) -> Draw:
    def draw(count: int) -> tuple[Array, Callable[[Array], Array]]:
        shift = rng.standard_normal((centre.size, count)).T
        u = centre + shift if centre.any() else shift
        return u, lambda rows: np.exp(-shift[rows] @ centre - centre @ centre / 2)

    return draw


def running_estimates(
    limit_state: Function, draw: Draw, dimension: int, samples: int, first: int | None = None
) -> Iterator[Estimate]:
    """p_f = E[1{g ≤ 0} φ(u)/q(u)] after each batch. Batches grow from the `first`, so a caller may stop early."""
    total = squares = undefined = 0.0
    done = failures = 0
    largest = max(1, _BATCH_VALUES // dimension)
    while done < samples:
        count = min(largest, samples - done, max(first, done // 2) if first else largest)
        u, weigh = draw(count)
        g = limit_state(u)
        if np.isnan(g).any():
            raise ValueError("the limit state is NaN at a sampled point")
        weights = weigh(failed := np.flatnonzero(g <= 0))
        total += weights.sum()
        squares += weights @ weights
        undefined += weights @ (g[failed] == UNDEFINED)
        done, failures = done + count, failures + len(failed)
        pf = float(total / done)
        error = float(np.sqrt(max(squares / done - pf**2, 0) / done))
        yield Estimate(pf, error, done, failures, float(undefined / done))


def importance_sampling(
    limit_state: Function, centre: Array, samples: int, rng: np.random.Generator
) -> Estimate:
    """With u drawn from a unit normal about `centre`."""
    *_, last = running_estimates(limit_state, shifted_normal(centre, rng), centre.size, samples)
    return last


def monte_carlo(limit_state: Function, dimension: int, samples: int, rng: np.random.Generator) -> Estimate:
    """p_f as the share of samples that fail."""
    return importance_sampling(limit_state, np.zeros(dimension), samples, rng)

"""The probability that a history ever fails, from few calls of an expensive solver.

A history is a sequence of points, and fails once the solver's load factor λ is at most 1. A Gaussian process of
log λ is refined at the instants whose side of that limit is most in doubt.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from betaflow.arrays import Array, Function
from betaflow.surrogates.gaussian_process import (
    GaussianProcess,
    condition,
    fit_kernel,
    plain_kernel,
    quadratic,
)

# Gives the same batches (histories, instants, d) on each call. The inputs should have about unit scatter.
Histories = Callable[[], Iterable[Array]]

_POOL_HISTORIES = 100_000  # learning looks at no more, which bounds its memory
_POOL_INSTANTS = 3  # of each history
_SHORTLIST = 600
_JOINT_POINTS = 1500
_DRAWS = 1000
_BLOCK = 256
_SPREAD = 1.5  # of the prior on the logs of the lengths; without it a first fit drops inputs for good


@dataclass(frozen=True)
class FirstPassage:
    """The histories that have failed by each instant. The band is for the last, and leaves out sampling error.

    `x` and `factors` are the solves. One that was NaN or infinite was left out of the fit.
    """

    failures: Array
    histories: int
    band: tuple[float, float]
    x: Array
    factors: Array

    @property
    def pf(self) -> Array:
        return self.failures / self.histories


def failures_by_instant(failed: Array) -> Array:
    """Eq 29 before its division: how many histories (..., histories, instants) have failed by each instant."""
    return np.logical_or.accumulate(failed, axis=-1).sum(axis=-2)


@dataclass(frozen=True)
class _Screen:
    """A least-squares quadratic of log λ, and how far it may be off."""

    constant: float
    linear: Array
    square: Array
    error: float

    @classmethod
    def fit(cls, x: Array, y: Array) -> "_Screen":
        basis, size = quadratic(x), x.shape[1]
        inverse = np.linalg.pinv(basis)
        terms, square = inverse @ y, np.zeros((size, size))
        square[np.triu_indices(size)] = terms[1 + size :]
        held_out = (y - basis @ terms) / np.maximum(1 - np.sum(basis * inverse.T, axis=1), 0.01)
        return cls(terms[0], terms[1 : 1 + size], square, float(np.sqrt(np.mean(held_out**2))))

    def __call__(self, x: Array) -> tuple[Array, Array]:
        """The value, and a margin that widens beyond ±3 as a cubic term would."""
        value = self.constant + np.einsum("...i,...i->...", x @ self.square + self.linear, x)
        reach = np.maximum(np.einsum("...i,...i->...", x, x) / (9 + 2 * x.shape[-1]), 1)
        return value, (4 * self.error + 0.02) * reach * np.sqrt(reach)


def _predict(process: GaussianProcess, x: Array) -> tuple[Array, Array]:
    blocks = [process.predict(x[first : first + _BLOCK]) for first in range(0, max(len(x), 1), _BLOCK)]
    mean, std = np.concatenate(blocks, axis=-1)[:, 0]
    return mean, std


def _refined(batch: Array, screen: _Screen, process: GaussianProcess) -> tuple[Array, Array]:
    """log λ at each instant, from the process wherever the screen cannot tell; and where that is."""
    value, margin = screen(batch)
    near = (np.abs(value) < margin) & ~np.logical_or.accumulate(value < -margin, axis=1)
    points = batch[near]
    blocks = [process.mean(points[first : first + _BLOCK])[0] for first in range(0, len(points), _BLOCK)]
    value[near] = np.concatenate(blocks) if blocks else 0
    return value, near


def _pool(histories: Histories, screen: _Screen, process: GaussianProcess) -> tuple[Array, Array, int]:
    """The lowest instants of the histories in doubt, the history of each, and how many others surely fail."""
    points, owners, seen, sure = [], [], 0, 0
    for batch in histories():
        value, near = _refined(batch, screen, process)
        failed = np.any(~near & (value < 0), axis=1)
        rows = np.flatnonzero(near.any(axis=1) & ~failed)
        lowest = np.argsort(np.where(near, value, np.inf)[rows], axis=1)[:, :_POOL_INSTANTS]
        row, rank = np.nonzero(near[rows[:, None], lowest])
        points.append(batch[rows[row], lowest[row, rank]])
        owners.append(seen + rows[row])
        seen, sure = seen + len(batch), sure + int(failed.sum())
        if seen >= _POOL_HISTORIES:
            break
    return np.concatenate(points), np.concatenate(owners), sure


def _doubts(process: GaussianProcess, points: Array, owners: Array) -> tuple[Array, Array, Array]:
    """The mean and standard deviation at each point, and u = |μ|/σ, or more where its history fails anyway."""
    mean, std = _predict(process, points)
    worst = np.zeros(owners.max(initial=0) + 1)
    np.minimum.at(worst, owners, mean / std)
    return mean, std, np.maximum(np.abs(mean / std), -worst[owners])


def _choose(process: GaussianProcess, points: Array, u: Array, count: int) -> list[int]:
    """One at a time, the point whose solve would remove most variance from the doubtful points as a whole."""
    shortlist = np.argsort(u)[: 2 * _SHORTLIST][:: 2 if len(u) > _SHORTLIST else 1]
    covariance = process.covariance(points[shortlist])[0]
    floor = process.variance[0] * process.kernel.noise[0]
    weights = np.exp(-(u[shortlist] ** 2) / 2) / np.sqrt(np.maximum(np.diag(covariance), 0) + floor)
    chosen: list[int] = []
    for _ in range(min(count, len(shortlist))):
        variance = np.maximum(np.diag(covariance), 0) + floor
        gain = weights @ covariance**2 / variance
        gain[chosen] = -np.inf
        chosen.append(best := int(gain.argmax()))
        covariance = covariance - np.outer(covariance[best], covariance[best] / variance[best])
    return list(shortlist[chosen])


def _relative_spread(
    process: GaussianProcess, points: Array, owners: Array, sure: int, rng: np.random.Generator
) -> float:
    """The half-width within which 95 % of the joint posterior's counts lie about our own, as a share of it."""
    mean, std, u = _doubts(process, points, owners)
    doubtful = np.argsort(u)[:_JOINT_POINTS]
    noise = process.variance[0] * process.kernel.noise[0]
    values, vectors = np.linalg.eigh(process.covariance(points[doubtful])[0])
    root = vectors * np.sqrt(np.maximum(values, 0) + noise)
    others = np.ones(len(points), dtype=bool)
    others[doubtful] = False
    others &= u < 3  # these are drawn independently
    counts = []
    for shift in rng.standard_normal((_DRAWS, len(doubtful))) @ root.T:
        drawn = mean.copy()
        drawn[doubtful] += shift
        drawn[others] += std[others] * rng.standard_normal(others.sum())
        counts.append(len(np.unique(owners[drawn <= 0])))
    ours = len(np.unique(owners[mean <= 0]))
    return float(np.quantile(np.abs(np.array(counts) - ours), 0.95) / max(sure + ours, 1))


def first_passage(
    solver: Function,
    histories: Histories,
    initial: Array,
    budget: int,
    rng: np.random.Generator,
    *,
    batch: int = 50,
    widening: float = 2.0,
) -> FirstPassage:
    """Solve at the `initial` points (n, d), then `batch` at a time, up to `budget` solves in all.

    The band is the process's own 95 % interval times `widening`, an empirical allowance for its misfit.
    """
    x, factors = initial, solver(initial)
    kernel = plain = plain_kernel(1, x.shape[1], 5.0, matern=True)
    fitted = 0
    for round_ in range(budget):
        usable = np.isfinite(factors)
        known, logs = x[usable], np.log(factors[usable])
        if len(known) <= (terms := quadratic(x[:1]).size):
            raise ValueError(
                f"only {len(known)} solves gave a load factor; the trend needs more than {terms}"
            )
        refit = len(x) >= min(1.9 * fitted, budget)
        if refit:
            kernel = fit_kernel(
                known, logs[None], kernel, plain, trend=quadratic, spread=_SPREAD, iterations=20
            )
            fitted = len(x)
        process = condition(known, logs[None], kernel, quadratic)
        if round_ == 0 or len(x) >= budget:
            screen = _Screen.fit(known, logs)
            points, owners, sure = _pool(histories, screen, process)
            solved = {point.tobytes() for point in x}
            waiting = np.array([point.tobytes() not in solved for point in points], dtype=bool)
        if len(x) >= budget or not waiting.any():
            break
        rows = np.flatnonzero(waiting)
        u = _doubts(process, points[rows], owners[rows])[2]
        chosen = rows[_choose(process, points[rows], u, min(batch, budget - len(x)))]
        waiting[chosen] = False
        waiting[rows[u > 8]] = False
        x, factors = np.vstack([x, points[chosen]]), np.append(factors, solver(points[chosen]))

    failures, count = np.array(0), 0
    for part in histories():
        failures = failures + failures_by_instant(_refined(part, screen, process)[0] <= 0)
        count += len(part)
    spread = widening * _relative_spread(process, points, owners, sure, rng) if len(points) else 0.0
    pf, half = failures[-1] / count, spread * max(failures[-1], 1) / count
    return FirstPassage(failures, count, (max(pf - half, 0.0), min(pf + half, 1.0)), x, factors)

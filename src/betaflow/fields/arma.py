"""Zero-mean ARMA series: wₜ = Σ φᵢ wₜ₋ᵢ + εₜ + Σ θₖ εₜ₋ₖ, where ε is normal with standard deviation σ."""

from dataclasses import dataclass
from math import prod
from typing import Self

import numpy as np

from betaflow.arrays import Array
from betaflow.compiled import compiled


@dataclass(frozen=True)
class Arma:
    """A batch of models: `ar` (n, p), `ma` (n, q) and `sigma` (n)."""

    ar: Array
    ma: Array
    sigma: Array

    @classmethod
    def from_rows(cls, rows: Array, p: int) -> Self:
        """From rows (φ₁ … φₚ, θ₁ … θ_q, σ)."""
        return cls(rows[:, :p], rows[:, p:-1], rows[:, -1])

    @property
    def states(self) -> int:
        return max(self.ar.shape[1], self.ma.shape[1] + 1)

    def admissible(self) -> Array:
        """Whether each model is stationary and invertible."""
        return _stable(self.ar) & _stable(-self.ma) & (self.sigma > 0)

    def state_space(self) -> tuple[Array, Array, Array]:
        """T, R and the stationary covariance P/σ² of xₜ = T xₜ₋₁ + R εₜ, whose first entry is wₜ."""
        count, size = len(self.sigma), self.states
        transition = np.tile(np.eye(size, k=1), (count, 1, 1))
        transition[:, : self.ar.shape[1], 0] = self.ar
        shock = np.zeros((count, size))
        shock[:, 0], shock[:, 1 : 1 + self.ma.shape[1]] = 1, self.ma
        twice = np.einsum("nij,nkl->nikjl", transition, transition).reshape(count, size**2, size**2)
        source = (shock[:, :, None] * shock[:, None, :]).reshape(count, size**2, 1)
        return transition, shock, np.linalg.solve(np.eye(size**2) - twice, source).reshape(count, size, size)

    def simulate(self, instants: int, count: int, rng: np.random.Generator) -> Array:
        """Stationary series (count, instants), from one model or from one each. Longer ones extend shorter."""
        transition, shock, covariance = self.state_space()
        root = np.linalg.cholesky(covariance + 1e-10 * covariance[:, :1, :1] * np.eye(self.states))
        state = np.sum(root * rng.standard_normal((count, 1, self.states)), axis=-1).T.copy()
        series, memory, shock = np.empty((instants, count)), transition[:, :, 0].T.copy(), shock.T.copy()
        for instant, noise in enumerate(rng.standard_normal((instants, count))):
            series[instant] = state[0]
            following = memory * state[0] + shock * noise
            following[:-1] += state[1:]
            state = following
        return (series * self.sigma).T


def _stable(coefficients: Array) -> Array:
    """Whether 1 − Σ cᵢ zⁱ has no root in the unit disc: each partial autocorrelation is within ±1."""
    stable = np.ones(len(coefficients), dtype=bool)
    while coefficients.shape[1]:
        stable &= np.abs(coefficients[:, -1]) < 1
        last, rest = np.where(stable, coefficients[:, -1], 0)[:, None], coefficients[:, :-1]
        coefficients = (rest + last * rest[:, ::-1]) / (1 - last**2)
    return stable


def _without_ar(model: Arma, series: Array) -> Array:
    """wₜ − Σ φᵢ wₜ₋ᵢ, with zeros before the record."""
    filtered = np.tile(series, (len(model.sigma), 1))
    for lag, phi in enumerate(model.ar.T, start=1):
        filtered[:, lag:] -= phi[:, None] * series[:-lag]
    return filtered


def _without_ma(model: Arma, signals: Array) -> Array:
    """Each model's signals (n, ..., times) divided by 1 + Σ θₖ Bᵏ."""
    rows = np.array(signals, dtype=float, order="C")
    ma = np.broadcast_to(model.ma, (len(rows), model.ma.shape[1]))
    _divide(
        rows.reshape(len(rows), prod(rows.shape[1:-1]), rows.shape[-1]), np.array(ma, dtype=float, order="C")
    )
    return rows


@compiled
def _divide(signals: Array, ma: Array) -> None:
    for model in range(len(ma)):
        for time in range(signals.shape[2]):
            for row in range(signals.shape[1]):
                value = signals[model, row, time]
                for lag in range(1, min(time, ma.shape[1]) + 1):
                    value -= ma[model, lag - 1] * signals[model, row, time - lag]
                # Subnormal numbers are slow.
                signals[model, row, time] = 0.0 if abs(value) < 1e-100 else value


def _gaussian(squares: Array, count: int, sigma: Array) -> Array:
    return -(count * np.log(2 * np.pi * sigma**2) + squares / sigma**2) / 2


def conditional_log_likelihood(model: Arma, series: Array) -> Array:
    """The paper's Eq 12: given the first p values, and with no noise before them."""
    residuals = _without_ma(model, _without_ar(model, series)[:, model.ar.shape[1] :])
    return _gaussian(np.sum(residuals**2, axis=1), residuals.shape[1], model.sigma)


def exact_log_likelihood(model: Arma, series: Array) -> Array:
    """The density of the whole record under the stationary model.

    Residuals computed from rest are e = ε + Z a, where a is the state that the past left behind. With Σ its
    covariance, e has the covariance σ² (I + Z Σ Zᵀ), which Woodbury's identity inverts.
    """
    _, shock, covariance = model.state_space()
    past, size = covariance - shock[:, :, None] * shock[:, None, :], model.states
    impulses = np.broadcast_to(np.eye(size, len(series)), (len(past), size, len(series)))
    columns = _without_ma(model, np.concatenate([_without_ar(model, series)[:, None], impulses], axis=1))
    gram = columns @ np.swapaxes(columns, 1, 2)
    core, overlap = np.eye(size) + past @ gram[:, 1:, 1:], gram[:, 1:, :1]
    squares = gram[:, 0, 0] - np.sum(overlap * np.linalg.solve(core, past @ overlap), axis=(1, 2))
    return _gaussian(squares, len(series), model.sigma) - np.linalg.slogdet(core)[1] / 2

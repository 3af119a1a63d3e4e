"""Further random variables, each as a map from a standard normal one that keeps its digits in both tails."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, root
from scipy.special import gammainccinv, gammaincinv, gammaln, log_ndtr, ndtr

from betaflow.arrays import Array


@dataclass(frozen=True)
class Constant:
    value: float

    def from_normal(self, u: Array) -> Array:
        return np.full(np.shape(u), float(self.value))


@dataclass(frozen=True)
class Uniform:
    lower: float
    upper: float

    def from_normal(self, u: Array) -> Array:
        return self.lower + (self.upper - self.lower) * ndtr(u)


@dataclass(frozen=True)
class Exponential:
    rate: float

    def from_normal(self, u: Array) -> Array:
        return -log_ndtr(-u) / self.rate


@dataclass(frozen=True)
class Gumbel:
    """The law of maxima."""

    mean: float
    std: float

    def from_normal(self, u: Array) -> Array:
        reduced = -np.log(-log_ndtr(np.minimum(u, 37)))
        return self.mean + self.std * np.sqrt(6) / np.pi * (reduced - np.euler_gamma)


@dataclass(frozen=True)
class Weibull:
    """The law of minima with two parameters, which starts at zero."""

    mean: float
    std: float

    @cached_property
    def _power(self) -> float:
        """One over the shape."""
        target = np.log1p((self.std / self.mean) ** 2)
        return brentq(lambda t: gammaln(1 + 2 * t) - 2 * gammaln(1 + t) - target, 1e-9, 100, xtol=1e-15)

    def from_normal(self, u: Array) -> Array:
        return self.mean * np.exp(-gammaln(1 + self._power)) * (-log_ndtr(-u)) ** self._power


@dataclass(frozen=True)
class Gamma:
    mean: float
    std: float

    @cached_property
    def _logarithm(self) -> CubicSpline:
        """A spline through exact quantiles, within 1e-9 of them and some twenty times as fast."""
        u, shape = np.linspace(-12, 12, 2401), (self.mean / self.std) ** 2
        exact = np.where(u < 0, gammaincinv(shape, ndtr(u)), gammainccinv(shape, ndtr(-u)))
        return CubicSpline(u, np.log(np.maximum(exact, 1e-300) * self.mean / shape))

    def from_normal(self, u: Array) -> Array:
        return np.exp(self._logarithm(np.clip(u, -12, 12)))


@dataclass(frozen=True)
class FourMoments:
    """A variable known only by its moments, taken as Fleishman's cubic of a normal one. A normal's kurtosis is 3."""

    mean: float
    std: float
    skewness: float
    kurtosis: float

    @cached_property
    def coefficients(self) -> Array:
        """b, c and d of the standardised −c + bu + cu² + du³. Raises ValueError if there are none."""

        def residuals(terms: Array) -> list[float]:
            b, c, d = terms
            excess = (
                b * d + c**2 * (1 + b**2 + 28 * b * d) + d**2 * (12 + 48 * b * d + 141 * c**2 + 225 * d**2)
            )
            return [
                b**2 + 6 * b * d + 2 * c**2 + 15 * d**2 - 1,
                2 * c * (b**2 + 24 * b * d + 105 * d**2 + 2) - self.skewness,
                24 * excess + 3 - self.kurtosis,
            ]

        found = root(residuals, [1.0, self.skewness / 6, 0.0])
        if np.abs(found.fun).max() > 1e-7:
            raise ValueError(
                f"no cubic of a normal variable has skewness {self.skewness:g} and kurtosis {self.kurtosis:g}"
            )
        return found.x

    @property
    def rises_within(self) -> float:
        """The |u| at which the cubic first turns back. Beyond it the tail is folded over."""
        b, c, d = self.coefficients
        turns = np.roots([3 * d, 2 * c, b])
        return float(np.abs(turns[np.isreal(turns)]).min(initial=np.inf))

    def from_normal(self, u: Array) -> Array:
        b, c, d = self.coefficients
        return self.mean + self.std * (u * (b + u * (c + u * d)) - c)


@dataclass(frozen=True)
class Discrete:
    values: Sequence[float]
    probabilities: Sequence[float]

    def from_normal(self, u: Array) -> Array:
        order = np.argsort(self.values)
        steps = np.cumsum(np.asarray(self.probabilities)[order])[:-1]
        return np.asarray(self.values, dtype=float)[order][np.searchsorted(steps, ndtr(u))]

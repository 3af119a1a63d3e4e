"""Svanberg's method of moving asymptotes (1987), for one constraint and variables between 0 and 1."""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from betaflow.arrays import Array

_WIDEN, _NARROW = 1.2, 0.7
# Curvature of the constraint, against its mean slope. Without it, variables that barely matter take whole steps.
_CAUTION = 0.1
_LOG_MULTIPLIERS = (-20.0, 9.0)  # the highest is the price of a constraint that no step can meet


class Mma:
    """The objective and the constraint should be of order 1. A step is at most `move`."""

    def __init__(self, move: float, reach: float) -> None:
        self.move, self.reach = move, reach
        self.spread: Array | float = reach
        self.past: list[Array] = []
        self.multiplier = 0.0  # its logarithm

    def step(self, x: Array, objective_slope: Array, constraint: float, constraint_slope: Array) -> Array:
        """The next x. The asymptotes close in on a variable that turns back, and open up to `reach` otherwise."""
        if len(self.past) == 2:
            trend = (x - self.past[1]) * (self.past[1] - self.past[0])
            change = np.where(trend > 0, _WIDEN, np.where(trend < 0, _NARROW, 1.0))
            self.spread = np.clip(self.spread * change, self.reach / 100, self.reach)
        self.past = [*self.past[-1:], x]
        spread, move = self.spread, np.minimum(self.move, 0.9 * self.spread)
        lowest, highest = np.maximum(-move, -x), np.minimum(move, 1 - x)

        def terms(slope: Array, share: float) -> tuple[Array, Array]:
            """p and q of p/(U − x) + q/(x − L), over the spread squared."""
            curvature = 0.001 * np.abs(slope) + share * np.abs(slope).mean() + 1e-6 / len(x)
            return np.maximum(slope, 0) + curvature, np.maximum(-slope, 0) + curvature

        (p0, q0), (p1, q1) = terms(objective_slope, 0), terms(constraint_slope, _CAUTION)

        def shift(log_multiplier: float) -> Array:
            multiplier = np.exp(log_multiplier)
            ratio = np.sqrt((q0 + multiplier * q1) / (p0 + multiplier * p1))
            return np.minimum(np.maximum(spread * (ratio - 1) / (ratio + 1), lowest), highest)

        @cache
        def predicted(log_multiplier: float) -> float:
            d = shift(log_multiplier)
            return constraint + float((spread * d) @ (p1 / (spread - d) - q1 / (spread + d)))

        # The multiplier changes little from step to step, so its search starts around the last.
        for low, high in ((self.multiplier - 0.5, self.multiplier + 0.5), _LOG_MULTIPLIERS):
            if predicted(low) > 0 > predicted(high):
                self.multiplier = brentq(predicted, low, high, xtol=1e-3)
                return x + shift(self.multiplier)
        return x + shift(high if predicted(high) >= 0 else low)

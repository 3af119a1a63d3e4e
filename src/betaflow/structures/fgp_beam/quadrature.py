"""Quadrature rules that resolve the power laws of the grading."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from betaflow.arrays import Array


@cache
def through_thickness(points: int) -> tuple[Array, Array]:
    """ζ and weights, `points` in each half. The lower half is graded towards the root of (ζ + ½)^pz."""
    t, weights = legendre.leggauss(points)
    t, weights = (t + 1) / 2, weights / 2
    return np.concatenate([(t**2 - 1) / 2, t / 2]), np.concatenate([weights * t, weights / 2])


@cache
def along_length(points: int) -> tuple[Array, Array, Array, Array]:
    """Gauss points s on (−1, 1), their images x = ½ + (3s − s³)/4, dx/ds, and the weights in x.

    The map crowds the points towards both ends, where x^px is singular and the shear has boundary layers.
    """
    s, weights = legendre.leggauss(points)
    stretch = 0.75 * (1 - s**2)
    return s, 0.5 + (3 * s - s**3) / 4, stretch, weights * stretch


@cache
def running_integral(points: int) -> Array:
    """The matrix that takes values at the points of `along_length` to their integrals from 0 to each x."""
    s, _, stretch, _ = along_length(points)
    coefficients = np.linalg.inv(legendre.legvander(s, points - 1))
    return legendre.legvander(s, points) @ legendre.legint(coefficients, lbnd=-1) * stretch

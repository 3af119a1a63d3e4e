"""A closed-form estimate of the critical load, for a surrogate to correct."""

import numpy as np

from betaflow.arrays import Array
from betaflow.structures.fgp_beam.beam import GradedBeams
from betaflow.structures.fgp_beam.quadrature import along_length, through_thickness

_SHEAR_FACTOR = 5 / 6
_SKEWS = np.linspace(-2.4, 2.4, 9)


def estimated_load(beams: GradedBeams) -> Array:
    """n_cr by Timoshenko's quotient with Engesser's term for shear: the least over a few fixed shapes w.

    1/N = (∫ (w − ℓ)²/EI dx + ∫ w′²/(κGA) dx) / ∫ w′² dx. The line ℓ stands for the end moments: it is zero
    for simple supports, and minimises the first integral for clamps. The shapes are the prismatic beam's mode,
    skewed towards either end. No term falls as porosity grows, so the estimate never rises with it.
    """
    _, x, _, dx = along_length(16)
    zeta, weights = through_thickness(4)
    modulus = beams.modulus(x[:, None], zeta) / beams.metal_modulus[:, None, None]
    axial, first, second = (modulus @ (weights * zeta**power) for power in range(3))
    h, b = beams.thickness(x), beams.breadth(x)
    flexibility = dx / (b * h**3 * (second - first**2 / axial))
    shear_flexibility = dx / (b * h * axial) * (2 * (1 + beams.metal_poisson) / beams.slenderness**2)[:, None]

    odds = np.exp(_SKEWS / 2)
    scale = 1 + np.outer(x, odds - 1)
    skewed, stretch = np.outer(x, odds) / scale, odds / scale**2
    load = np.empty(len(beams))
    for rows, waves, shape, derivative in (
        (~beams.clamped, 1, np.sin, np.cos),
        (beams.clamped, 2, np.cos, np.sin),
    ):
        f, phase = flexibility[rows], waves * np.pi * skewed
        w, slope_squared = shape(phase), (waves * np.pi * derivative(phase) * stretch) ** 2
        bending = f @ w**2
        if waves == 2:
            centred = x - (f @ x / f.sum(axis=1))[:, None]
            for line in (np.ones_like(f), centred):  # orthogonal under the flexibility
                bending -= ((f * line) @ w) ** 2 / np.sum(f * line**2, axis=1, keepdims=True)
        shear = shear_flexibility[rows] @ slope_squared / _SHEAR_FACTOR
        load[rows] = np.min(12 * (dx @ slope_squared) / (bending + shear), axis=1)
    return load

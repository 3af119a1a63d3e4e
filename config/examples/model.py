"""Functions for the examples, in N, mm and MPa. Each takes its variables by name."""

import numpy as np


def bracket_margin(strength, pull, shear):
    """Fails where it is zero or less."""
    return strength - np.sqrt(pull**2 + 3 * shear**2) / 7.0


def tube_column(diameter, wall, load, strength):
    """A simulator returns named numbers. Yours may call any program."""
    area, inertia = np.pi * diameter * wall, np.pi * diameter**3 * wall / 8
    return {"area": area, "euler_load": np.pi**2 * 2.1e5 * inertia / 2500**2, "squash_load": strength * area}

"""Ordered SIMP: one density runs from void through the materials, from the lightest to the heaviest."""

from dataclasses import dataclass

import numpy as np

from betaflow.arrays import Array

VOID = 1e-9  # of the stiffest modulus
_LEAST_DENSITY = 1e-9  # at which a slope is taken, as that of the stress is infinite at 0


@dataclass(frozen=True)
class Materials:
    """Rising `densities` that end at 1, with their `moduli` and stress `limits` in MPa."""

    densities: Array
    moduli: Array
    limits: Array
    stiffness_power: float = 3.0
    stress_power: float = 0.8

    @property
    def levels(self) -> Array:
        """The densities of void and of the materials."""
        return np.append(0.0, self.densities)

    def nearest(self, density: Array) -> Array:
        """The number of the nearest material, with 0 for void."""
        return np.searchsorted((self.levels[1:] + self.levels[:-1]) / 2, density)

    def stiffness(self, density: Array) -> tuple[Array, Array]:
        """Young's modulus and its slope."""
        return self._between(density, np.append(VOID * self.moduli.max(), self.moduli), self.stiffness_power)

    def stress_modulus(self, density: Array) -> tuple[Array, Array]:
        """The modulus that turns strain into stress (Eq 11), and its slope."""
        return self._between(density, np.append(VOID * self.moduli.max(), self.moduli), self.stress_power)

    def limit(self, density: Array) -> tuple[Array, Array]:
        return self._between(density, np.append(self.limits[0], self.limits), 1.0)

    def usage(self, density: Array) -> tuple[Array, Array]:
        """The stress modulus over the limit, and its slope."""
        (modulus, rise), (limit, gain) = self.stress_modulus(density), self.limit(density)
        return modulus / limit, (rise - modulus * gain / limit) / limit

    def _between(self, density: Array, values: Array, power: float) -> tuple[Array, Array]:
        """A ρ^power + B, which meets the values of the two materials on either side."""
        lower, levels = np.searchsorted(self.densities[:-1], density), self.levels**power
        scale, raised = (np.diff(values) / np.diff(levels))[lower], density**power
        slope = scale * power * raised / (density + _LEAST_DENSITY)
        return values[lower] + scale * (raised - levels[lower]), slope

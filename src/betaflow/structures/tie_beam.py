"""Half of a symmetric prestressed tie beam on springs, by the direct stiffness method.

Units are MN, m and MPa. Hogging moments and tensile stresses are positive. x = 0 is the axis of symmetry.
"""

from dataclasses import dataclass

import numpy as np

from betaflow.arrays import Array

_FREE = [0, 2, 3, 4, 5]  # of (v, θ) at the axis, the inner support and the end; the axis cannot turn


@dataclass(frozen=True)
class TieBeam:
    """Pairs hold the value at transfer, then in service.

    `springs` multiply the pile stiffnesses: k_A at the inner support, k_B at the end, and k_B in rotation there.
    The end also carries the `weight`, at `weight_arm`, and the roof's `thrust` at `thrust_angle` degrees to the
    horizontal, which acts at `thrust_height` above the beam's top and `thrust_arm` from its end.
    """

    length: float
    width: float
    inner_support: float
    modulus: float
    unit_weight: float
    springs: tuple[float, float, float]
    least_stiffness: float
    retained_prestress: tuple[float, float]
    compression_limits: tuple[float, float]
    tension_limits: tuple[float, float]
    thrust: float
    thrust_angle: float
    thrust_height: float
    thrust_arm: float
    weight: float
    weight_arm: float

    def extreme_moments(self, design: Array, piles: Array) -> tuple[Array, Array]:
        """The largest hogging (≥ 0) and sagging (≤ 0) moments (..., 2), for (P, e, d) and (k_A, k_B)."""
        prestress, eccentricity, depth = np.moveaxis(design, -1, 0)[..., None]
        rigidity, load = self.modulus * self.width * depth**3 / 12, self.unit_weight * self.width * depth
        angle, service = np.radians(self.thrust_angle), np.array([0.0, 1.0])
        across, down = self.thrust * np.cos(angle), self.thrust * np.sin(angle)
        roof = (
            across * (self.thrust_height - depth / 2) - down * self.thrust_arm - self.weight * self.weight_arm
        )
        end_moment = service * roof - np.array(self.retained_prestress) * prestress * eccentricity

        lengths = (self.inner_support, self.length - self.inner_support)
        bending, spread = np.zeros((6, 6)), np.zeros(6)
        for first, length in zip((0, 2), lengths, strict=True):
            bending[first : first + 4, first : first + 4] += _stiffness(length)
            spread[first : first + 4] -= [length / 2, length**2 / 12, length / 2, -(length**2) / 12]
        springs = np.maximum(piles, self.least_stiffness)[..., [0, 1, 1]] * self.springs
        supports = (springs @ np.eye(5)[[1, 3, 4]])[..., None] * np.eye(5)
        forces = load[..., None] * spread[_FREE, None] * np.ones(2)
        forces[..., 3, :] -= service * (self.weight + down)
        forces[..., 4, :] -= end_moment
        moved = np.linalg.solve(rigidity[..., None] * bending[np.ix_(_FREE, _FREE)] + supports, forces)

        # With the springs' forces known, statics gives the moment: a parabola on each side of the inner support.
        reaction = -springs[..., :1] * moved[..., 1, :]
        at_end = end_moment + springs[..., 2:] * moved[..., 4, :]
        at_axis = at_end - load * self.length**2 / 2 + reaction * lengths[1]
        places = (0.0, lengths[0], self.length, np.clip(reaction / load, lengths[0], self.length))
        moments = [at_axis + load * x**2 / 2 - reaction * np.maximum(x - lengths[0], 0) for x in places]
        return np.maximum(np.max(moments, axis=0), 0), np.minimum(np.min(moments, axis=0), 0)

    def limit_states(self, design: Array, piles: Array) -> Array:
        """The paper's g₁ to g₈ (..., 8) in MPa, each safe when at most 0."""
        hogging, sagging = self.extreme_moments(design, piles)
        prestress, depth = design[..., :1], design[..., 2:]
        axial = -np.array(self.retained_prestress) * prestress / (self.width * depth)
        bending = np.stack([hogging, -sagging], axis=-1) * 6 / (self.width * depth[..., None] ** 2)
        tension = (axial - self.tension_limits)[..., None] + bending
        compression = (-axial - self.compression_limits)[..., None] + bending
        return np.stack([tension, compression], axis=-1).reshape(*hogging.shape[:-1], 8)


@dataclass(frozen=True)
class Prices:
    """Of `concrete` per m³, `formwork` per m² and `steel` per tonne, with the steel's t/m³ and working MPa."""

    concrete: float
    formwork: float
    steel: float
    steel_density: float
    steel_stress: float

    def cost(self, beam: TieBeam, design: Array) -> Array:
        section = (self.concrete * beam.width + 2 * self.formwork) * design[..., 2]
        return beam.length * (section + self.steel * self.steel_density * design[..., 0] / self.steel_stress)


def _stiffness(length: float) -> Array:
    """Of an Euler-Bernoulli element with EI = 1."""
    scale = np.array([1, length, 1, length])
    unit = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    return unit * np.outer(scale, scale) / length**3

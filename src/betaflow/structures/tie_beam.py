"""Half of a symmetric prestressed tie beam on springs, by the direct stiffness method.

Units are MN, m and MPa. Hogging moments and tensile stresses are positive. x = 0 is the axis of symmetry.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from betaflow.arrays import Array

# Of (v, θ) at the axis, the inner support and the end. The axis cannot turn.
_SPRUNG, _UNSPRUNG = [2, 4, 5], [0, 3]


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
        """The largest hogging (≥ 0) and sagging (≤ 0) moments (2, ...), for (P, e, d) and (k_A, k_B)."""
        prestress, eccentricity, depth = np.moveaxis(design, -1, 0)
        k_a, k_b = np.moveaxis(np.maximum(piles, self.least_stiffness), -1, 0)
        rigidity, load = self.modulus * self.width * depth**3 / 12, self.unit_weight * self.width * depth
        service, retained = _by_state(max(design.ndim, piles.ndim), (0, 1), self.retained_prestress)
        angle = np.radians(self.thrust_angle)
        across, down = self.thrust * np.cos(angle), self.thrust * np.sin(angle)
        roof = (
            across * (self.thrust_height - depth / 2) - down * self.thrust_arm - self.weight * self.weight_arm
        )
        end_moment = service * roof - retained * prestress * eccentricity

        # The end's deflection is eliminated, and Cramer's rule gives the inner one and the end's rotation.
        bending, spread = self._condensed
        inner, outer, turning = (factor * k for factor, k in zip(self.springs, (k_a, k_b, k_b), strict=True))
        (a, p, c), (_, pivot, q), (*_, b) = np.multiply.outer(bending, rigidity)
        pivot = pivot + outer
        a, b, c = a + inner - p * p / pivot, b + turning - q * q / pivot, c - p * q / pivot
        sinking = (load * spread[1] - service * (self.weight + down)) / pivot
        force, couple = load * spread[0] - p * sinking, load * spread[2] - end_moment - q * sinking
        deflection = (b * force - c * couple) / (a * b - c * c)
        rotation = (a * couple - c * force) / (a * b - c * c)

        # With the springs' forces known, statics gives the moment: a parabola on each side of the inner support.
        reaction, at_end = -inner * deflection, end_moment + turning * rotation
        at_axis = at_end - load * self.length**2 / 2 + reaction * (self.length - self.inner_support)
        at_support = at_axis + load * self.inner_support**2 / 2
        x = np.clip(reaction / load, self.inner_support, self.length)
        in_span = at_axis + load * x**2 / 2 - reaction * (x - self.inner_support)
        return np.maximum(np.maximum(at_support, at_end), 0), np.minimum(np.minimum(at_axis, in_span), 0)

    def limit_states(self, design: Array, piles: Array) -> Array:
        """The paper's g₁ to g₈ (..., 8) in MPa, each safe when at most 0."""
        hogging, sagging = self.extreme_moments(design, piles)
        prestress, depth = design[..., 0], design[..., 2]
        pairs = self.retained_prestress, self.tension_limits, self.compression_limits
        retained, tension, compression = _by_state(hogging.ndim, *pairs)
        axial, modulus = retained * prestress / (self.width * depth), self.width * depth**2 / 6
        stresses, rests = (hogging / modulus, sagging / -modulus), (-axial - tension, axial - compression)
        margins = [stress[state] + rest[state] for state in (0, 1) for stress in stresses for rest in rests]
        return np.stack(margins, axis=-1)

    @cached_property
    def _condensed(self) -> tuple[Array, Array]:
        """The stiffness for EI = 1 and the nodal loads of a unit weight, at the three freedoms with springs."""
        bending, spread = np.zeros((6, 6)), np.zeros(6)
        for first, length in ((0, self.inner_support), (2, self.length - self.inner_support)):
            bending[first : first + 4, first : first + 4] += _stiffness(length)
            spread[first : first + 4] -= [length / 2, length**2 / 12, length / 2, -(length**2) / 12]
        coupling = bending[np.ix_(_UNSPRUNG, _SPRUNG)]
        carried = np.linalg.solve(bending[np.ix_(_UNSPRUNG, _UNSPRUNG)], coupling).T
        stiffness = bending[np.ix_(_SPRUNG, _SPRUNG)] - carried @ coupling
        return stiffness, spread[_SPRUNG] - carried @ spread[_UNSPRUNG]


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


def _by_state(ndim: int, *pairs: tuple[float, float]) -> list[Array]:
    """Each pair along the first of so many axes."""
    return [np.reshape(pair, (2,) + (1,) * (ndim - 1)) for pair in pairs]

"""The critical load by higher-order shear theory.

The axial displacement is u = u₀ − z w′ + h G(ζ) γ(x) with G = sinh ζ − ζ cosh ½, so the shear strain G′γ
vanishes on both faces. The load N makes the strain energy equal to ½ N ∫ w′² dx. A clamp holds u₀, w, w′ and γ.

This is a Ritz solution, so it converges from above. Its unknowns are the axial force, the bending moment and γ.
The moment stays smooth where the stiffness nearly vanishes and the curvature does not, so few terms suffice.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from betaflow.arrays import Array
from betaflow.structures.fgp_beam.beam import GradedBeams
from betaflow.structures.fgp_beam.quadrature import along_length, running_integral, through_thickness


@dataclass(frozen=True)
class Resolution:
    moment_terms: int
    shear_terms: int
    length_points: int
    thickness_points: int


RESOLUTIONS = (
    Resolution(6, 8, 24, 6),
    Resolution(8, 14, 40, 8),
    Resolution(12, 24, 72, 12),
    Resolution(20, 40, 144, 20),
    Resolution(32, 72, 320, 40),
)
MODE_STATIONS = np.linspace(0, 1, 41)
_SQUARINGS = 40  # eigenvalues that these do not part are equal to 1e-11, and either will do
_BATCH_POINTS = 6000  # keeps a batch in the cache


@dataclass(frozen=True)
class Buckling:
    """n_cr = 12 N L² / (E_metal b₁ h₁³), and w at `MODE_STATIONS` with its peak at 1.

    Where there is no load, both are NaN and `reason` says why.
    """

    load: Array
    mode: Array
    reason: Array


def critical_load(beams: GradedBeams, tolerance: float = 3e-4) -> Buckling:
    """Refine each beam until two successive loads agree within the relative `tolerance`."""
    reason = beams.defects()
    load, mode = np.full(len(beams), np.nan), np.full((len(beams), len(MODE_STATIONS)), np.nan)
    pending = np.flatnonzero(reason == "")
    for resolution in RESOLUTIONS:
        coarser = load[pending]
        load[pending], mode[pending] = ritz_load(beams[pending], resolution)
        pending = pending[~(np.abs(coarser / load[pending] - 1) <= tolerance)]
    load[pending], mode[pending], reason[pending] = np.nan, np.nan, "the solution did not converge"
    return Buckling(load, mode, reason)


def ritz_load(beams: GradedBeams, resolution: Resolution) -> tuple[Array, Array]:
    """Loads and modes of sound beams at one resolution, which are smooth in every parameter."""
    load, mode = np.empty(len(beams)), np.empty((len(beams), len(MODE_STATIONS)))
    size = _BATCH_POINTS // resolution.length_points
    for clamped in (False, True):
        rows = np.flatnonzero(beams.clamped == clamped)
        for batch in (rows[start : start + size] for start in range(0, len(rows), size)):
            load[batch], mode[batch] = _solve(beams[batch], clamped, resolution)
    return load, mode


def _sections(beams: GradedBeams, x: Array, points: int) -> tuple[Array, Array]:
    """∫ E φφᵀ dζ as (4, 4, beams, x), for φ = (1, ζ, G, G − ζG′), and ∫ μ G′² dζ as (beams, x)."""
    zeta, weights = through_thickness(points)
    warp, warp_slope = np.sinh(zeta) - zeta * np.cosh(0.5), np.cosh(zeta) - np.cosh(0.5)
    shapes = np.array([np.ones_like(zeta), zeta, warp, warp - zeta * warp_slope])
    modulus = beams.modulus(x[:, None], zeta) / beams.metal_modulus[:, None, None]
    normal = np.tensordot(shapes[:, None] * shapes * weights, modulus, axes=(2, 2))
    return normal, (modulus / (1 + beams.poisson(x[:, None], zeta))) @ (weights * warp_slope**2 / 2)


@cache
def _bases(resolution: Resolution, clamped: bool) -> tuple[Array, Array, Array, Array]:
    """At the quadrature points: the terms of the moment, of γ and of γ′. Then the map from w′ to the mode."""
    s, x, stretch, _ = along_length(resolution.length_points)
    terms = np.eye(resolution.shear_terms + 2 * clamped)
    if clamped:
        terms = terms[:, 2:] - terms[:, :-2]  # these vanish at both ends
    shear = legendre.legval(s, terms).T
    shear_slope = legendre.legval(s, legendre.legder(terms)).T / stretch[:, None]
    stations = 2 * np.sin(np.arcsin(2 * MODE_STATIONS - 1) / 3)  # the inverse of the map from s to x
    at_nodes, at_stations = (legendre.legvander(points, len(s) - 1) for points in (s, stations))
    interpolate = np.linalg.solve(at_nodes.T, at_stations.T).T
    moment = legendre.legvander(2 * x - 1, resolution.moment_terms - 1)
    return moment, shear, shear_slope, interpolate @ running_integral(len(s))


def _gram(weights: Array, left: Array, right: Array) -> Array:
    """Σ weight · leftᵢ · rightⱼ over the points, for each beam."""
    products = left[:, :, None] * right[:, None, :]
    return np.tensordot(weights, products, axes=1)


def _whitener(stiffness: Array) -> Array:
    """W with Wᵀ K W = I."""
    return np.linalg.inv(np.linalg.cholesky(stiffness)).mT


def _leading(matrices: Array) -> Array:
    """The unit eigenvector of each one's largest eigenvalue. Squared often enough, a matrix holds no other."""
    for _ in range(_SQUARINGS):
        matrices = matrices / np.einsum("bii->b", matrices)[:, None, None]
        matrices = matrices @ matrices
        if np.einsum("bii->b", matrices).min() > 1 - 1e-4:  # the rest is then 1e-8 of the square
            break
    vectors = matrices[np.arange(len(matrices)), np.einsum("bii->bi", matrices).argmax(axis=1)]
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def _solve(beams: GradedBeams, clamped: bool, resolution: Resolution) -> tuple[Array, Array]:
    _, x, _, dx = along_length(resolution.length_points)
    moment, shear, shear_slope, to_mode = _bases(resolution, clamped)
    s, shear_stiffness = _sections(beams, x, resolution.thickness_points)
    h, h_slope = beams.thickness(x), -beams.taper[:, None]
    area = h * beams.breadth(x)

    # The section strains are (u₀′, −h w″, h γ′, h′γ). The first two follow from the force and the moment, less
    # `coupling` times the last two, whose own stiffness is then `warping`.
    compliance = np.array([[s[1, 1], -s[0, 1]], [-s[0, 1], s[0, 0]]]) / (s[0, 0] * s[1, 1] - s[0, 1] ** 2)
    coupling = np.einsum("ij...,jk...->ik...", compliance, s[:2, 2:])
    warping = (s[2:, 2:] - np.einsum("ji...,jk...->ik...", s[:2, 2:], coupling)) * area * dx

    cross = _gram(warping[0, 1] * h * h_slope, shear_slope, shear)
    direct = warping[1, 1] * h_slope**2 + shear_stiffness * area * dx * beams.slenderness[:, None] ** 2
    shear_energy = (
        _gram(warping[0, 0] * h**2, shear_slope, shear_slope) + cross + cross.mT + _gram(direct, shear, shear)
    )

    # The force and the moment over h for each term. Only a clamped beam gains axial force as it buckles.
    force, couple = np.zeros(moment.shape[1]), moment / h[..., None]
    if clamped:
        force, couple = np.append(force, 1), np.concatenate([couple, np.zeros((*h.shape, 1))], axis=-1)
    flexibility = (compliance / area)[..., None]
    stretching, bending = (row[0] * force + row[1] * couple for row in flexibility)
    resultant_energy = force[:, None] * (dx @ stretching)[:, None] + (couple * dx[:, None]).mT @ bending

    whiten_resultants, whiten_shear = _whitener(resultant_energy), _whitener(shear_energy)

    def strain(row: int, from_resultants: Array) -> Array:
        """A section strain for each unknown, scaled so that the strain energy is half their sum of squares."""
        by_slope, by_shear = coupling[row, 0] * h, coupling[row, 1] * h_slope
        from_shear = by_slope[..., None] * shear_slope + by_shear[..., None] * shear
        return np.concatenate([from_resultants @ whiten_resultants, -from_shear @ whiten_shear], axis=-1)

    curvature = -strain(1, bending) / h[..., None]
    slope = running_integral(len(x)) @ curvature
    if clamped:  # w′, w and u₀ return to zero at x = 1
        held, _ = np.linalg.qr(np.stack([dx @ curvature, dx @ slope, dx @ strain(0, stretching)], axis=-1))
        slope -= slope @ held @ held.mT
    else:
        slope -= (dx @ slope)[:, None]

    buckled = (slope @ _leading((slope * dx[:, None]).mT @ slope)[..., None])[..., 0]
    mode = buckled @ to_mode.T
    peak = np.take_along_axis(mode, np.abs(mode).argmax(axis=1)[:, None], axis=1)
    return 12 / (buckled**2 @ dx), mode / peak

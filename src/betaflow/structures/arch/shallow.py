"""The first instability by shallow-arch theory, in which the thrust H is the only nonlinearity.

Take the straight beam's buckling modes with ∫ w′² = 1 and loads Pᵢ. In them the arch has the shape gᵢ and the load
is λ fᵢ. With C = ∫ dx/EA + 1/K_d, equilibrium is

    F(λ, H) = Σ ((gᵢ Pᵢ − λ fᵢ) / (Pᵢ − H))² + 2 C H − Σ gᵢ² = 0.

The thrust passes P₁ at λ* = g₁ P₁ / f₁. From there the arch stands while F is negative for some H below P₂.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import Legendre

from betaflow.arrays import Array
from betaflow.structures.arch.model import Arches, Profile, fine_midpoints, gauss_rule

# Up to this rise/span the theory exceeds the true load by less than 1 %.
SHALLOW_LIMIT = 1 / 30

_TERMS = 8
_POINTS, _WEIGHTS = gauss_rule(24)
_TOLERANCE = 1e-8
_ITERATIONS = 500


@dataclass(frozen=True)
class Modes:
    """Each arch's buckling loads P (n, k), shape g (n, k), compliance C (n) and modes in the Ritz basis."""

    loads: Array
    shape: Array
    compliance: Array
    vectors: Array
    clamped: bool


@cache
def _basis(clamped: bool) -> list[Legendre]:
    """Polynomials of s that meet the end conditions and have orthonormal slopes."""
    bubble = Legendre.fromroots([0, 1] * (1 + clamped), domain=[0, 1])
    raw = [bubble * Legendre.basis(k, domain=[0, 1]) for k in range(_TERMS)]
    slopes = np.array([function.deriv()(_POINTS) for function in raw])
    mixing = np.linalg.inv(np.linalg.cholesky(slopes * _WEIGHTS @ slopes.T))
    return [sum((f * float(c) for c, f in zip(row, raw, strict=True)), 0 * bubble) for row in mixing]


@cache
def _tables(clamped: bool) -> tuple[Array, Array, Array]:
    """The basis's weighted products of curvatures, the half sine in it, and its weighted fine values."""
    basis, fine = _basis(clamped), fine_midpoints()
    slopes, curvatures = (np.array([f.deriv(order)(_POINTS) for f in basis]) for order in (1, 2))
    bending = np.einsum("q,iq,jq->qij", _WEIGHTS, curvatures, curvatures).reshape(len(_POINTS), -1)
    sine = slopes @ (_WEIGHTS * np.pi * np.cos(np.pi * _POINTS))
    return bending, sine, np.array([f(fine) for f in basis]).T / len(fine)


def buckling_modes(arches: Arches) -> Modes:
    """All that the solution needs of each arch, whatever its load."""
    bending, sine, _ = _tables(arches.clamped)
    span = arches.column("span")
    axial, flexural = arches.rigidities(_POINTS)
    loads, vectors = np.linalg.eigh((flexural / span**2 @ bending).reshape(-1, _TERMS, _TERMS))
    vectors *= np.sign(sine @ vectors[:, :, :1])[:, None]  # so that g₁ > 0
    shape = sine @ vectors * arches.column("rise") / np.sqrt(span)
    compliance = span / axial @ _WEIGHTS + arches.column("flexibility")[:, 0]
    return Modes(loads, shape, compliance, vectors * span[..., None] ** 1.5, arches.clamped)


def load_factor(modes: Modes, loads: Profile, enough: float = np.inf) -> Array:
    """The factor λ on each downward load (n, ..., stations) at which its arch first snaps.

    It is infinite if the arch never snaps, and NaN if the iteration fails. A factor above `enough` is only
    a lower bound, which is much faster to find.
    """
    count, shape = len(modes.loads), loads.values.shape[:-1]
    work = loads.interpolation(fine_midpoints()) @ _tables(modes.clamped)[2]
    ritz = (loads.values.reshape(-1, len(work)) @ work).reshape(count, -1, _TERMS)
    # From here the mode is the first axis, then come the arch and its load.
    f = np.ascontiguousarray(np.moveaxis(ritz @ modes.vectors, -1, 0))
    p, g, compliance = modes.loads.T[..., None], modes.shape.T[..., None], modes.compliance[:, None]

    with np.errstate(all="ignore"):
        crossing = g[0] * p[0] / f[0]
        offset = g[1:] * p[1:] - crossing * f[1:]
        gaps = p[1:] - p[0]
        room = np.sum(g**2, axis=0) - 2 * compliance * p[0]
        squares = offset**2
        slack = room - _dot(squares, gaps**-2.0)
        snaps = (f[0] > 0) & (slack > 0)
        # As F is convex in H, it is still negative at this excess t = H − P₁ of the thrust.
        slope = 2 * _dot(squares, (gaps - gaps[0] / 2) ** -3.0) + 2 * compliance
        excess = np.minimum(gaps[0] / 2, slack / slope / 2)
        beyond = _last_root(excess, f, offset, gaps, room, compliance)

        factor = np.where(snaps, crossing + beyond, np.inf)
        arch, load = np.nonzero(snaps & (factor <= enough))
        factor[arch, load] = crossing[arch, load] + _climb(
            beyond[arch, load],
            excess[arch, load],
            enough - crossing[arch, load],
            (f[:, arch, load], offset[:, arch, load], gaps[:, arch, 0], room[arch, 0], compliance[arch, 0]),
        )
    return np.where(np.isfinite(f).all(axis=0), factor, np.nan).reshape(shape)


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("i...,i...->...", a, b)


def _last_root(excess: Array, f: Array, offset: Array, gaps: Array, room: Array, compliance: Array) -> Array:
    """The larger root λ − λ* of F, which is a quadratic in λ, at H = P₁ + excess."""
    inverse = 1 / (gaps - excess)
    slope, start = f[1:] * inverse, offset * inverse
    a, b = (f[0] / excess) ** 2 + _dot(slope, slope), _dot(slope, start)
    c = _dot(start, start) + 2 * compliance * excess - room
    return (b + np.sqrt(b * b - a * c)) / a


def _lowest(excess: Array, beyond: Array, f: Array, offset: Array, gaps: Array, compliance: Array) -> Array:
    """Newton steps towards ∂F/∂H = 0, written as S(t)^(−1/3) = t / |n₁|^(2/3), which is concave in t."""
    first, others = np.cbrt((beyond * f[0]) ** -2.0), (offset - beyond * f[1:]) ** 2
    for _ in range(3):
        inverse = 1 / (gaps - excess)
        terms = others * inverse * inverse * inverse
        total = terms.sum(axis=0) + compliance
        root = 1 / np.cbrt(total)
        excess = excess + (root - excess * first) / (root / total * _dot(terms, inverse) + first)
        excess = np.minimum(excess, gaps[0] * (1 - _TOLERANCE))
    return excess


def _climb(beyond: Array, excess: Array, enough: Array, terms: tuple[Array, ...]) -> Array:
    """Alternate between the H that minimises F and the λ at which F vanishes.

    F stays negative over each step in λ. So the climb stops at the first instability, even where the arch
    could stand again under a higher load.
    """
    result, rows = np.full(len(beyond), np.nan), np.arange(len(beyond))
    for _ in range(_ITERATIONS):
        if not rows.size:
            break
        f, offset, gaps, _, compliance = terms
        moved = _lowest(excess, beyond, f, offset, gaps, compliance)
        higher = np.fmax(_last_root(moved, *terms), beyond)
        settled = np.abs(moved - excess) <= 1e-3 * np.minimum(moved, gaps[0] - moved)
        done = (higher > enough) | (settled & (higher - beyond <= _TOLERANCE * higher))
        result[rows[done]] = higher[done]
        rows, beyond, excess, enough, *rest = (a[..., ~done] for a in (rows, higher, moved, enough, *terms))
        terms = tuple(rest)
    return result

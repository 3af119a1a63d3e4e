"""The critical load by plane-stress finite elements, which assume nothing about the section's deformation."""

from types import SimpleNamespace
from typing import Any

import numpy as np
import skfem
from scipy.sparse.linalg import LinearOperator, eigsh, splu
from skfem.helpers import ddot, eye, grad, sym_grad, trace

from betaflow.arrays import Array
from betaflow.structures.fgp_beam.beam import GradedBeams


def _stress(strain: Array, w: Any) -> Array:
    """Stress times the beam's breadth."""
    return w.stiffness / (1 + w.poisson) * (strain + w.poisson / (1 - w.poisson) * eye(trace(strain), 2))


def plane_stress_load(beam: GradedBeams, along: int, through: int) -> float:
    """n_cr of one beam on a mesh of biquadratic elements, graded towards the ends.

    The prestress comes from end tractions in proportion to the local modulus, with the end faces free.
    In the mode, a simple support holds w over the end face, and a clamp holds u as well.
    """
    length = float(beam.slenderness[0])  # with h₁ = b₁ = E_metal = 1
    s = np.linspace(0, 1, along + 1)
    square = skfem.MeshQuad.init_tensor(
        s - np.sin(2 * np.pi * s) / (3 * np.pi), np.linspace(-0.5, 0.5, through + 1)
    )
    x, zeta = square.p
    mesh = skfem.MeshQuad(np.array([length * x, zeta * (1 - beam.taper * x)]), square.t)
    element = skfem.ElementVector(skfem.ElementQuad2())
    basis = skfem.Basis(mesh, element, intorder=4)
    ends = [mesh.facets_satisfying(lambda p, end=end: np.isclose(p[0], end)) for end in (0, length)]

    def material(on: Any) -> dict[str, Array]:
        points = np.asarray(on.global_coordinates())
        x = np.clip(points[0] / length, 0, 1)
        zeta = points[1] / (1 - beam.taper * x)
        modulus = beam.modulus(x, zeta)[0] / beam.metal_modulus
        return {"stiffness": modulus * (1 - beam.width * x), "poisson": beam.poisson(x, zeta)[0]}

    properties = material(basis)
    elastic = skfem.BilinearForm(lambda u, v, w: ddot(_stress(sym_grad(u), w), sym_grad(v)))
    stiffness = elastic.assemble(basis, **properties)

    unit_load = np.zeros(basis.N)
    for facets, direction in zip(ends, (1, -1), strict=True):
        face = skfem.FacetBasis(mesh, element, facets=facets)
        traction = skfem.LinearForm(lambda v, w: w.stiffness * v[0]).assemble(face, **material(face))
        unit_load += direction * traction / traction.sum()
    first, last = (basis.get_dofs(facets) for facets in ends)
    anchor = first.all("u^1")[:1]
    rigid_motions = np.concatenate([anchor, first.all("u^2")[:1], last.all("u^2")[:1]])
    displacement = skfem.solve(*skfem.condense(stiffness, unit_load, D=rigid_motions))
    prestress = _stress(sym_grad(basis.interpolate(displacement)), SimpleNamespace(**properties))

    softening = skfem.BilinearForm(
        lambda u, v, w: -np.einsum("ki...,ij...,kj...", grad(u), prestress, grad(v))
    )
    faces = basis.get_dofs(np.concatenate(ends))
    held = faces.all() if beam.clamped[0] else np.append(faces.all("u^2"), anchor)
    k, g = skfem.condense(stiffness, softening.assemble(basis), D=held, expand=False)
    inverse = LinearOperator(k.shape, splu(k.tocsc()).solve, dtype=float)
    (largest,) = eigsh(
        g, 1, k, Minv=inverse, which="LA", v0=np.ones(k.shape[0]), tol=1e-8, return_eigenvectors=False
    )
    return float(12 * length**2 / largest)

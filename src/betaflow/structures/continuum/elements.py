"""The square Q4 element in plane stress and the cubic H8 element, of unit modulus."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from betaflow.arrays import Array

# The order of VTK: anticlockwise, and then the layer above.
CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])


@dataclass(frozen=True)
class Element:
    """`mises` maps the corners' displacements to a vector whose length is the von Mises stress at the centroid."""

    stiffness: Array
    mises: Array


def corners(dimension: int) -> Array:
    return CORNERS[: 2**dimension, :dimension]


def _strain(point: Array, size: float) -> Array:
    """B at natural coordinates: the normal strains, then the engineering shears."""
    dimension = len(point)
    signs = 2 * corners(dimension) - 1
    halves = (1 + signs * point) / 2
    slopes = signs / size * halves.prod(axis=1, keepdims=True) / halves
    pairs = [(i, i) for i in range(dimension)] + list(combinations(range(dimension), 2))
    strain = np.zeros((len(pairs), *signs.shape))
    for row, (i, j) in enumerate(pairs):
        strain[row, :, i], strain[row, :, j] = slopes[:, j], slopes[:, i]
    return strain.reshape(len(pairs), -1)


def element(dimension: int, size: float, poisson: float, thickness: float = 1.0) -> Element:
    """Integrated by two Gauss points a direction. A solid has no `thickness`."""
    normal = np.arange(3 * dimension - 3) < dimension
    shear, both = 1 / (2 + 2 * poisson), np.outer(normal, normal)
    lame = 2 * shear * poisson / (1 - (dimension - 1) * poisson)
    elasticity = lame * both + shear * np.diag(1.0 + normal)
    strains = [_strain(point, size) for point in (2 * corners(dimension) - 1) / np.sqrt(3)]
    volume = size**2 * (size if dimension == 3 else thickness)
    stiffness = volume * np.mean([strain.T @ elasticity @ strain for strain in strains], axis=0)

    values, vectors = np.linalg.eigh(np.diag(np.where(normal, 1.5, 3)) - both / 2)
    root = (vectors * np.sqrt(np.abs(values))).T[values > 1e-9]
    return Element(stiffness, root @ elasticity @ _strain(np.zeros(dimension), size))

"""From design variables to physical densities: a filter, then a projection."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from betaflow.arrays import Array


def cone_filter(centroids: Array, radius: float) -> sparse.csr_array:
    """Eq 52: a mean whose weights fall linearly to zero at the radius."""
    tree = KDTree(centroids)
    pairs = tree.sparse_distance_matrix(tree, radius * (1 - 1e-9), output_type="ndarray")
    weights = radius - pairs["v"]
    return sparse.csr_array(
        (weights / np.bincount(pairs["i"], weights)[pairs["i"]], (pairs["i"], pairs["j"]))
    )


def project(values: Array, levels: Array, sharpness: float) -> tuple[Array, Array]:
    """A smooth step midway between each pair of levels, and its slope. With the levels 0 and 1 it is Eq 53."""
    lower = np.searchsorted(levels[1:-1], values)
    start, width = levels[lower], np.diff(levels)[lower]
    step, half = np.tanh(sharpness * ((values - start) / width - 0.5)), np.tanh(sharpness / 2)
    return start + width * np.clip(0.5 + step / (2 * half), 0, 1), sharpness * (1 - step**2) / (2 * half)


@dataclass(frozen=True)
class Layout:
    """Elements of equal volume. The `solid` ones stay at a density of 1."""

    smoothing: sparse.csr_array
    levels: Array
    solid: Array

    def density(self, x: Array, sharpness: float) -> tuple[Array, Array]:
        """The densities, and their slopes by the filtered variables."""
        density, slope = project(self.smoothing @ x, self.levels, sharpness)
        return np.where(self.solid, 1.0, density), np.where(self.solid, 0.0, slope)

    def pull_back(self, by_density: Array, slope: Array) -> Array:
        """Eq 54: a gradient by the densities as one by the variables."""
        return (by_density * slope) @ self.smoothing

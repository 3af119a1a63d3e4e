"""Direct solvers of K u = f with K = Σ modulusₑ Kₑ: prepared once for a set of elements, and factorised often."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from betaflow.arrays import Array
from betaflow.errors import InputError

# Maps loads (k, n) to displacements (k, n).
Solve = Callable[[Array], Array]

# A spring to the ground on each freedom, as a share of the stiffest, so that loose specks leave K definite.
_GROUNDING = 1e-14


class Solver(Protocol):
    def __init__(self, freedoms: Array, count: int, stiffness: Array) -> None:
        """`freedoms` (elements, m) run up to `count`, which itself marks a fixed one. `stiffness` is Kₑ."""

    def factor(self, moduli: Array) -> Solve: ...


def _lower_triangle(freedoms: Array, stiffness: Array) -> tuple[Array, Array, Array]:
    """The rows and columns in K of each element's entries, and their values."""
    i, j = np.tril_indices(len(stiffness))
    first, second = freedoms[:, i], freedoms[:, j]
    return np.maximum(first, second), np.minimum(first, second), stiffness[i, j]


class Banded:
    """LAPACK's band Cholesky, for freedoms that are numbered across the body's narrow way."""

    def __init__(self, freedoms: Array, count: int, stiffness: Array) -> None:
        rows, columns, self.entries = _lower_triangle(freedoms, stiffness)
        free, below = rows < count, rows - columns
        self.count, self.width = count, int(np.max(below * free)) + 1
        self.places = np.where(free, columns * self.width + below, count * self.width).ravel()

    def factor(self, moduli: Array) -> Solve:
        size = self.count * self.width
        band = np.bincount(self.places, np.outer(moduli, self.entries).ravel(), size + 1)[:size].reshape(
            self.count, -1
        )
        band[:, 0] += _GROUNDING * band[:, 0].max()
        factor, failed = dpbtrf(band.T, lower=1, overwrite_ab=1)
        if failed:
            raise np.linalg.LinAlgError("the stiffness matrix is not positive definite")
        return lambda loads: dpbtrs(factor, loads.T, lower=1)[0].T


class Cholmod:
    """SuiteSparse's supernodal Cholesky through cvxopt, which is under the GPL."""

    def __init__(self, freedoms: Array, count: int, stiffness: Array) -> None:
        try:
            import cvxopt.cholmod
        except ImportError:
            raise InputError("The solver 'cholmod' needs the extra cholmod: pip install cvxopt") from None
        self.cvxopt = cvxopt
        rows, columns, self.entries = _lower_triangle(freedoms, stiffness)
        keys = np.where(rows < count, columns * count + rows, count * count).ravel()
        keys, self.places = np.unique(keys, return_inverse=True)
        columns, rows = np.divmod(keys[keys < count * count], count)
        self.size, self.diagonal = len(rows), np.flatnonzero(rows == columns)
        self.matrix = cvxopt.spmatrix(1.0, cvxopt.matrix(rows), cvxopt.matrix(columns), (count, count))
        self.factors = cvxopt.cholmod.symbolic(self.matrix)

    def factor(self, moduli: Array) -> Solve:
        values = np.bincount(self.places, np.outer(moduli, self.entries).ravel())[: self.size]
        values[self.diagonal] += _GROUNDING * values.max()
        self.matrix.V = self.cvxopt.matrix(values)
        self.cvxopt.cholmod.numeric(self.matrix, self.factors)

        def solve(loads: Array) -> Array:
            self.cvxopt.cholmod.solve(self.factors, moved := self.cvxopt.matrix(loads.T))
            return np.array(moved).T

        return solve


SOLVERS: dict[str, type[Solver]] = {"banded": Banded, "cholmod": Cholmod}

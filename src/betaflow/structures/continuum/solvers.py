"""Direct solvers of K u = f with K = Σ modulusₑ Kₑ: prepared once for a set of elements, and factorised often."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy import sparse

from betaflow.arrays import Array
from betaflow.errors import InputError
from betaflow.structures.continuum.frontal import factorise, plan_fronts, substitute

# Maps loads (k, n) to displacements (k, n).
Solve = Callable[[Array], Array]


def _grounding(moduli: Array, stiffness: Array) -> float:
    """A weak spring to the ground on each freedom, so that loose specks leave K definite."""
    return 4e-14 * moduli.max() * stiffness.max()


class Solver(Protocol):
    def __init__(self, freedoms: Array, stiffness: Array, pivots: Array, parents: Array) -> None:
        """`freedoms` (elements, m) are numbered by nested dissection, and `stiffness` is Kₑ.

        `pivots` holds each block's first freedom and then their count, which itself marks a fixed one.
        """

    def factor(self, moduli: Array) -> Solve: ...


class Frontal:
    """Our own multifrontal Cholesky, which follows the blocks."""

    def __init__(self, freedoms: Array, stiffness: Array, pivots: Array, parents: Array) -> None:
        self.fronts, self.stiffness = plan_fronts(freedoms, pivots, parents), stiffness

    def factor(self, moduli: Array) -> Solve:
        factor = factorise(self.fronts, self.stiffness, moduli, _grounding(moduli, self.stiffness))

        def solve(loads: Array) -> Array:
            for row in (moved := np.array(loads, dtype=float, order="C")):
                substitute(self.fronts, factor, row)
            if not np.isfinite(moved).all():
                raise np.linalg.LinAlgError("the stiffness matrix is not positive definite, or a load is NaN")
            return moved

        return solve


class Cholmod:
    """SuiteSparse's supernodal Cholesky through cvxopt, which is under the GPL."""

    def __init__(self, freedoms: Array, stiffness: Array, pivots: Array, parents: Array) -> None:
        try:
            import cvxopt.cholmod
        except ImportError:
            raise InputError("The solver 'cholmod' needs the extra cholmod: pip install cvxopt") from None
        self.cvxopt, self.stiffness, count = cvxopt, stiffness, int(pivots[-1])
        i, j = np.tril_indices(len(stiffness))
        rows, columns = np.maximum(freedoms[:, i], freedoms[:, j]), np.minimum(freedoms[:, i], freedoms[:, j])
        keys = np.where(rows < count, columns * count + rows, count * count).ravel()
        keys, places = np.unique(keys, return_inverse=True)
        entries = np.tile(stiffness[i, j], len(freedoms)), places, len(i) * np.arange(len(freedoms) + 1)
        self.assembly = sparse.csc_array(entries)  # takes the moduli to the entries of K
        columns, rows = np.divmod(keys[keys < count * count], count)
        self.size, self.diagonal = len(rows), np.flatnonzero(rows == columns)
        self.matrix = cvxopt.spmatrix(1.0, cvxopt.matrix(rows), cvxopt.matrix(columns), (count, count))
        self.factors = cvxopt.cholmod.symbolic(self.matrix, cvxopt.matrix(np.arange(count)))

    def factor(self, moduli: Array) -> Solve:
        values = (self.assembly @ moduli)[: self.size]
        values[self.diagonal] += _grounding(moduli, self.stiffness)
        self.matrix.V = self.cvxopt.matrix(values)
        self.cvxopt.cholmod.numeric(self.matrix, self.factors)

        def solve(loads: Array) -> Array:
            self.cvxopt.cholmod.solve(self.factors, moved := self.cvxopt.matrix(loads.T))
            return np.array(moved).T

        return solve


SOLVERS: dict[str, type[Solver]] = {"frontal": Frontal, "cholmod": Cholmod}

"""The stresses of a layout, and the adjoint gradient of their p-norm. Units are N, mm and MPa.

Arrays have the element as their last axis. A stress vector's length is its von Mises stress.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from betaflow.arrays import Array
from betaflow.structures.continuum.dissection import dissect
from betaflow.structures.continuum.elements import Element
from betaflow.structures.continuum.grid import Grid
from betaflow.structures.continuum.materials import Materials
from betaflow.structures.continuum.solvers import Frontal, Solver

# From the stress vectors of the load patterns (r, s, e), their weights in each load case: (cases, r, e or 1).
Cases = Callable[[Array], Array]

_NEGLIGIBLE = 0.01  # of the lightest density; such an element has a millionth of its stiffness
_REPREPARE = 0.93  # once the elements that matter are this share of those in the solve


@dataclass(frozen=True)
class Body:
    """`fixed` (nodes, d) marks the supported freedoms."""

    grid: Grid
    element: Element
    materials: Materials
    fixed: Array
    solver: type[Solver] = Frontal

    def is_held(self, present: Array) -> bool:
        """Whether the supports stop every rigid motion of these elements, taken as one piece."""
        nodes = np.flatnonzero(np.bincount(self.grid.elements[present].ravel()))
        rows, axes = np.nonzero(self.fixed[nodes])
        places, unit = self.grid.lattice[nodes[rows]], np.eye(self.grid.dimension)[axes]
        turns = [
            places[:, i] * unit[:, j] - places[:, j] * unit[:, i]
            for i, j in combinations(range(len(unit.T)), 2)
        ]
        motions = np.column_stack([unit, *turns])
        return len(rows) > 0 and np.linalg.matrix_rank(motions) == motions.shape[1]


class _System:
    """The equations of some of the elements."""

    def __init__(self, body: Body, kept: Array, patterns: Array) -> None:
        self.kept, self.rows = kept, np.flatnonzero(kept)
        elements, used = body.grid.elements[kept], np.zeros(len(body.fixed), dtype=bool)
        used[elements] = True
        nodes, elements = np.flatnonzero(used), (np.cumsum(used) - 1)[elements]
        order, ends, parents = dissect(body.grid.lattice[nodes])
        free = ~body.fixed[nodes[order]]
        self.count = int(free.sum())
        numbers = np.empty(free.shape, dtype=int)
        numbers[order] = np.where(free, np.cumsum(free).reshape(free.shape) - 1, self.count)
        self.freedoms = np.ascontiguousarray(numbers[elements].reshape(len(elements), -1).T)
        pivots = np.append(0, np.cumsum(free.sum(axis=1))[ends - 1])
        self.solver = body.solver(self.freedoms.T, body.element.stiffness, pivots, parents)
        self.loads = patterns[:, nodes[order]][:, free]

    def at_corners(self, displacements: Array) -> Array:
        return np.take(np.column_stack([displacements, np.zeros(len(displacements))]), self.freedoms, axis=1)

    def assemble(self, corner_loads: Array) -> Array:
        places = self.freedoms.ravel()
        return np.array([np.bincount(places, part.ravel(), self.count + 1)[:-1] for part in corner_loads])


@dataclass(frozen=True)
class Response:
    """Of stress over its limit: the p-norm over elements and cases, its gradient, and each element's largest.

    A body is not `intact` if void carries the loads, and then its stresses mean nothing.
    """

    norm: float
    gradient: Array
    usage: Array
    intact: bool


class Analysis:
    """A body under load `patterns` (r, nodes, d). Void is left out of the solve, unless `whole` is set."""

    def __init__(self, body: Body, patterns: Array, whole: bool = False) -> None:
        self.body, self.patterns = body, patterns
        self._always = np.any(patterns, axis=(0, 2))[body.grid.elements].any(axis=1) | whole
        self._system: _System | None = None

    def stresses(self, density: Array) -> Array:
        """The stress vectors (r, s, elements) of the patterns."""
        system = self._system_for(density)
        materials, kept = self.body.materials, density[system.rows]
        moved = system.at_corners(system.solver.factor(materials.stiffness(kept)[0])(system.loads))
        stresses = np.zeros((len(moved), len(self.body.element.mises), len(density)))
        stresses[..., system.rows] = self.body.element.mises @ moved * materials.stress_modulus(kept)[0]
        return stresses

    def usages(self, density: Array) -> Array:
        """The same over each element's limit."""
        return self.stresses(density) / self.body.materials.limit(density)[0]

    def respond(self, density: Array, cases: Cases, power: float) -> Response:
        """One factorisation serves the patterns and their adjoints."""
        system, element = self._system_for(density), self.body.element
        moduli, stiffening = self.body.materials.stiffness(density[system.rows])
        scale, rise = self.body.materials.usage(density[system.rows])
        solve = system.solver.factor(moduli)
        moved = system.at_corners(displacements := solve(system.loads))
        strains = element.mises @ moved
        weights = cases(strains * scale)
        combined = np.einsum("kre,rse->kse", weights, strains)
        lengths = np.sqrt(np.einsum("kse,kse->ke", combined, combined)) + 1e-100
        ratios = lengths * scale
        raised = np.maximum(ratios / ratios.max(), 1e-4) ** (power - 1)
        total = np.sum(raised * ratios) / ratios.max()
        by_ratio = raised * total ** (1 / power - 1)

        by_strain = np.einsum("kre,kse->rse", weights, combined * (by_ratio * scale / lengths)[:, None])
        adjoint = system.at_corners(solve(system.assemble(element.mises.T @ by_strain)))
        forces = element.stiffness @ moved
        work = np.einsum("rie,rie->e", adjoint, forces)
        energy = np.einsum("rie,rie->e", moved, forces) * moduli
        material = density[system.rows] > _NEGLIGIBLE * self.body.materials.densities[0]
        intact = bool(energy @ material > np.sum(displacements * system.loads) / 2)
        gradient, usage = np.zeros((2, len(density)))
        gradient[system.rows] = np.sum(by_ratio * lengths, axis=0) * rise - work * stiffening
        usage[system.rows] = ratios.max(axis=0)
        return Response(float(ratios.max() * total ** (1 / power)), gradient, usage, intact)

    def _system_for(self, density: Array) -> _System:
        least, system = _NEGLIGIBLE * self.body.materials.densities[0], self._system
        needed, wanted = (self._always | (density > share * least) for share in (1, 0.1))
        if system is None or np.any(needed & ~system.kept) or wanted.sum() < _REPREPARE * len(system.rows):
            system = self._system = _System(self.body, wanted, self.patterns)
        return system

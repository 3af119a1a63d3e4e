"""Multifrontal Cholesky, K = UᵀU, over a tree of blocks of freedoms (Duff and Reid, 1983).

A block's front is the dense matrix of its own freedoms, the pivots, and of the later ones that they reach, the rim.
Eliminating the pivots leaves an update of the rim, which waits on a stack for the parent's front.
`[x][:0]` is an empty list from which Numba can tell the type of its entries.
"""

from typing import NamedTuple

import numpy as np

from betaflow.arrays import Array
from betaflow.compiled import compiled


class Fronts(NamedTuple):
    """Block b has the freedoms from `pivots[b]` to `pivots[b + 1]`. The other `…_starts` part their arrays alike."""

    pivots: Array
    parents: Array
    freedoms: Array
    element_starts: Array
    elements: Array
    rim_starts: Array
    rims: Array
    factor_starts: Array


def plan_fronts(freedoms: Array, pivots: Array, parents: Array) -> Fronts:
    """An element joins the front of its first freedom. The number `pivots[-1]` marks a fixed one."""
    freedoms = np.ascontiguousarray(freedoms)
    owners = np.searchsorted(pivots, freedoms.min(axis=1), side="right") - 1
    elements = np.argsort(owners, kind="stable")
    element_starts = np.searchsorted(owners[elements], np.arange(len(pivots)))
    rim_starts, rims = _rims(freedoms, pivots, parents, element_starts, elements)
    sizes = np.diff(pivots)
    factor_starts = np.append(0, np.cumsum(sizes * (sizes + np.diff(rim_starts))))
    return Fronts(pivots, parents, freedoms, element_starts, elements, rim_starts, rims, factor_starts)


@compiled
def _rims(
    freedoms: Array, pivots: Array, parents: Array, element_starts: Array, elements: Array
) -> tuple[Array, Array]:
    """Each block's rim, in rising order: what its elements and its children reach of its ancestors' pivots."""
    reached, starts, rims = np.zeros(pivots[-1] + 1, np.int64), np.zeros(len(pivots), np.int64), [0][:0]
    waiting = [0][:0]
    for block in range(len(parents)):
        for element in elements[element_starts[block] : element_starts[block + 1]]:
            for freedom in freedoms[element]:
                reached[freedom] = block + 1
        while waiting and parents[waiting[-1]] == block:
            child = waiting.pop()
            for i in range(starts[child], starts[child + 1]):
                reached[rims[i]] = block + 1
        ancestor = parents[block]
        while ancestor >= 0:
            for freedom in range(pivots[ancestor], pivots[ancestor + 1]):
                if reached[freedom] == block + 1:
                    rims.append(freedom)
            ancestor = parents[ancestor]
        starts[block + 1] = len(rims)
        waiting.append(block)
    return starts, np.array(rims)


@compiled
def factorise(fronts: Fronts, stiffness: Array, moduli: Array, grounding: float) -> Array:
    """Each block's rows of U, at its pivots and then at its rim. They hold NaN if K is not positive definite."""
    factor, count = np.empty(fronts.factor_starts[-1]), fronts.pivots[-1]
    places = np.empty(count + 1, np.int64)
    stack = [(0, np.empty((0, 0)))][:0]
    for block in range(len(fronts.parents)):
        first, size, rim = _block(fronts, block)
        for i in range(size):
            places[first + i] = i
        for i in range(len(rim)):
            places[rim[i]] = size + i
        front = np.zeros((size + len(rim), size + len(rim)))
        for element in fronts.elements[fronts.element_starts[block] : fronts.element_starts[block + 1]]:
            own = fronts.freedoms[element]
            for i in range(len(own)):
                for j in range(len(own)):
                    if own[i] <= own[j] < count:
                        front[places[own[i]], places[own[j]]] += moduli[element] * stiffness[i, j]
        while stack and fronts.parents[stack[-1][0]] == block:
            child, update = stack.pop()
            _extend(front, update, places, _block(fronts, child)[2])

        _eliminate(front, size, grounding)
        inner, outer = _rows(fronts, factor, block)
        for i in range(size):
            _copy(front[i, :size], inner[i])
            _copy(front[i, size:], outer[i])
        update = np.dot(outer.T, outer)
        for i in range(len(rim)):
            source, target = front[size + i, size + i :], update[i, i:]
            for j in range(len(target)):
                target[j] = source[j] - target[j]
        stack.append((block, update))
    return factor


@compiled
def substitute(fronts: Fronts, factor: Array, x: Array) -> None:
    """Replace the loads x by their displacements: forward through Uᵀ, and back through U."""
    gathered = np.empty(len(x))
    for block in range(len(fronts.parents)):
        (first, size, rim), (inner, outer) = _block(fronts, block), _rows(fronts, factor, block)
        own, pushed = x[first : first + size], gathered[: len(rim)]
        pushed[:] = 0
        for i in range(size):
            own[i] /= inner[i, i]
            _subtract(own[i + 1 :], own[i], inner[i, i + 1 :])
            _subtract(pushed, own[i], outer[i])
        for i in range(len(rim)):
            x[rim[i]] += pushed[i]
    for block in range(len(fronts.parents) - 1, -1, -1):
        (first, size, rim), (inner, outer) = _block(fronts, block), _rows(fronts, factor, block)
        for i in range(len(rim)):
            gathered[i] = x[rim[i]]
        own, pulled = x[first : first + size], np.dot(outer, gathered[: len(rim)])
        for i in range(size - 1, -1, -1):
            rest = own[i] - pulled[i]
            for j in range(i + 1, size):
                rest -= inner[i, j] * own[j]
            own[i] = rest / inner[i, i]


@compiled
def _block(fronts: Fronts, block: int) -> tuple[int, int, Array]:
    """Its first pivot, their number, and its rim."""
    first, last = fronts.pivots[block], fronts.pivots[block + 1]
    return first, last - first, fronts.rims[fronts.rim_starts[block] : fronts.rim_starts[block + 1]]


@compiled
def _rows(fronts: Fronts, factor: Array, block: int) -> tuple[Array, Array]:
    _, size, rim = _block(fronts, block)
    rows = factor[fronts.factor_starts[block] : fronts.factor_starts[block + 1]]
    return rows[: size**2].reshape(size, size), rows[size**2 :].reshape(size, len(rim))


@compiled
def _extend(front: Array, update: Array, places: Array, rim: Array) -> None:
    """Add the upper triangle of a child's update."""
    targets = np.empty(len(rim), np.uint64)
    for i in range(len(rim)):
        targets[i] = places[rim[i]]
    for i in range(len(rim)):
        row, columns, values = front[targets[i]], targets[i:], update[i, i:]
        for j in range(len(values)):
            row[columns[j]] += values[j]


@compiled
def _eliminate(front: Array, size: int, grounding: float) -> None:
    """Turn the first rows into those of U. Taking four earlier rows at a time saves passes over each."""
    for i in range(size):
        row = front[i, i:]
        for k in range(0, i - 3, 4):
            a, b, c, d = front[k, i:], front[k + 1, i:], front[k + 2, i:], front[k + 3, i:]
            p, q, r, s = a[0], b[0], c[0], d[0]
            for j in range(len(row)):
                row[j] -= (p * a[j] + q * b[j]) + (r * c[j] + s * d[j])
        for k in range(i - i % 4, i):
            _subtract(row, front[k, i], front[k, i:])
        row[0] += grounding
        scale = 1 / np.sqrt(row[0])
        for j in range(len(row)):
            row[j] *= scale


@compiled
def _subtract(target: Array, times: float, source: Array) -> None:
    for j in range(len(target)):
        target[j] -= times * source[j]


@compiled
def _copy(source: Array, target: Array) -> None:
    for j in range(len(target)):
        target[j] = source[j]

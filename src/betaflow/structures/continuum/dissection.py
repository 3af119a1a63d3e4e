"""George's nested dissection of a grid's nodes: an order of elimination that keeps Cholesky's factor sparse."""

import numpy as np

from betaflow.arrays import Array
from betaflow.compiled import compiled

_LEAF = 12  # nodes that are not worth cutting


@compiled
def dissect(lattice: Array) -> tuple[Array, Array, Array]:
    """The nodes in order, where each block of them ends, and each block's parent (−1 for the last).

    A plane of nodes parts the others in two. They come first, each cut in the same way, and the plane is their parent.
    """
    count = len(lattice)
    order, spare = np.arange(count), np.empty(count, np.int64)
    ends, parents = np.empty(2 * count + 1, np.int64), np.empty(2 * count + 1, np.int64)
    pending, block = [(0, count, -1)], len(ends)
    while pending:
        first, last, parent = pending.pop()
        block -= 1
        ends[block], parents[block] = last, parent
        axis, place = _sparsest_cut(lattice, order[first:last]) if last - first > _LEAF else (-1, 0)
        if axis < 0:
            continue
        filled = first
        for side in (-1, 1, 0):
            start = filled
            for node in order[first:last]:
                if np.sign(lattice[node, axis] - place) == side:
                    spare[filled], filled = node, filled + 1
            if side:
                pending.append((start, filled, block))
        for i in range(first, last):
            order[i] = spare[i]
    for i in range(block, len(ends) - 1):
        parents[i] -= block
    return order, ends[block:], parents[block:]


@compiled
def _sparsest_cut(lattice: Array, nodes: Array) -> tuple[int, int]:
    """The axis and place of the plane with the fewest nodes against those on its two sides, or axis −1."""
    best, least = (-1, 0), np.inf
    for axis in range(lattice.shape[1]):
        low = high = lattice[nodes[0], axis]
        for node in nodes:
            low, high = min(low, lattice[node, axis]), max(high, lattice[node, axis])
        counts = np.zeros(high - low + 1, np.int64)
        for node in nodes:
            counts[lattice[node, axis] - low] += 1
        before = counts[0]
        for step in range(1, high - low):
            cost = (counts[step] + 0.5) / before / (len(nodes) - before - counts[step])
            if cost < least:
                best, least = (axis, low + step), cost
            before += counts[step]
    return best

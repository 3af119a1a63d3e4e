"""Mend a layout of whole materials, a few elements at a time, until its stresses are within their limit."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from betaflow.arrays import Array

# Maps each element's material, 0 for void, to its stress over its limit; or to None if the layout cannot stand.
Usage = Callable[[Array], Array | None]

_AIM = 0.985  # stresses above this count against a layout, so that a change does not just move the peak
_GAIN = 0.98  # the most of the excess that a kept change may leave
# How far from the hottest element to look, and how many cells in a line to change together.
_EFFORTS = ((1.5, 1), (2.9, 1), (2.3, 2), (2.3, 3), (2.3, 5), (4.5, 1))


def _excess(usage: Array | None) -> float:
    return np.inf if usage is None else float(np.sum(np.maximum(usage - _AIM, 0) ** 2))


def _lines(tree: KDTree, hottest: int, reach: float, length: int) -> set[tuple[int, ...]]:
    cells, lines = tree.data, set()
    for first in tree.query_ball_point(cells[hottest], reach):
        for axis in np.eye(cells.shape[1]):
            gaps, found = tree.query(cells[first] + np.outer(np.arange(length) - length // 2, axis))
            lines.add(tuple(found[gaps == 0]))
    return lines


def repair(
    materials: Array, count: int, cells: Array, locked: Array, usage_of: Usage, trials: int
) -> tuple[Array, bool]:
    """The layout, and whether no usage exceeds 1. `count` materials may fill the `cells`, but for the `locked`.

    A step tries elements near the hottest as the next stiffer material and as the next softer, which may be void.
    It keeps the best change, and then every other that still helps. Where none helps, it tries larger ones.
    """

    def changed(line: tuple[int, ...], step: int) -> Array:
        layout, free = materials.copy(), [i for i in line if not locked[i]]
        layout[free] = np.clip(layout[free] + step, 0, count)
        return layout

    tree, usage, effort = KDTree(cells), usage_of(materials), 0
    while usage is not None and usage.max() > 1 and trials > 0 and effort < len(_EFFORTS):
        lines, before = sorted(_lines(tree, int(usage.argmax()), *_EFFORTS[effort])), _excess(usage)
        changes = [
            (line, step) for line in lines for step in (1, -1) if np.any(changed(line, step) != materials)
        ]
        scores = [_excess(usage_of(changed(*change))) for change in changes]
        helpful = [changes[k] for k in np.argsort(scores) if scores[k] < _GAIN * before]
        for change in helpful:
            if _excess(tried := usage_of(layout := changed(*change))) < _GAIN * _excess(usage):
                materials, usage = layout, tried
        trials, effort = trials - len(changes) - len(helpful), 0 if helpful else effort + 1
    return materials, usage is not None and bool(usage.max() <= 1)

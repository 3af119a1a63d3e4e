"""Mend a layout of whole materials, one element at a time, until its stresses are within their limit."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from betaflow.arrays import Array

# Maps each element's material, 0 for void, to its stress over its limit; or to None if the layout cannot stand.
Usage = Callable[[Array], Array | None]

_AIM = 0.97  # stresses above this count against a layout, so that a change does not just move the peak
_HOT_SPOTS = 3


def _excess(usage: Array | None) -> float:
    return np.inf if usage is None else float(np.sum(np.maximum(usage - _AIM, 0) ** 2))


def repair(materials: Array, count: int, cells: Array, locked: Array, usage_of: Usage, trials: int) -> tuple[Array, bool]:
    """The layout, and whether no usage exceeds 1. `count` materials may fill the `cells`, but for the `locked`.

    A step tries each element near the hottest as the next stiffer material and as the next softer, which may be
    void. It keeps the best change, and then every other that still helps.
    """
    tree, usage = KDTree(cells), usage_of(materials)
    reach, spot = 1.5, 0
    while usage is not None and usage.max() > 1 and trials > 0 and spot < _HOT_SPOTS:
        near = [i for i in tree.query_ball_point(cells[np.argsort(-usage)[spot]], reach, return_sorted=True) if not locked[i]]
        changes = [(i, to) for i in near for to in (materials[i] + 1, materials[i] - 1) if 0 <= to <= count]
        before, indices = _excess(usage), np.arange(len(cells))
        scores = [_excess(usage_of(np.where(indices == i, to, materials))) for i, to in changes]
        helpful = [changes[k] for k in np.argsort(scores) if scores[k] < before]
        for i, to in helpful:
            if _excess(tried := usage_of(changed := np.where(indices == i, to, materials))) < 0.99 * _excess(usage):
                materials, usage = changed, tried
        trials -= len(changes) + len(helpful) + 1
        if _excess(usage) < before:
            reach, spot = 1.5, 0
        else:
            reach, spot = (2.9, spot) if reach < 2 else (1.5, spot + 1)
    return materials, usage is not None and bool(usage.max() <= 1)

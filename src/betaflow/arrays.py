"""What the numerical packages share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float

# Maps points, with the variables along the last axis, to one value a point: (..., n) -> (...).
Function = Callable[[Array], Array]


def distinct(points: Array, gap: float, count: int) -> Array:
    """The rows of the first few points that are each more than `gap` from those before."""
    rows, left = np.empty(0, dtype=int), np.arange(len(points))
    while len(left) and len(rows) < count:
        rows = np.append(rows, left[0])
        left = left[np.linalg.norm(points[left] - points[left[0]], axis=1) > gap]
    return rows

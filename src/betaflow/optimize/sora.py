"""Sequential optimisation and reliability assessment: design for some points, then look for worse ones."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from betaflow.arrays import Array

Design = TypeVar("Design")


def sora(
    first: Design,
    assess: Callable[[Design], tuple[Array, float]],
    optimise: Callable[[Array, Design, float], Design],
    *,
    cycles: int,
    tolerance: float,
    keep: bool,
) -> tuple[Design, bool]:
    """The last design, and whether it is within `tolerance` of its limit at every point that `assess` finds.

    `assess` gives the points (k, n) to design for next, and the worst excess over the limit there. `optimise` takes
    the points, the design before and that excess. Without `keep` earlier points are forgotten, and the loop may cycle.
    """
    design, (points, excess) = first, assess(first)
    for _ in range(cycles):
        design = optimise(points, design, excess)
        found, excess = assess(design)
        if excess <= tolerance:
            return design, True
        points = np.vstack([points, found]) if keep else found
    return design, False

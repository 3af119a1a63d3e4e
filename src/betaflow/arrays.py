"""Types that the numerical packages share."""

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float

# Maps points, with the variables along the last axis, to one value a point: (..., n) -> (...).
Function = Callable[[Array], Array]

"""Equal squares or cubes that fill a domain of boxes and discs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import Self

import numpy as np
from scipy import ndimage

from betaflow.arrays import Array
from betaflow.structures.continuum.elements import corners

_SLACK = 1e-9


@dataclass(frozen=True)
class Box:
    lower: Array
    upper: Array

    def holds(self, points: Array) -> Array:
        return np.asarray(np.all((points >= self.lower - _SLACK) & (points <= self.upper + _SLACK), axis=-1))


@dataclass(frozen=True)
class Disc:
    """In a solid it is a cylinder along z."""

    centre: Array
    radius: float

    def holds(self, points: Array) -> Array:
        return np.linalg.norm(points[..., :2] - self.centre, axis=-1) <= self.radius + _SLACK


Shape = Box | Disc


def within(shapes: Sequence[Shape], points: Array) -> Array:
    return np.logical_or.reduce([np.zeros(points.shape[:-1], dtype=bool), *(s.holds(points) for s in shapes)])


@dataclass(frozen=True)
class Grid:
    """The cells of `mask` are the elements, in its own order. `origin` is its lowest corner."""

    mask: Array
    size: float
    origin: Array

    @classmethod
    def filling(cls, bounds: Box, size: float, shapes: Sequence[Shape], holes: Sequence[Shape] = ()) -> Self:
        """The cells whose centroid lies in a shape and in no hole."""
        counts = np.maximum(np.ceil((bounds.upper - bounds.lower) / size - _SLACK), 1).astype(int)
        centres = bounds.lower + size * (np.moveaxis(np.indices(tuple(counts)), 0, -1) + 0.5)
        return cls(within(shapes, centres) & ~within(holes, centres), size, bounds.lower)

    @property
    def dimension(self) -> int:
        return self.mask.ndim

    @cached_property
    def cells(self) -> Array:
        return np.argwhere(self.mask)

    @property
    def centroids(self) -> Array:
        return self.origin + self.size * (self.cells + 0.5)

    @cached_property
    def _numbering(self) -> tuple[Array, Array]:
        shape = tuple(np.add(self.mask.shape, 1))
        places = np.ravel_multi_index(
            tuple(np.moveaxis(self.cells[:, None] + corners(self.dimension), -1, 0)), shape
        )
        used, elements = np.unique(places, return_inverse=True)
        return np.column_stack(np.unravel_index(used, shape)), elements.reshape(places.shape)

    @property
    def lattice(self) -> Array:
        """Each node's place, in whole cells."""
        return self._numbering[0]

    @property
    def nodes(self) -> Array:
        return self.origin + self.size * self.lattice

    @property
    def elements(self) -> Array:
        """The nodes of each."""
        return self._numbering[1]

    def image(self, values: Array, outside: float = 0) -> Array:
        """The elements' values in the shape of the mask."""
        image = np.full(self.mask.shape, outside, dtype=np.result_type(values, outside))
        image[self.mask] = values
        return image

    def bodies(self, present: Array) -> Array:
        """A label from 1 for each set of present elements that are joined by whole sides, and 0 for the others."""
        return ndimage.label(self.image(present))[0][self.mask]

    def bridges(self, present: Array) -> Array:
        """The elements to add so that none meets another by a corner alone, as far as the domain allows."""
        image, before = self.image(present).astype(bool), -1
        while image.sum() > before:
            before = image.sum()
            for pair, flip in product(combinations(range(self.dimension), 2), (1, -1)):
                cells, mask = (np.moveaxis(array, pair, (0, 1))[::flip] for array in (image, self.mask))
                hinge = cells[:-1, :-1] & cells[1:, 1:] & ~cells[1:, :-1] & ~cells[:-1, 1:]
                cells[1:, :-1] |= hinge & mask[1:, :-1]
                cells[:-1, 1:] |= hinge & ~mask[1:, :-1] & mask[:-1, 1:]
        return image[self.mask] & ~present

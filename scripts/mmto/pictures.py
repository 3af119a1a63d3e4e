"""Elements as images. A solid is seen along z, with each column's largest value."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap

from betaflow.arrays import Array
from betaflow.pipeline import style

COLOURS = ("#F1F1F1", style.SKY, style.ORANGE, "#1A1A1A", style.GREEN, style.PURPLE, style.BLUE, style.RED)


def colour_of(material: int) -> str:
    return COLOURS[1 + (material - 1) % (len(COLOURS) - 1)] if material else COLOURS[0]


class Canvas:
    """For the elements of one problem, whose materials have these densities."""

    def __init__(self, elements: pd.DataFrame, size: float, densities: Array) -> None:
        self.rows, self.columns = ((elements[axis] // size).astype(int).to_numpy() for axis in "yx")
        self.shape = self.rows.max() + 1, self.columns.max() + 1
        self.extent = (0, size * self.shape[1], 0, size * self.shape[0])
        self.levels = np.append(0, densities)
        self.palette = LinearSegmentedColormap.from_list(
            "", [(level, colour_of(i)) for i, level in enumerate(self.levels)]
        )

    @property
    def aspect(self) -> float:
        return float(np.clip(self.shape[0] / self.shape[1], 0.3, 1.7))

    def image(self, values: Any) -> Array:
        image = np.full(self.shape, np.nan)
        np.fmax.at(image, (self.rows, self.columns), np.asarray(values, dtype=float))
        return image

    def show(
        self, ax: Any, values: Any, highest: float = 1.0, palette: Any = None, axes: bool = False
    ) -> Any:
        """Densities by default."""
        ax.grid(False)
        if axes:
            ax.set(xlabel="$x$ (mm)", ylabel="$y$ (mm)")
        else:
            ax.set_axis_off()
        options = {
            "origin": "lower",
            "extent": self.extent,
            "interpolation": "nearest",
            "vmin": 0,
            "vmax": highest,
        }
        return ax.imshow(self.image(values), palette or self.palette, **options)

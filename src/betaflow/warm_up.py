"""`python -m betaflow.warm_up`: compile the Numba loops now, by solving tiny problems, so that no job has to."""

import numpy as np

from betaflow.fields.arma import Arma, conditional_log_likelihood
from betaflow.structures.arch.model import Arches, Profile
from betaflow.structures.arch.shallow import buckling_modes, load_factor
from betaflow.structures.continuum.body import Analysis, Body
from betaflow.structures.continuum.elements import element
from betaflow.structures.continuum.grid import Box, Grid
from betaflow.structures.continuum.materials import Materials
from betaflow.structures.continuum.solvers import Frontal


def main() -> None:
    uniform = Profile(np.array([0.0, 1.0]), np.ones((2, 2)))
    load_factor(buckling_modes(Arches(uniform, 100.0, 3.0, 1.0)), uniform)

    conditional_log_likelihood(Arma.from_rows(np.full((2, 3), 0.5), 1), np.arange(4.0))

    box, one = Box(np.zeros(2), np.full(2, 2.0)), np.ones(1)
    grid = Grid.filling(box, 1.0, [box])
    fixed = np.outer(grid.nodes[:, 0] == 0, [True, True])
    body = Body(grid, element(2, 1.0, 0.3), Materials(one, one, one), fixed, Frontal)
    Analysis(body, np.ones((1, *fixed.shape))).stresses(np.ones(len(grid.cells)))


if __name__ == "__main__":
    main()

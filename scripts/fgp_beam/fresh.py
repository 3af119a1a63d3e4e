"""Both surrogates against the solver, on designs that neither has seen, and along the porosity."""

import numpy as np
import pandas as pd

from betaflow.pipeline.step import Step
from betaflow.structures.fgp_beam.buckling import critical_load

from .designs import beams_of, sound
from .paper_surrogate import PaperSurrogate
from .trusted_surrogate import DIMENSIONS, TrustedSurrogate, designs_at

STAIRCASE_POINTS = 311


def main(step: Step) -> None:
    settings, grid = step.settings, sound(step.read("grid"))
    paper, trusted = PaperSurrogate.of(step.read("surrogate")), TrustedSurrogate.of(step.read("trusted"))

    def compared(designs: pd.DataFrame) -> pd.DataFrame:
        beams = beams_of(designs, settings.materials)
        porosity = beams.porosity[None]
        loads = {"trees": paper(designs, porosity)[0], "trusted": trusted(beams, porosity)[0]}
        return sound(designs.assign(n_cr=critical_load(beams).load, **loads))

    unit = step.rng().random((settings.fresh_designs, DIMENSIONS))
    step.write("fresh", compared(designs_at(unit, grid, grid["porosity"].max())))

    # The design of median load in each pattern's first domain.
    solid = grid[grid["porosity"] == grid["porosity"].min()]
    domains = solid[solid["domain"].isin(solid.groupby("pattern")["domain"].first())]
    typical = pd.concat(
        rows.sort_values("n_cr").iloc[[len(rows) // 2]] for _, rows in domains.groupby("pattern")
    )
    porosity = pd.DataFrame({"porosity": np.linspace(0, settings.scatter.porosity_limit, STAIRCASE_POINTS)})
    step.write(
        "staircase", compared(typical.drop(columns=["porosity", "reason"]).merge(porosity, how="cross"))
    )

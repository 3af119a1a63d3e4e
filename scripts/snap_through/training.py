"""The paper's training points, solved by finite elements."""

import numpy as np
import pandas as pd

from betaflow.pipeline.step import Step
from betaflow.structures.arch.continuation import trace_path

from .model import Model


def main(step: Step) -> None:
    model, training = Model.of_record(step), step.settings.training
    x = model.box(training.points, training.reach, step.rng())
    arches, factors = model.arches(x), model.elements(x)
    if unsolved := int(np.isnan(factors).sum()):
        step.warn(f"{unsolved} points did not converge, and are left out of the training")
    table = pd.DataFrame(x, columns=model.names).assign(
        compliance=arches.flexibility * model.arch.spring_scale,
        modulus=arches.modulus,
        load_factor=factors,
        deflection=trace_path(arches, model.loads(x), until=1.0).deflection_at(1.0),
    )
    step.write("training", table, {"modulus": "psi", "deflection": "in"})

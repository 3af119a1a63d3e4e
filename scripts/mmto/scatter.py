"""The uncertain loads as sizes = centre + M z, with z = (ξ, u): the bounded variables, then the normal ones."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from betaflow.arrays import Array
from betaflow.errors import InputError
from betaflow.pipeline.cases import Number, read_cases
from betaflow.pipeline.step import Step
from betaflow.reliability.ellipsoid import Ellipsoid
from betaflow.reliability.joint import correlation_matrix


@dataclass(frozen=True)
class Scatter:
    """`rows` (1 + n, loads) hold the centre and the columns of M, in N."""

    rows: Array
    names: list[str]
    bounded: int

    @classmethod
    def of(cls, table: pd.DataFrame) -> Self:
        names = [name for name in table if name.startswith(("xi_", "u_"))]
        return cls(table[["centre", *names]].to_numpy().T, names, sum(name.startswith("xi_") for name in names))

    def sizes(self, z: Array) -> Array:
        return self.rows[0] + z @ self.rows[1:]


def main(step: Step) -> None:
    name, entry = step.wildcards["problem"], step.settings.problem
    loads = pd.DataFrame.from_dict(entry.loads, orient="index").sort_index()
    loads["centre"] = [float(np.linalg.norm(force)) for force in loads["force"]]
    bounded, normal = (loads[loads[key].notna()] for key in ("radius", "cov"))
    try:
        if step.inputs["samples"]:
            key, columns = f"samples: {step.input('samples')}", {load: Number(unit="N") for load in bounded.index}
            ellipsoid = Ellipsoid.enclosing(read_cases(step.input("samples"), columns, step.say)[list(columns)].to_numpy())
        else:
            key, centre = "correlations", bounded["centre"].to_numpy()
            correlation = correlation_matrix(list(bounded.index), entry.correlations)
            ellipsoid = Ellipsoid.of_radii(centre, centre * bounded["radius"].to_numpy(dtype=float), correlation)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"mmto.problems.{name}.{key}: {error}") from None
    axes = pd.DataFrame(ellipsoid.axes, bounded.index, [f"xi_{load}" for load in bounded.index])
    deviations = np.diag((normal["cov"] * normal["centre"]).to_numpy(dtype=float))
    table = loads[["centre"]].join([axes, pd.DataFrame(deviations, normal.index, [f"u_{load}" for load in normal.index])])
    table.loc[bounded.index, "centre"] = ellipsoid.centre
    step.write("scatter", table.fillna(0.0).reset_index(names="load"), dict.fromkeys(table.columns, "N"))

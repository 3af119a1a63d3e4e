"""The study's headline numbers, and all its designs in one table."""

from typing import Any

import numpy as np
import pandas as pd

from betaflow.pipeline.findings import findings_table
from betaflow.pipeline.step import Step
from betaflow.pipeline.storage import read_result
from betaflow.surrogates.hermite import HermiteSurface

ACCURATE = 0.02  # relative error of an index, and absolute error of g
SHOWN = ("l_bracket_deterministic", "l_bracket_beta3", "l_bracket_hybrid", "l_bracket_buildable")
QUANTITIES = ("mass", "peak_stress", "surface", "joint", "hybrid")


def printed_surfaces(step: Step) -> dict[str, Any]:
    """The lowest g of the paper's own last surfaces on their target spheres."""
    directions = step.rng().standard_normal((200_000, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    lowest = {
        f"printed_g_{name}": HermiteSurface(np.array(surface.coefficients))(surface.beta * directions).min()
        for name, surface in step.settings.printed_surfaces.items()
    }
    return {**lowest, "printed_surfaces_safe": min(lowest.values()) > -ACCURATE}


def conclusions(designs: pd.DataFrame, cycles: pd.DataFrame) -> dict[str, Any]:
    """Section 9."""
    targeted = designs[designs["run"].str.startswith("beta")]
    ladder = pd.concat([designs[designs["run"] == "deterministic"], targeted.sort_values("target")])
    ladder["stiffer"] = [sum(shares[2:]) for shares in ladder["shares"]]
    steps = ladder.groupby("problem")[["mass", "joint", "stiffer"]].diff().dropna()
    printed, error = designs[designs["run"] == "printed"], (targeted["surface"] / targeted["joint"] - 1).abs()
    missed = cycles["true_g"] - cycles["worst_g"]
    return {
        "heavier_and_safer": bool((steps[["mass", "joint"]] > 0).all(axis=None)),
        "mass_rises": bool((steps["mass"] >= 0).all()),
        "stiffer_materials": bool((steps["stiffer"] > 0).all()),
        "stiffer_steps": (steps["stiffer"] > 0).sum(),
        "steps": len(steps),
        "printed_converges": printed["converged"].all() if len(printed) else np.nan,
        "printed_index": printed["joint"].min(),
        "surface_accurate": bool((error <= ACCURATE).all() and (missed <= ACCURATE).all()),
        "surface_worst_error": error.max(),
        "missed_mpps": (missed > ACCURATE).sum(),
        "mpps": len(missed),
        "mpps_inside": bool((cycles["xi_norm"] <= 1).all()),
        "largest_xi": cycles["xi_norm"].max(),
    }


def main(step: Step) -> None:
    designs, tables = step.read("reliability"), [read_result(path) for path in step.inputs["cycles"]]
    columns = ["problem", "run", "true_g", "worst_g", "xi_norm", "mpp", "variables"]
    cycles = pd.concat(tables) if tables else pd.DataFrame(columns=columns)
    findings: dict[str, Any] = {f"{key}_{quantity}": np.nan for key in SHOWN for quantity in QUANTITIES}
    for row in designs.assign(mass=100 * designs["mass"]).to_dict("records"):
        findings |= {
            f"{row['problem']}_{row['run']}_{name}": row[name] if row["converged"] else np.nan
            for name in QUANTITIES
        }
    for last in cycles.groupby(["problem", "run"]).tail(1).itertuples():
        findings |= {
            f"{last.problem}_{last.run}_{name}": abs(z)
            for name, z in zip(last.variables, last.mpp, strict=True)
        }
    findings["unconverged"] = (~designs["converged"] & (designs["run"] != "printed")).sum()
    if not (verdicts := conclusions(designs, cycles))["mass_rises"]:
        step.warn("a higher target gave a lighter design, so the heavier one is a poor local minimum")
    step.write("designs", designs, {"peak_stress": "MPa"})
    step.write("findings", findings_table({**findings, **verdicts, **printed_surfaces(step)}))

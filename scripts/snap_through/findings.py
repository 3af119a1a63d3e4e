"""The study's headline numbers, and all its curves in one table."""

import numpy as np

from betaflow.pipeline.findings import findings_table
from betaflow.pipeline.step import Step
from betaflow.surrogates.gaussian_process import quadratic

from .histories import UNITS
from .model import thickness_field

PAPER_MINUTES_A_SOLVE = 2
MINUTES_A_MONTH = 60 * 24 * 365.25 / 12
SMOOTH = 0.95  # a response of which a quadratic explains this share is not irregular


def share_with_error(flags: np.ndarray) -> tuple[float, float]:
    return 100 * flags.mean(), 100 * flags.std() / np.sqrt(len(flags))


def main(step: Step) -> None:
    curves, labelled, bias = step.read("curves"), step.read("labelled"), step.read("theory_bias")
    step.write("curves", curves, UNITS)
    last = curves.groupby("method").tail(1).set_index("method")
    pf, error = last["pf"], last["error"]

    snapping = labelled[np.isfinite(labelled["load_factor"])]
    logs, basis = np.log(snapping["load_factor"]), quadratic(snapping.filter(regex="^(u_|xi_)").to_numpy())
    explained = 1 - np.var(logs - basis @ np.linalg.lstsq(basis, logs)[0]) / np.var(logs)
    svm = share_with_error(((labelled["score"] > 0) != labelled["failed"]).to_numpy())
    kriging = share_with_error(((labelled["kriged"] <= 1) != labelled["threshold"]).to_numpy())

    records = step.read("record_length").groupby("instants")["pf"]
    lower, upper = records.quantile(0.05), records.quantile(0.95)
    best, bootstrap = last.loc["adaptive_elements"], last.loc["svm_bootstrap"]
    months = PAPER_MINUTES_A_SOLVE * step.settings.histories / MINUTES_A_MONTH
    instants = len(curves[curves["method"] == "direct"])
    loops = abs(pf["svm_single_loop"] - pf["svm_double_loop"])
    findings = {
        **{method: (pf[method], error[method]) for method in last.index},
        "horizon": last["time"].max(),
        "field_share": 100 * thickness_field(step.settings.arch).shares.sum(),
        "features": step.read("singular_values")["kept"].sum(),
        "unconverged_chains": (~step.read("calibration").groupby("weight")["converged"].all()).sum(),
        "quadratic_share": explained,
        "irregular": explained < SMOOTH,
        "misclassified": svm,
        "kriging_misclassified": kriging,
        "kriging_error": 100 * np.median(np.abs(snapping["kriged"] / snapping["load_factor"] - 1)),
        "kriging_fails": kriging[0] > svm[0],
        "kmeans_agreement": (labelled["kmeans"] == labelled["threshold"]).mean(),
        "kmeans_serves": (labelled["kmeans"] != labelled["threshold"]).mean() <= svm[0] / 100,
        "loops_agree": loops <= 3 * np.hypot(error["svm_single_loop"], error["svm_double_loop"]),
        "bootstrap_higher": pf["svm_bootstrap"] > pf["svm_single_loop"],
        "bootstrap_holds": bootstrap["lower"] <= best["pf"] <= bootstrap["upper"],
        "svm_ratio": pf["svm_single_loop"] / best["pf"],
        "bootstrap_ratio": pf["svm_bootstrap"] / best["pf"],
        "best_band": (best["band_upper"] - best["band_lower"]) / 2,
        "adaptive_deviation": pf["adaptive_shallow"] / pf["direct"] - 1,
        "theory_excess": (bias["shallow"] / bias["elements"] - 1).mean(),
        "direct_corrected": pf["direct"] + bias["share"][bias["elements"] <= 1].sum(),
        "record_lower": lower.iloc[0],
        "record_upper": upper.iloc[0],
        "longest_record": upper.index[-1],
        "longest_lower": lower.iloc[-1],
        "longest_upper": upper.iloc[-1],
        "months": months,
        "years_of_every_instant": months * instants / 12,
    }
    step.write("findings", findings_table(findings))

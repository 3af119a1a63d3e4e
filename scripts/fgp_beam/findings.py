"""The numbers that the ledger and the page quote."""

from typing import Any

import numpy as np
import pandas as pd

from betaflow.pipeline.findings import findings_table
from betaflow.pipeline.step import Step

from .designs import sound

# "No loss" and "flat" allow this share, which is about the scatter between folds.
ALLOWANCE = 0.1


def mean_and_error(values: pd.Series) -> tuple[float, float]:
    return values.mean(), values.sem()


def surrogates(step: Step) -> dict[str, Any]:
    validation = step.read("validation")
    overall, folds = validation.query("fold == 'all'").set_index("model"), validation.query("fold != 'all'")
    found: dict[str, Any] = {
        f"{model}_{score}": (overall.loc[model, score], rows[score].sem())
        for model, rows in folds.groupby("model")
        for score in ("mae", "rmse", "mape", "r2_log")
    }
    learning = step.read("learning").groupby("fraction")["mae"].mean()
    late_gain = 1 - learning.iloc[-1] / np.interp(0.6, learning.index, learning)
    importance = step.read("importance").set_index("feature")["importance"].rank(ascending=False)
    fresh = step.read("fresh")
    for model in ("trees", "trusted"):
        percent = 100 * (fresh[model] / fresh["n_cr"] - 1).abs()
        found |= {f"fresh_{model}": mean_and_error(percent), f"fresh_{model}_worst": percent.max()}
    return found | {
        "beats_forest": overall.loc["monotone", "mae"] < overall.loc["forest", "mae"],
        "constraint_is_free": overall.loc["monotone", "mae"]
        <= (1 + ALLOWANCE) * overall.loc["unconstrained", "mae"],
        "late_gain": late_gain,
        "learning_is_flat": late_gain <= ALLOWANCE,
        "pattern_and_ratio_lead": max(importance["pattern"], importance["ratio"]) == 2,
        "porosity_and_exponents_trail": importance[["porosity", "px", "pz"]].min() == len(importance) - 2,
        **importance.add_prefix("rank_").to_dict(),
        "worst_regime": step.read("regimes")["mape"].max(),
    }


def orderings(exact: pd.DataFrame) -> dict[str, Any]:
    """An ordering holds if it does in the mean load and in the CVaR, for every pair of domains."""
    domains = exact.groupby(["support", "pattern", "slenderness"])[["mean", "cvar"]].mean()

    def ratio(level: str, first: Any, second: Any) -> pd.DataFrame:
        return domains.xs(first, level=level) / domains.xs(second, level=level)

    ratios = {
        "clamped": ratio("support", "CC", "SS"),
        "regular": ratio("pattern", "regular", "uneven"),
        "thick": ratio("slenderness", exact["slenderness"].min(), exact["slenderness"].max()),
    }
    pf = exact.groupby("support")["pf"].mean()
    return {
        **{f"{name}_is_better": (values > 1).all(axis=None) for name, values in ratios.items()},
        **{f"{name}_ratio": values["mean"].mean() for name, values in ratios.items()},
        **{f"pf_{support}": value for support, value in pf.items()},
    }


def estimates(step: Step) -> dict[str, Any]:
    risk, agreement = step.read("risk"), step.read("agreement").groupby("noise")[["r2", "mae", "mape"]].mean()
    sizes = step.read("sample_size").set_index(["samples", "model"]).loc[step.settings.risk.samples]
    errors = step.read("estimate_errors").set_index(["quantity", "model"])
    return {
        **agreement.loc[False].add_prefix("form_").to_dict(),
        "form_r2_noisy": agreement.loc[True, "r2"],
        "certain_share": risk["pf"].isin([0, 1]).mean(),
        "flat_share": (risk["slope"] == 0).mean(),
        "pf_change": sizes.loc["trees", "median_pf_change"],
        "cvar_change": sizes.loc["trees", "median_cvar_change"],
        "cvar_change_solver": sizes.loc["solver", "median_cvar_change"],
        "cvar_error_solver": sizes.loc["solver", "cvar_error"],
        "designs_at_risk": errors["designs_at_risk"].iloc[0],
        "pf_is_right": errors.loc[("pf", "trees"), "false_safe"] == 0,
        **{
            f"{quantity}_{model}_{name}": errors.loc[(quantity, model), name]
            for quantity in ("pf", "cvar")
            for model in ("trees", "trusted")
            for name in ("mean_error", "error_at_risk", "worst_error", "false_safe")
        },
    }


def designs(step: Step) -> dict[str, Any]:
    knees = step.read("knees").query("model == 'trees'")
    rankings = step.read("rankings").query("model == 'trees'")
    shortlist, grid = step.read("shortlist"), step.read("grid")
    return {
        "designs": len(sound(grid)),
        "degenerate": len(grid) - len(sound(grid)),
        "has_knees": (knees["frontier_points"] > 2).all(),
        "frontier_points": knees["frontier_points"].max(),
        "mean_penalty": knees["mean_penalty"].median(),
        "tail_retention": knees["tail_retention"].median(),
        "top_ten_shared": rankings.duplicated(["domain", "design"]).groupby(rankings["domain"]).sum().min(),
        "shortlisted": shortlist["found"].sum(),
        "requirements": len(shortlist),
        "theory_excess": step.read("plane_stress")["difference"].max(),
    }


def main(step: Step) -> None:
    found = surrogates(step) | orderings(step.read("exact")) | estimates(step) | designs(step)
    step.write("findings", findings_table(found))

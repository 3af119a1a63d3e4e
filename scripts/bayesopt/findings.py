"""The study's headline numbers, and its runs in one table."""

from typing import Any

import numpy as np
import pandas as pd

from betaflow.arrays import Array
from betaflow.optimize.bayes.truth import assess
from betaflow.pipeline.claims import STANDARD_ERRORS
from betaflow.pipeline.findings import findings_table
from betaflow.pipeline.step import Step

from .problem import DESIGN, beam

CLOSE = 0.02  # the paper's measure: an objective this near the optimum, feasible or not
ALMOST_ALL = 0.9
PRECISE = 0.01  # of the objective's range, and of the grid for a wrong reliability
SCRAMBLES, RESAMPLES = 8, 2000


def quartile_range(errors: Any) -> Array:
    """Along the last axis. It is infinite if a quarter of the errors are."""
    lower, upper = np.quantile(errors, (0.25, 0.75), axis=-1, method="nearest")
    return upper - np.where(np.isinf(upper), 0, lower)


def quartile_range_error(errors: pd.Series, rng: np.random.Generator) -> float:
    """Its standard error, as half of the bootstrap's 68 % interval."""
    ranges = quartile_range(rng.choice(errors, (RESAMPLES, len(errors))))
    lower, upper = np.quantile(ranges, (0.16, 0.84), method="nearest")
    return np.inf if np.isinf(upper) else (upper - lower) / 2


def summarise(final: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """A run without a recommendation has an infinite error."""
    final = final.assign(error=final["excess"].abs().fillna(np.inf), answered=final["x"].notna())
    final["unsafe"] = final["answered"] & ~final["feasible"]
    return final.groupby(["problem", "method"], sort=False).agg(
        evaluations=("evaluations", "max"),
        runs=("run", "size"),
        successes=("success", "sum"),
        unsafe=("unsafe", "sum"),
        unanswered=("answered", lambda answered: (~answered).sum()),
        close=("error", lambda errors: (errors <= CLOSE).sum()),
        median_error=("error", lambda errors: errors.quantile(0.5, interpolation="nearest")),
        spread=("error", lambda errors: float(quartile_range(errors))),
        spread_error=("error", lambda errors: quartile_range_error(errors, rng)),
    )


def comparisons(summary: pd.DataFrame) -> dict[str, Any]:
    """Section 5.3."""
    share, spread = summary["close"] / summary["runs"], summary["spread"]
    counts = summary[["runs", "successes", "unsafe", "unanswered", "close"]].stack()
    spreads = zip(summary.index, spread, summary["spread_error"], strict=True)
    converges = share >= ALMOST_ALL
    doubt = STANDARD_ERRORS * np.hypot(*summary["spread_error"]["branin"][["ei_pf", "random"]])
    return {
        **{"_".join(key): value for key, value in counts.items()},
        **{f"{problem}_{method}_spread": (value, error) for (problem, method), value, error in spreads},
        "branin_converges": converges["branin", "paper"],
        "branin_only_paper": converges["branin", "paper"]
        and not converges["branin"][["random", "ei_pf"]].any(),
        "branin_ei_pf_tighter": spread["branin", "ei_pf"] + doubt < spread["branin", "random"],
        "beam_random_struggles": not converges["beam_sd30", "random"],
        "beam_ei_pf_better": share["beam_sd30", "ei_pf"] > share["beam_sd30", "random"],
        "beam_converges": converges["beam_sd30", "paper"],
        "random_degrades": share["beam_sd30", "random"] < share["branin", "random"],
    }


def branin_findings(step: Step, optimum: float) -> dict[str, Any]:
    maps, coarse = step.read("maps"), step.read("coarse_map")
    truth, largest = (maps[maps["training"] == count] for count in (0, maps["training"].max()))
    error = np.abs(largest["objective"].to_numpy() - truth["objective"]).max() / np.ptp(truth["objective"])
    wrong = np.mean(~np.isclose(largest["reliability"], truth["reliability"]))
    on_grid = coarse["objective"][coarse["reliability"] >= step.settings.branin.target].max()
    return {
        "map_error": error,
        "map_wrong": wrong,
        "maps_precise": max(error, wrong) <= PRECISE,
        "branin_optimum": optimum,
        "branin_grid_optimum": on_grid,
        "branin_grid_suffices": abs(on_grid / optimum - 1) <= step.settings.success.objective,
    }


def beam_findings(step: Step, optima: pd.DataFrame) -> dict[str, Any]:
    problem, design = beam(step.settings.beam), np.array(step.settings.paper_design)
    rules = [problem.task.sample(step.settings.nodes, step.rng(i), tail=True) for i in range(SCRAMBLES)]
    costs, each = zip(*(assess(problem.task, problem.simulator, design, rule) for rule in rules), strict=True)
    lowest = np.array(each)[:, np.mean(each, axis=0).argmin()]
    curves = step.read("trade_off")
    covered = curves[(curves["problem"] == "beam_sd30") & curves["covered"] & curves["feasible"]]
    at_target = covered["cost"][covered["target"] == step.settings.beam.target]
    best = optima.loc["beam_sd30"]
    return {
        **{
            name: value if best["converged"] else np.nan
            for name, value in zip(DESIGN, best["x"], strict=True)
        },
        "cost": best["objective"] if best["converged"] else np.nan,
        "narrow_cost": optima["objective"].where(optima["converged"])["beam_sd20"],
        "target": step.settings.beam.target,
        "printed_cost": costs[0],
        "printed_reliability": (lowest.mean(), lowest.std(ddof=1) / np.sqrt(SCRAMBLES)),
        "printed_feasible": lowest.mean() >= step.settings.beam.target - step.settings.success.reliability,
        "cover": 1000 * step.settings.cover,
        "covered_exists": len(at_target) > 0,
        "covered_cost": at_target.min(),
        "covered_highest": covered["target"].max(),
    }


def main(step: Step) -> None:
    scores, optima = step.read("scores"), step.read("optima")
    final = scores[scores["final"]].drop(columns="final")
    summary, by_name = summarise(final, step.rng("bootstrap")), optima.set_index("problem")
    findings = {
        **comparisons(summary),
        **branin_findings(step, by_name["objective"]["branin"]),
        **beam_findings(step, by_name),
        "toy_at_bound": np.isclose(by_name["x"]["toy"][0], 2),
        "budget": final["evaluations"][final["method"] == "improved"].max(),
    }
    step.write("recommendations", final)
    step.write("convergence", scores)
    step.write("summary", summary.reset_index())
    step.write("optima", optima)
    step.write("findings", findings_table(findings))

"""Each estimate of p_f, the mean and the CVaR against the exact value: the paper's, and our surrogate's."""

import numpy as np

from betaflow.pipeline.step import Step
from betaflow.reliability.risk import monotone_risk

from .designs import beams_of
from .porosity import scattered
from .trusted_surrogate import TrustedSurrogate

PAPER = {
    "pf": "trees",
    "pf_form": "trees_form",
    "pf_noisy": "trees_noisy",
    "pf_form_noisy": "trees_form_noisy",
}
# A design is at risk if its exact p_f is at least this far from both 0 and 1.
AT_RISK = 1e-3


def main(step: Step) -> None:
    settings, exact, risk = step.settings, step.read("exact"), step.read("risk")
    trusted, beams = TrustedSurrogate.of(step.read("trusted")), beams_of(exact, settings.materials)
    porosity = scattered(exact["porosity"], settings.scatter)
    ours = monotone_risk(
        lambda u: trusted(beams, porosity.from_normal(u)),
        exact["threshold"].to_numpy(),
        settings.risk.tail,
        points=24,
    )
    estimates = {("pf", model): risk[column] for column, model in PAPER.items()} | {
        ("pf", "trusted"): ours.pf
    }
    for quantity in ("mean", "cvar"):
        estimates |= {(quantity, "trees"): risk[quantity], (quantity, "trusted"): getattr(ours, quantity)}
    columns = {f"{quantity}_{model}": values for (quantity, model), values in estimates.items()}
    step.write("estimates", exact[["design", "domain", "porosity", "pf", "mean", "cvar"]].assign(**columns))

    at_risk, rows = exact["pf"].between(AT_RISK, 1 - AT_RISK), []
    for (quantity, model), values in estimates.items():
        error = np.abs(values - exact[quantity]) * (1 if quantity == "pf" else 100 / exact[quantity])
        row = {"quantity": quantity, "model": model, "unit": "-" if quantity == "pf" else "%"}
        row |= {
            "mean_error": error.mean(),
            "error_at_risk": error[at_risk].mean(),
            "worst_error": error.max(),
        }
        if quantity == "pf":
            row["false_safe"] = np.sum((values < AT_RISK) & (exact["pf"] > 10 * AT_RISK))
        rows.append(row | {"designs_at_risk": at_risk.sum()})
    step.write(
        "estimate_errors", rows, dict.fromkeys(("mean_error", "error_at_risk", "worst_error"), "see unit")
    )

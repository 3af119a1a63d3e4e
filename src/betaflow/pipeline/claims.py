"""The ledger: what a paper claims, what we find, and the verdict that follows."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import repeat
from typing import Any

import pandas as pd

from betaflow.pipeline.verdicts import DIFFERS, NOT_COMPARABLE, REPRODUCED
from betaflow.pipeline.wording import fill

_COLUMNS = {
    **dict.fromkeys(("study", "claim", "source"), str),
    **dict.fromkeys(("paper", "ours", "tolerance"), float),
    **dict.fromkeys(("verdict", "note", "unit"), str),
    "qualitative": bool,
}

# A sampled figure agrees if it lies within this many standard errors of the difference.
STANDARD_ERRORS = 3


def printed_tolerance(printed: str) -> float:
    """Half a unit of the last printed digit: 5e-5 for "3.4010"."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def changed_inputs(groups: Iterable[Mapping[str, Any]], settings: Mapping[str, Any]) -> list[str]:
    """The dotted keys whose setting is not the one that the claim was made for."""

    def differences(expected: Any, actual: Any, key: str) -> list[str]:
        if isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual):
            return [key.lstrip(".")] * any(map(differences, expected, actual, repeat(key)))
        if not (isinstance(expected, Mapping) and isinstance(actual, Mapping)):
            return [] if expected == actual else [key.lstrip(".")]
        return [
            k for name in expected for k in differences(expected[name], actual.get(name), f"{key}.{name}")
        ]

    return sorted({key for group in groups for key in differences(group, settings, "")})


def judge(claim: Mapping[str, Any], findings: pd.DataFrame, changed: list[str]) -> dict[str, Any]:
    """A row of the ledger. A statement counts as the number 1 if it holds and 0 if not."""
    named = findings.set_index("name")
    # A change of settings may have switched the finding's problem off.
    finding = (
        (named.reindex([claim["finding"]]) if changed else named).loc[claim["finding"]].fillna({"error": 0.0})
    )
    ours, qualitative = float(finding["value"]), isinstance(claim["paper"], bool)
    paper, tolerance = float(claim["paper"]), 0.0
    if not qualitative:
        error = math.hypot(claim.get("paper_error", 0.0), finding["error"])
        tolerance = max(printed_tolerance(claim["paper"]), STANDARD_ERRORS * error)

    if changed:
        verdict = NOT_COMPARABLE
        cause = f"Settings differ from those of the comparison: {', '.join(changed)}."
    elif "withheld" in claim:
        verdict, cause = NOT_COMPARABLE, claim["withheld"]
    elif math.isnan(ours):
        verdict, cause = NOT_COMPARABLE, "Our calculation gave no converged value."
    elif abs(ours - paper) <= tolerance:
        verdict, cause = REPRODUCED, ""
    else:
        verdict, cause = DIFFERS, claim.get("cause", "The cause is not established.")

    evidence = "" if changed else claim.get("evidence", "")
    return {
        "claim": claim["claim"],
        "source": claim["source"],
        "paper": paper,
        "ours": ours,
        "tolerance": tolerance,
        "verdict": verdict,
        "note": fill(f"{cause} {evidence}".strip(), findings),
        "unit": claim.get("unit", ""),
        "qualitative": qualitative,
    }


def ledger(study: str, claims: Mapping[str, Any], findings: pd.DataFrame, settings: Any) -> pd.DataFrame:
    """The rows for one file of workflow/claims/."""
    rows = []
    for claim in claims["claims"]:
        changed = changed_inputs([claims["inputs"][group] for group in claim["inputs"]], settings)
        rows.append({"study": study, **judge(claim, findings, changed)})
    return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)

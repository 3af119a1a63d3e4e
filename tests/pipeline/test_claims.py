import pytest

from betaflow.pipeline.claims import changed_inputs, judge, printed_tolerance
from betaflow.pipeline.findings import findings_table


def verdict(found, changed=(), **claim):
    claim = {"claim": "c", "source": "s", "finding": "x", "cause": "We find {{ x | f(1) }}.", **claim}
    row = judge(claim, findings_table({"x": found}), list(changed))
    return row["verdict"], row["note"]


@pytest.mark.parametrize(("printed", "expected"), [("3.4010", 5e-5), ("345", 0.5), ("1.2e-3", 5e-5)])
def test_tolerance_follows_the_printed_digits(printed, expected):
    assert printed_tolerance(printed) == pytest.approx(expected)


def test_numbers_are_judged_to_their_digits_or_their_sampling_error():
    assert verdict(1.24, paper="1.2") == ("reproduced", "")
    assert verdict(1.26, paper="1.2") == ("differs", "We find 1.3.")
    assert verdict((1.34, 0.03), paper="1.2", paper_error=0.04)[0] == "reproduced"
    assert verdict((1.36, 0.03), paper="1.2", paper_error=0.04)[0] == "differs"


def test_statements_hold_or_not():
    assert verdict(True, paper=True)[0] == "reproduced"
    assert verdict(False, paper=True)[0] == "differs"


def test_a_match_is_not_comparable_if_an_input_is_withheld_or_changed():
    assert verdict(1.2, paper="1.2", withheld="No bounds.") == ("not comparable", "No bounds.")
    result, note = verdict(1.2, changed=["load.mean"], paper="1.2")
    assert result == "not comparable"
    assert "load.mean" in note
    assert verdict(float("nan"), paper="1.2")[0] == "not comparable"


def test_changed_inputs_are_named():
    settings = {"load": {"mean": 2.0, "std": 1.0}, "other": 5}
    assert changed_inputs([{"load": {"mean": 1, "std": 1}}], settings) == ["load.mean"]

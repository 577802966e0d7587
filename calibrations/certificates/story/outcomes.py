"""How a job came out, in one word. A calibration has no verdict, but may be outside its limits."""

from typing import Any

from calibrations.procedures.drafts.state import OUTSIDE_CODES
from weighlab.text import _

OUTCOMES = {
    "fail": _("Failed"),
    "pass": _("Passed"),
    "open": _("No verdict yet"),
    "outside": _("Results outside their limits"),
    "within": _("No result outside a limit"),
    "nonconforming": _("Does not conform"),
}
BAD = ("fail", "outside", "nonconforming")


def outcome_of(evaluation: dict[str, Any]) -> str:
    """It takes an evaluation's data, as a certificate has stored it too."""
    if verdict := evaluation.get("verdict"):
        return verdict
    codes = {finding["code"] for finding in evaluation["findings"]}
    if "not-conforming" in codes:
        return "nonconforming"
    if codes.intersection(OUTSIDE_CODES):
        return "outside"
    return "open" if "items" in evaluation else "within"


def final_outcome(printed: dict[str, Any]) -> str:
    return outcome_of(printed["measurements"][-1]["evaluation"])

"""The kinds of check, the rules that judge them, and the values in those rules. Plain Python.

JJF 1033 could not be read, so every value is unchecked and a manager can correct it.
"""

from dataclasses import dataclass
from decimal import Decimal

from weighlab.text import Text, _

STABILITY, INTERMEDIATE = "stability", "intermediate"
REPEATABILITY, COMPARISON = "repeatability", "comparison"
KINDS = {
    STABILITY: _("Stability check"),
    INTERMEDIATE: _("Intermediate check"),
    REPEATABILITY: _("Repeatability test of a standard"),
    COMPARISON: _("Comparison with a higher lab"),
}


@dataclass(frozen=True)
class Rule:
    """`factor` names the value that multiplies its limit. `asks` is what it needs beside the readings."""

    id: str
    kind: str
    name: Text
    criterion: Text
    figure: Text
    factor: str
    asks: tuple[str, ...]


_TWO_RESULTS = ("U", "k", "reference", "U_ref", "k_ref")
_DIFFERENCE = _("Difference from the reference value")
_WITHIN_BOTH = _("The difference from the reference value is at most √(U² + U_ref²), with both at k = 2.")

CHANGE = Rule(
    "change",
    STABILITY,
    KINDS[STABILITY],
    _("The mean has changed by less than the standard's MPE, or than the U of its correction."),
    _("Change of the mean"),
    "stability_share",
    ("reference", "basis", "limit"),
)
RANGE = Rule(
    "range",
    STABILITY,
    _("Stability check of a new standard"),
    _("The range of the means is less than the standard's MPE, or than the U of its correction."),
    _("Range of the means"),
    "stability_share",
    ("basis", "limit"),
)
DRIFT = Rule(
    "drift",
    INTERMEDIATE,
    KINDS[INTERMEDIATE],
    _("The drift from the reference value is within the standard's MPE, or within its U."),
    _DIFFERENCE,
    "intermediate_share",
    ("reference", "basis", "limit"),
)
BY_EN = Rule(
    "en",
    INTERMEDIATE,
    _("Intermediate check by En"),
    _WITHIN_BOTH,
    _DIFFERENCE,
    "intermediate_en",
    _TWO_RESULTS,
)
SPREAD = Rule(
    "repeatability",
    REPEATABILITY,
    KINDS[REPEATABILITY],
    _("Bessel's s of the readings is at most the s in the budget. Otherwise U is evaluated again."),
    _("Bessel's s"),
    "repeatability_share",
    ("budget_s",),
)
AGREEMENT = Rule(
    "comparison", COMPARISON, KINDS[COMPARISON], _WITHIN_BOTH, _DIFFERENCE, "comparison_en", _TWO_RESULTS
)
RULES = {rule.id: rule for rule in (CHANGE, RANGE, DRIFT, BY_EN, SPREAD, AGREEMENT)}

BASES = {
    "mpe": _("Its MPE, as it is used at its nominal value"),
    "U": _("The U (k = 2) of its correction, as it is used corrected"),
}

_QUOTED = _("From a quotation of the specification")
_RECALLED = _("Not read in any source")
_OWN = _("The lab's own choice. While it is empty, each check asks for its next date.")


@dataclass(frozen=True)
class Value:
    """One with `whole` is a whole number in that range."""

    key: str
    kind: str
    label: Text
    shipped: Decimal | None
    source: Text
    whole: range | None = None


_SHARE, _EN = _("Limit, as a multiple of the MPE or U"), _("Largest En")
_INTERVAL, _MONTHS, _COUNTS = _("Months to the next"), range(1, 121), range(2, 101)
_ONE, _YEAR = Decimal(1), Decimal(12)
VALUES = {
    value.key: value
    for value in (
        Value("stability_share", STABILITY, _SHARE, _ONE, _QUOTED),
        Value("stability_months", STABILITY, _INTERVAL, _YEAR, _RECALLED, _MONTHS),
        Value("new_means", STABILITY, _("Fewest means of a new standard"), Decimal(4), _RECALLED, _COUNTS),
        Value("new_months", STABILITY, _("Months to be exceeded between them"), _ONE, _RECALLED, _MONTHS),
        Value("intermediate_share", INTERMEDIATE, _SHARE, _ONE, _RECALLED),
        Value("intermediate_en", INTERMEDIATE, _EN, _ONE, _RECALLED),
        Value("intermediate_months", INTERMEDIATE, _INTERVAL, None, _OWN, _MONTHS),
        Value(
            "repeatability_share", REPEATABILITY, _("Limit, as a multiple of the budget's s"), _ONE, _RECALLED
        ),
        Value("repeatability_readings", REPEATABILITY, _("Fewest readings"), Decimal(10), _RECALLED, _COUNTS),
        Value("repeatability_months", REPEATABILITY, _INTERVAL, _YEAR, _RECALLED, _MONTHS),
        Value("comparison_en", COMPARISON, _EN, _ONE, _QUOTED),
        Value("comparison_months", COMPARISON, _INTERVAL, None, _OWN, _MONTHS),
    )
}

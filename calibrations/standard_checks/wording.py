"""A check in words and figures, for pages, print and the audit trail."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.rounding import last_place, round_at, written
from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.rules import BASES, CHANGE, RANGE, Rule
from weighlab.text import Text, _

_OUTCOMES: dict[str, tuple[Text, str, str]] = {
    Outcome.PASSED: (_("Within its limit"), "good", "✓"),
    Outcome.FAILED: (_("Check failed"), "bad", "✕"),
    Outcome.REEVALUATE: (_("Evaluate U again"), "warn", "!"),
    Outcome.OPEN: (_("Awaits further means"), "", "…"),
}
_VOID = (_("Voided check"), "", "")
NUMBERS = {
    "reference": _("Reference value of the check"),
    "limit": _("That MPE or U"),
    "budget_s": _("s in the budget"),
    "U": _("The lab's own U"),
    "k": _("k of the lab's own U"),
    "U_ref": _("U of the reference value"),
    "k_ref": _("k of the reference value's U"),
}
COVERAGE_FACTORS = ("k", "k_ref")
_LAST_MEAN = _("Mean of the last check")


@dataclass(frozen=True)
class Worded:
    """The numbers have their unit. `tone` and `sign` go with the outcome."""

    check: Check
    mean: str
    figure: str
    limit: str
    outcome: Text
    tone: str
    sign: str


def worded(check: Check) -> Worded:
    mean, figure, limit = (
        f"{number.replace('-', '−')} {check.unit}" if number else "—"
        for number in check.judgement.shown(check.exact_readings)
    )
    return Worded(check, mean, figure, limit, *(_VOID if check.voided_at else _OUTCOMES[check.outcome]))


def label_of(rule: Rule, name: str) -> Text:
    return _LAST_MEAN if (rule, name) == (CHANGE, "reference") else NUMBERS[name]


def numbers_of(check: Check, previous: Check | None = None) -> Iterator[tuple[Text, Text | str, str]]:
    """What the readings were held against: a label, a value, and the previous check's if that was another."""
    if check.earlier:
        place = min(map(last_place, check.exact_readings)) - 1
        means = "; ".join(written(round_at(Fraction(each), place)) for each in check.earlier)
        yield _("Earlier means") if check.rule is RANGE else _LAST_MEAN, f"{means} {check.unit}", ""
    if check.basis:
        yield _("The limit is"), BASES[check.basis], ""
    for name in check.rule.asks:
        if value := check.given.get(name):
            unit = "" if name in COVERAGE_FACTORS else f" {check.unit}"
            was = previous.given.get(name, value) if previous else value
            yield (
                label_of(check.rule, name),
                value + unit,
                "" if Decimal(was) == Decimal(value) else was + unit,
            )


def title_of(check: Check) -> Text:
    return _("{check} of {day}, {item}").format(check=check.rule.name, day=check.made_on, item=check.item)


def summary_of(check: Check) -> Text:
    words = worded(check)
    return _("{outcome}: {figure} against a limit of {limit}. Readings: {readings}").format(
        outcome=_OUTCOMES[check.outcome][0], figure=words.figure, limit=words.limit, readings=check.readings
    )

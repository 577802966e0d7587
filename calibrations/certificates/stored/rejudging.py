"""Where today's rules would judge an issued certificate's records otherwise than it does."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from calibrations.certificates.stored.signed_figures import as_signed
from calibrations.certificates.stored.snapshot import Data, further_label, message_of
from calibrations.documents.snapshot import Measurement, Snapshot
from calibrations.models import Sheet
from calibrations.procedures import PROCEDURES, Evaluation, Result, conformity, evaluate, read_record
from calibrations.procedures.evaluation import OUTCOMES
from calibrations.procedures.rows import WITHIN
from weighlab.lab.audit import stored_text
from weighlab.text import InputError, Text, _

_FIGURES = {"reference": "m", "error": "E", "furthest": "E_max", "limit": "MPE", "U": "U"}

_Comparison = Callable[[Data, Evaluation], Iterator[Text]]


@dataclass(frozen=True)
class Rejudgement:
    """`differences` has the gravest first. `obstacle` says why no comparison could be made."""

    differences: list[Text] = field(default_factory=list)
    obstacle: Text | None = None
    # Whether the verdict, the validity or a figure differs, or the job could not be issued at all.
    is_grave: bool = False
    # The verdict that was issued, if today's rules would not give it.
    lost_verdict: str | None = None


def rejudge(data: Data) -> Rejudgement:
    """`data` is a certificate's snapshot. A note is no judgement, so a new or a lost one is no difference."""
    stored = as_signed(data)["measurements"]
    if why_missing := PROCEDURES.why_missing(stored[-1]["record"]["procedure"]):
        return Rejudgement(obstacle=why_missing)
    try:
        records = [read_record(each["record"]) for each in stored]
        today = Snapshot([Measurement(record, evaluate(record)) for record in records])
    except InputError as error:
        refusal = _("The record would be refused: {cause}").format(cause=error.text)
        return Rejudgement([refusal], is_grave=True)
    except Exception as error:  # A fault in a procedure must not close its certificates' pages.
        cause = f"{type(error).__name__}: {error}"
        return Rejudgement(obstacle=_("The evaluation failed: {cause}").format(cause=cause))

    def found_by(*comparisons: _Comparison) -> list[Text]:
        return [
            _in_phase(difference, was["phase"]) if len(stored) > 1 else difference
            for compare in comparisons
            for was, now in zip(stored, today.measurements, strict=True)
            for difference in compare(was, now.evaluation)
        ]

    grave = [*found_by(_verdict), *_validity(data, today), *found_by(_errors, _items)]
    if results := found_by(_results):
        grave += [_("This version of the software computes other figures from the record than were issued.")]
        grave += results
    verdict = stored[-1]["evaluation"].get("verdict")
    lost = None if verdict == today.final.evaluation.verdict else verdict
    return Rejudgement([*grave, *found_by(_deviations)], is_grave=bool(grave), lost_verdict=lost)


def _in_phase(difference: Text, phase: str) -> Text:
    label = _("Before adjustment") if phase == Sheet.Phase.AS_FOUND else _("After adjustment")
    return _("{phase}: {obstacle}").format(phase=label, obstacle=difference)


def _verdict(stored: Data, today: Evaluation) -> Iterator[Text]:
    if (was := stored["evaluation"].get("verdict")) != today.verdict:
        names = [OUTCOMES[verdict] if verdict else _("No verdict") for verdict in (was, today.verdict)]
        yield _instead(_("Verdict"), *names)


def _validity(data: Data, today: Snapshot) -> Iterator[Text]:
    was, now = data["valid_until"], today.valid_until
    if was and now and was != now.isoformat():
        yield _instead(_("Valid until"), was, now)


def _errors(stored: Data, today: Evaluation) -> Iterator[Text]:
    for finding in today.findings:
        if finding.level == "error":
            yield _("It would block the job: {finding}").format(finding=finding.message)


def _items(stored: Data, today: Evaluation) -> Iterator[Text]:
    """An item that would be unfinished has an error, which says more."""
    outcomes = stored["evaluation"].get("items", {})
    for item in today.items:
        was = outcomes.get(item.id, "not done")
        if (was == "fail") != (item.outcome == "fail"):
            yield _instead(item.label, OUTCOMES[was], item.outcome_label)


def _results(stored: Data, today: Evaluation) -> Iterator[Text]:
    for was in stored["results"]:
        label, now = stored_text(was["label"]), today.results.get(was["id"])
        if now is None:
            yield _("{result}: there would be no such result.").format(result=label)
            continue
        numbers = stored["evaluation"]["results"][was["id"]]
        if changed := _changed_figures(was, numbers, now):
            yield _instead(label, _stated(was, changed, was["unit"]), _stated(now.shown, changed, now.unit))
        elif now.decision and (issued := numbers.get("conformity")) not in (None, now.decision.outcome):
            yield _instead(label, conformity.OUTCOMES[issued], now.decision.label)
        elif {now.within, numbers["within"]} == {True, False}:
            yield _instead(label, WITHIN[numbers["within"]], WITHIN[not numbers["within"]])
    decisions = {each.id: each.decision for each in today.further}
    for was in stored["evaluation"].get("further_results", ()):
        if (decision := decisions.get(was["id"])) and decision.outcome != was["conformity"]:
            yield _instead(further_label(was), conformity.OUTCOMES[was["conformity"]], decision.label)


def _changed_figures(shown: Data, numbers: Data, now: Result) -> list[str]:
    """Other decimals alone are no change. Only a verification has `furthest`, and not one of 1.0.0."""
    today = now.to_data()

    def changed(name: str) -> bool:
        if not (shown[name] and now.shown[name]):
            return shown[name] != now.shown[name]
        is_same_number = name != "U" and math.isclose(numbers[name], today[name], abs_tol=1e-9)
        return not is_same_number and Decimal(shown[name]) != Decimal(now.shown[name])

    return [name for name in _FIGURES if name in shown and name in now.shown and changed(name)]


def _stated(shown: Data, names: list[str], unit: str) -> str:
    return ", ".join(
        f"{_FIGURES[name]} = {f'{shown[name]} {unit}' if shown[name] else '—'}" for name in names
    )


def _deviations(stored: Data, today: Evaluation) -> Iterator[Text]:
    """A warning is the same one if it has kept its code and place, or else its words."""
    was = [each for each in stored["evaluation"]["findings"] if each["level"] == "warning"]
    now = [each.to_data() for each in today.findings if each.level != "note"]
    for finding in _not_among(now, was):
        if finding["level"] == "warning":
            yield _("It would be printed as a deviation: {finding}").format(finding=message_of(finding))
    for finding in _not_among(was, now):
        yield _("It would no longer be a deviation: {finding}").format(finding=message_of(finding))


def _not_among(findings: list[Data], others: list[Data]) -> list[Data]:
    places, words = {(each["code"], each["where"]) for each in others}, {each["message"] for each in others}
    return [
        each
        for each in findings
        if (each["code"], each["where"]) not in places and each["message"] not in words
    ]


def _instead(subject: Text, was: object, now: object) -> Text:
    return _("{subject}: issued as “{was}”, today “{now}”.").format(subject=subject, was=was, now=now)

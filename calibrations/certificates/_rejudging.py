"""Where today's rules would judge an issued certificate's records otherwise than it does."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from calibrations.certificates._issued import Data, message_of, stored_text
from calibrations.certificates.snapshot import Measurement, Snapshot
from calibrations.models import Sheet
from calibrations.procedures import PROCEDURES, Evaluation, evaluate, read_record
from calibrations.procedures.evaluation import OUTCOMES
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


def rejudge(data: Data) -> Rejudgement:
    """`data` is a certificate's snapshot. A note is no judgement, so a new or a lost one is no difference."""
    stored = data["measurements"]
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
    return Rejudgement([*grave, *found_by(_deviations)], is_grave=bool(grave))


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
        elif changed := _changed_figures(was, now.shown):
            yield _instead(label, _stated(was, changed, was["unit"]), _stated(now.shown, changed, now.unit))
        elif now.within is False and stored["evaluation"]["results"][was["id"]]["within"]:
            yield _instead(label, _("Within the limit"), _("Outside the limit"))


def _changed_figures(was: Data, now: Data) -> list[str]:
    """Only a verification has `furthest`, and not one of 1.0.0."""
    return [name for name in _FIGURES if name in was and name in now and was[name] != now[name]]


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

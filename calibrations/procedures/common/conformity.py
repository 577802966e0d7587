"""What the technician and the reviewer must know of a statement of conformity."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from weighlab.text import _

from ..conformity import Conformity
from ..evaluation import Evaluation, Finding
from ..result import Result

# Weighlab's own, and no limit: a wider ratio is likely to be a percentage.
_WIDEST_USUAL = Decimal("0.1")


def findings_on_conformity(agreed: Conformity, evaluation: Evaluation) -> Iterator[Finding]:
    if not (agreed.rule or agreed.has_own_tolerance):
        return
    results = evaluation.decided
    if evaluation.items or (agreed.rule and evaluation.results and not results):
        message = _("This procedure makes no statement of conformity, so the rule and tolerance are ignored.")
        yield Finding("note", "not-evaluated", "conformity", message)
    elif not agreed.rule:
        message = _("The statement of conformity has a tolerance, but no decision rule.")
        yield Finding("error", "missing", "conformity.rule", message)
    elif results and not agreed.has_own_tolerance and all(each.limit is None for each in results):
        message = _("The specification has no limits for these results. Enter the customer's tolerance.")
        yield Finding("error", "no-tolerance", "conformity.tolerance", message)
    else:
        yield from _of_the_statement(agreed, results)
        yield from (each for result in results if (each := _of_a_result(result)))


def _of_the_statement(agreed: Conformity, results: Sequence[Result]) -> Iterator[Finding]:
    if agreed.relative_tolerance and agreed.relative_tolerance > _WIDEST_USUAL:
        message = _("The tolerance is {tolerance}. Is so wide a one meant?")
        message = message.format(tolerance=agreed.tolerance_label)
        yield Finding("note", "wide-tolerance", "conformity.relative_tolerance", message)
    if labels := [each.label for each in results if each.cannot_conform]:
        message = _("U is larger than the tolerance, so no error could conform by this rule: {results}.")
        yield Finding("note", "tolerance-below-U", "conformity.rule", message.format(results=labels))
    if labels := [each.label for each in results if each.is_decided_without_scatter]:
        message = _(
            "The scatter of one weighing is not known, so the statement's U leaves it out: {results}."
        )
        yield Finding("note", "scatter-unknown", "conformity.rule", message.format(results=labels))


def _of_a_result(result: Result) -> Finding | None:
    decision = result.decision
    if decision is None or decision.outcome == "pass":
        return None
    if decision.tolerance is None:
        # The empty scale is in every calibration by cg-18, and never has a relative tolerance.
        if not result.reference:
            return None
        message = _("{subject}: there is no tolerance for it, so its conformity is undecided.")
    elif decision.U is None:
        message = _("{subject}: {outcome} (E = {error} {unit}, T = {tolerance} {unit}, U not known).")
    else:
        message = _("{subject}: {outcome} (E = {error} {unit}, T = {tolerance} {unit}, U = {U} {unit}).")
    shown = result.shown
    message = message.format(
        subject=result.label,
        outcome=decision.label,
        unit=result.unit,
        error=shown["error"],
        tolerance=shown["tolerance"],
        U=shown["conformity_U"],
    )
    return Finding(
        "note", "not-conforming" if decision.is_against else "conformity-in-doubt", result.where, message
    )

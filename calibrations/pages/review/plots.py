"""Which plot suits a measurement's results."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from django.utils.safestring import SafeString

from calibrations.models import Sheet
from calibrations.pages.plots import Point, Series, error_plot
from calibrations.procedures import Result
from calibrations.procedures.conformity import Conformity
from calibrations.procedures.result_tables.numbers import UNIT_POWERS
from weighlab.text import Text, _

Results = Sequence[Result]


def plot_of(results: Results, before: Results, error_label: Text | str, *, judged: bool) -> SafeString:
    """All static or all dynamic, beside those from `before` an adjustment. A verification's are `judged`."""
    title, x_label, names = _across(results, before)
    phases = [(Sheet.Phase.AS_FOUND, before), (Sheet.Phase.AS_LEFT, results)]
    return error_plot(
        [
            Series(str(phase.label), [_point(each, names.get(each.id)) for each in _in_order(drawn)])
            for phase, drawn in phases
        ],
        title=title,
        x_label=x_label,
        y_label=_y_label(results, error_label),
        limit_label=_("Maximum permissible error") if judged else _("Limit, for reference only"),
        join_limits=results[0].regime != "dynamic",
    )


def conformity_plot_of(results: Results, error_label: Text | str, agreed: Conformity) -> SafeString:
    """The errors with the U that they were judged with, between the tolerance lines."""
    _title, x_label, names = _across(results, ())
    points = [point for each in _in_order(results) if (point := _decided_point(each, names.get(each.id)))]
    return error_plot(
        [Series("", points)],
        title=_("Errors with their U, and the tolerance"),
        x_label=x_label,
        y_label=_y_label(results, error_label),
        limit_label=_("Tolerance"),
        limits_slope=agreed.has_own_tolerance,
    )


def _in_order(results: Results) -> Results:
    return (
        sorted(results, key=attrgetter("reference"))
        if results and results[0].regime == "dynamic"
        else results
    )


def _across(results: Results, before: Results) -> tuple[Text, Text, dict[str, str]]:
    """The title, the axis's label, and by id the names that stand in place of loads."""
    if results[0].regime == "dynamic":
        title = _("Dynamic results in order of load")
        grouped = any(result.id.count("/") > 1 for result in results)
        x_label = _("Vehicle/axle group, and load in {unit}") if grouped else _("Vehicle, and load in {unit}")
        names = {each.id: f"{_name(each)}\n{each.shown['reference']}" for each in [*before, *results]}
    elif len({result.reference for result in results}) < len(results):
        # Pieces of one nominal mass would all stand on one spot.
        title, x_label = _("Results by piece"), _("Name or number")
        names = {each.id: _name(each) for each in [*before, *results]}
    else:
        title, x_label, names = _("Static results against load"), _("Load / {unit}"), {}
    return title, x_label.format(unit=results[0].unit), names


def _y_label(results: Results, error_label: Text | str) -> Text:
    unit = "%" if results[0].regime == "dynamic" else results[0].unit
    return Text("{label} / {unit}", {"label": error_label, "unit": unit})


def _name(result: Result) -> str:
    """The id without its first part. `train` is the one name there that no user chose."""
    return str(result.label) if result.id == "dynamic/train" else result.id.partition("/")[2]


def _scale(result: Result) -> float:
    """A dynamic error is drawn in per cent: on one scale of kg, a train would hide its cars."""
    return 100 / float(result.reference) if result.regime == "dynamic" else 10.0 ** UNIT_POWERS[result.unit]


def _decided_point(result: Result, name: str | None) -> Point | None:
    if not (decision := result.decision):
        return None
    return replace(
        _point(result, name),
        U=float(decision.U or 0) * _scale(result),
        limit=float(decision.tolerance) * _scale(result) if decision.tolerance else None,
        note=_("{place}: {cause}").format(place=result.label, cause=decision.label),
        outside=decision.is_against,
    )


def _point(result: Result, name: str | None) -> Point:
    per_kg, scale = 10.0 ** UNIT_POWERS[result.unit], _scale(result)
    note = _("{label}: {error} {unit}, U = {U} {unit}")
    return Point(
        name or float(result.reference) * per_kg,
        float(result.judged_error) * scale,
        float(result.reported_U) * scale,
        None if result.limit is None else float(result.limit) * scale,
        note.format(label=result.label, unit=result.unit, error=result.shown_error, U=result.shown["U"]),
        outside=result.within is False,
        k=result.shown_k,
    )

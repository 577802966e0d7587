"""Which plot suits a list of results."""

from collections.abc import Sequence

from django.utils.safestring import SafeString

from calibrations.plots import Point, Series, error_plot
from calibrations.procedures import Result
from calibrations.procedures.evaluation import UNIT_POWERS
from weighlab.text import Text, _


def plot_of(results: Sequence[Result], error_label: Text | str, *, judged: bool) -> SafeString:
    """The results are all static or all dynamic. Only a verification's limits are `judged`."""
    limit_label = _("Maximum permissible error") if judged else _("Limit, for reference only")
    plot = _dynamic if results[0].regime == "dynamic" else _static
    return plot(results, error_label, limit_label)


def _static(results: Sequence[Result], error_label: Text | str, limit_label: Text) -> SafeString:
    """Against the load, or by name where results share a load, as pieces of one nominal mass do."""
    unit = results[0].unit
    per_kg = 10.0 ** UNIT_POWERS[unit]
    by_load = len({result.reference for result in results}) == len(results)
    points = [
        _point(result, float(result.reference) * per_kg if by_load else _name(result), per_kg)
        for result in results
    ]
    return error_plot(
        [Series("", points)],
        title=_("Static results against load") if by_load else _("Results by piece"),
        x_label=_("Load / {unit}").format(unit=unit) if by_load else _("Name or number"),
        y_label=Text("{label} / {unit}", {"label": error_label, "unit": unit}),
        limit_label=limit_label,
    )


def _dynamic(results: Sequence[Result], error_label: Text | str, limit_label: Text) -> SafeString:
    """In per cent and side by side in order of load: on one scale of kg, a train would hide its cars."""
    points = [
        _point(result, f"{_name(result)}\n{result.shown['reference']}", 100 / float(result.reference))
        for result in sorted(results, key=lambda result: result.reference)
    ]
    grouped = any(result.id.count("/") > 1 for result in results)
    axis = _("Vehicle/axle group, and load in {unit}") if grouped else _("Vehicle, and load in {unit}")
    return error_plot(
        [Series("", points)],
        title=_("Dynamic results in order of load"),
        x_label=axis.format(unit=results[0].unit),
        y_label=Text("{label} / %", {"label": error_label}),
        limit_label=limit_label,
        join_limits=False,
    )


def _name(result: Result) -> str:
    """The id without its first part. `train` is the one name there that no user chose."""
    return str(result.label) if result.id == "dynamic/train" else result.id.partition("/")[2]


def _point(result: Result, x: float | str, per_kg: float) -> Point:
    note = _("{label}: {error} {unit}, U = {U} {unit}")
    return Point(
        x,
        float(result.error) * per_kg,
        float(result.reported_U) * per_kg,
        None if result.limit is None else float(result.limit) * per_kg,
        note.format(label=result.label, unit=result.unit, **result.shown),
        outside=result.within is False,
    )

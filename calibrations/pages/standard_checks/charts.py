"""The control chart of a series of checks."""

from collections.abc import Sequence
from fractions import Fraction

from django.utils.safestring import SafeString

from calibrations.metrology.rounding import last_place, round_at, written
from calibrations.pages.plots.control import Result, control_chart
from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.rules import KINDS, RANGE, SPREAD
from calibrations.standard_checks.wording import worded
from weighlab.text import Text, _

_MOST_CHECKS = 60


def chart_of(series: Sequence[Check]) -> SafeString:
    """Of its latest checks. Means are drawn from one origin, so that a slow drift shows."""
    if len(series := series[-_MOST_CHECKS:]) < 2:
        return SafeString()
    first = series[0]
    unit, scale = _drawn_in(first)
    if first.rule is SPREAD:
        results = [_spread(check, scale) for check in series]
        y_label = Text("s / {unit}").format(unit=unit)
    else:
        start = first.judgement.mean if first.judgement.centre is None else first.judgement.centre
        origin = round_at(start, min(map(last_place, first.exact_readings)))
        results = [_mean(check, Fraction(origin), scale) for check in series]
        y_label = _("Mean less {origin} / {unit}").format(origin=f"{written(origin)} {first.unit}", unit=unit)
    title = _("Control chart: {kind}, {item}").format(kind=KINDS[first.kind], item=series[-1].item)
    return control_chart(results, title=title, y_label=y_label)


def _drawn_in(check: Check) -> tuple[str, int]:
    """A unit in which the limit is not all zeros, and how many of it make the check's own."""
    unit, scale = check.unit, 1
    smaller = {"t": "kg", "kg": "g", "g": "mg"}
    while unit in smaller and check.judgement.limit * scale < 1:
        unit, scale = smaller[unit], scale * 1000
    return unit, scale


def _spread(check: Check, scale: int) -> Result:
    judged = check.judgement
    note = f"{check.made_on}: s = {worded(check).figure}"
    s, limit = float(judged.figure or 0) * scale, float(judged.limit) * scale
    return Result(check.made_on, s, [limit], note=note, outside=check.outcome != Outcome.PASSED)


def _mean(check: Check, origin: Fraction, scale: int) -> Result:
    def drawn(value: Fraction) -> float:
        return float((value - origin) * scale)

    judged = check.judgement
    limit, centre = Fraction(judged.limit), None if check.rule is RANGE else judged.centre
    # A new standard's mean must lie within the limit of every earlier one.
    against = [Fraction(each) for each in check.earlier] if centre is None else [centre]
    return Result(
        check.made_on,
        drawn(judged.mean),
        [drawn(max(against) - limit), drawn(min(against) + limit)] if against else [],
        None if centre is None else drawn(centre),
        f"{check.made_on}: {worded(check).mean}",
        check.is_failure,
    )

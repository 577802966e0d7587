"""A control chart: results by date, each between the limits that held for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from django.utils.safestring import SafeString

from calibrations.pages.plots.axes import date_axis, number_axis
from calibrations.pages.plots.frame import Frame
from weighlab.text import Text, _


@dataclass(frozen=True)
class Result:
    """`note` is the tooltip, and `outside` rings the point."""

    day: date
    value: float
    limits: Sequence[float] = ()
    centre: float | None = None
    note: Text | str = ""
    outside: bool = False


def control_chart(results: Sequence[Result], *, title: Text | str, y_label: Text | str) -> SafeString:
    """`results` are oldest first. Each one's lines reach halfway to its neighbours."""
    reach = [0.0, *(each for result in results for each in (result.value, *result.limits))]
    frame = Frame(
        date_axis([each.day for each in results]), number_axis(min(reach), max(reach), most=8, margin=0.1)
    )
    places = [frame.across.place(each.day) for each in results]
    borders = [f"{at:.2%}" for at in (0, *((left + right) / 2 for left, right in pairwise(places)), 1)]
    marks = [
        {
            "result": result,
            "x": frame.x(result.day),
            "y": frame.y(result.value),
            "left": left,
            "right": right,
            "limits": [frame.y(limit) for limit in result.limits],
            "centre": "" if result.centre is None else frame.y(result.centre),
        }
        for result, (left, right) in zip(results, pairwise(borders), strict=True)
    ]
    outside = sum(result.outside for result in results)
    description = _("Points: {count}. Outside their limit: {outside}.") if outside else _("Points: {count}.")
    return frame.render(
        "control.html",
        title=title,
        description=description.format(count=len(results), outside=outside),
        x_label=_("Day of the check"),
        y_label=y_label,
        marks=marks,
        joins=list(pairwise(marks)),
        has_centre=any(mark["centre"] for mark in marks),
        outside=outside,
    )

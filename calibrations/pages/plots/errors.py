"""Errors with their uncertainties and limits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import cycle, pairwise
from typing import Any

from django.utils.safestring import SafeString

from calibrations.pages.plots.axes import axis_for, number_axis
from calibrations.pages.plots.frame import Frame
from weighlab.text import Text, _

# A circle, a square, a triangle and a diamond; then the same again, hollow.
_SHAPES = (
    "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "M-3.6-3.6h7.2v7.2h-7.2z",
    "M0-5l4.8 8.4h-9.6z",
    "M0-5l5 5-5 5-5-5z",
)
_STYLES = [(shape, f"series-{n}{fill}") for fill in ("", " hollow") for n, shape in enumerate(_SHAPES)]
_LIMIT = _("Limit of error")
_PIXELS_APART = 10
_NARROWEST = 600
_MOST_AT_FULL_SIZE = 48


@dataclass(frozen=True)
class Point:
    """`limit` is drawn on both sides of zero. `note` is the tooltip, and `outside` rings the point.

    `k` is the coverage factor of `U`, as it is printed.
    """

    x: float | date | str
    error: float
    U: float = 0.0
    limit: float | None = None
    note: Text | str = ""
    outside: bool = False
    k: str = "2"


@dataclass(frozen=True)
class Series:
    """`joined` draws a line through the points, in the order given."""

    label: Text | str
    points: Sequence[Point]
    joined: bool = False


def error_plot(
    series: Sequence[Series],
    *,
    title: Text | str,
    x_label: Text | str,
    y_label: Text | str,
    limit_label: Text | str = _LIMIT,
    join_limits: bool = True,
    limits_slope: bool = False,
) -> SafeString:
    """A <figure> of points with ±U bars, in the current language. It is "" where there are no points.

        error_plot([Series("5000 kg", [Point(date(2025, 3, 1), error=1.2, U=1.4, limit=5)], joined=True)],
                   title=_("Static error"), x_label=_("Date"), y_label=_("Error / kg"))

    Every `x` is a number, or every one a date, or every one a name (which may hold a line break). Each
    series has its own marker, and is named in the legend when there are several. A point's limit is a short
    dash, and with `join_limits` neighbours that have the same limit share one line. Where `limits_slope`
    in place of stepping, as a relative tolerance does, all neighbours are joined.
    """
    series = [each for each in series if each.points]
    points = [point for each in series for point in each.points]
    if not points:
        return SafeString()
    reach = [end for p in points for end in (p.error - p.U, p.error + p.U, p.limit or 0, -(p.limit or 0))]
    frame = Frame(axis_for([p.x for p in points]), number_axis(min(reach), max(reach), most=10, margin=0.08))
    outside = sum(point.outside for point in points)
    description = _("Points: {count}. Outside their limit: {outside}.") if outside else _("Points: {count}.")
    places = len({point.x for point in points})
    middle = (len(series) - 1) / 2
    # Series that share places stand side by side there, taking at most half of the way to the next place.
    room = min(40, _NARROWEST / places / 2) if places < len(points) else 0
    apart = min(_PIXELS_APART, room / len(series))
    return frame.render(
        "errors.html",
        title=title,
        description=description.format(count=len(points), outside=outside),
        x_label=x_label,
        y_label=y_label,
        limit_label=limit_label,
        zero=frame.y(0),
        series=[
            _drawn(frame, each) | {"shape": shape, "style": style, "shift": f"{(n - middle) * apart:.1f}"}
            for n, (each, (shape, style)) in enumerate(zip(series, cycle(_STYLES)))
        ],
        limits=[line for each in series for line in _limits(frame, each.points, limits_slope)]
        if join_limits
        else [],
        has_limits=any(point.limit is not None for point in points),
        has_bars=any(point.U for point in points),
        k=span_of_k(point.k for point in points),
        outside=outside,
        dense=places > _MOST_AT_FULL_SIZE,
    )


def span_of_k(factors: Iterable[str]) -> str:
    least, *others = sorted(set(factors), key=float)
    return f"{least}～{others[-1]}" if others else least


def _drawn(frame: Frame, series: Series) -> dict[str, Any]:
    marks = [
        {
            "point": point,
            "x": frame.x(point.x),
            "y": frame.y(point.error),
            "top": frame.y(point.error + point.U),
            "bottom": frame.y(point.error - point.U),
            "limits": [] if point.limit is None else [frame.y(point.limit), frame.y(-point.limit)],
        }
        for point in series.points
    ]
    return {"label": series.label, "marks": marks, "joins": list(pairwise(marks)) if series.joined else []}


def _limits(frame: Frame, points: Sequence[Point], slope: bool) -> list[tuple[str, str, str, str]]:
    """Where a limit steps between two points is not known, so no line claims to know."""
    lines: list[tuple[Point, Point]] = []
    for left, right in pairwise(sorted(points, key=lambda point: frame.across.place(point.x))):
        if left.limit == right.limit:
            start = lines.pop()[0] if lines and lines[-1][1] is left and not slope else left
            lines.append((start, right))
        elif slope:
            lines.append((left, right))
    return [
        (frame.x(left.x), frame.x(right.x), frame.y(sign * left.limit), frame.y(sign * right.limit))
        for left, right in lines
        if left.limit is not None and right.limit is not None
        for sign in (1, -1)
    ]

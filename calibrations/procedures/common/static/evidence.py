"""Readings that cannot have been made, and those that the rest of their record speaks against.

The thresholds here are Weighlab's own.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from calibrations.metrology.exact import fraction, quotient
from weighlab.text import Text, _

from ...fields import Model
from .. import hints
from ..parts import Range, Reading
from ..sheet import Sheet, kg
from .rows import Point

# So many whole intervals in a row, at so many loads, are no accident of a finer display.
_READINGS, _LOADS = 8, 3
_FINEST_STEP = Decimal("0.01")
_OFF_THE_LINE = 5


def whole_interval(sheet: Sheet, indication: Decimal, d: Decimal | None, where: str, subject: Text) -> None:
    """A display of whole intervals shows nothing in between."""
    if d and indication % d:
        sheet.contradiction("not-multiple", where, hints.no_multiple(sheet, indication, d, subject))


def interval_is_borne_out(sheet: Sheet, test: str = "static", where: str = "static.reading") -> None:
    """Call this after the test. One odd indication is a slip, but several speak against d itself."""
    odd = [cell for cell in sheet.errors_at("not-multiple") if cell.startswith(f"{test}.")]
    if len(odd) > 1:
        message = _(
            "{count} indications are no multiple of {symbol}. The registry's {symbol} may be wrong: "
            "compare it with the scale's plate."
        ).format(count=len(odd), symbol=sheet.interval_symbol)
        sheet.contradiction("interval-in-doubt", where, message)


def method_borne_out(sheet: Sheet, test: Any, scale: Range) -> str | None:
    """The method of reading that counts. A finer display that shows only whole d was read directly."""
    method: str | None = test.reading
    if method != "fine":
        return method
    shown = [(load, value) for load, reading in _readings(test) if (value := _as_shown(reading)) is not None]
    if len(shown) < _READINGS or len({load for load, _value in shown}) < _LOADS:
        return method
    if not all((d := scale.d_at(value)) and not value % d for _load, value in shown):
        return method
    message = _(
        "The scale is said to have been read by its extended indication, but all {count} readings are whole "
        "intervals. They count as read directly."
    )
    report = sheet.contradiction if sheet.gives_a_verdict else sheet.note
    report("read-directly", "static.reading", message.format(count=len(shown)))
    return "direct"


def _readings(part: object, load: Decimal | None = None) -> Iterator[tuple[Decimal | None, Reading]]:
    """Every reading under a part of a record, with the load of its row."""
    if isinstance(part, tuple):
        for value in part:
            yield from _readings(value, load)
    elif isinstance(part, Reading):
        yield load, part
    elif isinstance(part, Model):
        fields = vars(part)
        for value in filter(None, fields.values()):
            yield from _readings(value, fields.get("load", load))


def _as_shown(reading: Reading) -> Decimal | None:
    """None for one that was found by its changeover point."""
    if reading.added is not None:
        return None
    return reading.I if reading.P is None else reading.P


def step_can_be_read(sheet: Sheet, step: Decimal | None, d: Decimal | None, where: str) -> None:
    """No method reads a scale to less than a hundredth of its interval."""
    if step and d and step < _FINEST_STEP * d:
        message = _("A scale with d = {d} kg cannot be read to {step} kg, which is under d/100.")
        sheet.error("step-too-fine", where, message.format(d=kg(d), step=kg(step)))


class _Error(NamedTuple):
    load: Fraction
    error: Fraction
    cell: str
    subject: Text


def note_off_the_line(sheet: Sheet, points: Sequence[Point], scale: Range) -> None:
    """No verdict catches a calibration's slip, so each error is held against those beside it."""
    suspects = [found for way in ("up", "down") if (found := _suspect(_curve(points, way), scale))]
    if not suspects:
        return
    distance, slip = max(suspects, key=lambda suspect: suspect[0])
    if not hints.has_slip(sheet, slip.cell):
        message = _(
            "{subject}: the error of {error} kg lies {distance} kg off the line through those at the loads "
            "beside it. Is the reading a slip?"
        ).format(subject=slip.subject, error=kg(slip.error), distance=kg(distance))
        sheet.note("slip-line", slip.cell, message)


def _curve(points: Sequence[Point], way: str) -> list[_Error]:
    """The errors of one way, lightest first."""
    return sorted(
        (
            _Error(fraction(point.load), fraction(error), cell, point.subject)
            for point in points
            for cell, error in point.errors.items()
            if cell.startswith(f"{point.where}.{way}")
        ),
        key=lambda each: each.load,
    )


def _suspect(curve: list[_Error], scale: Range) -> tuple[Fraction, _Error] | None:
    """A slip puts its neighbours off their lines too. It is the one without which the rest is straightest."""
    distances = [_distance(curve, index) for index in range(len(curve))]
    far = [
        index
        for index, each in enumerate(curve)
        if (d := scale.d_at(each.load)) and distances[index] > _OFF_THE_LINE * d
    ]
    if not far:
        return None

    def bend_without(index: int) -> tuple[Fraction, Fraction]:
        rest = curve[:index] + curve[index + 1 :]
        bends = (_distance(rest, inner) for inner in range(1, len(rest) - 1))
        # Three loads leave a straight line whichever goes, and then the largest error is the suspect.
        return sum(bends, Fraction(0)), -abs(curve[index].error)

    worst = min(far, key=bend_without)
    return distances[worst], curve[worst]


def _distance(curve: list[_Error], index: int) -> Fraction:
    """From the line through the errors at the next loads, which is extended for the first and the last."""
    own = curve[index]
    lighter = list({each.load: each for each in reversed(curve) if each.load < own.load}.values())
    heavier = list({each.load: each for each in curve if each.load > own.load}.values())
    neighbours = [lighter[0], heavier[0]] if lighter and heavier else (lighter or heavier)[:2]
    if len(neighbours) < 2:
        return Fraction(0)
    one, other = neighbours
    slope = quotient(other.error - one.error, other.load - one.load)
    return abs(own.error - one.error - slope * (own.load - one.load))

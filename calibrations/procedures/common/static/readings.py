"""Static readings: from what the indicator shows to P, the indication before rounding."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from calibrations.metrology.limits import Bands
from calibrations.metrology.rounding import decimals
from weighlab.text import Text, _

from ...tables import Facts
from .. import hints, model
from ..parts import Range, Reading
from ..sheet import Sheet
from . import checks, evidence
from .rows import Indication


def bands_of(facts: Facts, table: str, accuracy_class: str, d: Decimal, factor: int = 1) -> Bands:
    """The static limits of a class, in kg."""
    row = f"{table}.{accuracy_class}"
    return Bands(
        [facts[f"{row}.{end}"] * d for end in ("first_end", "second_end")],
        [facts[f"{row}.{band}"] * d * factor for band in ("first", "second", "third")],
    )


def static_bands(
    facts: Facts, scale: Range, accuracy_class: str | None, factor: int = 1, table: str = "static_limits"
) -> Bands | None:
    """A scale's static limits over all its partial ranges, each of which has the bands of its own d."""
    if not (scale.d and accuracy_class):
        return None
    lighter = [(each.max, each.d) for path, each in scale.ranges.items() if path and each.d]
    ends: list[Decimal] = []
    limits: list[Decimal] = []
    for stop, d in (*lighter, (None, scale.d)):
        own, start = bands_of(facts, table, accuracy_class, d, factor), ends[-1] if ends else 0
        inner = [end for end in own.ends if start < end and (stop is None or end < stop)]
        ends += [*inner, stop] if stop else inner
        limits += [*map(own.at, inner), own.at(stop) if stop else own.limits[-1]]
    return Bands(ends, limits)


class Indicator:
    """Reads one scale. `places` is the number of decimals that its figures are shown with.

    On a scale with partial ranges, `d` is the first interval and `d_at` gives that of any load.
    """

    def __init__(
        self,
        sheet: Sheet,
        d: Decimal | None,
        method: str | None,
        d_at: Callable[[Decimal], Decimal | None] | None = None,
    ) -> None:
        self.sheet, self.d, self.method = sheet, d, method
        self._d_at = d_at or (lambda load: d)
        self.places = decimals(model.reading_step(d, method or "direct")) if d else 0

    def read(self, reading: Reading, where: str, subject: Text, expected: Decimal | None) -> Decimal | None:
        """P of a single reading, if it is complete."""
        value = self._value(reading, where, subject, expected)
        typed = reading.I if reading.P is None else reading.P
        # Near zero an honest error is as large as the load, and says nothing of the typing.
        near_zero = 5 * (self.d or 0)
        if typed is not None and expected and expected > near_zero:
            hints.slip(self.sheet, typed, expected, cell(reading, where), subject)
        elif typed is not None and expected and typed > near_zero:
            hints.wrong_unit(self.sheet, typed, expected, cell(reading, where), subject)
        return value

    def read_any_load(
        self, reading: Reading, where: str, subject: Text, about: Decimal | None
    ) -> Decimal | None:
        """P of a load such as a truck, which must be five times off before a digit is suspected."""
        typed = reading.I if reading.P is None else reading.P
        is_far_off = typed and about and not about / 5 <= typed <= about * 5
        return self.read(reading, where, subject, about if is_far_off else None)

    def read_series(
        self, readings: Sequence[Reading], where: str, subject: Text, expected: Decimal | None
    ) -> dict[str, Decimal]:
        """P of each complete reading, by its path."""
        values, cells, typed = {}, {}, {}
        for index, reading in enumerate(readings):
            path = f"{where}.{index}"
            if (value := self._value(reading, path, subject, expected)) is not None:
                values[path] = cells[cell(reading, path)] = value
                typed[cell(reading, path)] = value if reading.I is None else reading.I
        hints.slips(self.sheet, typed, expected, subject)
        hints.stray(self.sheet, cells, self._d_at(expected or Decimal(0)), subject)
        return values

    def _value(self, reading: Reading, where: str, subject: Text, load: Decimal | None) -> Decimal | None:
        value, d = reading.P, self._interval_of(reading, load)
        if value is None:
            value = self._before_rounding(reading, d, where, subject) if reading.begun else None
        elif self.method == "direct":
            evidence.whole_interval(self.sheet, value, d, where, subject)
        if value is not None:
            self.sheet.keep(Indication(where, value, self.places))
        return value

    def _interval_of(self, reading: Reading, load: Decimal | None) -> Decimal | None:
        """That of the load, unless an error or ballast has carried the indication into another range."""
        shown = reading.P or reading.I or Decimal(0)
        d = self._d_at(shown)
        if shown and d and not shown % d and self._d_at(shown + d) == d:
            return d
        return self._d_at(load or shown)

    def _before_rounding(
        self, reading: Reading, d: Decimal | None, where: str, subject: Text
    ) -> Decimal | None:
        sheet, shown, added = self.sheet, reading.I, reading.added
        if shown is None:
            return sheet.require(shown, f"{where}.I", _("the indication I"), subject)
        if added is not None or self.method in ("changeover", "direct"):
            evidence.whole_interval(sheet, shown, d, f"{where}.I", subject)
        elif self.method is None:
            hints.off_scale(sheet, shown, d, f"{where}.I", subject)
        if added is None:
            if self.method == "changeover":
                return sheet.require(added, f"{where}.added", _("the added weight Δm"), subject)
            return shown
        if d is None:
            interval = _("the scale interval {symbol}").format(symbol=sheet.interval_symbol)
            return sheet.require(d, f"{where}.added", interval, subject)
        checks.added_within_d(sheet, added, d, f"{where}.added", subject, sheet.interval_symbol)
        return model.before_rounding(shown, d, added)


def cell(reading: Reading, where: str) -> str:
    """The path of the number that was typed."""
    return where if reading.I is None else f"{where}.I"

"""The static tests: zero, single loads, weighing up and down, and repeatability.

Figures, by path:
- `static.zero`: `E`, `limit`, `outcome`, and `reading.P`.
- `static.weighing.N`: `limit`, `made_of`, `actual_load`, `outcome` and the result's `error`, `U` and `u_c`;
  under `up` and `down`, `P`, `E` and `Ec`.
- `static.repeatability.N`: the same for the row, and `mean`, `E` and `Ec` of the mean, `range` and `s`, and
  `range_limit` where the range is judged; under `readings.M`, `P`, `E` and `Ec`.
- `static.eccentricity.N`: `limit`, `made_of`, `outcome`, and under `reading`, `P`, `E` and `Ec`.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from calibrations.metrology.budget import Component, Spread, rectangular, resolution, spread
from calibrations.metrology.exact import Exact, fraction, mean, span
from calibrations.metrology.rounding import plain, significant
from weighlab.text import Text, _

from . import hints, labels
from .loads import Loads, check_third
from .parts import Loaded, Range, Reading, StaticTest, Zero
from .readings import STEPS, Indicator, bands_of, cell, enough_for_spread
from .sheet import WITHIN, Sheet, kg


@dataclass(slots=True)
class Point:
    """One row of a test. `load` is the mass really on the scale; `errors` are corrected, by cell."""

    row: Any
    where: str
    subject: Text
    nominal: Decimal
    load: Decimal
    limit: Decimal | None
    weights_mpe: Decimal | None = None
    errors: dict[str, Decimal] = field(default_factory=dict)
    spread: Spread | None = None


class StaticBench:
    """Evaluates the static tests of one scale. A procedure subclasses it where its rules differ."""

    #: A verification judges each single reading. A calibration compares only the result with the limit.
    judges_each_reading = False
    needs_series = True

    def __init__(
        self, sheet: Sheet, test: StaticTest, scale: Range, accuracy_class: str | None, loads: Loads
    ) -> None:
        self.sheet, self.test, self.scale, self.loads = sheet, test, scale, loads
        self.indicator = Indicator(sheet, scale.d, test.reading)
        self.bands = None
        self._factor = sheet.record.limit_factor
        if scale.d and accuracy_class:
            self.bands = bands_of(sheet.facts, "static_limits", accuracy_class, scale.d, self._factor)
        self.zero_error = Decimal(0)
        self.rows: list[Point] = []
        self.series: list[Point] = []

    def actual_load(self, row: Any, nominal: Decimal, where: str, subject: Text) -> Decimal | None:
        return nominal

    def weigh_standards(self, point: Point, used: bool) -> None:
        """Find the weights in the load and their Σ MPE."""
        made = self.loads.make(point.nominal, point.row.pieces, point.where, point.subject, used=used)
        point.weights_mpe = made.mpe if made else None

    def standards_mpe(self, point: Point) -> Decimal | None:
        return point.weights_mpe

    def resolution(self) -> Component | None:
        if not (self.scale.d and self.test.reading):
            return None
        return resolution("resolution", labels.RESOLUTION, self.scale.d * STEPS[self.test.reading])

    def weights(self, point: Point) -> Component | None:
        return (
            None if point.weights_mpe is None else rectangular("weights", labels.WEIGHTS, point.weights_mpe)
        )

    def budget(self, point: Point, scatter: Spread | None) -> list[Component | None]:
        repeatability = scatter.of_mean("repeatability", labels.REPEATABILITY) if scatter else None
        return [repeatability, self.weights(point), self.resolution()]

    def read_zero(self) -> bool:
        """Take E0, and judge it where the procedure has a limit. Returns whether there is a reading."""
        error = self.zero_accuracy(self.test.zero, "zero", _("Zero accuracy"))
        self.zero_error = error or Decimal(0)
        return error is not None

    def zero_accuracy(self, test: Zero, name: str, subject: Text) -> Decimal | None:
        sheet, where = self.sheet, f"static.{name}"
        value = self.indicator.read(test.reading, f"{where}.reading", subject, test.load)
        limit = sheet.facts.get(f"accuracy.{name}", Decimal(0)) * (self.scale.d or 0)
        if limit:
            sheet.show(f"{where}.limit", limit, self.indicator.places)
        if value is None:
            return None
        error = value - test.load
        sheet.show(f"{where}.E", error, self.indicator.places)
        if limit:
            passed = sheet.within(error, limit, cell(test.reading, f"{where}.reading"), subject)
            sheet.fit_as_control &= passed
            sheet.figures[f"{where}.outcome"] = WITHIN[passed]
        return error

    def point(
        self, row: Loaded, where: str, index: int, used: bool, factor: Decimal | int = 1
    ) -> Point | None:
        """Set up a row: its load, limit and weights. A row is `used` once it has a reading."""
        sheet = self.sheet
        if row.load is None:
            if used:
                sheet.require(None, f"{where}.load", labels.LOAD, labels.row(index))
            return None
        subject = labels.static_load(row.load)
        if where.startswith("static.eccentricity"):
            subject = labels.eccentric_load(row.load, index)
        hints.above_max(sheet, row.load, self.scale.max, f"{where}.load", subject)
        if used:
            sheet.require(self.test.reading, "static.reading", _("the method of reading"))
        else:
            sheet.note("unread", where, _("{subject}: there is no reading yet.").format(subject=subject))
        load = self.actual_load(row, row.load, where, subject)
        if load is None:
            return None
        point = Point(
            row, where, subject, row.load, load, self.bands.at(load) * factor if self.bands else None
        )
        sheet.show(f"{where}.actual_load", load)
        if point.limit is not None:
            sheet.show(f"{where}.limit", point.limit, self.indicator.places)
        self.weigh_standards(point, used)
        if used and (mpe := self.standards_mpe(point)):
            check_third(sheet, mpe, point.limit, f"{where}.load", subject)
        return point

    def take(self, point: Point, reading: Reading, name: str) -> None:
        path = f"{point.where}.{name}"
        value = self.indicator.read(reading, path, point.subject, point.load)
        if value is not None:
            point.errors[cell(reading, path)] = self._errors(value, point, path)

    def _errors(self, value: Decimal, point: Point, path: str) -> Decimal:
        error = value - point.load
        corrected = error - self.zero_error
        self.sheet.show(f"{path}.E", error, self.indicator.places)
        self.sheet.show(f"{path}.Ec", corrected, self.indicator.places)
        return corrected

    def judge(self, point: Point) -> None:
        """Judge each reading of the row."""
        if point.limit is not None and point.errors:
            passed = [self.sheet.within(e, point.limit, at, point.subject) for at, e in point.errors.items()]
            self.sheet.figures[f"{point.where}.outcome"] = WITHIN[all(passed)]
            self._check_as_control(max(map(abs, point.errors.values())), point.limit)

    def _check_as_control(self, error: Exact, limit: Decimal) -> None:
        """A control instrument is held to the limits as they are before an inspection doubles them."""
        self.sheet.fit_as_control &= -limit <= error * self._factor <= limit

    def read_position(self, row: Any, index: int, factor: Decimal | int = 1) -> Point | None:
        """One row of an eccentricity test, if it is complete."""
        point = self.point(row, f"static.eccentricity.{index}", index, row.reading.begun, factor)
        if point is None:
            return None
        if row.reading.begun and not point.nominal:
            message = _("{subject}: the test needs a load on the scale.").format(subject=point.subject)
            self.sheet.error("no-load", f"{point.where}.load", message)
        self.take(point, row.reading, "reading")
        self.judge(point)
        return point if point.errors else None

    def read_weighing(self) -> None:
        for index, row in enumerate(self.test.weighing):
            point = self.point(row, f"static.weighing.{index}", index, row.up.begun or row.down.begun)
            if point is None:
                continue
            self.take(point, row.up, "up")
            self.take(point, row.down, "down")
            self.judge(point)
            if point.errors:
                self.rows.append(point)

    def read_series(self) -> None:
        sheet, places = self.sheet, self.indicator.places
        for index, row in enumerate(self.test.repeatability):
            where = f"static.repeatability.{index}"
            point = self.point(row, where, index, any(reading.begun for reading in row.readings))
            if point is None:
                continue
            readings = {f"{where}.readings.{n}": reading for n, reading in enumerate(row.readings)}
            taken = self.indicator.read_series(row.readings, f"{where}.readings", point.subject, point.load)
            if not taken:
                continue
            for path, value in taken.items():
                point.errors[cell(readings[path], path)] = self._errors(value, point, path)
            values = list(taken.values())
            average = mean(values)
            sheet.show(f"{where}.mean", average, places + 1)
            sheet.show(f"{where}.E", average - fraction(point.load), places + 1)
            sheet.show(f"{where}.Ec", average - fraction(point.load + self.zero_error), places + 1)
            if enough_for_spread(sheet, len(values), f"{where}.readings", point.subject):
                point.spread = spread(values)
                sheet.show(f"{where}.range", span(values), places)
                sheet.figures[f"{where}.s"] = significant(point.spread.s, 2)
            if self.judges_each_reading:
                self.judge(point)
            self.series.append(point)

    @property
    def heaviest(self) -> Decimal | None:
        """Of the loads that were weighed. The empty scale is no load."""
        return max((point.load for point in self.rows + self.series if point.nominal), default=None)

    def judge_ranges(self, factor: Decimal | int = 1) -> None:
        """The range of each series must be within the limit at its load."""
        sheet = self.sheet
        for point in self.series:
            if point.spread is None:
                continue
            few = _("{subject}: the series has {found} loadings, fewer than the {asked} asked for.")
            sheet.count(point.spread.n, "counts.loadings", f"{point.where}.readings", few, point.subject)
            if point.limit is None:
                continue
            width, limit = span(list(point.errors.values())), point.limit * factor
            passed = sheet.judge(width <= limit)
            self._check_as_control(width, limit)
            sheet.show(f"{point.where}.range_limit", limit, self.indicator.places)
            if not passed:
                message = _("{subject}: the range of {range} kg is more than the limit of {limit} kg.")
                values = {"subject": point.subject, "range": kg(width), "limit": kg(limit)}
                sheet.note("range-outside-limit", point.where, message.format(**values))

    def add_results(self) -> None:
        """One result for each load that has a weighing row or a series, lightest first."""
        by_load: dict[Decimal, tuple[list[Point], list[Point]]] = {}
        for kind, points in enumerate((self.rows, self.series)):
            for point in points:
                by_load.setdefault(point.nominal, ([], []))[kind].append(point)
        if by_load and self.needs_series and not any(point.spread for point in self.series):
            message = _("The static budgets lack repeatability, as no series has two readings.")
            self.sheet.gap("no-repeatability", "static.repeatability", message)
        for nominal in sorted(by_load):
            self._add_result(*by_load[nominal])

    def _add_result(self, rows: list[Point], series: list[Point]) -> None:
        point = max(rows, key=lambda row: max(map(abs, row.errors.values()))) if rows else series[0]
        reference = fraction(point.load)
        if rows:
            error = fraction(max(point.errors.values(), key=abs))
            indication = reference + error
        else:
            error = mean(list(point.errors.values()))
            indication = reference + error + fraction(self.zero_error)
        result = self.sheet.add_result(
            id=f"static/{plain(point.nominal)}",
            label=point.subject,
            regime="static",
            where=point.where,
            reference=reference,
            nominal=fraction(point.nominal),
            error=error,
            mean=indication,
            limit=point.limit,
            within=self._within(point, error, rows, series),
            components=self.budget(point, self._spread_for(point.nominal)),
        )
        for further in series[1:]:
            message = _("{subject}: only the first series at this load enters the result and its budget.")
            self.sheet.note("not-evaluated", further.where, message.format(subject=further.subject))
        for other in rows + series:
            self.sheet.rows[other.where] = result

    def _within(self, point: Point, error: Fraction, rows: list[Point], series: list[Point]) -> bool | None:
        if point.limit is None:
            return None
        if self.judges_each_reading:
            return all(abs(e) <= point.limit for each in rows + series for e in each.errors.values())
        # A series says as much of the scale where a weighing row gives the result in its place.
        for each in series:
            average = mean(list(each.errors.values()))
            self._check_as_control(average, point.limit)
            self.sheet.within(average, point.limit, each.where, each.subject)
        return abs(error) <= point.limit

    def _spread_for(self, load: Decimal) -> Spread | None:
        """That of the series at this load, else the next heavier, else the heaviest."""
        usable = [point for point in self.series if point.spread]
        if heavier := [point for point in usable if point.nominal >= load]:
            return min(heavier, key=lambda point: point.nominal).spread
        return max(usable, key=lambda point: point.nominal).spread if usable else None

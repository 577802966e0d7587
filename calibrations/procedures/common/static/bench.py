"""The walk through the static tests: zero, single loads, weighing up and down, and repeatability."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from calibrations.metrology.budget import Component, Spread, spread
from calibrations.metrology.exact import Exact, fraction, mean
from calibrations.metrology.rounding import plain, round_at
from weighlab.text import Text, _

from .. import hints, labels, model
from ..checks import enough_for_spread
from ..parts import Range, Reading
from ..sheet import Sheet
from . import checks, evidence
from .loads import Loads
from .readings import Indicator, cell, static_bands
from .record import Loaded, Series, StaticTest, WeighingRow, Zero
from .rows import LoadResult, Point, StaticTests, Weighing, ZeroAccuracy

T = TypeVar("T")


class StaticBench:
    """Fills `tests` from the static tests of one scale. A procedure subclasses it where its rules differ."""

    #: A verification judges each single reading. A calibration compares only the result with the limit.
    judges_each_reading = False
    needs_series = True
    #: The repeatability in the budget is then s itself, and otherwise s/√n.
    U_is_of_one_weighing = False

    def __init__(
        self, sheet: Sheet, test: StaticTest, scale: Range, accuracy_class: str | None, loads: Loads
    ) -> None:
        self.sheet, self.test, self.scale, self.loads = sheet, test, scale, loads
        self.method = evidence.method_borne_out(sheet, getattr(sheet.record, "static", test), scale)
        self.indicator = Indicator(sheet, scale.d_at(0), self.method, scale.d_at)
        self._factor = sheet.record.limit_factor
        self.bands = static_bands(sheet.facts, scale, accuracy_class, self._factor)
        self.zero_error = Decimal(0)
        self.tests = StaticTests(U_is_of_one_weighing=self.U_is_of_one_weighing)
        self.rows, self.series = self.tests.weighing, self.tests.series

    def actual_load(self, row: Any, nominal: Decimal, where: str, subject: Text) -> Decimal | None:
        return nominal

    def stands_on_ballast(self, row: Any, nominal: Decimal) -> bool:
        return False

    def loads_meant(self, row: Any, nominal: Decimal) -> list[Decimal]:
        """The masses that a row may have had, where its load need only be about right."""
        return [nominal]

    def was_weighed_just_under(self, change: Decimal) -> bool:
        """Asked only of a load on ballast."""
        return False

    def counts_as(self, load: Decimal, *, on_ballast: bool) -> Decimal:
        """Max for a load just above it. So too a change of the limit, which ballast cannot meet exactly."""
        maximum = self.scale.max
        changes = self.bands.ends if self.bands and on_ballast else ()
        for end in (*(end for end in changes if not maximum or end < maximum), maximum):
            if end and end < load <= end + model.leeway(self.scale.d_at(end)):
                return end
        return load

    def weigh_standards(self, point: Point, used: bool) -> None:
        """Find the weights in the load and their Σ MPE."""
        made = self.loads.make(point.nominal, point.row.pieces, point.where, point.subject, used=used)
        point.weights_mpe = made.mpe if made else None

    def standards_mpe(self, point: Point) -> Decimal | None:
        return point.weights_mpe

    def resolution(self) -> Component | None:
        if not (self.scale.d and self.method):
            return None
        return model.u_resolution(model.reading_step(self.scale.d, self.method))

    def resolution_at(self, point: Point) -> Component | None:
        """`resolution` is that of the scale's own d. A lighter partial range has a finer one."""
        d, method = self.scale.d_at(point.load), self.method
        if d and method and d != self.scale.d:
            return model.u_resolution(model.reading_step(d, method))
        return self.resolution()

    def weights(self, point: Point) -> Component | None:
        return None if point.weights_mpe is None else model.u_weights(point.weights_mpe)

    def budget(self, point: Point, scatter: Spread | None) -> list[Component | None]:
        """A None is a part that the record does not give yet."""
        repeatability = model.u_single if self.U_is_of_one_weighing else model.u_mean
        return [repeatability(scatter) if scatter else None, self.weights(point), self.resolution_at(point)]

    def coverage(self, scatter: Spread | None) -> Callable[[float], Decimal] | None:
        """How the coverage factor follows from u_c, where it is not 2."""
        return None

    def read_zero(self) -> bool:
        """Take E0, and judge it where the procedure has a limit. Returns whether there is a reading."""
        error = self.zero_accuracy(self.test.zero, "zero", labels.AT_ZERO["zero"])
        self.zero_error = error or Decimal(0)
        return error is not None

    def zero_accuracy(self, test: Zero, name: str, subject: Text) -> Decimal | None:
        """The error of the test called `name`, which is "zero" or "tare"."""
        sheet, where = self.sheet, f"static.{name}"
        value = self.indicator.read(test.reading, f"{where}.reading", subject, test.load)
        limit = self._limit_at_zero(name)
        row = sheet.keep(ZeroAccuracy(where, test.load, limit or None, self.indicator.places, value))
        if value is None:
            return None
        row.E = model.static_error(value, test.load)
        checks.zero_is_taken_near_zero(sheet, test.load, self.indicator.d, f"{where}.load")
        checks.small_load_shows(sheet, value, test.load, self.indicator.d, f"{where}.load", subject)
        if limit:
            row.within = sheet.within(row.E, limit, cell(test.reading, f"{where}.reading"), subject)
            sheet.fit_as_control &= row.within
        if name == "tare":
            self.tests.tare = row
        else:
            self.tests.zero = row
        return row.E

    def _limit_at_zero(self, name: str) -> Decimal:
        return checks.limit_at_zero(self.sheet.facts, name, self.indicator.d)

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
        elif where.startswith("static.net"):
            subject = labels.net_load(row.load)
        if used:
            sheet.require(self.test.reading, "static.reading", _("the method of reading"))
        else:
            sheet.note("unread", where, _("{subject}: there is no reading yet.").format(subject=subject))
        load = self.actual_load(row, row.load, where, subject)
        if load is None:
            return None
        point = sheet.keep(Point(row, where, subject, row.load, load, None, places=self.indicator.places))
        self._set_limit(point, factor, on_ballast=self.stands_on_ballast(row, row.load))
        self.weigh_standards(point, used)
        if used and (mpe := self.standards_mpe(point)):
            checks.check_third(sheet, mpe, point.limit, f"{where}.load", subject)
        return point

    def _set_limit(self, point: Point, factor: Decimal | int, *, on_ballast: bool) -> None:
        """The limit follows the mass that is on the scale (OIML R 76-1, 3.5.1)."""
        point.counts_as = self.counts_as(point.load, on_ballast=on_ballast)
        hints.above_max(self.sheet, point.counts_as, self.scale.max, f"{point.where}.load", point.subject)
        if self.bands:
            point.limit = self.bands.at(point.counts_as) * factor
            if point.counts_as not in (point.load, self.scale.max):
                point.wider_limit = self.bands.at(point.load) * factor

    def take(self, point: Point, reading: Reading, name: str) -> None:
        path = f"{point.where}.{name}"
        value = self.indicator.read(reading, path, point.subject, point.load)
        if value is not None:
            self._add_weighing(point, name, reading, value)

    def _add_weighing(self, point: Point, name: str, reading: Reading, value: Decimal) -> None:
        error = model.static_error(value, point.load)
        corrected = model.corrected_error(
            error, self.zero_error if point.tare_error is None else point.tare_error
        )
        point.weighings[name] = Weighing(value, error, corrected)
        point.errors[cell(reading, f"{point.where}.{name}")] = corrected

    def judge(self, point: Point) -> None:
        """Judge each reading of the row."""
        if point.limit is None or not point.errors:
            return
        if (limit := self._limit_that_decides(point, point.furthest.Ec)) is None:
            return
        passed = [self.sheet.within(e, limit, at, point.subject) for at, e in point.errors.items()]
        point.within = all(passed)
        self._check_as_control(point.furthest.Ec, limit)
        if self.sheet.gives_a_verdict and not point.within:
            self._check_failure(point)

    def _limit_that_decides(self, point: Point, found: Decimal, factor: Decimal | int = 1) -> Decimal | None:
        """The limit to hold an error or a range against. None where exceeding it would prove nothing."""
        if point.limit is None:
            return None
        if not self.sheet.gives_a_verdict or abs(found) <= point.limit * factor:
            return point.limit * factor
        if self.scale.max and point.counts_as > self.scale.max:
            checks.cannot_fail_above_max(self.sheet, point, self.scale.max)
            return None
        if point.wider_limit and abs(found) <= point.wider_limit * factor:
            if not self.was_weighed_just_under(point.counts_as):
                checks.only_a_lighter_load_decides(self.sheet, point, found)
                return None
            point.limit = point.wider_limit
        return point.limit * factor

    def _check_failure(self, point: Point) -> None:
        """A failure notice needs proof as much as a pass does."""
        name, test = ("zero", self.tests.zero) if point.tare_error is None else ("tare", self.tests.tare)
        if test is None:
            checks.fails_whatever_the_zero(self.sheet, point, self._limit_at_zero(name), f"static.{name}")

    def _check_as_control(self, error: Exact, limit: Decimal) -> None:
        """A control instrument is held to the limits as they are before an inspection doubles them."""
        self.sheet.fit_as_control &= -limit <= error * self._factor <= limit

    def read_position(self, row: Any, index: int, factor: Decimal | int = 1) -> Point | None:
        """One row of an eccentricity test, if it is complete."""
        point = self.point(row, f"static.eccentricity.{index}", index, row.reading.begun, factor)
        if point is None:
            return None
        if row.reading.begun:
            checks.load_is_on(self.sheet, point.nominal, f"{point.where}.load", point.subject)
        self.take(point, row.reading, "reading")
        self.judge(point)
        if not point.weighings:
            return None
        self.tests.eccentricity.append(point)
        return point

    def read_weighing(self) -> None:
        self.rows += self._read_both_ways(self.test.weighing, "static.weighing", None)

    def read_net(self, rows: Sequence[WeighingRow], tare_error: Decimal | None) -> None:
        """Loads on top of a tare. The error of the tare's setting takes the place of E0."""
        self.tests.net += self._read_both_ways(rows, "static.net", tare_error or Decimal(0))

    def _read_both_ways(
        self, rows: Sequence[WeighingRow], stem: str, tare_error: Decimal | None
    ) -> list[Point]:
        points = []
        for index, row in enumerate(rows):
            if point := self.point(row, f"{stem}.{index}", index, row.begun):
                point.tare_error = tare_error
                self.take(point, row.up, "up")
                self.take(point, row.down, "down")
                self.judge(point)
                points.append(point)
        return [point for point in points if point.errors]

    def read_series(self) -> None:
        for index, row in enumerate(self.test.repeatability):
            where = f"static.repeatability.{index}"
            if getattr(row, "unknown_mass", False):
                self._read_series_of_unknown_mass(row, where, index)
                continue
            if (point := self.point(row, where, index, row.begun)) is None:
                continue
            taken = self.indicator.read_series(row.readings, f"{where}.readings", point.subject, point.load)
            if not taken:
                continue
            point.is_series = True
            for number, reading in enumerate(row.readings):
                if (value := taken.get(f"{where}.readings.{number}")) is not None:
                    self._add_weighing(point, f"readings.{number}", reading, value)
            if enough_for_spread(self.sheet, len(taken), f"{where}.readings", point.subject):
                point.spread = spread(list(taken.values()))
            if self.judges_each_reading:
                self.judge(point)
            self.series.append(point)

    def _read_series_of_unknown_mass(self, row: Series, where: str, index: int) -> None:
        """OIML R 76-1, 3.7.3: any constant load shows the range. It has the limit at its mean indication."""
        sheet, subject = self.sheet, _("Series {number}").format(number=index + 1)
        taken = self.indicator.read_series(row.readings, f"{where}.readings", subject, None)
        if not taken:
            return
        sheet.require(self.test.reading, "static.reading", _("the method of reading"))
        shown = round_at(mean(list(taken.values())), -self.indicator.places)
        point = Point(row, where, subject, shown, shown, None, places=self.indicator.places)
        point.is_series = point.unknown_mass = True
        self._set_limit(point, 1, on_ballast=False)
        for path, value in taken.items():
            point.weighings[path.removeprefix(f"{where}.")] = Weighing(value, value - shown, value - shown)
        if enough_for_spread(sheet, len(taken), f"{where}.readings", subject):
            point.spread = spread(list(taken.values()))
        self.series.append(sheet.keep(point))

    @property
    def known_loads(self) -> list[Point]:
        """The weighing rows and the series that have errors."""
        return [point for point in self.rows + self.series if not point.unknown_mass]

    @property
    def heaviest(self) -> Decimal | None:
        """Of the known loads that were weighed. The empty scale is no load."""
        return max((point.load for point in self.known_loads if point.nominal), default=None)

    def check_as_own_control(self, stated: Decimal | None) -> None:
        """`stated` is the limit that the record says the scale was checked to, if it says so."""
        if stated:
            points = self.known_loads + self.tests.eccentricity
            checks.own_control_keeps_its_stated_limit(
                self.sheet, (each.furthest.Ec for each in points), stated
            )

    def judge_ranges(self, factor: Decimal | int = 1) -> None:
        """The range of each series must be within the limit at its load."""
        for point in self.series:
            if point.spread is None:
                continue
            checks.enough_loadings(self.sheet, point)
            if (limit := self._limit_that_decides(point, point.range, factor)) is not None:
                point.range_limit = limit
                checks.range_within_limit(self.sheet, point, limit)
                self._check_as_control(point.range, limit)

    def add_results(self) -> None:
        """One result for each known load that has a weighing row or a series, lightest first."""
        evidence.interval_is_borne_out(self.sheet)
        if not self.sheet.gives_a_verdict:
            evidence.note_off_the_line(self.sheet, self.rows, self.scale)
        by_load: dict[Decimal, tuple[list[Point], list[Point]]] = {}
        for point in self.known_loads:
            by_load.setdefault(point.nominal, ([], []))[point.is_series].append(point)
        if by_load and self.needs_series:
            checks.budget_has_repeatability(self.sheet, self.series)
        for nominal in sorted(by_load):
            self._add_result(*by_load[nominal])
        if self.sheet.makes_a_statement:
            self._add_further_results()

    def _add_further_results(self) -> None:
        """Zero and tare have no budget. Any other single weighing has that of its load."""
        sheet, tests = self.sheet, self.tests
        for name, test in (("zero", tests.zero), ("tare", tests.tare)):
            if test and test.E is not None:
                where = f"{test.where}.reading"
                sheet.add_further(
                    name, labels.AT_ZERO[name], where, reference=0, error=test.E, limit=test.limit
                )
        series = [point for point in self.series if not point.unknown_mass]
        for name, points in (("eccentricity", tests.eccentricity), ("repeatability", series)):
            for load in sorted({point.load for point in points}):
                point = max((each for each in points if each.load == load), key=_how_far_out)
                where = max(point.errors, key=lambda cell: abs(point.errors[cell]))
                sheet.add_further(
                    f"{name}/{plain(load)}",
                    labels.FURTHEST_OUT[name].format(load=plain(load)),
                    where,
                    reference=load,
                    nominal=point.nominal,
                    error=point.errors[where],
                    limit=point.limit,
                    components=self.budget(point, self.spread_for(point.nominal)),
                )

    def _add_result(self, rows: list[Point], series: list[Point]) -> None:
        named = rows + series
        worst = max(named, key=_how_far_out) if self.judges_each_reading else None
        if worst:
            # On ballast, loads of one name may differ. The result is that of the one that is judged.
            rows, series = ([each for each in kind if each.load == worst.load] for kind in (rows, series))
        point = max(rows, key=lambda row: abs(row.furthest.Ec)) if rows else series[0]
        reference, scatter = fraction(point.load), self.spread_for(point.nominal)
        error = fraction(point.furthest.Ec) if rows else point.mean_error
        result = self.sheet.add_result(
            id=f"static/{plain(point.nominal)}",
            label=point.subject,
            regime="static",
            where=point.where,
            reference=reference,
            nominal=fraction(point.nominal),
            error=error,
            mean=reference + error if rows else point.mean,
            limit=(worst or point).limit,
            within=worst.within if worst else self._within(point, error, series),
            components=self.budget(point, scatter),
            coverage=self.coverage(scatter),
            furthest=fraction(worst.furthest.Ec) if worst else None,
            is_of_one_weighing=bool(rows),
        )
        self.tests.results.append(LoadResult(result, worst or point, rows, series, scatter))
        for further in series[1:]:
            message = _("{subject}: only the first series at this load enters the result and its budget.")
            self.sheet.note("not-evaluated", further.where, message.format(subject=further.subject))
        for other in named:
            self.sheet.rows[other.where] = result

    def _within(self, point: Point, error: Fraction, series: list[Point]) -> bool | None:
        if point.limit is None:
            return None
        # A series says as much of the scale where a weighing row gives the result in its place.
        for each in series:
            self._check_as_control(each.mean_error, point.limit)
            self.sheet.within(each.mean_error, point.limit, each.where, each.subject)
        return abs(error) <= point.limit

    def spread_for(self, load: Decimal) -> Spread | None:
        series = series_for(
            load, [point for point in self.series if point.spread], lambda point: point.nominal
        )
        return series.spread if series else None


def _how_far_out(point: Point) -> tuple[bool, bool, Decimal]:
    """Loads of one name may have different limits, and one that is outside its own must be the one shown."""
    return point.within is False, point.within is None, abs(point.furthest.Ec)


def series_for(load: Decimal, series: Sequence[T], its_load: Callable[[T], Decimal]) -> T | None:
    """The series whose s serves a load: that at the load, else the next heavier, else the heaviest."""
    if heavier := [each for each in series if its_load(each) >= load]:
        return min(heavier, key=its_load)
    return max(series, key=its_load, default=None)

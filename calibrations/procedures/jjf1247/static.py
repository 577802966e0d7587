"""The static calibration (7.2). Its figures are those of `common.static`, and `static.tare` like the zero."""

import math
from decimal import Decimal

from calibrations.metrology.budget import Component, Spread, in_quadrature, resolution
from calibrations.metrology.exact import quotient
from weighlab.text import Text, _

from ..common import labels
from ..common.loads import Loads
from ..common.readings import STEPS
from ..common.sheet import Sheet, kg, near
from ..common.static import Point, StaticBench
from .record import Ballasted, MineRailRecord, StaticRange
from .substitution import Ballast

TESTS = {
    "zero": _("Zero accuracy"),
    "tare": _("Tare accuracy"),
    "eccentricity": _("Eccentricity test"),
    "weighing": _("Weighing test"),
    "repeatability": _("Repeatability test"),
}
# The states of zero tracking that 7.2 and Appendix A leave no room for.
_WRONG_TRACKING = {
    "tare": ("off",),
    "eccentricity": ("on",),
    "weighing": ("off",),
    "repeatability": ("off", "out-of-range"),
}


class MineRailBench(StaticBench):
    def __init__(self, sheet: Sheet, record: MineRailRecord, loads: Loads) -> None:
        scale = record.instrument.static
        super().__init__(sheet, record.static, scale, scale.accuracy_class, loads)
        self.ballast = Ballast(sheet, record.static.substitution, scale, self.indicator, loads)

    def actual_load(self, row: Ballasted, nominal: Decimal, where: str, subject: Text) -> Decimal | None:
        count, steps = self.ballast.steps_in(row, nominal), self.ballast.steps
        if not count:
            return nominal
        if count > len(steps) or nominal < steps[count - 1].nominal:
            message = _(
                "{subject}: the ballast of substitution step {number} is not recorded, or is heavier."
            )
            self.sheet.error(
                "substitution", f"{where}.substitutions", message.format(subject=subject, number=count)
            )
            return None
        excess = steps[count - 1].excess
        return None if excess is None else nominal + excess

    def weigh_standards(self, point: Point, used: bool) -> None:
        count, steps = self.ballast.steps_in(point.row, point.nominal), self.ballast.steps
        if not count:
            super().weigh_standards(point, used)
            return
        on_top = point.nominal - steps[count - 1].nominal
        self.loads.make(on_top, point.row.pieces, point.where, point.subject, used=used)
        # The ballast was measured against the weights, so their relative MPE applies to the whole load.
        if first := steps[0].weights:
            point.weights_mpe = (first.mpe * abs(point.load) / first.mass).quantize(Decimal("1e-15"))

    def resolution(self) -> Component | None:
        if not (self.scale.d and self.test.reading):
            return None
        # C.3.1.2.3 takes the larger step of the two methods that read between the intervals.
        step = max(STEPS[self.test.reading], STEPS["fine"])
        return resolution("resolution", labels.RESOLUTION, self.scale.d * step)

    def budget(self, point: Point, scatter: Spread | None) -> list[Component | None]:
        components = super().budget(point, scatter)
        count = self.ballast.steps_in(point.row, point.nominal)
        reading = [scatter and scatter.of_one("repeatability", labels.REPEATABILITY), self.resolution()]
        if count and (parts := [part for part in reading if part]):
            one = in_quadrature("substitution", _("Substitution of weights"), parts)
            components.append(one.scaled(math.sqrt(2 * count), "√(2 × {})", count))
        return components


class StaticCalibration:
    """Where the scale is its own control instrument, a test left out is an error; elsewhere a deviation."""

    def __init__(self, sheet: Sheet, record: MineRailRecord, loads: Loads, required: bool) -> None:
        self.sheet, self.test, self.scale = sheet, record.static, record.instrument.static
        self.bench = MineRailBench(sheet, record, loads)
        self.required = required
        self.left_out = sheet.gap if required else sheet.warning

    def evaluate(self) -> None:
        sheet, test, bench = self.sheet, self.test, self.bench
        if not (self.required or test.begun or self.scale != _NO_STATIC_RANGE):
            return
        sheet.require(self.scale.accuracy_class, "instrument.static.class", _("the static accuracy class"))
        sheet.require(self.scale.max, "instrument.static.max", _("the static maximum capacity"))
        sheet.require(self.scale.d, "instrument.static.d", _("the static scale interval"))
        sheet.step = "zero"
        done = {"zero": bench.read_zero()}
        if test.tare.reading.begun or not test.no_tare_device:
            sheet.step = "tare"
            done["tare"] = bench.zero_accuracy(test.tare, "tare", TESTS["tare"]) is not None
        done |= {"eccentricity": self._eccentricity(), "weighing": self._weighing()}
        done["repeatability"] = self._repeatability()
        bench.add_results()
        if not (self.required or test.begun):
            sheet.warning("missing", "static", _("The scale weighs statically, but no static test was made."))
            return
        if test.reading == "direct":
            message = _(
                "The scale was read directly, but the specification asks for the indication before rounding."
            )
            sheet.warning("method", "static.reading", message)
        if not test.preloaded:
            self.left_out("missing", "static.preloaded", _("The scale was not preloaded to Max."))
        for name, made in done.items():
            if made:
                self._check_tracking(name)
            else:
                message = _("The static test “{test}” was not made.").format(test=TESTS[name])
                self.left_out("missing", f"static.{name}", message)

    def _check_tracking(self, name: str) -> None:
        states, where = self.test.zero_tracking, f"static.zero_tracking.{name}"
        state = getattr(states, name)
        if name == "tare" and state is None:
            state, where = states.zero, "static.zero_tracking.zero"
        self.sheet.require(state, where, _("the state of zero tracking"), TESTS[name])
        if state in _WRONG_TRACKING.get(name, ()):
            if state == "on":
                message = _("{test}: zero tracking was in operation, which the specification does not allow.")
            else:
                message = _("{test}: zero tracking was not in operation, as the specification asks it to be.")
            self.sheet.warning("zero-tracking", where, message.format(test=TESTS[name]))

    def _eccentricity(self) -> bool:
        sheet, maximum = self.sheet, self.scale.max
        sheet.step = "eccentricity"
        rows = enumerate(self.test.eccentricity)
        points = [point for index, row in rows if (point := self.bench.read_position(row, index))]
        if not points:
            return False
        quarters = 0
        for point in points:
            # Where two supports are close, twice the load goes on twice the area.
            doubled = bool(maximum and near(point.load, quotient(2 * maximum, 3)))
            quarters += 1 + doubled
            if maximum and not doubled and not near(point.load, third := quotient(maximum, 3)):
                message = _("The eccentricity test used {load} kg, where Max/3 is {third} kg.")
                values = {"load": kg(point.load), "third": kg(third)}
                sheet.warning("wrong-load", "static.eccentricity", message.format(**values))
        message = _("The eccentricity test covers {found} positions, fewer than the {asked} asked for.")
        sheet.count(quarters, "counts.positions", "static.eccentricity", message)
        return True

    def _weighing(self) -> bool:
        sheet, maximum = self.sheet, self.scale.max
        sheet.step = "weighing"
        self.bench.read_weighing()
        points = [point for point in self.bench.rows if point.nominal]
        if not points:
            return False
        message = _("The weighing test has {found} loads, fewer than the {asked} asked for.")
        sheet.count(len({point.nominal for point in points}), "counts.loads", "static.weighing", message)
        top, borne = max(point.nominal for point in points), max(point.load for point in points)
        if maximum and borne < maximum and not near(borne, maximum):
            message = _("The weighing test stops at {load} kg, short of Max = {max} kg.")
            sheet.warning("short-of-max", "static.weighing", message.format(load=kg(borne), max=kg(maximum)))
        if not sheet.has("too-few", "static.weighing"):
            self._check_named_loads([point.nominal for point in points], top)
        for point in points:
            if not point.row.up.begun:
                message = _("{subject}: the reading while loading is missing.")
                self.left_out("missing", f"{point.where}.up", message.format(subject=point.subject))
            # The top load is where the test turns round, so it is read once.
            elif not point.row.down.begun and point.nominal < top:
                message = _("{subject}: the reading while unloading is missing.")
                self.left_out("missing", f"{point.where}.down", message.format(subject=point.subject))
        return True

    def _check_named_loads(self, loads: list[Decimal], top: Decimal) -> None:
        """7.2 e) names Min and the loads where the limit changes. Heavy weights may not make them."""
        ends = self.bench.bands.ends if self.bench.bands else []
        named = [load for load in (self.scale.min, *ends) if load and load < top]
        if absent := [kg(target) for target in named if not any(near(load, target) for load in loads)]:
            message = _("The weighing test leaves out Min or a load where the limit changes: {loads} kg.")
            self.sheet.note("load-left-out", "static.weighing", message.format(loads=absent))

    def _repeatability(self) -> bool:
        sheet, maximum = self.sheet, self.scale.max
        sheet.step = "repeatability"
        self.bench.read_series()
        self.bench.judge_ranges()
        if not (series := self.bench.series):
            return False
        targets = [quotient(maximum, 2), quotient(maximum, 1)] if maximum else []
        if absent := [kg(target) for target in targets if not any(near(p.load, target) for p in series)]:
            message = _("The repeatability test has no series at about {loads} kg.")
            sheet.warning("too-few", "static.repeatability", message.format(loads=absent))
        return True


_NO_STATIC_RANGE = StaticRange()

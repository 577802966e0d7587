"""The walk through the tests of EURAMET cg-18: repeatability, eccentricity and the errors of indication."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.budget import Component, Spread, bessel
from calibrations.metrology.exact import Exact, span
from weighlab.text import _

from ..common import labels, parts
from ..common.checks import enough_for_spread
from ..common.model import mpe_with_ballast, reading_step, u_single, u_weights
from ..common.sheet import Sheet, near
from ..common.static import ballast_record
from ..common.static import record as static_record
from ..common.static.ballast import Step
from ..common.static.ballast_bench import BallastBench
from ..common.static.checks import load_is_on, small_load_shows
from ..common.static.evidence import step_can_be_read
from ..common.static.loads import Loads
from ..common.static.readings import cell
from ..common.static.rows import Point
from . import checks, model
from .record import CENTRE, TruckCalibrationRecord
from .rows import Placing, Repeated, TruckCalibration


class CalibrationBench(BallastBench):
    """Only the weighing test has known loads, so only it goes through the shared bench. It has no limits."""

    needs_series = False

    def __init__(self, sheet: Sheet, record: TruckCalibrationRecord) -> None:
        self.given, self.found = record.static, TruckCalibration()
        self.eccentricity: Fraction | None = None
        weighing = static_record.StaticTest.model_construct(
            reading=self.given.reading, weighing=self.given.weighing
        )
        steps = ballast_record.Substitution.model_construct(steps=self.given.substitution.steps)
        super().__init__(sheet, weighing, record.instrument, None, Loads(sheet, record.weights), steps)
        step_can_be_read(sheet, self.given.step, self.indicator.d, "static.step")

    def read_repeatability(self) -> None:
        sheet = self.sheet
        for index, row in enumerate(self.given.repeatability):
            where = f"static.repeatability.{index}"
            path, subject = f"{where}.readings", _("Series {number}").format(number=index + 1)
            values = list(self.indicator.read_series(row.readings, path, subject, row.load).values())
            load = sheet.require(row.load, f"{where}.load", labels.LOAD, subject) if values else None
            load_is_on(sheet, load, f"{where}.load", subject)
            if load and enough_for_spread(sheet, len(values), path, subject):
                message = _("{subject}: the series has {found} loadings, fewer than the {asked} asked for.")
                sheet.count(len(values), "counts.loadings", path, message, subject)
                series = Repeated(where, load, values, bessel(values), self.indicator.places)
                self.found.series.append(sheet.keep(series))
                small_load_shows(sheet, max(values), load, self.indicator.d, f"{where}.load", subject)
        sheet.need(self.found.series or None, "static.repeatability", _("the repeatability test"))

    def read_eccentricity(self) -> None:
        sheet, placings = self.sheet, self.found.placings
        for index, row in enumerate(self.given.eccentricity):
            where, subject = f"static.eccentricity.{index}", labels.row(index)
            if (value := self.indicator.read(row.reading, f"{where}.reading", subject, row.load)) is None:
                continue
            position = sheet.require(row.position, f"{where}.position", _("the position"), subject)
            load = sheet.require(row.load, f"{where}.load", labels.LOAD, subject)
            load_is_on(sheet, load, f"{where}.load", subject)
            if position and load:
                typed = cell(row.reading, f"{where}.reading")
                checks.indication_is_near_its_load(sheet, value, load, self.scale.d, typed, subject)
                placings.append(sheet.keep(Placing(where, position, load, value, self.indicator.places)))
        centre = next((each for each in placings if each.position == CENTRE), None)
        quarters = [each for each in placings if each.position != CENTRE]
        if not (centre and quarters):
            sheet.need(
                None, "static.eccentricity", _("the eccentricity test, at the centre and the quarters")
            )
            return
        checks.one_load_of_a_third(sheet, placings, centre, self.scale.max)
        checks.four_quarters(sheet, quarters)
        checks.note_further_centres(sheet, placings, centre)
        small_load_shows(
            sheet, centre.P, centre.load, self.indicator.d, f"{centre.where}.load", _("Eccentricity test")
        )
        for quarter in quarters:
            quarter.difference = quarter.P - centre.P
        worst = max(quarters, key=lambda each: abs(each.P - centre.P))
        label = _("Eccentricity, from the centre")
        sheet.add_further("eccentricity", label, worst.where, reference=worst.load, error=worst.P - centre.P)
        # The load is only an estimate. One that is far more than the scale shows would shrink ΔI/L, and so U.
        overstated = 0 < centre.P < centre.load and not near(centre.P, centre.load)
        self.eccentricity = model.relative_eccentricity(
            centre.P, [each.P for each in quarters], centre.P if overstated else centre.load
        )

    def take(self, point: Point, reading: parts.Reading, name: str) -> None:
        super().take(point, reading, name)
        if weighing := point.weighings.get(name):
            typed = cell(reading, f"{point.where}.{name}")
            checks.indication_is_near_its_load(
                self.sheet, weighing.P, point.load, self.scale.d, typed, point.subject
            )

    def step_at(self, load: Exact | int) -> Decimal | None:
        d, method = self.scale.d_at(load), self.method
        # One stated step cannot serve all the partial ranges of a scale that is read directly.
        is_void = method == "direct" or self.sheet.has("step-too-fine", "static.step")
        return (None if is_void else self.given.step) or (reading_step(d, method) if d and method else None)

    def spread_for(self, load: Decimal) -> Spread | None:
        """`load` is the name of a row, which need not be what was on the scale."""
        return self._spread_at(next((row.load for row in self.rows if row.nominal == load), load))

    def _spread_at(self, load: Decimal) -> Spread | None:
        """That of the series at the load, or else the wider of those on either side of it."""
        series, d_at = self.found.series, self.scale.d_at
        below = max((each.mass for each in series if each.mass <= load), default=None)
        above = min((each.mass for each in series if each.mass >= load), default=None)
        # The scatter in a finer partial range says nothing of this one, unless there is no other.
        if below is not None and above is not None and d_at(below) != d_at(load):
            below = None
        spreads = (each.spread for each in series if each.mass in (below, above))
        return max(spreads, key=lambda spread: spread.s, default=None)

    def widest_range(self) -> Decimal:
        return max((span(each.readings) for each in self.found.series), default=Decimal(0))

    def weigh_standards(self, point: Point, used: bool) -> None:
        super().weigh_standards(point, used)
        if (steps := self._steps_under(point)) and (first := steps[0].weights):
            point.weights_mpe = mpe_with_ballast(self._weights_used(point), first.mass, first.mpe)

    def _steps_under(self, point: Point) -> list[Step]:
        return self.ballast.steps[: self.ballast.steps_in(point.row, point.nominal)]

    def _weights_used(self, point: Point) -> Decimal:
        """All the weights behind a load: those that each step replaced, and those on top."""
        steps = self._steps_under(point)
        replaced = [step.weights.mass for step in steps if step.weights]
        if not steps or len(replaced) < len(steps):
            return point.nominal
        return sum(replaced, point.row.weights_on(steps[-1].nominal, point.nominal))

    def budget(self, point: Point, scatter: Spread | None) -> list[Component | None]:
        components: list[Component | None] = [*self._of_an_indication(point.load, point.furthest.P)]
        if point.load and (mpe := point.weights_mpe) is not None:
            just_adjusted = bool(self.given.just_adjusted)
            buoyancy = model.u_buoyancy(self._weights_used(point), mpe, just_adjusted=just_adjusted)
            components += [u_weights(mpe), model.u_drift(mpe), buoyancy]
        if indications := [
            self._of_an_indication(step.replaced or step.nominal, step.before or step.nominal)
            for step in self._steps_under(point)
        ]:
            components.append(model.u_substitution(indications))
        return components

    def coverage(self, scatter: Spread | None) -> Callable[[float], Decimal]:
        return lambda u_c: model.coverage_factor(u_c, scatter)

    def _of_an_indication(self, load: Decimal, indication: Decimal) -> list[Component]:
        """At zero, only one rounding and s count."""
        at_zero, at_load, scatter = self.step_at(0), self.step_at(load), self._spread_at(load)
        components = [model.u_rounding(at_zero, at_zero=True)] if at_zero else []
        if load and at_load:
            components.append(model.u_rounding(at_load))
        if scatter:
            components.append(u_single(scatter))
        if load and self.eccentricity is not None:
            components.append(model.u_eccentricity(indication, self.eccentricity))
        if load and self.given.return_to_zero is not None and self.scale.max:
            components.append(model.u_creep(indication, self.given.return_to_zero, self.scale.max))
        return components

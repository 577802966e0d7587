"""The walk through a static test in which ballast stands in for weights (JJF 1247, 6.2.2)."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.budget import Component, Spread
from calibrations.metrology.exact import mean, quotient, span
from calibrations.metrology.weights import Composition
from weighlab.text import Text, _

from ..rows import Figures, figure
from . import checks, labels, model
from .ballast_record import Ballasted, Substitution, SubstitutionStep
from .loads import Loads
from .parts import Range, StaticTest
from .readings import Indicator
from .sheet import Sheet, against, kg
from .static import Point, StaticBench

_WHERE = "static.substitution"
# 6.2.2 takes the repeatability that allows fewer weights from three loadings.
_LOADINGS = 3


@dataclass(frozen=True, slots=True)
class Step:
    """`excess` is the mass of all the ballast so far less the nominal load it stands for, once known.

    `before` is the indication of the load that was replaced.
    """

    nominal: Decimal
    excess: Decimal | None
    weights: Composition | None
    where: str = ""
    places: int = 0
    before: Decimal | None = None

    def figures(self) -> Figures:
        return {"mass": None if self.excess is None else figure(self.nominal + self.excess, self.places)}


@dataclass(slots=True)
class _WeightsOnBallast:
    """What the technician must put on the ballast to make the load of a row."""

    where: str
    mass: Decimal

    def figures(self) -> Figures:
        return {"on_ballast": figure(self.mass)}


@dataclass(slots=True)
class ShareOfWeights:
    """The range of the loadings at about the ballast's mass, and the least weights that it allows."""

    where: str
    places: int
    range: Decimal | None
    least: Fraction | None = None

    def figures(self) -> Figures:
        least = None if self.least is None else kg(self.least)
        return {"range": figure(self.range, self.places), "least_weights": least}


class Ballast:
    """The substitution steps of one record, in the order they were made.

    A procedure asks for a least share of weights by having the table `substitution`.
    """

    def __init__(
        self, sheet: Sheet, test: Substitution, scale: Range, indicator: Indicator, loads: Loads
    ) -> None:
        self.sheet, self._indicator, self._loads = sheet, indicator, loads
        self.steps: list[Step] = []
        for index, step in enumerate(test.steps):
            if step.before.begun or step.ballast.begun:
                self._add(
                    step, f"{_WHERE}.steps.{index}", _("Substitution step {number}").format(number=index + 1)
                )
        if "substitution.third" in sheet.facts:
            self._check_share(test, scale)

    def steps_in(self, row: Ballasted, nominal: Decimal) -> int:
        if row.substitutions is not None:
            return row.substitutions
        return sum(step.nominal < nominal for step in self.steps)

    def _add(self, step: SubstitutionStep, where: str, subject: Text) -> None:
        sheet = self.sheet
        nominal = sheet.require(step.load, f"{where}.load", labels.LOAD, subject)
        before = self._indicator.read(step.before, f"{where}.before", subject, nominal)
        ballast = self._indicator.read(step.ballast, f"{where}.ballast", subject, nominal)
        for name, reading in (("before", step.before), ("ballast", step.ballast)):
            sheet.require(reading.begun or None, f"{where}.{name}", labels.READING, subject)
        if nominal is None:
            return
        last = self.steps[-1] if self.steps else Step(Decimal(0), Decimal(0), None)
        if nominal <= last.nominal:
            message = _("{subject}: the load must be heavier than the {load} kg already replaced.")
            sheet.error(
                "substitution", f"{where}.load", message.format(subject=subject, load=kg(last.nominal))
            )
            return
        excess = None
        if last.excess is not None and before is not None and ballast is not None:
            excess = last.excess + model.ballast_excess(before, ballast)
        weights = self._loads.make(nominal - last.nominal, step.pieces, where, subject)
        self.steps.append(sheet.keep(Step(nominal, excess, weights, where, self._indicator.places, before)))

    def _check_share(self, test: Substitution, scale: Range) -> None:
        """The better the scale repeats, the fewer weights it needs."""
        sheet, where = self.sheet, f"{_WHERE}.readings"
        subject = _("Repeatability for substitution")
        values = list(self._indicator.read_series(test.readings, where, subject, None).values())
        share = ShareOfWeights(_WHERE, self._indicator.places, span(values) if len(values) > 1 else None)
        sheet.keep(share)
        if not (scale.max and scale.d and (self.steps or values)):
            return
        part, facts = 2, sheet.facts
        if len(values) >= _LOADINGS:
            d = scale.d_at(self.steps[0].nominal if self.steps else mean(values)) or scale.d
            bounds = facts["substitution.third"] * d, facts["substitution.fifth"] * d
            part = model.least_share_of_weights(span(values), *bounds)
        share.least = quotient(scale.max, part)
        if not self.steps:
            return
        weights = self.steps[0].nominal
        if part > 2 and weights < quotient(scale.max, 2):
            checks.repeated_at_the_ballast(sheet, mean(values), weights)
        checks.enough_weights(sheet, weights, share.least, part)


class BallastBench(StaticBench):
    """Static tests whose heavier loads may stand on ballast."""

    def __init__(
        self,
        sheet: Sheet,
        test: StaticTest,
        scale: Range,
        accuracy_class: str | None,
        loads: Loads,
        substitution: Substitution | None = None,
    ) -> None:
        super().__init__(sheet, test, scale, accuracy_class, loads)
        self.ballast = Ballast(sheet, substitution or Substitution(), scale, self.indicator, loads)
        self.tests.uses_ballast = any(step.excess is not None for step in self.ballast.steps)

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
        self.sheet.keep(_WeightsOnBallast(point.where, on_top))
        self.loads.make(on_top, point.row.pieces, point.where, point.subject, used=used)
        if first := steps[0].weights:
            point.weights_mpe = model.mpe_with_ballast(point.load, first.mass, first.mpe)

    def budget(self, point: Point, scatter: Spread | None) -> list[Component | None]:
        components = super().budget(point, scatter)
        count = self.ballast.steps_in(point.row, point.nominal)
        one_reading = [
            part for part in (scatter and model.u_single(scatter), self.resolution_at(point)) if part
        ]
        if count and one_reading:
            components.append(model.u_substitution(count, one_reading))
        return components

    def add_results(self) -> None:
        excess: Decimal | None = Decimal(0)
        for step in self.ballast.steps:
            if excess is not None and step.before is not None:
                self._check_replaced_load(step, step.before, step.nominal + excess)
            excess = step.excess
        super().add_results()

    def _check_replaced_load(self, step: Step, shown: Decimal, load: Decimal) -> None:
        """It is a known load like any other, and a slip in its reading moves every load on the ballast."""
        if not self.bands:
            return
        error = model.corrected_error(model.static_error(shown, load), self.zero_error)
        limit = min(self.bands.at(load), self.bands.at(step.nominal))
        if abs(error) > limit:
            message = _(
                "The load of {load} kg that the ballast replaced has an error of {error} kg, outside the "
                "limit of ±{limit} kg. Correct the reading, or enter it in the weighing test too."
            ).format(load=kg(step.nominal), **against(error, limit))
            # A notice does not print the steps, so this withholds a pass and leaves the failing to a row.
            report = self.sheet.gap if self.sheet.gives_a_verdict else self.sheet.note
            report("step-outside-limit", f"{step.where}.before", message)

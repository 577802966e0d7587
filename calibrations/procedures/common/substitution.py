"""Ballast in place of weights (6.2.2).

Figures: `static.substitution.range` and `.least_weights`; under `static.substitution.steps.N`, `before.P`,
`ballast.P`, `made_of` and `mass` (that of all the ballast).
"""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.exact import mean, quotient, span
from calibrations.metrology.weights import Composition
from weighlab.text import Text, _

from ..common import labels
from ..common.loads import Loads
from ..common.parts import Range
from ..common.readings import Indicator
from ..common.sheet import Sheet, kg, near
from .record import Ballasted, Substitution, SubstitutionStep

_WHERE = "static.substitution"


@dataclass(frozen=True, slots=True)
class Step:
    """`excess` is the mass of all the ballast so far less the nominal load it stands for, once known."""

    nominal: Decimal
    excess: Decimal | None
    weights: Composition | None


class Ballast:
    """The substitution steps of one record, in the order they were made."""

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
            excess = last.excess + ballast - before
            sheet.show(f"{where}.mass", nominal + excess, self._indicator.places)
        weights = self._loads.make(nominal - last.nominal, step.pieces, where, subject)
        self.steps.append(Step(nominal, excess, weights))

    def _check_share(self, test: Substitution, scale: Range) -> None:
        """The better the scale repeats, the fewer weights it needs."""
        sheet, where = self.sheet, f"{_WHERE}.readings"
        subject = _("Repeatability for substitution")
        values = list(self._indicator.read_series(test.readings, where, subject, None).values())
        if len(values) > 1:
            sheet.show(f"{_WHERE}.range", span(values), self._indicator.places)
        if not (scale.max and scale.d and (self.steps or values)):
            return
        part = 2
        if len(values) >= sheet.facts["counts.loadings"]:
            for name, smaller in (("third", 3), ("fifth", 5)):
                if span(values) <= sheet.facts[f"substitution.{name}"] * scale.d:
                    part = smaller
        if self.steps and part > 2 and self.steps[0].nominal < quotient(scale.max, 2):
            self._check_load(mean(values), where)
        least = quotient(scale.max, part)
        sheet.figures[f"{_WHERE}.least_weights"] = kg(least)
        if self.steps and self.steps[0].nominal < least:
            message = _(
                "Substitution starts from {mass} kg of weights, but with the repeatability recorded it needs "
                "Max/{part} = {least} kg."
            )
            values_shown = {"mass": kg(self.steps[0].nominal), "part": part, "least": kg(least)}
            sheet.error("too-few-weights", _WHERE, message.format(**values_shown))

    def _check_load(self, load: Fraction, where: str) -> None:
        """A scale repeats better under a light load, which therefore says nothing of the ballast."""
        ballast = self.steps[0].nominal
        if load < ballast and not near(load, ballast):
            message = _("The repeatability was taken at {load} kg, well below the ballast's {ballast} kg.")
            self.sheet.warning("wrong-load", where, message.format(load=kg(load), ballast=kg(ballast)))

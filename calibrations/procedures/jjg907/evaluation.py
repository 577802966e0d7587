"""The walk through a record of JJG 907—2006."""

from fractions import Fraction

from calibrations.metrology.budget import Component, Spread
from weighlab.text import _

from ..common.conditions import check_conditions, check_standards
from ..common.loads import Loads
from ..common.road import RoadTest, check_instrument
from ..common.road_rows import RoadTests, Rolled
from ..common.runs import Runs
from ..common.sheet import Sheet
from ..common.static import Point, StaticBench
from ..common.verification import MARKINGS, check_kind
from ..evaluation import Evaluation
from . import checks, model
from .checks import AXLE_LOADS, FUNCTIONS, TOTAL_MASS, WEIGHING
from .record import RoadScaleRecord


class RoadScaleBench(StaticBench):
    judges_each_reading = True

    def budget(self, point: Point, scatter: Spread | None) -> list[Component | None]:
        return [*model.larger_only([part for part in super().budget(point, scatter) if part])]


class RoadScaleTest(RoadTest):
    def budget(self, runs: Runs, control_load: Fraction) -> list[Component | None]:
        return [*model.larger_only([part for part in super().budget(runs, control_load) if part])]

    def check_total_only(self, rolled: Rolled, first: str) -> None:
        if self.axle_class:
            self.sheet.need(None, f"{first}.groups", _("the load of an axle group"), rolled.subject)
        else:
            super().check_total_only(rolled, first)

    def check_runs(self, rolled: Rolled) -> None:
        super().check_runs(rolled)
        checks.axle_loads_have_a_class(self.sheet, rolled, self.axle_class)
        checks.runs_in_the_lanes_asked(self.sheet, rolled)


def evaluate(record: RoadScaleRecord) -> Evaluation:
    instrument = record.instrument
    items = [MARKINGS, FUNCTIONS, WEIGHING, TOTAL_MASS]
    sheet = Sheet(record, [*items, AXLE_LOADS] if instrument.axle_class else items)
    check_conditions(sheet)
    check_kind(sheet)
    check_instrument(sheet, record)
    sheet.tick(record.checks.markings, "checks.markings", MARKINGS.label)
    sheet.tick(record.checks.functions, "checks.functions", FUNCTIONS.label)

    loads = Loads(sheet, record.weights)
    bench = RoadScaleBench(sheet, record.static, instrument, instrument.accuracy_class, loads)
    bench.read_zero()
    bench.read_weighing()
    bench.read_series()
    bench.add_results()
    sheet.need(bench.heaviest, "static.weighing", _("the static weighing test"))

    vehicles = RoadScaleTest(sheet, record).evaluate()
    check_standards(sheet)
    return sheet.close(RoadTests(bench.tests, vehicles))

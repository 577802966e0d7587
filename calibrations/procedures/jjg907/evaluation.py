"""JJG 907—2006. The figures are those of `common.static` and `common.road`, and `checks.NAME.outcome`."""

from collections import Counter
from fractions import Fraction

from calibrations.metrology.budget import Component, Spread, keep_larger
from weighlab.text import _

from ..common.conditions import check_conditions, check_standards
from ..common.loads import Loads
from ..common.road import RoadTest, Rolled, check_instrument
from ..common.road_record import LANES
from ..common.runs import Runs
from ..common.sheet import Sheet
from ..common.static import Point, StaticBench
from ..common.verification import MARKINGS, WEIGHING, check_kind
from ..evaluation import Evaluation, Item
from .record import RoadScaleRecord

FUNCTIONS = Item("functions", _("Function checks"), _("The instrument works as the regulation requires"))
TOTAL_MASS = Item("total_mass", _("Total mass in motion"), _("Every run's total is within its limit"))
AXLE_LOADS = Item(
    "axle_loads",
    _("Axle and group loads in motion"),
    _("Every axle or group load is within its limit"),
    taken_with=TOTAL_MASS.id,
)


def _larger_only(components: list[Component | None]) -> list[Component | None]:
    """Repeatability already shows the rounding, so only the larger of the two is combined."""
    named = {part.name: part for part in components if part}
    if "repeatability" in named and "resolution" in named:
        keep_larger(named["repeatability"], named["resolution"])
    return components


class RoadScaleBench(StaticBench):
    judges_each_reading = True

    def budget(self, point: Point, scatter: Spread | None) -> list[Component | None]:
        return _larger_only(super().budget(point, scatter))


class RoadScaleTest(RoadTest):
    def budget(self, runs: Runs, control_load: Fraction) -> list[Component | None]:
        return _larger_only(super().budget(runs, control_load))

    def check_total_only(self, rolled: Rolled, first: str) -> None:
        if self.axle_class:
            self.sheet.need(None, f"{first}.groups", _("the load of an axle group"), rolled.subject)
        else:
            super().check_total_only(rolled, first)

    def check_runs(self, rolled: Rolled) -> None:
        super().check_runs(rolled)
        if rolled.groups and not self.axle_class:
            message = _("The scale has no class for axle loads, so they do not count towards the verdict.")
            self.sheet.note("not-evaluated", "instrument.axle_class", message)
        found = Counter(run.lane for run in rolled.runs.values())
        asked = {lane: int(self.sheet.facts[f"lanes.{lane}"]) for lane in LANES}
        if found and None not in found and any(found[lane] < asked[lane] for lane in LANES):
            message = _(
                "{subject}: the runs in the centre, left and right were {found}, not {asked}."
            ).format(
                subject=rolled.subject,
                found=" / ".join(str(found[lane]) for lane in LANES),
                asked=" / ".join(map(str, asked.values())),
            )
            self.sheet.warning("lanes", f"{rolled.where}.runs", message)


def evaluate(record: RoadScaleRecord) -> Evaluation:
    instrument = record.instrument
    items = [MARKINGS, FUNCTIONS, WEIGHING, TOTAL_MASS]
    sheet = Sheet(record, [*items, AXLE_LOADS] if instrument.axle_class else items)
    check_conditions(sheet)
    check_kind(sheet)
    check_instrument(sheet, record)
    for item in (MARKINGS, FUNCTIONS):
        sheet.step = item.id
        sheet.tick(getattr(record.checks, item.id), f"checks.{item.id}", item.label)

    sheet.step = WEIGHING.id
    loads = Loads(sheet, record.weights)
    bench = RoadScaleBench(sheet, record.static, instrument, instrument.accuracy_class, loads)
    bench.read_zero()
    bench.read_weighing()
    bench.read_series()
    bench.add_results()
    sheet.need(bench.heaviest, "static.weighing", _("the static weighing test"))

    RoadScaleTest(sheet, record).evaluate()
    check_standards(sheet)
    return sheet.close()

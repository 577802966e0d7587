"""JJG 781—2002.

The figures are those of `common.static`, `checks.markings.outcome`, and under `static.discrimination.N`,
`extra` (the load to add), `change` and `outcome`.
"""

from decimal import Decimal
from itertools import product

from calibrations.metrology.budget import Component, Spread, rectangular
from calibrations.metrology.exact import settle
from calibrations.metrology.rounding import significant
from weighlab.text import _

from ..common import hints, labels
from ..common.conditions import check_conditions, check_standards
from ..common.loads import Loads
from ..common.sheet import CONFORMS, Sheet, kg, near
from ..common.static import Point, StaticBench
from ..common.verification import MARKINGS, WEIGHING, check_kind
from ..evaluation import Evaluation, Item
from .record import DIRECTIONS, Discrimination, RailScaleRecord


def _items(record: RailScaleRecord) -> list[Item]:
    facts = record.facts
    zero = _("The zero error is within ±{limit} e").format(limit=kg(facts["accuracy.zero"]))
    extra = _("An extra load of {extra} d changes the indication").format(
        extra=kg(facts["accuracy.discrimination"])
    )
    return [
        MARKINGS,
        Item("zero", _("Zero accuracy"), zero),
        Item(
            "eccentricity",
            _("Eccentricity test"),
            _("Within the limit over each pair of supports, both ways"),
        ),
        WEIGHING,
        Item("discrimination", _("Discrimination test"), extra),
        Item(
            "repeatability",
            _("Repeatability test"),
            _("The range of each series is within the limit"),
            taken_with=WEIGHING.id,
        ),
    ]


class RailScaleBench(StaticBench):
    judges_each_reading = True

    def __init__(self, sheet: Sheet, record: RailScaleRecord) -> None:
        instrument, loads = record.instrument, Loads(sheet, record.weights)
        super().__init__(sheet, record.static, instrument, instrument.accuracy_class, loads)
        self.wagon = record.wagon

    def weigh_standards(self, point: Point, used: bool) -> None:
        if not point.row.with_wagon:
            super().weigh_standards(point, used)
            return
        if used:
            self.sheet.relies_on.add("wagon")
            self.sheet.require(self.wagon.mass, "wagon.mass", _("the mass of the test wagon"))
            self.sheet.require(
                self.wagon.relative_mpe, "wagon.relative_mpe", _("the relative MPE of the test wagon")
            )
        if self.wagon.mass is None:
            return
        if point.nominal < self.wagon.mass:
            message = _("{subject}: the load is lighter than the empty test wagon.").format(
                subject=point.subject
            )
            (self.sheet.error if used else self.sheet.note)("load-not-made", f"{point.where}.load", message)
            return
        made = self.loads.make(
            point.nominal - self.wagon.mass, point.row.pieces, point.where, point.subject, used=used
        )
        point.weights_mpe = made.mpe if made else None

    def _wagon_mpe(self, point: Point) -> Decimal:
        return (self.wagon.mass or 0) * (self.wagon.relative_mpe or Decimal(0)) * point.row.with_wagon

    def standards_mpe(self, point: Point) -> Decimal:
        return (point.weights_mpe or 0) + self._wagon_mpe(point)

    def budget(self, point: Point, scatter: Spread | None) -> list[Component | None]:
        # The result is one weighing, so s is not divided by √n.
        repeatability = scatter.of_one("repeatability", labels.REPEATABILITY) if scatter else None
        mpe = self._wagon_mpe(point)
        wagon = rectangular("wagon", _("Error of the test wagon"), mpe) if mpe else None
        return [repeatability, self.resolution(), self.weights(point), wagon]


def evaluate(record: RailScaleRecord) -> Evaluation:
    sheet = Sheet(record, _items(record))
    check_conditions(sheet)
    check_kind(sheet)
    sheet.require(record.instrument.accuracy_class, "instrument.class", _("the accuracy class"))
    sheet.require(record.instrument.max, "instrument.max", _("the maximum capacity"))
    sheet.require(record.instrument.d, "instrument.d", _("the scale interval d"))
    if record.static.reading not in (None, "changeover"):
        sheet.warning("method", "static.reading", _("The readings were not taken by the changeover method."))
    bench = RailScaleBench(sheet, record)

    sheet.step = MARKINGS.id
    sheet.tick(record.checks.markings, "checks.markings", MARKINGS.label)
    sheet.step = "zero"
    sheet.need(bench.read_zero() or None, "static.zero", _("the test of zero accuracy"))
    sheet.step = "eccentricity"
    _eccentricity(sheet, record, bench)
    sheet.step = WEIGHING.id
    bench.read_weighing()
    bench.read_series()
    _check_points(sheet, record, bench)
    sheet.step = "discrimination"
    made = [
        _discrimination(sheet, record, row, index) for index, row in enumerate(record.static.discrimination)
    ]
    sheet.need(any(made) or None, "static.discrimination", _("the discrimination test"))
    sheet.step = "repeatability"
    bench.judge_ranges(sheet.facts["other_items.repeatability"])
    bench.add_results()

    _check_uncertainty(sheet)
    check_standards(sheet)
    return sheet.close()


def _eccentricity(sheet: Sheet, record: RailScaleRecord, bench: RailScaleBench) -> None:
    where, covered = "static.eccentricity", set()
    for index, row in enumerate(record.static.eccentricity):
        if point := bench.read_position(row, index, sheet.facts["other_items.eccentricity"]):
            pair = sheet.require(row.pair, f"{point.where}.pair", _("the pair of supports"), point.subject)
            direction = sheet.require(
                row.direction, f"{point.where}.direction", _("the direction"), point.subject
            )
            covered.add((pair, direction))
    if not covered:
        sheet.need(None, where, _("the eccentricity test"))
        return
    what = _("the number of pairs of supports")
    pairs = sheet.need(record.instrument.support_pairs, "instrument.support_pairs", what) or 0
    if absent := sorted(
        {pair for pair, way in product(range(1, pairs + 1), DIRECTIONS) if (pair, way) not in covered}
    ):
        message = _(
            "The eccentricity test lacks one direction or both over these pairs of supports: {pairs}."
        )
        sheet.gap("missing", where, message.format(pairs=absent))


def _check_points(sheet: Sheet, record: RailScaleRecord, bench: RailScaleBench) -> None:
    """The test points that lie within the scale's range, each of which needs a series."""
    facts, where = sheet.facts, "static.repeatability"
    if not sheet.need(bench.heaviest, where, _("the static weighing test")):
        return
    loads, maximum = [point.load for point in bench.series], record.instrument.max
    absent = [
        kg(target)
        for target in (facts["points.first"], facts["points.second"])
        if not (maximum and target > maximum) and not any(near(load, target) for load in loads)
    ]
    top = facts["points.third_above"]
    if not (maximum and top >= maximum) and not any(load > top for load in loads):
        absent.append(f"> {kg(top)}")
    if absent:
        message = _("No series was weighed at these test points: {loads} kg.")
        sheet.warning("too-few", where, message.format(loads=absent))


def _discrimination(sheet: Sheet, record: RailScaleRecord, row: Discrimination, index: int) -> bool:
    where, d = f"static.discrimination.{index}", record.instrument.d
    if d:
        sheet.show(f"{where}.extra", sheet.facts["accuracy.discrimination"] * d)
    if row.before is None and row.after is None:
        return False
    subject = labels.row(index) if row.load is None else labels.static_load(row.load)
    if load := sheet.require(row.load, f"{where}.load", labels.LOAD, subject):
        hints.above_max(sheet, load, record.instrument.max, f"{where}.load", subject)
    for name, indication in (("before", row.before), ("after", row.after)):
        sheet.require(indication, f"{where}.{name}", _("the indication I"), subject)
        if indication:
            hints.off_scale(sheet, indication, d, f"{where}.{name}", subject)
            hints.slip(sheet, indication, row.load, f"{where}.{name}", subject)
    if row.before is None or row.after is None:
        return False
    sheet.show(f"{where}.change", row.after - row.before)
    sheet.figures[f"{where}.outcome"] = CONFORMS[row.after > row.before]
    if not sheet.judge(row.after > row.before):
        message = _("{subject}: the extra load did not raise the indication.")
        sheet.note("check-failed", f"{where}.after", message.format(subject=subject))
    return True


def _check_uncertainty(sheet: Sheet) -> None:
    for result in sheet.results.values():
        if result.limit is not None and 3 * settle(result.U) > result.limit:
            message = _("{subject}: U = {U} kg is more than a third of the limit of {limit} kg.")
            values = {"subject": result.label, "U": significant(result.U), "limit": kg(result.limit)}
            sheet.warning("uncertainty-too-large", result.where, message.format(**values))

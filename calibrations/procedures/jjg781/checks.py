"""What JJG 781—2002 judges, and what it asks of the work.

The regulation was not at hand, so no clause is named. The tables say which values are unchecked.
"""

from collections.abc import Sequence
from decimal import Decimal
from itertools import product

from calibrations.metrology.exact import settle
from calibrations.metrology.rounding import significant
from weighlab.text import _

from ..common.sheet import Sheet, kg, near
from ..common.static_rows import Point
from ..common.verification import MARKINGS, WEIGHING, WITH_WEIGHTS
from ..evaluation import Item
from ..tables import Facts
from .record import DIRECTIONS


def items(facts: Facts) -> list[Item]:
    """What the verdict rests on, in the order of the work."""
    zero = _("The zero error is within ±{limit} e").format(limit=kg(facts["accuracy.zero"]))
    extra = _("An extra load of {extra} d changes the indication")
    return [
        MARKINGS,
        Item("zero", _("Zero accuracy"), zero, covers=("static.zero",)),
        Item(
            "eccentricity",
            _("Eccentricity test"),
            _("Within the limit over each pair of supports, both ways"),
            covers=("static.eccentricity", "instrument.support_pairs", *WITH_WEIGHTS),
        ),
        WEIGHING,
        Item(
            "discrimination",
            _("Discrimination test"),
            extra.format(extra=kg(facts["accuracy.discrimination"])),
            covers=("static.discrimination",),
        ),
        Item(
            "repeatability",
            _("Repeatability test"),
            _("The range of each series is within the limit"),
            taken_with=WEIGHING.id,
            covers=("static.repeatability.*.range",),
        ),
    ]


def read_by_changeover(sheet: Sheet, method: str | None) -> None:
    """Errors are found by the changeover method."""
    if method not in (None, "changeover"):
        sheet.warning("method", "static.reading", _("The readings were not taken by the changeover method."))


def every_pair_both_ways(sheet: Sheet, positions: Sequence[Point], pairs: int) -> None:
    """The load stops over each pair of supports, coming from each direction."""
    covered = {(point.row.pair, point.row.direction) for point in positions}
    absent = {pair for pair, way in product(range(1, pairs + 1), DIRECTIONS) if (pair, way) not in covered}
    if absent:
        message = _(
            "The eccentricity test lacks one direction or both over these pairs of supports: {pairs}."
        )
        sheet.gap("missing", "static.eccentricity", message.format(pairs=sorted(absent)))


def every_test_point(sheet: Sheet, series: Sequence[Point], maximum: Decimal | None) -> None:
    """Each test point within the scale's range has a series."""
    facts, loads = sheet.facts, [point.load for point in series]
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
        sheet.warning("too-few", "static.repeatability", message.format(loads=absent))


def uncertainty_within_a_third(sheet: Sheet) -> None:
    """A verdict is sound only where U is at most a third of the limit."""
    for result in sheet.results.values():
        if result.limit is not None and 3 * settle(result.U) > result.limit:
            message = _("{subject}: U = {U} kg is more than a third of the limit of {limit} kg.")
            values = {"subject": result.label, "U": significant(result.U), "limit": kg(result.limit)}
            sheet.warning("uncertainty-too-large", result.where, message.format(**values))

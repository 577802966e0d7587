"""What JJG 539—2016 judges, and what it asks of the work, in the order of the work.

The regulation was not at hand, so no clause is named and every rule is unchecked.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import product

from calibrations.metrology.exact import Exact, quotient
from calibrations.metrology.rounding import round_at
from weighlab.text import Text, _

from ..common import hints, verification
from ..common.checks import _note_load_under_min, _telling, different_loads
from ..common.parts import Range
from ..common.sheet import Sheet, kg, near
from ..common.static_rows import DiscriminationTrial, Point, position_of
from ..common.verification import FUNCTIONS, MARKINGS, WITH_WEIGHTS
from ..evaluation import Item
from .model import stands_for
from .record import DIRECTIONS, PLACES, StaticTest, TruckVerificationRecord

SEALS = Item("seals", _("Sealing devices"), _("The seals are intact"), covers=("checks.seals",), by_eye=True)
TICKS = (MARKINGS, SEALS, FUNCTIONS)
_ECCENTRICITY = "static.eccentricity"


def items(record: TruckVerificationRecord) -> list[Item]:
    """What the verdict rests on."""

    facts = record.facts
    requirement = _("The tare error is within ±{limit} d, and each net load within its limit")
    requirement = requirement.format(limit=kg(facts["accuracy.tare"]))
    tare = Item("tare", _("Tare test"), requirement, covers=("static.tare", "static.net", *WITH_WEIGHTS))
    return [
        verification.class_item(_("The scale interval, the number of intervals and Min suit the class")),
        *TICKS,
        verification.zero_item(facts["accuracy.zero"]),
        Item(
            "eccentricity",
            _("Eccentricity test"),
            _("The error at each position is within the limit"),
            covers=(_ECCENTRICITY, "instrument.supports", *WITH_WEIGHTS),
        ),
        Item(
            "weighing",
            _("Static weighing"),
            _("Every single weighing is within its limit"),
            covers=("static.weighing", *WITH_WEIGHTS),
        ),
        *([tare] if record.static.has_tare else []),
        Item(
            "repeatability",
            _("Repeatability test"),
            _("The range of the series, and each of its errors, is within the limit"),
            covers=("static.repeatability", *WITH_WEIGHTS),
        ),
        verification.discrimination_item(facts["accuracy.discrimination"]),
    ]


def zero_by_changeover(sheet: Sheet, test: StaticTest) -> None:
    """The zero error is found by its changeover point, however the other loads are read."""
    if test.reading == "fine" and test.zero.reading.added is None:
        sheet.warning("method", "static.zero", _("The zero error was not found by the changeover method."))


def zero_is_clear_of_tracking(sheet: Sheet, test: StaticTest, e: Decimal | None) -> None:
    """Zero tracking would hide the error, so where it runs the test is made at 10 e."""
    sheet.require(test.zero_tracking, "static.zero_tracking", _("the state of zero tracking"))
    if least := _load_lacking(sheet, test, test.zero.load, e):
        message = _("With zero tracking in operation, the zero test takes a load of {load} kg.")
        sheet.warning("wrong-load", "static.zero.load", message.format(load=kg(least)))


def _tare_is_clear_of_tracking(sheet: Sheet, test: StaticTest, e: Decimal | None) -> None:
    """Zero tracking holds a net zero as it does any other, and would hide the error of the tare's setting."""
    if least := _load_lacking(sheet, test, test.tare.load, e):
        message = _(
            "With zero tracking in operation, the test of tare accuracy takes a net load of {load} kg."
        )
        sheet.warning("wrong-load", "static.tare.load", message.format(load=kg(least)))


def _load_lacking(sheet: Sheet, test: StaticTest, load: Decimal, e: Decimal | None) -> Decimal | None:
    """The load that keeps zero tracking out of the way, if it runs and `load` is less."""
    least = sheet.facts["accuracy.tracking_load"] * (e or 0)
    return least if test.zero_tracking == "on" and load < least else None


def every_support(sheet: Sheet, positions: Sequence[Point], supports: int, load: Fraction) -> None:
    """The load, within 10 %, stands over each support in turn."""
    if wrong := [point.load for point in positions if point.load and not near(point.load, load)]:
        message = _("The eccentricity test used {load} kg, where about {asked} kg is asked for.")
        message = message.format(load=kg(max(wrong)), asked=kg(round_at(load, 0)))
        _wrong_eccentric_load(sheet, message, too_heavy=max(wrong) > load)
    covered = {position_of(point) for point in positions}
    if absent := [number for number in range(1, supports + 1) if str(number) not in covered]:
        message = _("The eccentricity test lacks these supports: {numbers}.")
        sheet.gap("missing", _ECCENTRICITY, message.format(numbers=absent))


def rolled_both_ways(sheet: Sheet, positions: Sequence[Point], maximum: Decimal) -> None:
    """A rolling load of 0.5 to 0.8 Max stops at the start, the middle and the end, in both directions."""
    least, most = (sheet.facts[f"loads.rolling_{end}"] * maximum for end in ("least", "most"))
    # Ballast may carry a load a little past the bound that it was meant to meet.
    loads = [point.nominal if near(point.load, point.nominal) else point.load for point in positions]
    if wrong := [load for load in loads if load and not least <= load <= most]:
        message = _("The rolling load was {load} kg, where {least} to {most} kg is asked for.")
        message = message.format(load=kg(max(wrong)), least=kg(least), most=kg(most))
        _wrong_eccentric_load(sheet, message, too_heavy=max(wrong) > most)
    if not set(product(PLACES, DIRECTIONS)) <= {
        (point.row.position, point.row.direction) for point in positions
    }:
        message = _("The rolling load must stop at the start, the middle and the end, in both directions.")
        sheet.gap("missing", _ECCENTRICITY, message)


def _wrong_eccentric_load(sheet: Sheet, message: Text, *, too_heavy: bool) -> None:
    """A light load is too little of a test. A heavy one may itself cause a failure, so none excuses it."""
    (sheet.error if too_heavy else sheet.gap)("wrong-load", _ECCENTRICITY, message)


def five_loads_with_the_named(sheet: Sheet, points: Sequence[Point], named: Sequence[Decimal]) -> None:
    """Five loads or more, with Min, Max and each load where the limit or e changes."""
    message = _("The weighing test has {found} loads, fewer than the {asked} asked for.")
    found = different_loads((point.nominal for point in points), apart=Fraction(1, 50))
    sheet.count(found, "counts.loads", "static.weighing", message)

    def is_weighed(load: Decimal) -> bool:
        # Ballast may carry the mass a little past its nominal value, which leaves the limit as it was.
        return any(stands_for(point.nominal, load) and near(point.load, load) for point in points)

    if absent := [kg(load) for load in named if not is_weighed(load)]:
        message = _("The weighing test lacks {loads} kg. Each may be up to a tenth lighter, but no heavier.")
        sheet.gap("load-left-out", "static.weighing", message.format(loads=absent))


def tare_was_tested(sheet: Sheet, test: StaticTest, setting_is_read: bool, net: Sequence[Point]) -> None:
    """A scale with a tare device has its setting tested under a tare, and net loads on top of it."""
    sheet.need(setting_is_read or None, "static.tare", _("the test of tare accuracy"))
    if setting_is_read or net:
        sheet.require(test.tare.tare or None, "static.tare.tare", _("the load tared off"))
    sheet.need(_telling(net) or None, "static.net", _("a net load on the tare"))


def _note_odd_tare_loads(sheet: Sheet, tare: Decimal | None, net: Sequence[Point], scale: Range) -> None:
    """Weighlab's own, as no load is named. A tare device may add to Max, so going past it is no error."""
    heaviest = max((point.nominal for point in net), default=Decimal(0))
    for load, where in ((tare, "static.tare.tare"), (heaviest, "static.net")):
        if load:
            _note_load_under_min(sheet, load, scale.min, where)
    if tare:
        hints.above_max(
            sheet, tare + heaviest, scale.max, "static.tare.tare", _("Tare and net load together")
        )


def repeated_at_the_load_asked(sheet: Sheet, series: Sequence[Point], maximum: Decimal) -> None:
    """One series is at about Max/2, or the load that the lab's tables give."""
    load = sheet.facts["loads.repeatability"] * maximum
    if not any(near(point.load, load) for point in series):
        message = _("The repeatability test has no series at about {loads} kg.")
        sheet.warning("too-few", "static.repeatability", message.format(loads=kg(load)))


def discriminates_at_three_loads(
    sheet: Sheet, trials: Sequence[DiscriminationTrial], minimum: Decimal, maximum: Decimal
) -> None:
    """Discrimination is tested at Min, Max/2 and Max."""
    targets: list[Exact] = [minimum, quotient(maximum, 2), maximum]
    loads = [trial.load for trial in trials if trial.load]
    if absent := [kg(target) for target in targets if not any(near(load, target) for load in loads)]:
        message = _("The discrimination test lacks about {loads} kg.")
        sheet.warning("too-few", "static.discrimination", message.format(loads=absent))

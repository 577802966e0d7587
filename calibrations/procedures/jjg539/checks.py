"""What JJG 539—2016 judges, and what it asks of the work, in the order of the work.

The regulation was not at hand. The clauses are those of OIML R 76-1, and every rule is unchecked.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import product

from calibrations.metrology.exact import Exact
from calibrations.metrology.rounding import round_at
from weighlab.text import Text, _

from ..common import hints, verification
from ..common.checks import different_loads
from ..common.model import leeway, stands_for
from ..common.sheet import Sheet, kg, near
from ..common.static.checks import SAME_LOAD, telling
from ..common.static.rows import DiscriminationTrial, Point, position_of
from ..common.verification import FUNCTIONS, MARKINGS, WITH_WEIGHTS
from ..evaluation import Item
from . import requirements
from .record import DIRECTIONS, PLACES, StaticTest, TruckVerificationRecord
from .requirements import LoadRange

SEALS = Item("seals", _("Sealing devices"), _("The seals are intact"), covers=("checks.seals",), by_eye=True)
TICKS = (MARKINGS, SEALS, FUNCTIONS)
_ECCENTRICITY = "static.eccentricity"


def items(record: TruckVerificationRecord) -> list[Item]:
    """What the verdict rests on."""

    facts = record.facts
    requirement = _("The tare error is within ±{limit} e, and each net load within its limit")
    requirement = requirement.format(limit=kg(facts["accuracy.tare"]))
    tare = Item("tare", _("Tare test"), requirement, covers=("static.tare", "static.net", *WITH_WEIGHTS))
    repeats = _("The range of the series, and each of its errors, is within the limit")
    if (series := record.static.repeatability) and all(each.unknown_mass for each in series):
        repeats = verification.REPEATABILITY.requirement
    return [
        verification.class_item(_("The scale interval, the number of intervals and Min suit the class")),
        *TICKS,
        verification.zero_item(facts["accuracy.zero"], record.interval_symbol),
        Item(
            "eccentricity",
            _("Eccentricity test"),
            _("The error at each position is within the limit"),
            covers=(_ECCENTRICITY, "static.eccentricity_tracking", "instrument.supports", *WITH_WEIGHTS),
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
            repeats,
            covers=("static.repeatability", *WITH_WEIGHTS),
        ),
        verification.discrimination_item(facts["accuracy.discrimination"], record.interval_symbol),
    ]


def zero_by_changeover(sheet: Sheet, test: StaticTest) -> None:
    """The zero error is found by its changeover point, however the other loads are read."""
    if test.reading == "fine" and test.zero.reading.added is None:
        sheet.warning("method", "static.zero", _("The zero error was not found by the changeover method."))


def zero_is_clear_of_tracking(sheet: Sheet, record: TruckVerificationRecord) -> None:
    """A.4.2.3.2: zero tracking would hide the error, so where it runs the test is made at 10 e."""
    sheet.require(record.static.zero_tracking, "static.zero_tracking", _("the state of zero tracking"))
    if (least := requirements.load_against_tracking(record)) and record.static.zero.load < least:
        message = _("With zero tracking in operation, the zero test takes a load of {load} kg.")
        sheet.warning("wrong-load", "static.zero.load", message.format(load=kg(least)))


def tare_is_clear_of_tracking(sheet: Sheet, record: TruckVerificationRecord) -> None:
    """Zero tracking holds a net zero as it does any other, and would hide the error of the tare's setting."""
    if (least := requirements.load_against_tracking(record)) and record.static.tare.load < least:
        message = _(
            "With zero tracking in operation, the test of tare accuracy takes a net load of {load} kg."
        )
        sheet.warning("wrong-load", "static.tare.load", message.format(load=kg(least)))


def eccentricity_is_clear_of_tracking(sheet: Sheet, test: StaticTest) -> None:
    """A.4.7: zero tracking does not run during the test. A record that does not say gets no finding."""
    if test.eccentricity_tracking == "on":
        message = _("Zero tracking was in operation during the eccentricity test. Repeat it without.")
        sheet.gap("zero-tracking", "static.eccentricity_tracking", message)


def every_position(sheet: Sheet, positions: Sequence[Point], supports: int, load: Fraction) -> None:
    """3.6.2 and A.4.7.1: the load, within 10 %, stands on each quarter or over each support in turn."""
    if wrong := [point.load for point in positions if point.load and not near(point.load, load)]:
        message = _("The eccentricity test used {load} kg, where about {asked} kg is asked for.")
        message = message.format(load=kg(max(wrong)), asked=kg(round_at(load, 0)))
        _wrong_eccentric_load(sheet, message, too_heavy=max(wrong) > load)
    covered = {position_of(point) for point in positions}
    numbers = range(1, requirements.eccentric_positions(supports) + 1)
    if absent := [number for number in numbers if str(number) not in covered]:
        if requirements.is_loaded_by_quarters(supports):
            message = _("The eccentricity test lacks these quarters of the deck: {numbers}.")
        else:
            message = _("The eccentricity test lacks these supports: {numbers}.")
        sheet.gap("missing", _ECCENTRICITY, message.format(numbers=absent))


def rolled_both_ways(sheet: Sheet, positions: Sequence[Point], asked: LoadRange, d: Decimal | None) -> None:
    """A.4.7.4: a rolling load stops at the start, the middle and the end, in both directions."""

    def is_as_asked(point: Point) -> bool:
        # Ballast cannot meet a bound exactly.
        margin = 0 if point.load == point.nominal else leeway(d)
        return asked.least - margin <= point.load <= asked.most + margin

    if wrong := [point.load for point in positions if point.load and not is_as_asked(point)]:
        message = _("The rolling load was {load} kg, where {least} to {most} kg is asked for.")
        message = message.format(load=kg(max(wrong)), least=kg(asked.least), most=kg(asked.most))
        _wrong_eccentric_load(sheet, message, too_heavy=max(wrong) > asked.most)
    if not set(product(PLACES, DIRECTIONS)) <= {
        (point.row.position, point.row.direction) for point in positions
    }:
        message = _("The rolling load must stop at the start, the middle and the end, in both directions.")
        sheet.gap("missing", _ECCENTRICITY, message)


def _wrong_eccentric_load(sheet: Sheet, message: Text, *, too_heavy: bool) -> None:
    """A light load is too little of a test. A heavy one may itself cause a failure, so none excuses it."""
    (sheet.error if too_heavy else sheet.gap)("wrong-load", _ECCENTRICITY, message)


def five_loads_with_the_named(sheet: Sheet, points: Sequence[Point], named: Sequence[Decimal]) -> None:
    """A.4.4.1: five loads or more, with Min, Max and each load where the limit or e changes."""
    message = _("The weighing test has {found} loads, fewer than the {asked} asked for.")
    found = different_loads((point.load for point in points), apart=SAME_LOAD)
    sheet.count(found, "counts.loads", "static.weighing", message)
    weighed = [point.counts_as for point in points]
    if absent := [kg(load) for load in named if not any(stands_for(each, load) for each in weighed)]:
        message = _("The weighing test lacks {loads} kg. Each may be up to a tenth lighter, but no heavier.")
        sheet.gap("load-left-out", "static.weighing", message.format(loads=absent))


def tare_was_tested(sheet: Sheet, test: StaticTest, setting_is_read: bool, net: Sequence[Point]) -> None:
    """3.5.3.3: a scale with a tare device has its setting tested under a tare, and net loads on top of it."""
    sheet.need(setting_is_read or None, "static.tare", _("the test of tare accuracy"))
    if setting_is_read or net:
        sheet.require(test.tare.tare or None, "static.tare.tare", _("the load tared off"))
    sheet.need(telling(net) or None, "static.net", _("a net load on the tare"))


def tare_loads_tell(sheet: Sheet, record: TruckVerificationRecord, net: Sequence[Point]) -> None:
    """A tare device may add to Max, so going past that is no error."""
    tare, least = record.static.tare.tare, requirements.least_tare(record)
    heaviest = max((point.load for point in telling(net)), default=Decimal(0))
    for load, where in ((tare, "static.tare.tare"), (heaviest, "static.net")):
        if load and least and load < least:
            message = _("The test rests on {load} kg, under Min = {min} kg, and so says little of the scale.")
            sheet.gap("under-min", where, message.format(load=kg(load), min=kg(least)))
    if tare:
        subject = _("Tare and net load together")
        hints.above_max(sheet, tare + heaviest, record.instrument.max, "static.tare.tare", subject)


def repeated_at_the_load_asked(sheet: Sheet, series: Sequence[Point], asked: LoadRange) -> None:
    """A.4.10: one series will do."""
    if not any(asked.holds_about(point.load) for point in series):
        loads = kg(asked.least) if asked.least == asked.most else f"{kg(asked.least)}–{kg(asked.most)}"
        message = _("The repeatability test has no series at about {loads} kg.")
        sheet.warning("too-few", "static.repeatability", message.format(loads=loads))


def discriminates_at_each_load(
    sheet: Sheet, trials: Sequence[DiscriminationTrial], asked: Sequence[Exact]
) -> None:
    """A.4.8.2: each load that is asked for, within 10 %, has a trial."""
    loads = [trial.load for trial in trials if trial.load]
    if absent := [kg(target) for target in asked if not any(near(load, target) for load in loads)]:
        message = _("The discrimination test lacks about {loads} kg.")
        sheet.warning("too-few", "static.discrimination", message.format(loads=absent))

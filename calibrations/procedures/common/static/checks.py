"""The rules of the static tests. Each is given numbers, and reports on the sheet what is amiss.

The clauses are those of JJF 1247—2010.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.exact import Exact
from weighlab.text import Text, _

from ...tables import Facts
from ..hints import THOUSAND
from ..sheet import Sheet, against, kg, near, reaches
from .rows import Point

Report = Callable[[str, str, Text], None]
"""How a test that was left out is reported: as `Sheet.gap`, or as `Sheet.warning`."""


SAME_LOAD = Fraction(1, 50)
"""In a weighing test of five loads, two that differ by no more than this share count as one."""


def exceeds_a_third(mpe: Exact, limit: Exact) -> bool:
    return 3 * mpe > limit


def check_third(sheet: Sheet, mpe: Exact, limit: Exact | None, where: str, subject: Text) -> None:
    """6.2.1: the weights are good enough. Weighlab takes that to mean within a third of the limit."""
    if limit is not None and exceeds_a_third(mpe, limit):
        message = _(
            "{subject}: the standards' MPE of {mpe} kg is more than a third of the limit of {limit} kg."
        )
        sheet.warning(
            "weights-too-coarse", where, message.format(subject=subject, mpe=kg(mpe), limit=kg(limit))
        )


def ranges_for_fewer_weights(facts: Facts, d: Decimal) -> tuple[Decimal, Decimal]:
    """6.2.2: the widest range of the loadings that allows weights of Max/3, and that which allows Max/5."""
    return facts["substitution.third"] * d, facts["substitution.fifth"] * d


def enough_weights(sheet: Sheet, weights: Decimal, least: Fraction, part: int, wide: Point | None) -> None:
    """6.2.2: substitution starts from weights of at least Max divided by `part`.

    `wide` is a series whose range keeps the loadings at the ballast's mass from allowing fewer.
    """
    if weights >= least:
        return
    values = {"mass": kg(weights), "part": part, "least": kg(least)}
    if wide:
        message = _(
            "Substitution starts from {mass} kg of weights. The series at {load} kg has a range of {range} "
            "kg, more than {symbol}, so it needs Max/{part} = {least} kg."
        ).format(**values, symbol=sheet.interval_symbol, load=kg(wide.load), range=kg(wide.range))
    else:
        message = _(
            "Substitution starts from {mass} kg of weights, but with the repeatability recorded it needs "
            "Max/{part} = {least} kg."
        ).format(**values)
    sheet.error("too-few-weights", "static.substitution", message)


def repeated_at_the_ballast(sheet: Sheet, load: Fraction, ballast: Decimal) -> None:
    """6.2.2: the repeatability that allows fewer weights is taken at about the ballast's mass.

    `ballast` is that mass, or that of the weights that it replaced if they are lighter.
    """
    if load < ballast and not near(load, ballast):
        message = _("The repeatability was taken at {load} kg, well below the ballast's {ballast} kg.")
        where = "static.substitution.readings"
        sheet.warning("wrong-load", where, message.format(load=kg(load), ballast=kg(ballast)))


def own_control_keeps_its_stated_limit(sheet: Sheet, errors: Iterable[Decimal], stated: Decimal) -> None:
    """6.2.3: its own control instrument may claim a tighter limit only if the static test shows it."""
    if (largest := max(map(abs, errors), default=Decimal(0))) > stated:
        message = _(
            "The scale is said to have been checked to ±{limit} kg, but its static test has an error of "
            "{error} kg."
        )
        sheet.warning("control-too-coarse", "control.mpe", message.format(**against(largest, stated)))


def limit_at_zero(facts: Facts, test: str, d: Decimal | None) -> Decimal:
    """Of the "zero" or the "tare" test. It is 0 where the procedure does not judge that test."""
    return facts.get(f"accuracy.{test}", Decimal(0)) * (d or 0)


def most_zero_load(d: Decimal) -> Decimal:
    """Weighlab's own: near zero means up to 50 d."""
    return 50 * d


def zero_is_taken_near_zero(sheet: Sheet, load: Decimal, d: Decimal | None, where: str) -> None:
    """7.2 g): E0 is the error at or near zero. One from further up is in every corrected error."""
    if d and load > (most := most_zero_load(d)):
        message = _("The error at zero was taken at {load} kg. Near zero means at most {most} kg.")
        report = sheet.contradiction if sheet.gives_a_verdict else sheet.warning
        report("wrong-load", where, message.format(load=kg(load), most=kg(most)))


def small_load_shows(
    sheet: Sheet, shown: Decimal, load: Decimal, d: Decimal | None, where: str, subject: Text
) -> None:
    """A load that was never put on spoils whatever rests on it, as every error does on E0 (7.2 g)."""
    if d and load > 2 * d and 2 * abs(shown) <= d:
        message = _("{subject}: the scale shows zero. Was the load of {load} kg on it?")
        sheet.error("load-not-shown", where, message.format(subject=subject, load=kg(load)))


def cannot_fail_above_max(sheet: Sheet, point: Point, maximum: Decimal) -> None:
    """5.2.2: the limits end at Max, so a heavier load cannot fail a scale."""
    message = _("{subject}: a load above Max = {max} kg cannot fail the scale.")
    message = message.format(subject=point.subject, max=kg(maximum))
    sheet.error("failed-above-max", f"{point.where}.load", message)


def only_a_lighter_load_decides(sheet: Sheet, point: Point, found: Decimal) -> None:
    """Ballast has carried a load just past a change of the limit, and `found` lies between the two limits."""
    message = _(
        "{subject}: at an actual {load} kg, {found} kg lies between the limits on either side of "
        "{change} kg. Weigh a load just under {change} kg as well."
    ).format(subject=point.subject, load=kg(point.load), found=kg(found), change=kg(point.counts_as))
    sheet.gap("between-limits", f"{point.where}.load", message)


def fails_whatever_the_zero(sheet: Sheet, point: Point, zero_limit: Decimal, where: str) -> None:
    """7.2 g): without E0, an error fails only if no E0 within its own limit could bring it back."""
    if point.limit is not None and abs(point.furthest.Ec) <= point.limit + zero_limit:
        message = _("{subject}: the error is so near its limit that only the error at zero can decide it.")
        sheet.error("zero-decides", where, message.format(subject=point.subject))


def load_is_on(sheet: Sheet, load: Decimal | None, where: str, subject: Text) -> None:
    """7.2 d): an empty scale says nothing of its eccentricity, nor of its discrimination."""
    if load == 0:
        message = _("{subject}: the test needs a load on the scale.").format(subject=subject)
        sheet.error("no-load", where, message)


def telling(points: Iterable[Point]) -> list[Point]:
    """The known loads heavier than their limit. A scale that showed nothing at all would pass the others."""
    return [point for point in points if point.errors and point.load > (point.limit or 0)]


def note_load_under_min(sheet: Sheet, load: Decimal, minimum: Decimal | None, where: str) -> None:
    """Weighlab's own, for a test whose load no source names."""
    if minimum and not reaches(load, minimum):
        message = _("The test rests on {load} kg, under Min = {min} kg, and so says little of the scale.")
        sheet.note("under-min", where, message.format(load=kg(load), min=kg(minimum)))


def read_up_and_down(left_out: Report, points: Sequence[Point]) -> None:
    """7.2 e): each load is read going up and coming down. The top one, where the test turns, is read once."""
    top = max(point.load for point in points)
    for point in points:
        if not point.row.up.begun:
            message = _("{subject}: the reading while loading is missing.")
            left_out("missing", f"{point.where}.up", message.format(subject=point.subject))
        elif not point.row.down.begun and point.load < top:
            message = _("{subject}: the reading while unloading is missing.")
            left_out("missing", f"{point.where}.down", message.format(subject=point.subject))


def enough_loadings(sheet: Sheet, series: Point) -> None:
    """7.2 f): each load of the repeatability test is put on as often as the procedure's tables ask."""
    if "counts.loadings" not in sheet.facts:
        return
    message = _("{subject}: the series has {found} loadings, fewer than the {asked} asked for.")
    sheet.count(len(series.weighings), "counts.loadings", f"{series.where}.readings", message, series.subject)


def range_within_limit(sheet: Sheet, series: Point, limit: Decimal) -> None:
    """5.2.7: the weighings of one load differ by no more than the limit at that load."""
    if not sheet.judge(series.range <= limit, f"{series.where}.range"):
        message = _("{subject}: the range of {range} kg is more than the limit of {limit} kg.")
        message = message.format(subject=series.subject, range=kg(series.range), limit=kg(limit))
        sheet.note("range-outside-limit", series.where, message)


def added_within_d(sheet: Sheet, added: Decimal, d: Decimal, where: str, subject: Text, symbol: str) -> None:
    """7.2 g): the indication changes before the added weights reach more than one interval."""
    if added > d:
        message = _("{subject}: the added weight of {added} kg is more than {symbol} = {d} kg.")
        message = message.format(subject=subject, added=kg(added), symbol=symbol, d=kg(d))
        sheet.error("added-above-d", where, message)
    elif 0 < THOUSAND[0] * added <= d:
        message = _("{subject}: {value} kg looks like tonnes typed as kilograms.")
        sheet.error("slip-unit", where, message.format(subject=subject, value=kg(added)))
    elif added:
        sheet.added[where] = added


def budget_has_repeatability(sheet: Sheet, series: Sequence[Point]) -> None:
    """C.3.1.2.1: a static budget takes its repeatability from a series. The empty scale gives none."""
    if not any(each.spread and each.nominal for each in series):
        message = _("The static budgets lack repeatability, as no series has two readings of a load.")
        sheet.gap("no-repeatability", "static.repeatability", message)


def read_finer_than_d(sheet: Sheet, method: str | None) -> None:
    """A limit of a quarter or half of d cannot be judged from indications in whole d."""
    if method == "direct":
        message = _("The scale was read directly, which cannot show errors of less than {symbol}.")
        sheet.warning("method", "static.reading", message.format(symbol=sheet.interval_symbol))

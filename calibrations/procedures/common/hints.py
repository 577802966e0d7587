"""Likely slips of the hand. Each stands at its cell, and no reading is ever dropped for one.

They are notes, but for a value in the wrong unit: nobody can have read that, so it is an error.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from statistics import median_low

from calibrations.metrology.exact import fraction
from calibrations.metrology.outliers import outlier
from weighlab.text import Text, _

from .sheet import Sheet, kg

THOUSAND = (Decimal(800), Decimal(1250))


def wrong_unit(sheet: Sheet, value: Decimal, expected: Decimal, where: str, subject: Text) -> bool:
    """Whether a value is about a thousand times too small or too large."""
    low, high = THOUSAND
    if value <= 0 or expected <= 0:
        return False
    if low * value <= expected <= high * value:
        message = _("{subject}: {value} kg looks like tonnes typed as kilograms.")
    elif low * expected <= value <= high * expected:
        message = _("{subject}: {value} kg is a thousand times too large. Check the unit.")
    else:
        return False
    sheet.error("slip-unit", where, message.format(subject=subject, value=kg(value)))
    return True


def slip(sheet: Sheet, value: Decimal, expected: Decimal | None, where: str, subject: Text) -> None:
    """A value so far from the expected one that a digit or the unit is probably wrong."""
    if not expected or value <= 0 or abs(value - expected) * 4 <= expected:
        return
    if wrong_unit(sheet, value, expected, where, subject):
        return
    # 10010 typed as 1010 has as many digits as an expected 9990.
    if value.adjusted() < expected.adjusted() or 5 * value < expected:
        message = _("{subject}: {value} kg is far below {expected} kg. Is a digit missing?")
    elif value > 5 * expected:
        message = _("{subject}: {value} kg is far above {expected} kg. Is a digit doubled?")
    else:
        return
    sheet.note("slip-digit", where, message.format(subject=subject, value=kg(value), expected=kg(expected)))


def off_scale(sheet: Sheet, indication: Decimal, d: Decimal | None, where: str, subject: Text) -> None:
    if d and indication % d:
        sheet.note("not-multiple", where, no_multiple(sheet, indication, d, subject))


def no_multiple(sheet: Sheet, indication: Decimal, d: Decimal, subject: Text) -> Text:
    message = _("{subject}: the indication {value} kg is no multiple of {symbol} = {d} kg.")
    return message.format(subject=subject, value=kg(indication), symbol=sheet.interval_symbol, d=kg(d))


def above_max(sheet: Sheet, load: Decimal, maximum: Decimal | None, where: str, subject: Text) -> None:
    if maximum and THOUSAND[0] * maximum <= load <= THOUSAND[1] * maximum:
        message = _("{subject}: {value} kg is a thousand times Max = {max} kg. Check the unit of both.")
        sheet.error("slip-unit", where, message.format(subject=subject, value=kg(load), max=kg(maximum)))
    elif maximum and load > maximum:
        message = _("{subject}: {value} kg is above Max = {max} kg.")
        sheet.note("above-max", where, message.format(subject=subject, value=kg(load), max=kg(maximum)))


def slips(sheet: Sheet, cells: Mapping[str, Decimal], expected: Decimal | None, subject: Text) -> None:
    """Among repeated readings, by their cells. With no expected value, the median serves."""
    if not expected and len(cells) >= 3:
        expected = median_low(cells.values())
    for where, value in cells.items():
        slip(sheet, value, expected, where, subject)


def doubt_reference(
    sheet: Sheet, reference: Decimal, runs: Sequence[Decimal], d: Decimal | None, where: str, subject: Text
) -> bool:
    """Whether a typed reference looks like the slip, since three runs or more in whole d say otherwise."""
    if d and len(runs) >= 3 and not any(run % d for run in runs):
        slip(sheet, reference, median_low(runs), where, subject)
    return has_slip(sheet, where)


def has_slip(sheet: Sheet, where: str) -> bool:
    return sheet.has("slip-unit", where) or sheet.has("slip-digit", where)


def stray(sheet: Sheet, cells: Mapping[str, Decimal], d: Decimal | None, subject: Text) -> None:
    """An outlier more than two steps off, unless a slip already explains it."""
    values = list(cells.values())
    index = outlier(values, 2 * d) if d else None
    if index is None:
        return
    where = list(cells)[index]
    if not has_slip(sheet, where):
        message = _("{subject}: {value} kg stands out from the other readings, by Grubbs' test.")
        sheet.note("outlier", where, message.format(subject=subject, value=kg(values[index])))


def scan(
    sheet: Sheet,
    cells: Mapping[str, Decimal],
    d: Decimal | None,
    expected: Decimal | None,
    subject: Text,
    usual_range: Decimal = Decimal(0),
) -> None:
    """Every hint on a series of plain indications. `usual_range` is that of other series like it."""
    for where, value in cells.items():
        off_scale(sheet, value, d, where, subject)
    slips(sheet, cells, expected, subject)
    stray(sheet, cells, d and max(d, 2 * usual_range), subject)


def weights_twice(
    sheet: Sheet, shown: Fraction, reference: Fraction, added: Decimal, where: str, subject: Text
) -> None:
    """Runs that are nearer a car's mass without its added weights: it was probably weighed with them."""
    if abs(shown - reference + fraction(added)) * 2 < added:
        message = _(
            "{subject}: the runs are nearer the mass without the added weights. Are they counted twice?"
        )
        sheet.note("weights-twice", where, message.format(subject=subject))

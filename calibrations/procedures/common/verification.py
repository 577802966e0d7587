"""What the verifications share."""

from decimal import Decimal

from calibrations.metrology.exact import quotient
from calibrations.metrology.limits import is_scale_interval
from weighlab.text import Text, _

from ..evaluation import Item
from .parts import Range
from .sheet import Sheet, kg

CLASS = "checks.class"
# Every test with weights rests on these places of the record too.
WITH_WEIGHTS = ("static.reading", "weights", "wagon", "static.substitution")

MARKINGS = Item(
    "markings",
    _("Markings and appearance"),
    _("The markings are complete and legible"),
    covers=("checks.markings",),
    by_eye=True,
)
FUNCTIONS = Item(
    "functions",
    _("Function checks"),
    _("The instrument works as the regulation requires"),
    covers=("checks.functions",),
    by_eye=True,
)
WEIGHING = Item(
    "weighing",
    _("Static weighing"),
    _("Every single weighing is within its limit"),
    covers=("static.weighing", "static.repeatability", *WITH_WEIGHTS),
)
REPEATABILITY = Item(
    "repeatability",
    _("Repeatability test"),
    _("The range of each series is within the limit"),
    covers=("static.repeatability.*.range",),
)


def class_item(requirement: Text) -> Item:
    """An instrument that cannot hold its class fails, whatever its readings."""
    return Item("class", _("Accuracy class"), requirement, covers=(CLASS,))


def zero_item(limit: Decimal, symbol: str = "d") -> Item:
    requirement = _("The zero error is within ±{limit} {symbol}").format(limit=kg(limit), symbol=symbol)
    return Item("zero", _("Zero accuracy"), requirement, covers=("static.zero",))


def discrimination_item(extra: Decimal, symbol: str = "d") -> Item:
    requirement = _("An extra load of {extra} {symbol} changes the indication")
    requirement = requirement.format(extra=kg(extra), symbol=symbol)
    return Item("discrimination", _("Discrimination test"), requirement, covers=("static.discrimination",))


def holds_its_class(sheet: Sheet, met: bool, where: str, otherwise: Text) -> None:
    """Judge one condition of the class, on the instrument's value at `where`."""
    if not sheet.conforms(met, CLASS, _("Accuracy class")):
        sheet.note("check-failed", where, otherwise)


def check_kind(sheet: Sheet) -> None:
    """The limits and the document issued both depend on the kind of verification."""
    sheet.require(sheet.record.verification, "verification", _("the kind of verification"))


def intervals_suit_the_class(sheet: Sheet, scale: Range, name: str) -> None:
    """Each range's d is 1, 2 or 5 times a power of ten, and its n and Min suit the table `classes`."""
    low, high = sheet.facts[f"classes.{name}.n_min"], sheet.facts[f"classes.{name}.n_max"]
    for path, each in scale.ranges.items():
        if not (each.d and each.max):
            return
        message = _("{symbol} = {d} kg is not 1, 2 or 5 times a power of ten.")
        message = message.format(symbol=sheet.interval_symbol, d=kg(each.d))
        holds_its_class(sheet, is_scale_interval(each.d), f"instrument{path}.d", message)
        n, message = quotient(each.max, each.d), _("Class {name} has {low} to {high} intervals, not {n}.")
        message = message.format(name=name, low=kg(low), high=kg(high), n=kg(n))
        holds_its_class(sheet, low <= n <= high, f"instrument{path}.max", message)
    if scale.min and (d := scale.d_at(0)):
        least = sheet.facts[f"classes.{name}.min"] * d
        message = _("Min = {min} kg is below the {least} kg of this class.")
        message = message.format(min=kg(scale.min), least=kg(least))
        holds_its_class(sheet, scale.min >= least, "instrument.min", message)
    elif not (scale.min or sheet.has("missing", "instrument.min")):
        message = _("The minimum capacity is not recorded, so it was not checked.")
        sheet.note("not-checked", "instrument.min", message)

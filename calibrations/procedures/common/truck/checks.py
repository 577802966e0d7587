"""The rules that the two procedures for truck scales share."""

from itertools import pairwise

from weighlab.text import Text, _

from ..sheet import Sheet
from .record import TruckScale


def faults_of_ranges(scale: TruckScale) -> dict[str, Text]:
    """Each partial range has a Max and an e, both below those of the next. The faults go by their key."""
    faults = {}
    for name, each in (("range1", scale.range1), ("range2", scale.range2)):
        if bool(each.max) != bool(each.d):
            faults[f"{name}.{'d' if each.max else 'max'}"] = _(
                "A partial range needs both its Max and its e."
            )
    for (path, lighter), (_path, heavier) in pairwise(scale.ranges.items()):
        for key in ("max", "d"):
            if getattr(lighter, key) >= getattr(heavier, key):
                faults[f"{path[1:]}.{key}"] = _("Max and e must grow from each partial range to the next.")
    return faults


def scale_is_described(sheet: Sheet, scale: TruckScale) -> None:
    """Every reading rests on the scale's Max and e."""
    sheet.require(scale.max, "instrument.max", _("the maximum capacity"))
    sheet.require(
        scale.d, "instrument.d", _("the scale interval {symbol}").format(symbol=sheet.interval_symbol)
    )
    for key, fault in faults_of_ranges(scale).items():
        sheet.error("partial-range", f"instrument.{key}", fault)

"""The registry fields of a static truck scale, and what the wizards of its two procedures share."""

from collections.abc import Iterator
from typing import Any

from instruments.kinds import Characteristic, Kind
from weighlab.text import Text, _

from ..common.truck_checks import faults_of_ranges
from ..common.truck_record import MOST_SUPPORTS, TruckScale
from . import scales, site
from .layout import Block, Form, Step
from .substitution import substitution_step

_LIGHTER = _("Only for a scale with partial ranges. Max and e above are those of the heaviest.")


def _check(values: dict[str, Any]) -> dict[str, Text]:
    if values.get("supports", 0) > MOST_SUPPORTS:
        return {"supports": _("The number must be at most {high}.").format(high=MOST_SUPPORTS)}
    return scales.check_order(values) or faults_of_ranges(TruckScale.model_validate(values))


KIND = Kind(
    "truck-scale",
    _("Truck scale"),
    (
        Characteristic("class", scales.CLASS, "choice", choices={"III": "Ⅲ", "IIII": "Ⅳ"}, required=False),
        Characteristic("max", scales.MAX, "mass"),
        Characteristic("min", scales.MIN, "mass", required=False),
        Characteristic("d", _("Scale interval e = d"), "mass"),
        Characteristic("supports", _("Number of supports"), "count", required=False),
        Characteristic("range1.max", _("Max of partial range 1"), "mass", required=False, help=_LIGHTER),
        Characteristic("range1.d", _("e of partial range 1"), "mass", required=False),
        Characteristic("range2.max", _("Max of partial range 2"), "mass", required=False),
        Characteristic("range2.d", _("e of partial range 2"), "mass", required=False),
    ),
    _check,
)


def site_blocks(form: Form, *, verification: bool = False) -> Iterator[Block]:
    site.take_instrument(form)
    yield from site.site_blocks(form, "weights", verification=verification)


def ballast_step(*, least_share: bool) -> Step:
    return substitution_step(
        lambda form: form.instrument.get("max"),
        lambda record: record.instrument,
        lambda form: True,
        least_share=least_share,
    )

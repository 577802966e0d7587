"""Names of uncertainty components, and of what findings speak about."""

from decimal import Decimal

from calibrations.metrology.rounding import plain
from weighlab.text import Text, _

REPEATABILITY = _("Repeatability of the readings")
RESOLUTION = _("Resolution of the indication")
WEIGHTS = _("Error of the standard weights")
CONTROL = _("Error of the control instrument")

LOAD = _("the load")
READING = _("the reading")

AT_ZERO = {"zero": _("Zero accuracy"), "tare": _("Tare accuracy")}
FURTHEST_OUT = {
    "eccentricity": _("Eccentricity at {load} kg, furthest out"),
    "repeatability": _("Repeatability at {load} kg, furthest out"),
}


def static_load(load: Decimal) -> Text:
    return _("Static load {load} kg").format(load=plain(load))


def net_load(load: Decimal) -> Text:
    return _("Net load {load} kg").format(load=plain(load))


def eccentric_load(load: Decimal, index: int) -> Text:
    return _("Eccentricity test, row {number} ({load} kg)").format(number=index + 1, load=plain(load))


def row(index: int) -> Text:
    return _("Row {number} of the test").format(number=index + 1)


def vehicle(name: str) -> Text:
    return _("Vehicle {name}").format(name=name)


def name_or_number(name: str, index: int) -> str:
    """A row that has no name yet still has results."""
    return name or f"#{index + 1}"

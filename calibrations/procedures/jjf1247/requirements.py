"""The loads that JJF 1247—2010 asks for, each said once for its check, its hint and its proposal."""

from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.exact import fraction, quotient

from ..common.static.readings import static_bands
from .record import MineRailRecord


def eccentric_load(maximum: Decimal) -> Fraction:
    """7.2 d): Max/3."""
    return quotient(maximum, 3)


def named_loads(record: MineRailRecord) -> list[Decimal]:
    """7.2 e): Min, and each load where the limit changes. Those beyond the scale's Max are among them."""
    scale = record.instrument.static
    bands = static_bands(record.facts, scale, scale.accuracy_class)
    return [load for load in (scale.min, *(bands.ends if bands else ())) if load]


def repeatability_loads(maximum: Decimal) -> tuple[Fraction, Fraction]:
    """7.2 f): Max/2 and Max."""
    return quotient(maximum, 2), fraction(maximum)


def full_car(record: MineRailRecord) -> Decimal | None:
    """7.3.1: about Max, or the site's usual load."""
    return record.usual_load or record.instrument.dynamic.max


def half_car(full: Decimal) -> Fraction:
    return quotient(full, 2)

"""The loads that JJG 539 asks for, as the weights on hand can make them."""

from decimal import Decimal

from calibrations.metrology.exact import quotient

from ..common.proposals import Proposer
from .model import load_over_a_support
from .record import DIRECTIONS, PLACES, TruckVerificationRecord


def _proposer(record: TruckVerificationRecord) -> Proposer:
    return Proposer(record.instrument, record.weights)


def zero_load(record: TruckVerificationRecord) -> Decimal | None:
    """10 e, which serves whether or not zero tracking runs."""
    e = record.instrument.d_at(0)
    return record.facts["accuracy.tracking_load"] * e if e else None


def eccentric_load(record: TruckVerificationRecord) -> Decimal | None:
    scale, facts = record.instrument, record.facts
    if scale.max and record.static.eccentricity_by == "rolling":
        least, most = (facts[f"loads.rolling_{end}"] * scale.max for end in ("least", "most"))
        lightest = _proposer(record).load(least)
        return lightest if lightest >= least else _proposer(record).load(most, at_most=most)
    if scale.max and scale.supports:
        return _proposer(record).load(load_over_a_support(scale.max, scale.supports))
    return None


def stops() -> list[tuple[str, str]]:
    """The rolling load's way along the deck and back."""
    forward, back = DIRECTIONS
    return [(place, forward) for place in PLACES] + [(place, back) for place in reversed(PLACES)]


def weighing_loads(record: TruckVerificationRecord) -> list[Decimal]:
    return _proposer(record).weighing(record.facts, record.instrument.accuracy_class)


def tare_load(record: TruckVerificationRecord) -> Decimal | None:
    """No load is named, so any serves: a tenth of Max as the tare, and as much again as the net load."""
    maximum = record.instrument.max
    return _proposer(record).load(quotient(maximum, 10)) if maximum else None


def repeatability_load(record: TruckVerificationRecord) -> Decimal | None:
    maximum = record.instrument.max
    return _proposer(record).load(record.facts["loads.repeatability"] * maximum) if maximum else None


def discrimination_loads(record: TruckVerificationRecord) -> list[Decimal]:
    scale = record.instrument
    if not (scale.min and scale.max):
        return []
    return [_proposer(record).load(load) for load in (scale.min, quotient(scale.max, 2), scale.max)]

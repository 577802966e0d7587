"""Which weights a procedure needs for an instrument, as far as that is known before the work."""

from decimal import Decimal
from typing import Any, NamedTuple


class WeightsNeeded(NamedTuple):
    """In kg. `load` is the heaviest test load."""

    load: Decimal
    # Where ballast may make up the load: the weights that always do, and those that may.
    with_ballast: Decimal | None = None
    at_best: Decimal | None = None
    # Whether a test wagon counts towards the load.
    with_wagon: bool = False
    # Each test load that the weights must be fine enough for, with the instrument's limit there.
    limits: tuple[tuple[Decimal, Decimal], ...] = ()


def static_range(record: Any) -> Any:
    """None for an instrument that shows no load at rest."""
    instrument = getattr(record, "instrument", None)
    return None if getattr(instrument, "dynamic_only", False) else getattr(instrument, "static", instrument)


def up_to_max(record: Any) -> WeightsNeeded | None:
    """None for an instrument with no static test."""
    maximum = getattr(static_range(record), "max", None)
    return WeightsNeeded(maximum) if maximum else None


def any_with_ballast(record: Any) -> WeightsNeeded | None:
    needed = up_to_max(record)
    return needed and needed._replace(with_ballast=Decimal(0))

"""How many weights a procedure needs for an instrument, as far as that is known before the work."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from .tables import Facts


class WeightsNeeded(NamedTuple):
    """In kg. `load` is the heaviest test load."""

    load: Decimal
    # Where ballast may make up the load: the weights that always do, and those that may.
    with_ballast: Decimal | None = None
    at_best: Decimal | None = None
    # Whether a test wagon counts towards the load.
    with_wagon: bool = False


def up_to_max(instrument: Mapping[str, Any], facts: Facts) -> WeightsNeeded | None:
    """None for an instrument with no static test."""
    maximum = instrument.get("static", instrument).get("max")
    return WeightsNeeded(Decimal(maximum)) if maximum and not instrument.get("dynamic_only") else None


def any_with_ballast(instrument: Mapping[str, Any], facts: Facts) -> WeightsNeeded | None:
    needed = up_to_max(instrument, facts)
    return needed and needed._replace(with_ballast=Decimal(0))

"""What the rules of the static tests ask of the lab's weights, for the review of an order."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from calibrations.metrology.exact import fraction
from calibrations.metrology.weights import Pieces
from weighlab.text import Text, _

from ...weights_needed import WeightsNeeded, static_range, up_to_max
from ..model import FIFTH, HALF, mpe_with_ballast
from ..sheet import kg
from .checks import exceeds_a_third
from .readings import static_bands


def with_limits(needed: WeightsNeeded, record: Any, loads: Iterable[Decimal] | None = None) -> WeightsNeeded:
    """At the top load and the lighter `loads`. By default those are where the limit changes."""
    scale = static_range(record)
    if not (bands := static_bands(record.facts, scale, scale.accuracy_class)):
        return needed
    lighter = [load for load in (scale.named_loads(bands) if loads is None else loads) if load < needed.load]
    return needed._replace(limits=tuple((load, bands.at(load)) for load in (*lighter, needed.load)))


def share_of_max(record: Any, loads: Iterable[Decimal] | None = None) -> WeightsNeeded | None:
    """JJF 1247, 6.2.2: Max/2 always does, and Max/5 may."""
    if not (needed := up_to_max(record)):
        return None
    return with_limits(needed, record, loads)._replace(
        with_ballast=needed.load / HALF, at_best=needed.load / FIFTH
    )


def too_coarse(needed: WeightsNeeded, pieces: Sequence[Pieces], used: Decimal) -> Text | None:
    """Names a load for which even the finest pieces will not do. Above `used` kg, the rest is ballast."""
    finest_first = sorted(pieces, key=lambda each: each.mpe / each.nominal)
    for load, limit in needed.limits:
        mass = mpe = Decimal(0)
        for each in (each for each in finest_first if each.nominal <= load):
            taken = min(each.nominal * each.count, min(load, used) - mass)
            mass, mpe = mass + taken, mpe + each.mpe * taken / each.nominal
        if mass and exceeds_a_third(mpe := mpe_with_ballast(load, mass, mpe), limit):
            return _(
                "Too coarse: at {load} kg even the finest have an MPE of {mpe} kg, "
                "more than a third of the limit of {limit} kg"
            ).format(load=kg(load), mpe=kg(fraction(mpe)), limit=kg(limit))
    return None

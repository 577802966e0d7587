"""The loads that JJG 781—2002 asks for, each said once for its check, its hint and its proposal."""

from decimal import Decimal
from typing import NamedTuple

from ..common.static.before_work import with_limits
from ..weights_needed import WeightsNeeded, up_to_max
from .record import RailScaleRecord


class WeighingPoints(NamedTuple):
    """A series at about each of `loads`. With `above`, one more is heavier than that."""

    loads: list[Decimal]
    above: Decimal | None


def eccentric_load(record: RailScaleRecord) -> Decimal:
    """At least 18 t, or Max on a scale that does not take so much."""
    least = record.facts["other_items.eccentric_load"]
    return min(least, record.instrument.max or least)


def weighing_points(record: RailScaleRecord) -> WeighingPoints:
    """Max stands in for any point that it does not reach."""
    facts, maximum = record.facts, record.instrument.max
    loads, above = [facts["points.first"], facts["points.second"]], facts["points.third_above"]
    if maximum and maximum <= above:
        return WeighingPoints([*(load for load in loads if load < maximum), maximum], None)
    return WeighingPoints(loads, above)


def weights_needed(record: RailScaleRecord) -> WeightsNeeded | None:
    """The top point must lie above its figure, so a kilogram is added."""
    if not (needed := up_to_max(record)):
        return None
    points = weighing_points(record)
    top = min(needed.load, points.above + 1) if points.above else needed.load
    return with_limits(WeightsNeeded(top, with_wagon=True), record, points.loads)

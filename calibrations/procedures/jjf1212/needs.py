"""What the lab must own to take on the work."""

import math
from decimal import Decimal

from ..common.road.record import RoadRecord
from ..common.static.before_work import with_limits
from ..weights_needed import WeightsNeeded, up_to_max
from .model import least_top_load


def weights_needed_2008(record: RoadRecord) -> WeightsNeeded | None:
    needed = up_to_max(record)
    top = needed and WeightsNeeded(Decimal(math.ceil(least_top_load(needed.load))))
    return top and with_limits(top, record, loads=())

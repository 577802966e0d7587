"""What the lab must own to take on the work."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ..tables import Facts
from ..weights_needed import WeightsNeeded, up_to_max
from .model import least_top_load


def weights_needed_2008(instrument: Mapping[str, Any], facts: Facts) -> WeightsNeeded | None:
    needed = up_to_max(instrument, facts)
    return needed and WeightsNeeded(Decimal(math.ceil(least_top_load(needed.load))))

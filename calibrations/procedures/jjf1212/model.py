"""What JJF 1212 adds to the formulas of `common.model`, which has its errors and every part of its budgets.

The specification was not at hand. It is known from the published uncertainty evaluation of the 2008 edition.
"""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from calibrations.metrology.exact import quotient

from ..tables import Facts
from ..weights_needed import WeightsNeeded, up_to_max


def least_top_load(maximum: Decimal) -> Fraction:
    """The static test of the 2008 edition may stop at Max/2.

    >>> least_top_load(Decimal(40000))
    Fraction(20000, 1)
    """
    return quotient(maximum, 2)


def weights_needed_2008(instrument: Mapping[str, Any], facts: Facts) -> WeightsNeeded | None:
    needed = up_to_max(instrument, facts)
    return needed and WeightsNeeded(Decimal(math.ceil(least_top_load(needed.load))))

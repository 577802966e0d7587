"""What JJG 539—2016 adds to the formulas of `common.model`. Masses are in kg.

The regulation was not at hand. These follow OIML R 76-1 as national laws and digests give it, unchecked.
The budget is JJG 781's, that of one weighing, with the component for substitution.
"""

from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.exact import Exact, fraction, quotient


def load_over_a_support(maximum: Decimal, supports: int) -> Fraction:
    """Eccentricity: Max/3 with four supports or fewer, and Max/(N − 1) with more.

    >>> load_over_a_support(Decimal(70000), supports=8)
    Fraction(10000, 1)
    >>> load_over_a_support(Decimal(30000), supports=3)
    Fraction(10000, 1)
    """
    return quotient(maximum, max(supports - 1, 3))


def stands_for(load: Exact, named: Exact) -> bool:
    """Weighing: a named load may be missed by up to 10 % below, never above, where the limit may be wider.

    >>> [stands_for(Decimal(load), named=Decimal(10000)) for load in (8999, 9000, 10000, 10001)]
    [False, True, True, False]
    """
    return fraction(named) * 9 / 10 <= load <= named

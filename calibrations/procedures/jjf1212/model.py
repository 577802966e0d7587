"""What JJF 1212 adds to the formulas of `common.model`, which has its errors and every part of its budgets.

The specification was not at hand. It is known from the published uncertainty evaluation of the 2008 edition.
"""

from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.exact import quotient


def least_top_load(maximum: Decimal) -> Fraction:
    """The static test of the 2008 edition may stop at Max/2.

    >>> least_top_load(Decimal(40000))
    Fraction(20000, 1)
    """
    return quotient(maximum, 2)

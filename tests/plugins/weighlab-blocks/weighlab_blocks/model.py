"""The specification's formulas, as pure functions on numbers. Masses are in kg."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.budget import Component, resolution
from calibrations.metrology.exact import fraction, mean
from weighlab.text import _


def deviation(readings: Sequence[Decimal], nominal: Decimal) -> Fraction:
    """E = mean(I) − m_N.

    >>> float(deviation([Decimal("1001.2"), Decimal("1001.4")], nominal=Decimal(1000)))
    1.3
    """
    return mean(readings) - fraction(nominal)


def u_resolution(d: Decimal) -> Component:
    """u = d / (2√3).

    >>> round(u_resolution(Decimal("0.1")).u, 4)
    0.0289
    """
    return resolution("resolution", _("Resolution under the hook"), d)

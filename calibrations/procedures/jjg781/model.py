"""What JJG 781—2002 adds to the formulas of `common.model`. Masses are in kg.

The regulation was not at hand. The budget is that of its published uncertainty evaluation, whose result is
one weighing: u_c² = s² + (δ/(2√3))² + (Σ MPE/√3)² + u_wagon².
"""

from decimal import Decimal

from calibrations.metrology.budget import Component, rectangular
from weighlab.text import _


def wagon_mpe(mass: Decimal, relative_mpe: Decimal) -> Decimal:
    """The limit of the empty test wagon's mass: m_wagon × MPE_rel.

    >>> wagon_mpe(mass=Decimal(32000), relative_mpe=Decimal("0.00015"))
    Decimal('4.80000')
    """
    return mass * relative_mpe


def u_wagon(mpe: Decimal) -> Component:
    """The wagon's mass lies anywhere within its limit: u = MPE / √3.

    >>> round(u_wagon(Decimal("4.8")).u, 2)
    2.77
    """
    return rectangular("wagon", _("Error of the test wagon"), mpe)

"""The formulas of the draft specification for test loads, in the order of its clauses. Masses are in kg.

`common.model` has the repeatability, s/√n (C.4.1), and the resolution, d/(2√3) (C.4.2).
"""

from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.budget import Component, normal
from calibrations.metrology.exact import fraction, quotient
from calibrations.metrology.gravity import excess_indication
from weighlab.text import _


def reference_limit(scale_mpe: Decimal) -> Fraction:
    """Clause 5: a correction is at most a third of the MPE of the scale that the load serves.

    >>> float(reference_limit(Decimal("7.5")))
    2.5
    """
    return quotient(scale_mpe, 3)


def correction(mean: Fraction, for_gravity: Fraction, nominal: Decimal) -> Fraction:
    """7.2.3, formula (1), with 7.2.4: m_c = I − Δm − m_N, where I is the mean of the readings.

    >>> float(correction(mean=Fraction("2501.85"), for_gravity=Fraction("-0.05"), nominal=Decimal(2500)))
    1.9
    """
    return mean - for_gravity - fraction(nominal)


def for_gravity(nominal: Decimal, g_device: Decimal, g_site: Decimal) -> Fraction:
    """7.2.4, formula (2): Δm = m_N × (g₂ − g₁) / g₁.

    >>> float(for_gravity(Decimal(2500), g_device=Decimal("9.8"), g_site=Decimal("9.80098")))
    0.25
    """
    return excess_indication(nominal, g_device, g_site)


def u_device(U: Decimal, k: Decimal) -> Component:
    """C.4: the calibration of the device gives u = U / k.

    >>> u_device(Decimal("0.06"), k=Decimal(2)).u
    0.03
    """
    return normal("device", _("Calibration of the device"), U, k)


def u_gravity(nominal: Decimal, u_g: Decimal, g_device: Decimal) -> Component:
    """The uncertainty of Δm is m_N × u(g) / g₁. The draft leaves it out.

    >>> u_gravity(Decimal(2500), u_g=Decimal("0.000098"), g_device=Decimal("9.8")).u
    0.025
    """
    u, label = float(nominal * u_g / g_device), _("Correction for gravity")
    return Component(
        "gravity", label, "B", "normal", u, template="{} × {} / {}", numbers=(nominal, u_g, g_device)
    )

"""Local gravity, for a load cell calibrated in one place and used in another."""

import math
from decimal import Decimal
from fractions import Fraction

from .exact import fraction, quotient


def welmec(latitude: float, altitude: float) -> float:
    """An estimate of g in m/s² from degrees and metres. Good enough to catch a slip, not to correct by."""
    phi = math.radians(latitude)
    at_sea_level = 9.780318 * (1 + 0.0053024 * math.sin(phi) ** 2 - 0.0000058 * math.sin(2 * phi) ** 2)
    return at_sea_level - 0.000003085 * altitude


def excess_indication(mass: Decimal, g_device: Decimal, g_site: Decimal) -> Fraction:
    """How much too high a device calibrated at `g_device` reads at the site."""
    return fraction(mass) * quotient(g_site - g_device, g_device)

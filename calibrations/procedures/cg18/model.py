"""The formulas of EURAMET Calibration Guide No. 18, version 4.0, as pure functions. Masses are in kg.

The guide was not at hand, so no clause is named. The formulas come from two independent transcriptions, and
reproduce its example H3, from which the examples here take their numbers. `common.model` has the weights'
Σ MPE/√3 and the mass of the ballast.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from calibrations.metrology import budget
from calibrations.metrology.budget import Component, Spread
from calibrations.metrology.exact import Exact, fraction, quotient, settle
from calibrations.metrology.student import two_sided_t
from weighlab.text import _

COVERAGE = 0.9545
# The change of an indication, relative to the load, for the changes of the air's density at a site.
_AIR = Fraction(15, 10**6)


# The indication


def u_rounding(step: Decimal, *, at_zero: bool = False) -> Component:
    """An indication is rounded at zero, and again at the load: step/√12 each.

    >>> round(u_rounding(Decimal(1)).u, 3)
    0.289
    """
    if at_zero:
        return budget.resolution("zero_resolution", _("Rounding at zero"), step)
    return budget.resolution("resolution", _("Rounding at the load"), step)


def relative_eccentricity(centre: Decimal, quarters: Sequence[Decimal], load: Decimal) -> Fraction:
    """ΔI / L, where ΔI is the largest difference from the indication at the centre.

    >>> relative_eccentricity(Decimal(10405), [Decimal(10403), Decimal(10420)], load=Decimal(10000))
    Fraction(3, 2000)
    """
    return quotient(max(abs(quarter - centre) for quarter in quarters), load)


def u_eccentricity(indication: Exact, relative: Fraction) -> Component:
    """I × ΔI / (2√3 × L).

    >>> round(u_eccentricity(Decimal(30040), relative=Fraction(15, 10420)).u, 2)
    12.48
    """
    half_width = abs(fraction(indication)) * relative / 2
    return budget.rectangular("eccentricity", _("Eccentric loading"), half_width)


def u_creep(indication: Exact, return_to_zero: Decimal, maximum: Decimal) -> Component:
    """Creep and hysteresis: I × |the indication after unloading| / (√3 × Max).

    >>> round(u_creep(Decimal(30040), return_to_zero=Decimal(4), maximum=Decimal(30000)).u, 2)
    2.31
    """
    half_width = abs(fraction(indication) * quotient(return_to_zero, maximum))
    return budget.rectangular("creep", _("Creep and hysteresis"), half_width)


# The reference value


def u_drift(sum_of_mpe: Exact) -> Component:
    """The weights may have drifted by as much as their MPE: Σ MPE/√3.

    >>> round(u_drift(Decimal("0.5")).u, 3)
    0.289
    """
    return budget.rectangular("drift", _("Drift of the weights"), sum_of_mpe)


def u_buoyancy(load: Decimal, sum_of_mpe: Exact, *, just_adjusted: bool) -> Component:
    """Σ MPE/(4√3) just after an adjustment, else (1.5 × 10⁻⁵ × load + Σ MPE/4)/√3.

    >>> round(u_buoyancy(Decimal(10000), Decimal("0.5"), just_adjusted=False).u, 3)
    0.159
    """
    half_width = fraction(sum_of_mpe) / 4 + (0 if just_adjusted else _AIR * fraction(load))
    return budget.rectangular("buoyancy", _("Air buoyancy"), half_width)


def u_substitution(steps: Sequence[Sequence[Component]]) -> Component:
    """√(2 Σ u²(I)) over the steps under a load, each given as the components of its indication.

    >>> round(u_substitution([[u_rounding(Decimal(12).sqrt())]] * 2).u, 6)
    2.0
    """
    each = [math.hypot(*(part.u for part in step)) for step in steps]
    template = "√[2 × (" + " + ".join(["{}²"] * len(each)) + ")]"
    u, label = math.sqrt(2) * math.hypot(*each), _("Substitution of weights")
    return Component("substitution", label, "B", "normal", u, template=template, numbers=tuple(each))


# The expanded uncertainty


def coverage_factor(u_c: float, repeatability: Spread | None) -> Decimal:
    """Student's t for 95.45 %, to two decimals. ν_eff counts the load's own repeatability alone, and is cut.

    >>> series = [10405, 10414, 10418, 10412, 10418, 10425]
    >>> coverage_factor(7.98, budget.bessel([Decimal(reading) for reading in series]))
    Decimal('2.32')
    """
    if repeatability is None or not repeatability.s:
        return Decimal("2.00")
    dof = int(settle(repeatability.dof * (u_c / repeatability.s) ** 4))
    return Decimal(f"{two_sided_t(dof, COVERAGE):.2f}")


# In use


class Calibrated(NamedTuple):
    """One result, as the uncertainty in use takes it."""

    I: float
    E: float
    u_c: float


def slope(results: Sequence[Calibrated]) -> tuple[float, float]:
    """a = Σ p I E / Σ p I² and u²(a) = 1 / Σ p I², with the weights p = 1 / u_c².

    >>> slope([Calibrated(I=1000, E=2, u_c=1)])
    (0.002, 1e-06)
    """
    normal = sum((each.I / each.u_c) ** 2 for each in results)
    return sum(each.I * each.E / each.u_c**2 for each in results) / normal, 1 / normal


def tare_variance(results: Sequence[Calibrated]) -> float:
    """(q_max − q_min)² / 12, where q is ΔE/ΔI between neighbouring loads. The results are lightest first.

    >>> round(tare_variance([Calibrated(0, 0, 1), Calibrated(100, 0, 1), Calibrated(200, 60, 1)]), 6)
    0.03
    """
    slopes = [(upper.E - lower.E) / (upper.I - lower.I) for lower, upper in pairwise(results)]
    return (max(slopes) - min(slopes)) ** 2 / 12


def alpha_squared(d: float, s: float) -> float:
    """α² = 2 d²/12 + s²: what every weighing has, whatever its load.

    >>> alpha_squared(d=6, s=2)
    10.0
    """
    return 2 * d**2 / 12 + s**2


def beta_squared(
    of_slope: float, of_tare: float, temperature: float, drift: float, eccentricity: float
) -> float:
    """β² = u²(a) + (K_T ΔT)²/12 + (drift/Max)²/3 + the tare's variance + (ΔI/L)²/3.

    `temperature`, `drift` and `eccentricity` are relative: K_T ΔT, drift/Max and ΔI/L.

    >>> round(beta_squared(0.1, 0.2, temperature=6, drift=3, eccentricity=3), 6)
    9.3
    """
    return of_slope + temperature**2 / 12 + drift**2 / 3 + of_tare + eccentricity**2 / 3


def U_in_use(reading: float, alpha2: float, beta2: float) -> float:
    """U(R) = 2 √(α² + β² R²).

    >>> U_in_use(4, alpha2=9, beta2=1)
    10.0
    """
    return 2 * math.sqrt(alpha2 + beta2 * reading**2)


def global_line(alpha2: float, beta2: float, a: float, maximum: float) -> tuple[float, float]:
    """A and B of A + B R: the line through U(0) and U(Max), plus |a| R for the error left uncorrected.

    >>> global_line(alpha2=9, beta2=1, a=-0.5, maximum=4)
    (6.0, 1.5)
    """
    at_zero = U_in_use(0, alpha2, beta2)
    return at_zero, (U_in_use(maximum, alpha2, beta2) - at_zero) / maximum + abs(a)


def minimum_weight(A: float, B: float, tolerance: float, safety_factor: float) -> float | None:
    """A F / (T − B F). There is none where T ≤ B F.

    >>> round(minimum_weight(15.77, 0.00273, tolerance=0.01, safety_factor=1))
    2169
    """
    margin = tolerance - B * safety_factor
    return A * safety_factor / margin if margin > 0 else None

"""The formulas of JJF 1247—2010 as pure functions, in the order of its clauses. Masses are in kg.

Those that other procedures use too are in `common.model`: substitution (6.2.2), formulas (1) to (3), (7) and
(8), and the components (C.4) to (C.6), (C.9) and (C.10). `metrology.budget` combines the components.
"""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology import budget
from calibrations.metrology.budget import Component, Spread
from calibrations.metrology.exact import Exact, fraction, quotient
from calibrations.metrology.limits import percentage_limit
from weighlab.text import _

from ..common import labels
from ..common.model import STEPS, u_resolution

REFERENCE = _("Reference mass of the vehicle")


def dynamic_limit(load: Exact, percent: Decimal, d: Decimal, cars: int = 1) -> Decimal:
    """5.1.2: table 1's percentage of the load, rounded to whole intervals, and at least d for each car.

    >>> dynamic_limit(Decimal(5000), percent=Decimal("2.5"), d=Decimal(10))
    Decimal('120')
    """
    return percentage_limit(load, percent, d, cars)


def allowed_range(dynamic_limit: Decimal) -> Fraction:
    """7.3.3.1 and 7.3.3.2: the readings behind a reference differ by less than a third of the limit.

    >>> allowed_range(Decimal(120))
    Fraction(40, 1)
    """
    return quotient(dynamic_limit, 3)


def axle_mass(weights: Exact, weights_shown: Fraction, axle_shown: Fraction) -> Fraction:
    """7.3.3.2, formula (4): M_ref,i = m / I_A × I_B, each I being the mean of six readings.

    >>> axle_mass(weights=Decimal(1002), weights_shown=Fraction(1000), axle_shown=Fraction(500))
    Fraction(501, 1)
    """
    return fraction(weights) / weights_shown * axle_shown


def total_mass(parts: Iterable[Exact]) -> Fraction:
    """7.3.3.2, formulas (5) and (6), and the note after them: M_ref = Σ M_ref,i.

    A car is the sum of its axles, or of the empty car and its weights. A train is the sum of its cars.

    >>> total_mass([Fraction(501), Decimal(480)])
    Fraction(981, 1)
    """
    return sum(map(fraction, parts), Fraction(0))


def u_static_resolution(d: Decimal, method: str) -> Component:
    """C.3.1.2.3, formula (C.6): δ/(2√3), where δ is 0.2 d by either method of reading between intervals.

    >>> round(u_static_resolution(Decimal(2), "changeover").u, 2)
    0.12
    """
    return u_resolution(d * max(STEPS[method], STEPS["fine"]))


def u_weighed_reference(control_mpe: Decimal) -> Component:
    """C.3.2.2.2 (1), formula (C.10): a car weighed whole has the control instrument's MPE / √3.

    >>> round(u_weighed_reference(Decimal(3)).u, 1)
    1.7
    """
    return budget.rectangular("reference", REFERENCE, control_mpe)


def u_axle_series(dynamic_limit: Decimal) -> Component:
    """C.3.2.2.2 (2), formulas (C.12) and (C.13): (limit / 3) / √3, for the weights and again for the car.

    >>> round(u_axle_series(Decimal(120)).u, 1)
    23.1
    """
    return budget.rectangular("repeatability", labels.REPEATABILITY, allowed_range(dynamic_limit))


def u_reference(parts: Sequence[Component]) -> Component:
    """C.3.2.2.2 (2), formula (C.14): the root of the sum of squares. Added weights join in the same way.

    >>> round(u_reference([u_axle_series(Decimal(120))] * 2).u, 1)
    32.7
    """
    return budget.in_quadrature("reference", REFERENCE, parts)


def u_train_reference(cars: Sequence[Component]) -> Component:
    """One standard gave every car's mass, so their uncertainties add up as those of weights do in (C.5).

    >>> round(u_train_reference([u_weighed_reference(Decimal(3))] * 3).u, 1)
    5.2
    """
    return budget.in_sum("reference", REFERENCE, cars)


def u_dynamic_resolution(d: Decimal, axles: int) -> Component:
    """C.3.2.2.3, formula (C.15), as C.4.2.1 c applies it: each axle is rounded, so √axles × d/(2√3).

    >>> round(u_dynamic_resolution(Decimal(10), axles=2).u, 1)
    4.1
    """
    return u_resolution(d).scaled(math.sqrt(axles), "√{}", axles)


def u_tilt(degrees: Decimal, mass: Fraction) -> Component:
    """C.3.2.2.4, formula (C.16): (1 − cos θ) × M_d.

    >>> round(u_tilt(Decimal(3), Fraction(5000)).u, 1)
    6.9
    """
    u, label = (1 - math.cos(math.radians(degrees))) * float(mass), _("Tilt of the track")
    return Component("tilt", label, "B", "normal", u, template="(1 − cos {}°) × {}", numbers=(degrees, mass))


def u_speed(series: Spread) -> Component:
    """C.3.2.2.5, formula (C.17): s/√n of the runs at different speeds.

    >>> table_c4 = [5050, 5010, 5010, 4990, 5000, 5030, 5020, 4950, 4970, 5010]
    >>> round(u_speed(budget.spread([Decimal(mass) for mass in table_c4])).u, 1)
    9.1
    """
    return series.of_mean("speed", _("Change of speed"))


def u_speed_scaled(series: Spread, its_mass: Fraction, mass: Fraction) -> Component:
    """C.3.2.2.5 runs one vehicle. Weighlab gives the others its component, in proportion to their mass.

    >>> series = budget.spread([Decimal(5000), Decimal(5020)])
    >>> round(u_speed_scaled(series, its_mass=Fraction(5000), mass=Fraction(1000)).u / u_speed(series).u, 6)
    0.2
    """
    return u_speed(series).scaled(float(mass / its_mass), "{} / {}", mass, its_mass)

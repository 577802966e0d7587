"""Exact arithmetic on readings.

Sums and differences of readings stay `Decimal`. Anything divided becomes a `Fraction`, so that a mean or a
third of a limit is never rounded before it is compared.
"""

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

Exact = Decimal | Fraction

# Wide enough that no sum or product of a record's numbers is rounded.
WIDE = Context(prec=150)


def fraction(value: Exact | int) -> Fraction:
    return value if type(value) is Fraction else Fraction(*value.as_integer_ratio())


def quotient(dividend: Exact | int, divisor: Exact | int) -> Fraction:
    a, b = dividend.as_integer_ratio()
    c, d = divisor.as_integer_ratio()
    return Fraction(a * d, b * c)


def mean(readings: Sequence[Decimal]) -> Fraction:
    return quotient(sum(readings), len(readings))


def span(readings: Sequence[Decimal]) -> Decimal:
    """The range: largest minus smallest."""
    return max(readings) - min(readings)


def largest_error(readings: Sequence[Decimal], reference: Fraction) -> Fraction:
    """The signed error of largest magnitude. Of two equally large, the first taken counts."""
    extremes = sorted((min(readings), max(readings)), key=readings.index)
    return max((fraction(reading) - reference for reading in extremes), key=abs)


def settle(value: float) -> Decimal:
    """A computed uncertainty without its binary noise, so that a true tie such as 0.125 rounds as a tie."""
    return Decimal(f"{value:.12g}")

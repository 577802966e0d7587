"""Rounding for display, after GB/T 8170. Nothing here feeds back into a calculation."""

from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, ROUND_UP, Decimal
from functools import lru_cache

from .exact import WIDE, Exact, settle

LEAST_KEPT = Decimal("0.95")


def nearest_integer(numerator: int, denominator: int) -> int:
    """The quotient rounded half to even. The denominator is positive."""
    whole, rest = divmod(numerator, denominator)
    return whole + (2 * rest > denominator or (2 * rest == denominator and whole % 2 == 1))


def round_at(value: Exact, place: int) -> Decimal:
    """Round half to even at the digit worth 10**place."""
    return round_ratio(*value.as_integer_ratio(), place)


def round_ratio(numerator: int, denominator: int, place: int) -> Decimal:
    if place < 0:
        numerator *= 10**-place
    else:
        denominator *= 10**place
    return Decimal(nearest_integer(numerator, denominator)).scaleb(place, WIDE)


def last_place(value: Decimal) -> int:
    """The power of ten of the last digit as written: -2 for 0.10, 1 for 2.1E+2."""
    return int(value.as_tuple().exponent)


def decimals(value: Decimal) -> int:
    """How many digits the value needs after the point."""
    return max(0, -last_place(value.normalize(WIDE)))


def written(value: Decimal) -> str:
    """All the digits the value holds, with no exponent and no negative zero."""
    return format(value if value else abs(value), "f")


@lru_cache(maxsize=4096)  # Each save writes the whole sheet's figures again.
def plain(value: Decimal, places: int = 0) -> str:
    """The exact value with no needless zeros, padded to at least `places` decimals."""
    whole, _point, rest = written(value).partition(".")
    rest = rest.rstrip("0").ljust(places, "0")
    return f"{whole}.{rest}" if rest else whole


def significant(value: float, digits: int = 3) -> str:
    """An intermediate figure, such as a standard uncertainty in a budget table."""
    return written(_to_digits(settle(value), digits, ROUND_HALF_EVEN)) if value else "0"


def _to_digits(value: Decimal, digits: int, mode: str) -> Decimal:
    rounded = value.quantize(Decimal(1).scaleb(value.adjusted() - digits + 1), mode, WIDE)
    # After a carry the digits are counted again: 0.996 is 1.0, not 1.00.
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1), mode, WIDE)


@dataclass(frozen=True, slots=True)
class Rules:
    """How a lab reports an expanded uncertainty."""

    digits: int = 2
    round_up: bool = False

    def report(self, uncertainty: float, floor: float = 0.0) -> Decimal:
        """U as it is reported, never below `floor`. Its exponent is the place at which the result ends."""
        least = settle(floor)
        value = max(settle(uncertainty), least)
        if not value:
            return Decimal(0)
        if not self.round_up:
            rounded = _to_digits(value, self.digits, ROUND_HALF_EVEN)
            if rounded >= max(least, value * LEAST_KEPT):
                return rounded
        return _to_digits(value, self.digits, ROUND_UP)


def telling_place(error: Exact, limit: Exact, place: int, *, limit_is_cut: bool = False) -> int:
    """`place`, or the first finer one at which the rounded error shows which side of the limit it is on.

    The limit is printed in full, unless `limit_is_cut` at the same place as the error.
    """
    within = -limit <= error <= limit
    while True:
        printed: Exact = round_at(limit, place) if limit_is_cut else limit
        if (abs(round_at(error, place)) <= printed) == within:
            return place
        place -= 1

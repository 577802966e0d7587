"""Numbers as a certificate prints them."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from calibrations.metrology.exact import WIDE, Exact, settle
from calibrations.metrology.rounding import decimals, round_at, significant, written

# Far finer than any scale. A search for enough decimals gives up here.
_FINEST = 12


def printed(value: Exact | None, places: int, power: int = 0) -> str:
    """With a true minus sign, and empty for None. `places` are decimals of kg; `power` changes the unit."""
    if value is None:
        return ""
    return written(round_at(value, -places).scaleb(power, WIDE)).replace("-", "−")


def printed_s(values: Iterable[float | None]) -> list[str]:
    """A column of standard deviations, in which the smallest has two significant digits."""
    column = list(values)
    places = max((len(significant(s, 2).partition(".")[2]) for s in column if s), default=0)
    return [printed(None if s is None else settle(s), places) for s in column]


def places_for(values: Iterable[Decimal | None], least: int = 0) -> int:
    """The decimals that write all these exactly."""
    return max([least, *(decimals(value) for value in values if value is not None)])


def fewest_places(start: int, enough: Callable[[int], bool], most: int = _FINEST) -> int:
    return next((places for places in range(start, most) if enough(places)), max(start, most))


def shows_its_side(error: Exact, shown: Exact, limit: Exact | None, limit_shown: Exact | None = None) -> bool:
    """Whether a rounded error is on the same side of the printed limit as the error is of the limit."""
    if limit is None:
        return True
    bound = limit if limit_shown is None else limit_shown
    return (-limit <= error <= limit) == (-bound <= shown <= bound)

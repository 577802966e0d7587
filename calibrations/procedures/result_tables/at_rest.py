"""The printed form of static results, and of the corrections of test loads."""

from collections.abc import Sequence
from fractions import Fraction

from calibrations.metrology.exact import fraction
from calibrations.metrology.rounding import round_at

from ..result import Result
from .numbers import Shown, fewest_places, places_of_stated, rounded, shows_its_side

# Beyond this, a difference in the last digit is a matter of chance, and more digits are no help to anyone.
_MOST_EXTRA_PLACES = 4


def shown_at_rest(results: Sequence[Result], least_places: int, power: int) -> list[Shown]:
    """Indications and errors have the same decimals. Loads and limits are exact, and keep their own."""

    def enough(places: int) -> bool:
        judged = ((each.judged_error, each.limit) for each in results)
        return all(shows_its_side(error, round_at(error, -places), limit) for error, limit in judged)

    places = fewest_places(max(least_places, *(-each.place for each in results)), enough)
    of_loads = places_of_stated((each.reference for each in results), places)
    of_limits = places_of_stated((each.limit for each in results), places)

    def shown(result: Result) -> Shown:
        error = fraction(round_at(result.error, -places))
        figures = {
            "reference": rounded(result.reference, of_loads, power),
            "error": rounded(error, places, power),
            "limit": rounded(result.limit, of_limits, power),
            # From the rounded error, or a tie could round the two apart.
            "mean": rounded(result.mean - result.error + error, places, power),
            "actual": rounded(result.reference + error, places, power),
        }
        if result.furthest is not None:
            figures["furthest"] = rounded(result.furthest, places, power)
        return figures

    return [shown(result) for result in results]


def shown_of_test_loads(results: Sequence[Result], least_places: int, power: int) -> list[Shown]:
    """The limit is a third, so it is cut with the correction. The mean gets what it takes to add up."""
    places = fewest_places(
        max(least_places, *(-each.place for each in results)),
        lambda places: all(_shows_its_side(each, places) for each in results),
    )
    of_inputs = fewest_places(
        places,
        lambda finer: all(_adds_up(each, finer, places) for each in results),
        most=places + _MOST_EXTRA_PLACES,
    )
    of_nominals = places_of_stated((each.reference for each in results), places)
    return [
        {
            "reference": rounded(each.reference, of_nominals, power),
            "error": rounded(each.error, places, power),
            "limit": rounded(each.limit, places, power),
            "mean": rounded(each.mean, of_inputs, power),
            "for_gravity": rounded(_for_gravity(each), of_inputs, power),
            "actual": rounded(each.reference + fraction(round_at(each.error, -places)), places, power),
        }
        for each in results
    ]


def _for_gravity(result: Result) -> Fraction:
    return result.mean - result.reference - result.error


def _shows_its_side(result: Result, places: int) -> bool:
    limit = None if result.limit is None else round_at(result.limit, -places)
    return shows_its_side(result.error, round_at(result.error, -places), result.limit, limit)


def _adds_up(result: Result, finer: int, places: int) -> bool:
    """Whether the mean and Δm, printed with `finer` decimals, give the correction as it is printed."""
    inputs = round_at(result.mean, -finer) - round_at(_for_gravity(result), -finer)
    return round_at(fraction(inputs) - result.reference, -places) == round_at(result.error, -places)

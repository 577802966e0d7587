"""The printed tolerance and U of a statement of conformity."""

from collections.abc import Sequence
from decimal import Decimal

from calibrations.metrology.decision_rules import decide
from calibrations.metrology.exact import WIDE
from calibrations.metrology.rounding import plain, round_at, significant, written

from ..result import Result
from .numbers import UNIT_POWERS, Shown, fewest_places, places_in

# A share of a mean may run on for ever. Beyond these, it is the error that needs more decimals.
_MORE_FOR_A_SHARE = 4
_FIGURES = ("tolerance", "conformity_U")


def with_decisions(table: Sequence[Result], figures: Sequence[Shown]) -> list[Shown]:
    """`figures` with `tolerance` and `conformity_U`. A relative tolerance gets the decimals that it needs."""

    def at(places: int) -> list[Shown]:
        return [shown | _decided(result, shown, places) for result, shown in zip(table, figures, strict=True)]

    power = UNIT_POWERS[table[0].unit]
    tolerances = (each.decision.tolerance for each in table if each.decision)
    least = max(
        places_in(figures[0]["error"]),
        places_in(significant(float(min(filter(None, tolerances), default=0)) * 10**power, 2)),
    )
    enough = fewest_places(least, lambda places: bear_out(table, at(places)), most=least + _MORE_FOR_A_SHARE)
    return at(enough if bear_out(table, at(enough)) else least)


def bear_out(table: Sequence[Result], figures: Sequence[Shown]) -> bool:
    """Whether a reader who applies the rule to the printed figures gets every printed outcome."""

    def agrees(result: Result, shown: Shown) -> bool:
        assert result.agreed and result.agreed.rule and result.decision
        tolerance, U = (Decimal(shown[name]) if shown[name] else None for name in _FIGURES)
        return decide(result.agreed.rule, Decimal(shown["error"]), tolerance, U) == result.decision.outcome

    return all(map(agrees, table, figures))


def _decided(result: Result, shown: Shown, places: int) -> Shown:
    """`places` are the decimals of a relative tolerance, in the result's unit."""
    agreed, decision, power = result.agreed, result.decision, UNIT_POWERS[result.unit]
    assert agreed and decision
    if agreed.tolerance:
        tolerance = plain(agreed.tolerance.scaleb(power, WIDE))
    elif agreed.relative_tolerance:
        share = decision.tolerance
        tolerance = written(round_at(share, -places - power).scaleb(power, WIDE)) if share else ""
    else:
        tolerance = shown["limit"]
    return {"tolerance": tolerance, "conformity_U": written(decision.U.scaleb(power)) if decision.U else ""}

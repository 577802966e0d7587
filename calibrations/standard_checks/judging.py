"""A check's outcome. Limits are compared as squares of fractions, so no root is rounded first."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from calibrations.metrology.exact import WIDE
from calibrations.metrology.rounding import last_place, round_at, written
from calibrations.standard_checks.rules import AGREEMENT, BY_EN, RANGE, SPREAD, STABILITY, Rule


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    REEVALUATE = "reevaluate"  # The readings scatter more than the budget allows for. The standard is sound.
    OPEN = "open"  # Too few means yet to judge the stability


@dataclass(frozen=True)
class Judgement:
    """`centre` is what the mean is held against. The first mean of a standard has none, and no figure."""

    outcome: Outcome
    mean: Fraction
    centre: Fraction | None
    figure_squared: Fraction | None
    limit_squared: Fraction
    is_negative: bool = False

    @property
    def figure(self) -> Decimal | None:
        if self.figure_squared is None:
            return None
        return _root(self.figure_squared).copy_negate() if self.is_negative else _root(self.figure_squared)

    @property
    def limit(self) -> Decimal:
        return _root(self.limit_squared)

    def shown(self, readings: Sequence[Decimal]) -> tuple[str, str, str]:
        """The mean, the figure and the limit, with enough digits to tell the last two apart."""
        place = min(min(map(last_place, readings)) - (len(readings) > 1), self.limit.adjusted() - 2)
        mean, figure = written(round_at(self.mean, place)), self.figure
        if figure is not None and self.figure_squared != self.limit_squared:
            while round_at(figure.copy_abs(), place) == round_at(self.limit, place):
                place -= 1
        return (
            mean,
            "" if figure is None else written(round_at(figure, place)),
            written(round_at(self.limit, place)),
        )


def mean_of(readings: Sequence[Decimal]) -> Fraction:
    return sum(map(Fraction, readings), Fraction(0)) / len(readings)


def judge(
    rule: Rule, readings: Sequence[Decimal], given: Mapping[str, Decimal], earlier: Sequence[Fraction] = ()
) -> Judgement:
    """All in one unit. `given` has the numbers that the rule asks for, its `factor`, and any `new_means`.

    `earlier` are the means that a stability check follows, oldest first.
    """
    mean, limit_squared = mean_of(readings), _limit_squared(rule, given)
    if rule is SPREAD:
        variance = sum(((Fraction(each) - mean) ** 2 for each in readings), Fraction(0)) / (len(readings) - 1)
        outcome = Outcome.PASSED if variance <= limit_squared else Outcome.REEVALUATE
        return Judgement(outcome, mean, None, variance, limit_squared)
    centre = earlier[-1] if earlier else Fraction(given["reference"]) if "reference" in given else None
    if centre is None:
        return Judgement(Outcome.OPEN, mean, None, None, limit_squared)
    figure = max(mean, *earlier) - min(mean, *earlier) if rule is RANGE else mean - centre
    # A stability check must stay under its limit. The others may reach theirs.
    holds = figure**2 < limit_squared if rule.kind == STABILITY else figure**2 <= limit_squared
    is_short = rule is RANGE and len(earlier) + 1 < given["new_means"]
    outcome = Outcome.FAILED if not holds else Outcome.OPEN if is_short else Outcome.PASSED
    return Judgement(outcome, mean, centre, figure**2, limit_squared, figure < 0)


def _limit_squared(rule: Rule, given: Mapping[str, Decimal]) -> Fraction:
    exact = {name: Fraction(value) for name, value in given.items()}
    if rule in (BY_EN, AGREEMENT):
        square = (2 * exact["U"] / exact["k"]) ** 2 + (2 * exact["U_ref"] / exact["k_ref"]) ** 2
    else:
        square = exact["budget_s" if rule is SPREAD else "limit"] ** 2
    return exact["factor"] ** 2 * square


def _root(square: Fraction) -> Decimal:
    return WIDE.sqrt(WIDE.divide(square.numerator, square.denominator))

"""Loads to propose to the technician: those the test asks for, moved to what the weights on hand can make."""

import math
from collections.abc import Sequence
from decimal import Decimal

from calibrations.metrology.exact import Exact, fraction, quotient
from calibrations.metrology.rounding import plain

from ..tables import Facts
from .loads import stock_of
from .parts import Range, WeightSet
from .readings import static_bands
from .road_record import RoadRecord
from .sheet import near

_LOADS = 5
_MOST_STEPS = 30
# Only a proposal, for a scale whose Min the registry does not hold.
_USUAL_MIN = 20


class Proposer:
    """Beyond the weights on hand, ballast stands in for all of them as often as it takes."""

    def __init__(self, scale: Range, weights: Sequence[WeightSet]) -> None:
        self.scale, self.stock = scale, stock_of(weights)

    def load(self, target: Exact, at_most: Exact | None = None) -> Decimal:
        """It stays 5 e below a partial range's Max, whose own changeover point lies in the next range."""
        found = self._in_whole_d(target, at_most)
        for path, each in self.scale.ranges.items():
            if path and each.max and each.d and 0 < (short := each.max - 5 * each.d) < found <= each.max:
                lighter = self._in_whole_d(short, short)
                return lighter if near(lighter, target) else found
        return found

    def _in_whole_d(self, target: Exact, at_most: Exact | None) -> Decimal:
        found, d = self._nearest(target, at_most), self.scale.d_at(target)
        if d and found % d:
            # With small weights on hand, Max/3 would otherwise be made up to the last gram.
            whole = self._nearest(d * max(1, int(quotient(target, d))), at_most)
            return found if whole % d else whole
        return found

    def _nearest(self, target: Exact, at_most: Exact | None) -> Decimal:
        if total := self.stock.total:
            ballast = total * max(0, math.ceil(quotient(target, total)) - 1)
            rest, most = fraction(target) - fraction(ballast), at_most or self.scale.max
            found = self.stock.nearest(rest, at_most=fraction(most) - fraction(ballast) if most else None)
            if ballast:
                return ballast + found if found and found < 2 * rest else ballast
            if found := found or self.stock.nearest(target):
                return found
        d = self.scale.d_at(target) or Decimal(1)
        return Decimal(plain(d * max(1, int(quotient(target, d)))))

    def substitution(self) -> list[Decimal]:
        """The loads to replace by ballast: all the weights, again and again, until they and it reach Max."""
        total, maximum = self.stock.total, self.scale.max
        if not (total and maximum):
            return []
        return [total * step for step in range(1, min(math.ceil(quotient(maximum, total)), _MOST_STEPS))]

    def weighing(self, facts: Facts, accuracy_class: str | None, top: Decimal | None = None) -> list[Decimal]:
        """Min, each load where the limit changes, and Max or `top`, filled up to five loads."""
        top, d = top or self.scale.max, self.scale.d
        if not (top and d):
            return []
        bands = static_bands(facts, self.scale, accuracy_class)
        ends = bands.ends if bands else ()
        loads = {self.load(min(self.scale.min or _USUAL_MIN * (self.scale.d_at(0) or d), top))}
        loads |= {self.load(end, at_most=end) for end in (*ends, top) if end <= top}
        for eighths in (4, 6, 2, 7, 5, 3, 1):
            if len(loads) < _LOADS:
                loads.add(self.load(fraction(top) * eighths / 8))
        return sorted(loads)


def road_weighing_loads(record: RoadRecord) -> list[Decimal]:
    """Up to Max, or as far as the weights go."""
    proposer, maximum = Proposer(record.instrument, record.weights), record.instrument.max
    top = min(maximum, proposer.stock.total) if maximum and proposer.stock else maximum
    return proposer.weighing(record.facts, record.instrument.accuracy_class, top)


def road_loads_to_max(record: RoadRecord) -> list[Decimal]:
    """Up to Max, with ballast where the weights end."""
    return Proposer(record.instrument, record.weights).weighing(
        record.facts, record.instrument.accuracy_class
    )


def road_repeatability_loads(record: RoadRecord) -> list[Decimal]:
    return road_weighing_loads(record)[-1:]

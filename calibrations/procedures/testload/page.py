"""The results page of a calibration of test loads (Appendix B)."""

from dataclasses import dataclass
from fractions import Fraction

from calibrations.metrology.exact import fraction
from calibrations.metrology.rounding import round_at, written

from ..evaluation import Result
from ..printed.numbers import fewest_places, places_for, printed, shows_its_side
from .record import LoadRecord
from .rows import LoadTests

# Beyond this, a difference in the last digit is a matter of chance, and more digits are no help to anyone.
_MOST_EXTRA_PLACES = 4


@dataclass(frozen=True)
class LoadLine:
    name: str
    nominal: str
    mean: str
    for_gravity: str
    correction: str
    limit: str
    U: str
    outside_capability: bool


@dataclass(frozen=True)
class GravityLine:
    device: str
    site: str
    source: str


@dataclass(frozen=True)
class LoadsPage:
    """`gravity` is None where no correction was made."""

    unit: str
    lines: list[LoadLine]
    gravity: GravityLine | None

    @property
    def shared_limit(self) -> str:
        """The limit of every load, if they all have the same."""
        limits = {line.limit for line in self.lines}
        return limits.pop() if len(limits) == 1 else ""

    @property
    def has_own_limits(self) -> bool:
        return len({line.limit for line in self.lines}) > 1

    @property
    def has_outside_capability(self) -> bool:
        return any(line.outside_capability for line in self.lines)


def page(record: LoadRecord, tests: LoadTests) -> LoadsPage:
    loads = [(load, load.result) for load in tests.loads if load.result]
    results = [result for _load, result in loads]
    places = fewest_places(
        max([0, *(-result.place for result in results)]),
        lambda places: all(_shows_its_side(result, places) for result in results),
    )
    of_inputs = fewest_places(
        places,
        lambda finer: all(_adds_up(result, load.for_gravity, finer, places) for load, result in loads),
        most=places + _MOST_EXTRA_PLACES,
    )
    of_nominals, power = places_for(round_at(result.reference, -9) for result in results), tests.power
    lines = [
        LoadLine(
            load.name,
            printed(result.reference, of_nominals, power),
            printed(result.mean, of_inputs, power),
            printed(load.for_gravity, of_inputs, power),
            printed(result.error, places, power),
            printed(result.limit, places, power),
            result.shown["U"],
            result.outside_capability,
        )
        for load, result in loads
    ]
    g = record.gravity
    gravity = GravityLine(written(g.device), written(g.site), g.source) if g.device and g.site else None
    return LoadsPage(record.unit, lines, gravity)


def _shows_its_side(result: Result, places: int) -> bool:
    limit = None if result.limit is None else round_at(result.limit, -places)
    return shows_its_side(result.error, round_at(result.error, -places), result.limit, limit)


def _adds_up(result: Result, for_gravity: Fraction | None, finer: int, places: int) -> bool:
    """Whether the mean and Δm, printed with `finer` decimals, give the correction as it is printed."""
    inputs = round_at(result.mean, -finer) - round_at(for_gravity or Fraction(0), -finer)
    return round_at(fraction(inputs) - result.reference, -places) == round_at(result.error, -places)

"""The table of results in motion."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.exact import Exact
from calibrations.metrology.rounding import round_at

from ..common.model import in_percent
from ..evaluation import Result
from .numbers import fewest_places, places_for, printed, printed_s, shows_its_side

# A mean and a reference that both run on can be a last digit apart however many decimals they get.
_MORE_FOR_THE_MEAN = 2


@dataclass(frozen=True)
class WorstRun:
    """The run with the largest error, of the vehicle, train or axle group called `name`."""

    name: str
    detail: str
    reference: Fraction
    error: Fraction
    limit: Exact | None
    result: Result | None = None

    @classmethod
    def of(cls, name: str, detail: str, result: Result) -> "WorstRun":
        return cls(name, detail, result.reference, result.error, result.limit, result)


@dataclass(frozen=True)
class RunsLine:
    """`shown` is the indication of the run with the largest error. A speed series has no mean and no U."""

    name: str
    detail: str
    reference: str
    shown: str
    error: str
    error_percent: str
    limit: str
    limit_percent: str
    mean: str = ""
    mean_error: str = ""
    s: str = ""
    U: str = ""
    U_percent: str = ""
    within: bool | None = None
    outside_capability: bool = False


@dataclass(frozen=True)
class RunsTable:
    lines: list[RunsLine]

    @property
    def has_limits(self) -> bool:
        return any(line.limit for line in self.lines)

    @property
    def has_outside_capability(self) -> bool:
        return any(line.outside_capability for line in self.lines)


def runs_table(runs: Sequence[WorstRun]) -> RunsTable:
    results = [run.result for run in runs if run.result]
    percent_places = _percent_places(runs, results)
    indications = [round_at(run.reference + run.error, -12) for run in runs]
    of_indications = places_for(indications)
    places = _mass_places(runs, results, of_indications, percent_places)
    of_limits = places_for(None if run.limit is None else round_at(run.limit, -9) for run in runs)
    deviations = printed_s(run.result.s if run.result else None for run in runs)
    lines = []
    for run, shown, s in zip(runs, indications, deviations, strict=True):
        reference, result = round_at(run.reference, -places), run.result
        mean = round_at(result.mean, -places) if result else None
        lines.append(
            RunsLine(
                name=run.name,
                detail=run.detail,
                reference=printed(reference, places),
                shown=printed(shown, of_indications),
                error=printed(shown - reference, places),
                error_percent=printed(in_percent(run.error, run.reference), percent_places),
                limit=printed(run.limit, of_limits),
                limit_percent=printed(_limit_in_percent(run), percent_places),
                mean=printed(mean, places),
                mean_error=printed(None if mean is None else mean - reference, places),
                s=s,
                U=result.shown["U"] if result else "",
                U_percent=result.shown["U_percent"] if result else "",
                within=result.within if result else None,
                outside_capability=bool(result and result.outside_capability),
            )
        )
    return RunsTable(lines)


def _limit_in_percent(run: WorstRun) -> Fraction | None:
    return None if run.limit is None else in_percent(run.limit, run.reference)


def _percent_places(runs: Sequence[WorstRun], results: Sequence[Result]) -> int:
    """At least those of each relative U."""

    def enough(run: WorstRun, places: int) -> bool:
        error, limit = in_percent(run.error, run.reference), _limit_in_percent(run)
        return limit is None or shows_its_side(
            error, round_at(error, -places), limit, round_at(limit, -places)
        )

    least = max((len(result.shown["U_percent"].partition(".")[2]) for result in results), default=2)
    return fewest_places(least, lambda places: all(enough(run, places) for run in runs))


def _mass_places(runs: Sequence[WorstRun], results: Sequence[Result], least: int, percent_places: int) -> int:
    """At least those of each U, and enough for the printed masses to give the printed percentages."""

    def gives_the_error(run: WorstRun, places: int) -> bool:
        reference = round_at(run.reference, -places)
        error = round_at(run.reference + run.error, -places) - reference
        if not reference or error != round_at(run.error, -places):
            return False
        percentages = (in_percent(error, reference), in_percent(run.error, run.reference))
        agree = len({round_at(percentage, -percent_places) for percentage in percentages}) == 1
        return agree and shows_its_side(run.error, error, run.limit)

    def gives_the_mean_error(result: Result, places: int) -> bool:
        difference: Decimal = round_at(result.mean, -places) - round_at(result.reference, -places)
        return difference == round_at(result.mean - result.reference, -places)

    def errors_follow(places: int) -> bool:
        return all(gives_the_error(run, places) for run in runs)

    start = fewest_places(max([least, *(-result.place for result in results)]), errors_follow)
    for places in range(start, start + _MORE_FOR_THE_MEAN):
        if errors_follow(places) and all(gives_the_mean_error(result, places) for result in results):
            return places
    return fewest_places(start + _MORE_FOR_THE_MEAN, errors_follow)

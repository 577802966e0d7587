"""The one printed form of a result, which pages, PDFs, the DCC and the API all take from `Result.shown`.

A result's decimals depend on the others in its table, so the form is made for a whole table at once.
"""

from collections.abc import Hashable, Iterable
from dataclasses import fields
from decimal import Decimal, localcontext
from fractions import Fraction

from calibrations.metrology.exact import WIDE
from calibrations.metrology.rounding import significant, written
from weighlab.recent import Recent

from ..result import Result
from .at_rest import shown_at_rest, shown_of_test_loads
from .decisions import bear_out, with_decisions
from .in_motion import WorstRun, shown_in_motion
from .numbers import UNIT_POWERS, Shown, fewest_places

_FIELDS = [each.name for each in fields(Result) if each.name not in ("label", "budget", "make_shown")]
_LONGEST_KEPT = 30
_kept: Recent[list[Shown]] = Recent(1024)


class ResultTables:
    """The results of one evaluation. Their figures are made when first asked for."""

    def __init__(self) -> None:
        self.fill(())

    def fill(self, results: Iterable[Result], places_read: int = 0) -> None:
        self._results, self._places_read = {result.id: result for result in results}, places_read
        self._shown: dict[str, Shown] = {}

    def shown(self, result: Result) -> Shown:
        """A result that is not among them, as while an evaluation is under way, is a table by itself."""
        if self._results.get(result.id) is not result:
            return shown_in_tables([result])[result.id]
        self._shown = self._shown or shown_in_tables(self._results.values(), self._places_read)
        return self._shown[result.id]


def shown_in_tables(results: Iterable[Result], places_read: int = 0) -> dict[str, Shown]:
    """By id. Results share a table if their ids differ only after the last slash.

    `places_read` are the decimals of the static readings, which a static error never has fewer of.
    """
    tables: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        tables.setdefault((result.regime, result.id.rpartition("/")[0]), []).append(result)
    with localcontext(WIDE):
        return {
            result.id: dict(figures)
            for (_regime, name), table in tables.items()
            for result, figures in zip(table, _made_once(name, table, places_read), strict=True)
        }


def _made_once(name: str, table: list[Result], places_read: int) -> list[Shown]:
    """A save changes one table at most, so the others' text serves again."""
    if len(table) > _LONGEST_KEPT:
        return _made(name, table, places_read)
    numbers = (name, places_read, *map(_numbers_of, table))
    if (shown := _kept.get(numbers)) is None:
        shown = _made(name, table, places_read)
        _kept.put(numbers, shown)
    return shown


def _numbers_of(result: Result) -> Hashable:
    """All that it holds. Equal Decimals may print differently, and a Fraction is slow to hash."""
    budget = result.budget
    own = (getattr(result, name) for name in _FIELDS)
    return (
        *(str(value) if type(value) in (Fraction, Decimal) else value for value in own),
        *(budget.u_c, budget.U, str(budget.own_k), repr(result.decision)),
    )


def _made(name: str, table: list[Result], places_read: int) -> list[Shown]:
    errors = _figures(name, table, places_read)
    return [figures | _uncertainty(result) for result, figures in zip(table, errors, strict=True)]


def _figures(name: str, table: list[Result], places_read: int) -> list[Shown]:
    """Under a statement of conformity, the errors get the decimals that bear out every outcome."""
    if not all(result.decision for result in table):
        return _errors(name, table, places_read, 0)

    def at(places: int) -> list[Shown]:
        return with_decisions(table, _errors(name, table, places_read, places))

    return at(fewest_places(0, lambda places: bear_out(table, at(places))))


def _errors(name: str, table: list[Result], places_read: int, least_places: int) -> list[Shown]:
    power = UNIT_POWERS[table[0].unit]
    if table[0].regime == "dynamic":
        return shown_in_motion([WorstRun.of("", "", result) for result in table], power, least_places)
    if name == "load":
        return shown_of_test_loads(table, least_places, power)
    return shown_at_rest(table, max(places_read, least_places), power)


def _uncertainty(result: Result) -> Shown:
    """U keeps its own digits in every row."""
    power, budget = UNIT_POWERS[result.unit], result.budget
    figures = {
        "U": written(result.reported_U.scaleb(power)),
        "u_c": significant(budget.u_c * 10**power, 2),
    }
    return figures if budget.own_k is None else figures | {"k": written(budget.own_k)}

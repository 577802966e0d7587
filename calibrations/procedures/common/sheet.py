"""The working sheet of one evaluation, which gathers its findings, rows and results."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from calibrations.metrology.budget import Budget, Component
from calibrations.metrology.exact import Exact, fraction
from calibrations.metrology.rounding import Rules, decimals, plain, round_at, telling_place
from weighlab.text import Text, _

from ..evaluation import Evaluation, Finding, Item, Level
from ..record import Record
from ..result import Regime, Result
from ..result_tables.numbers import UNIT_POWERS
from ..result_tables.results import ResultTables
from ..rows import WITHIN, Check, Row, figure, figures_of
from . import verdict
from .lab import lab_components, least_uncertainty

T = TypeVar("T")
R = TypeVar("R", bound=Row)

# A record full of nonsense could earn several notes a reading. Errors and warnings are never left out.
MOST_FINDINGS = 1000


def kg(value: Exact) -> str:
    """A mass for a message. A fraction keeps two decimals, and more where it needs them for two digits."""
    if not isinstance(value, Decimal):
        value = round_at(value, min(-2, round_at(value, -12).adjusted() - 1))
    return plain(value)


def against(error: Exact, limit: Exact) -> dict[str, str]:
    """`error` and `limit` for a message, with enough digits to tell them apart."""
    place = telling_place(error, limit, -2, limit_is_cut=True)
    if place == -2:
        return {"error": kg(error), "limit": kg(limit)}
    return {"error": plain(round_at(error, place)), "limit": plain(round_at(limit, place))}


def near(load: Exact, target: Exact) -> bool:
    """Where a specification asks for a load of "about" so much, Weighlab accepts a tenth either way."""
    (a, b), (c, d) = load.as_integer_ratio(), target.as_integer_ratio()
    return abs(a * d - c * b) * 10 <= c * b


def reaches(load: Exact, target: Exact) -> bool:
    """Whether a load is about the target, or heavier."""
    return load > target or near(load, target)


class Sheet:
    """A verification gives its `items`. A finding or comparison counts for the item covering its place."""

    def __init__(self, record: Record, items: Sequence[Item] = (), unit: str = "kg") -> None:
        self.record = record
        self.facts = record.facts
        self.interval_symbol = record.interval_symbol
        # Each Δm that was put on, by its place.
        self.added: dict[str, Decimal] = {}
        self.relies_on: set[str] = set()
        self.fit_as_control = True
        self.results: dict[str, Result] = {}
        self.rows: dict[str, Result] = {}
        self._further: list[Result] = []
        self.figures: dict[str, str | Text] = {}
        self._items = items
        self._unit = unit
        self._power = UNIT_POWERS[unit]
        self._rules = Rules(record.reporting.digits, record.reporting.rounding == "up")
        self._findings: dict[tuple[str, str], Finding] = {}
        self._tables = ResultTables()
        self._kept: list[Row] = []
        self.checks: dict[str, Check] = {}
        # The ids of the items that each gap belongs to, and of those with each kind of evidence.
        self._gaps: dict[tuple[str, str], list[str]] = {}
        self._lacking: set[str] = set()
        self._met: set[str] = set()
        self._failed: set[str] = set()
        self._failed_with_no_reading: set[str] = set()
        self._is_contradicted = False

    def _items_at(self, where: str) -> list[str]:
        return verdict.items_at(self._items, where)

    def note(self, code: str, where: str, message: Text) -> None:
        if len(self._findings) >= MOST_FINDINGS:
            code, where, message = "more-notes", "procedure", _("Further notes are left out.")
        self._find("note", code, where, message)

    def warning(self, code: str, where: str, message: Text) -> None:
        """A deviation from the specification. A verification may have none, so there it is an error."""
        if not self._items or code in verdict.STAY_WARNINGS:
            self._find("warning", code, where, message)
        elif code in verdict.TOO_LITTLE:
            self.gap(code, where, message)
        else:
            self.error(code, where, message)

    @property
    def gives_a_verdict(self) -> bool:
        return bool(self._items)

    @property
    def makes_a_statement(self) -> bool:
        return bool(self.record.conformity.rule) and not self.gives_a_verdict

    def error(self, code: str, where: str, message: Text) -> None:
        self._lacking.update(self._items_at(where))
        self._gaps.pop((code, where), None)
        self._find("error", code, where, message)

    def contradiction(self, code: str, where: str, message: Text) -> None:
        """An error that puts the readings in doubt. Until it is settled, none fails the instrument."""
        self._is_contradicted = True
        self.error(code, where, message)

    def gap(self, code: str, where: str, message: Text) -> None:
        """An error for something not done. It is lifted where the work may stop early: see `close`."""
        self._lacking.update(self._items_at(where))
        if not self.has(code, where):
            self._gaps[code, where] = self._items_at(where)
            self._find("error", code, where, message)

    def need(
        self, value: T | None, where: str, what: Text, subject: Text | None = None, *, firmly: bool = False
    ) -> T | None:
        """The value, with a gap if it is missing. If needed `firmly`, the error is never lifted."""
        if value is None or (isinstance(value, str) and not value):
            message = _("{subject}: {what} is missing.") if subject else _("The record lacks {what}.")
            (self.error if firmly else self.gap)("missing", where, message.format(subject=subject, what=what))
        return value

    def require(self, value: T | None, where: str, what: Text, subject: Text | None = None) -> T | None:
        """For what the readings already taken depend on, and what every document states."""
        return self.need(value, where, what, subject, firmly=True)

    def has(self, code: str, where: str) -> bool:
        return (code, where) in self._findings

    def errors_at(self, code: str) -> list[str]:
        """The places of the errors with this code."""
        return [each.where for each in self._findings.values() if (each.level, each.code) == ("error", code)]

    def lacks(self, *items: str) -> bool:
        """Whether an error so far leaves any of the items with these ids unfinished."""
        return not self._lacking.isdisjoint(items)

    def _find(self, level: Level, code: str, where: str, message: Text) -> None:
        self._findings.setdefault((code, where), Finding(level, code, where, message))

    def count(self, found: int, fact: str, where: str, message: Text, subject: Text | None = None) -> None:
        """Warn of fewer than the table asks for. The message takes `found`, `asked` and `subject`."""
        asked = int(self.facts[fact])
        if found < asked:
            self.warning("too-few", where, message.format(subject=subject, found=found, asked=asked))

    def judge(self, passed: bool, where: str = "") -> bool:
        """Count one comparison towards the outcome of the item that covers this place."""
        (self._met if passed else self._failed).update(self._item_judged_at(where))
        return passed

    def _item_judged_at(self, where: str) -> list[str]:
        return verdict.item_judged_at(self._items, where)

    def within(self, error: Exact, limit: Exact, where: str, subject: Text) -> bool:
        """Judge an error against its limit. A bad instrument is a result, so it earns only a note."""
        if self.judge(-limit <= error <= limit, where):
            return True
        message = _("{subject}: the error of {error} kg is outside the limit of ±{limit} kg.")
        self.note("outside-limit", where, message.format(subject=subject, **against(error, limit)))
        return False

    def tick(self, ticked: bool | None, where: str, check: Text) -> None:
        if ticked is None:
            self.gap("missing", where, _("The check “{check}” has not been made.").format(check=check))
            return
        if not self.conforms(ticked, where, check):
            self.note(
                "check-failed", where, _("The instrument fails the check “{check}”.").format(check=check)
            )

    def conforms(self, met: bool, where: str, label: Text) -> bool:
        """Judge one condition of a check. The check conforms if it meets them all."""
        check = self.checks.setdefault(where, Check(where, label, True))
        check.conforms &= met
        if not met:
            self._failed_with_no_reading.update(self._item_judged_at(where))
        return self.judge(met, where)

    def keep(self, row: R) -> R:
        """Have the row's figures derived when the sheet is closed. It may be filled further until then."""
        self._kept.append(row)
        return row

    def show(self, key: str, mass: Exact, places: int = 0) -> None:
        """Write a figure that has no row, in the display unit."""
        self.figures[key] = figure(mass, places, self._power) or ""

    def add_result(
        self,
        *,
        id: str,
        label: Text,
        regime: Regime,
        where: str,
        reference: Fraction,
        error: Fraction,
        mean: Fraction,
        limit: Exact | None,
        within: bool | None,
        components: Iterable[Component | None],
        s: float | None = None,
        nominal: Fraction | None = None,
        furthest: Fraction | None = None,
        coverage: Callable[[float], Decimal] | None = None,
        is_of_one_weighing: bool = False,
    ) -> Result:
        """Combine the budget, with the lab's own components and its CMC. A None is a part not known yet.

        The CMC at the `nominal` load holds too, as ballast may carry a load just past the end of a range.
        An error in motion is always that of one weighing.
        """
        floor = least_uncertainty(self.record.cmc, regime, reference, nominal or reference)
        if outside := floor is None and reference != 0:
            message = _("{subject}: {load} kg is outside the lab's stated capability, and is marked so.")
            self.note("outside-cmc", where, message.format(subject=label, load=kg(reference)))
        self.results[id] = self.rows[where] = result = Result(
            id=id,
            label=label,
            regime=regime,
            where=where,
            reference=reference,
            error=error,
            limit=None if limit is None else fraction(limit),
            within=within,
            budget=Budget(self._with_the_labs(components, regime, reference), coverage),
            mean=mean,
            s=s,
            floor=floor or 0.0,
            rules=self._rules,
            unit=self._unit,
            furthest=furthest,
            outside_capability=outside,
            make_shown=self._tables.shown,
            agreed=None if self.gives_a_verdict else self.record.conformity,
            is_of_one_weighing=is_of_one_weighing or regime == "dynamic",
        )
        return result

    def _with_the_labs(
        self, components: Iterable[Component | None], regime: Regime, reference: Fraction
    ) -> list[Component]:
        parts = [part for part in components if part]
        names = [part.name for part in parts]
        return [*parts, *lab_components(self.record.components, regime, reference, names)]

    def add_further(
        self,
        id: str,
        label: Text,
        where: str,
        *,
        reference: Exact | int,
        error: Exact,
        limit: Exact | None = None,
        regime: Regime = "static",
        components: Sequence[Component | None] = (),
        nominal: Exact | None = None,
    ) -> None:
        """An error of one weighing that is printed but is no result, for a statement of conformity to judge.

        Without `components` it has no U.
        """
        if not self.makes_a_statement:
            return
        load = Fraction(reference)
        floor = (
            least_uncertainty(self.record.cmc, regime, load, Fraction(nominal or load)) if components else 0
        )
        self._further.append(
            Result(
                id=id,
                label=label,
                regime=regime,
                where=where,
                reference=load,
                error=fraction(error),
                limit=None if limit is None else fraction(limit),
                within=None,
                budget=Budget(self._with_the_labs(components, regime, load) if components else ()),
                mean=load + fraction(error),
                floor=floor or 0.0,
                rules=self._rules,
                unit=self._unit,
                outside_capability=floor is None and load != 0,
                make_shown=self._tables.shown,
                agreed=self.record.conformity,
                is_of_one_weighing=True,
                place_without_U=-decimals(error) if isinstance(error, Decimal) else 0,
            )
        )

    def close(self, tests: object = None) -> Evaluation:
        """The work may stop early once an item has failed, and where the instrument is then adjusted."""
        failed = self._failed_with_no_reading if self._is_contradicted else self._failed
        lacking = self._lacking | self._failed
        items = verdict.with_outcomes(self._items, met=self._met, failed=failed, lacking=lacking)
        excused = verdict.excused(items)
        self._lift([key for key, ids in self._gaps.items() if excused.intersection(ids)], "note")
        if self.record.before_adjustment and self.results and self._gaps:
            self._lift(list(self._gaps), "warning")
            message = _("Not every step was carried out before the adjustment.")
            self.warning("stopped-early", "before_adjustment", message)
        # Static results are printed with the decimals that their rows were read to.
        places_read = max((getattr(row, "places_read", 0) for row in self._kept), default=0)
        further = self._further if self.results else []
        self._tables.fill([*self.results.values(), *further], places_read)
        outcomes: dict[str, str | Text] = {
            f"{result.where}.outcome": WITHIN[result.within]
            for result in self.rows.values()
            if result.within is not None
        }
        working = outcomes | figures_of([*self.checks.values(), *self._kept]) | self.figures
        findings = list(self._findings.values())
        return Evaluation(self.results, findings, items, working, self.rows, tests, further=further)

    def _lift(self, gaps: list[tuple[str, str]], level: Level) -> None:
        for key in gaps:
            del self._gaps[key]
            finding = self._findings.pop(key)
            # A gap with a code of its own leaves a budget incomplete, which the reviewer should see.
            if finding.code != "missing":
                self._findings[key] = replace(finding, level=level)

"""The working sheet of one evaluation, on which each step writes its findings, figures and results."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from calibrations.metrology.budget import Budget, Component
from calibrations.metrology.exact import Exact, fraction
from calibrations.metrology.rounding import Rules, plain, round_at
from weighlab.text import Text, _

from ..evaluation import UNIT_POWERS, Evaluation, Finding, Item, Level, Outcome, Regime, Result
from ..record import Record
from .lab import lab_components, least_uncertainty

T = TypeVar("T")

# A record full of nonsense could earn several notes a reading. Errors and warnings are never left out.
MOST_FINDINGS = 1000

CONFORMS = {True: _("Conforms"), False: _("Does not conform")}
WITHIN = {True: _("Within the limit"), False: _("Outside the limit")}


def kg(value: Exact) -> str:
    """A mass for a message. A fraction keeps two decimals, and more where it needs them for two digits."""
    if not isinstance(value, Decimal):
        value = round_at(value, min(-2, round_at(value, -12).adjusted() - 1))
    return plain(value)


def near(load: Exact, target: Exact) -> bool:
    """Where a specification asks for a load of "about" so much, Weighlab accepts a tenth either way."""
    return abs(fraction(load) - fraction(target)) * 10 <= target


class Sheet:
    """`step` names the test being evaluated. The steps that are `items` give a verification its verdict."""

    def __init__(self, record: Record, items: Sequence[Item] = (), unit: str = "kg") -> None:
        self.record = record
        self.facts = record.facts
        self.step = ""
        self.relies_on: set[str] = set()
        self.fit_as_control = True
        self.results: dict[str, Result] = {}
        self.rows: dict[str, Result] = {}
        self.figures: dict[str, str | Text] = {}
        self._items = items
        self._unit = unit
        self._power = UNIT_POWERS[unit]
        self._rules = Rules(record.reporting.digits, record.reporting.rounding == "up")
        self._findings: dict[tuple[str, str], Finding] = {}
        self._gaps: dict[tuple[str, str], str] = {}
        self._invalid: set[str] = set()
        self._passed: dict[str, bool] = {}

    def note(self, code: str, where: str, message: Text) -> None:
        if len(self._findings) >= MOST_FINDINGS:
            code, where, message = "more-notes", "procedure", _("Further notes are left out.")
        self._find("note", code, where, message)

    def warning(self, code: str, where: str, message: Text) -> None:
        self._find("warning", code, where, message)

    def error(self, code: str, where: str, message: Text) -> None:
        self._invalid.add(self.step)
        self._gaps.pop((code, where), None)
        self._find("error", code, where, message)

    def gap(self, code: str, where: str, message: Text) -> None:
        """An error for something not done. It is lifted where the work may stop early: see `close`."""
        self._invalid.add(self.step)
        if not self.has(code, where):
            self._gaps[code, where] = self.step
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

    def _find(self, level: Level, code: str, where: str, message: Text) -> None:
        self._findings.setdefault((code, where), Finding(level, code, where, message))

    def count(self, found: int, fact: str, where: str, message: Text, subject: Text | None = None) -> None:
        """Warn of fewer than the table asks for. The message takes `found`, `asked` and `subject`."""
        asked = int(self.facts[fact])
        if found < asked:
            self.warning("too-few", where, message.format(subject=subject, found=found, asked=asked))

    def judge(self, passed: bool) -> bool:
        """Count one comparison towards the outcome of the step."""
        self._passed[self.step] = passed and self._passed.get(self.step, True)
        return passed

    def within(self, error: Exact, limit: Exact, where: str, subject: Text) -> bool:
        """Judge an error against its limit. A bad instrument is a result, so it earns only a note."""
        if self.judge(-limit <= error <= limit):
            return True
        message = _("{subject}: the error of {error} kg is outside the limit of ±{limit} kg.")
        self.note("outside-limit", where, message.format(subject=subject, error=kg(error), limit=kg(limit)))
        return False

    def tick(self, ticked: bool | None, where: str, check: Text) -> None:
        if ticked is None:
            self.gap("missing", where, _("The check “{check}” has not been made.").format(check=check))
            return
        self.figures[f"{where}.outcome"] = CONFORMS[ticked]
        if not self.judge(ticked):
            self.note(
                "check-failed", where, _("The instrument fails the check “{check}”.").format(check=check)
            )

    def show(self, key: str, mass: Exact, places: int = 0) -> None:
        """A figure in the display unit: a Decimal padded to `places` decimals of kg, a Fraction rounded."""
        if not isinstance(mass, Decimal):
            mass = round_at(mass, -places)
        if self._power:
            mass, places = mass.scaleb(self._power), max(0, places - self._power)
        self.figures[key] = plain(mass, places)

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
    ) -> Result:
        """Combine the budget, with the lab's own components and its CMC. A None is a part not known yet.

        The CMC at the `nominal` load holds too, as ballast may carry a load just past the end of a range.
        """
        floor = least_uncertainty(self.record.cmc, regime, reference, nominal or reference)
        if floor is None and reference:
            message = _("{subject}: {load} kg is outside every range of the lab's CMC, so none applies.")
            self.note("outside-cmc", where, message.format(subject=label, load=kg(reference)))
        parts = [part for part in components if part]
        parts += lab_components(self.record.components, regime, reference, [part.name for part in parts])
        self.results[id] = self.rows[where] = result = Result(
            id=id,
            label=label,
            regime=regime,
            where=where,
            reference=reference,
            error=error,
            limit=None if limit is None else fraction(limit),
            within=within,
            budget=Budget(parts),
            mean=mean,
            s=s,
            floor=floor or 0.0,
            rules=self._rules,
            unit=self._unit,
        )
        if within is not None:
            self.figures.setdefault(f"{where}.outcome", WITHIN[within])
        return result

    def close(self) -> Evaluation:
        """The work may stop early once an item has failed, and where the instrument is then adjusted."""
        items = tuple(replace(item, outcome=self._outcome(item.id)) for item in self._items)
        order = [item.id for item in items]
        stages = {item.id: order.index(item.taken_with or item.id) for item in items}
        first_failed = min((stages[item.id] for item in items if item.outcome == "fail"), default=len(items))
        excused = {step for step, stage in stages.items() if stage >= first_failed}
        self._lift([key for key, step in self._gaps.items() if step in excused], "note")
        if self.record.before_adjustment and self.results and self._gaps:
            self._lift(list(self._gaps), "warning")
            message = _("Not every step was carried out before the adjustment.")
            self.warning("stopped-early", "before_adjustment", message)
        return Evaluation(self.results, list(self._findings.values()), items, self.figures, self.rows)

    def _lift(self, gaps: list[tuple[str, str]], level: Level) -> None:
        for key in gaps:
            del self._gaps[key]
            finding = self._findings.pop(key)
            # A gap with a code of its own leaves a budget incomplete, which the reviewer should see.
            if finding.code != "missing":
                self._findings[key] = replace(finding, level=level)

    def _outcome(self, step: str) -> Outcome:
        if self._passed.get(step) is False:
            return "fail"
        return "pass" if step in self._passed and step not in self._invalid else "not done"

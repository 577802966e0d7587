"""The working sheet of one evaluation, on which each step writes its findings, figures and results."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from calibrations.metrology.budget import Budget, Component, normal, rectangular, triangular
from calibrations.metrology.exact import Exact, fraction
from calibrations.metrology.rounding import Rules, plain, round_at
from weighlab.text import Text, _

from ..evaluation import UNIT_POWERS, Evaluation, Finding, Item, Level, Outcome, Regime, Result
from ..record import Capability, LabComponent, Record

T = TypeVar("T")

# A record full of nonsense could earn several notes a reading. Errors and warnings are never left out.
MOST_FINDINGS = 1000

CONFORMS = {True: _("Conforms"), False: _("Does not conform")}
WITHIN = {True: _("Within the limit"), False: _("Outside the limit")}


def kg(value: Exact) -> str:
    """A mass for a message."""
    return plain(value if isinstance(value, Decimal) else round_at(value, -2))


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
        self._find("error", code, where, message)

    def gap(self, code: str, where: str, message: Text) -> None:
        """An error for something not done. It is lifted once this item or an earlier one has failed."""
        self._gaps.setdefault((code, where), self.step)
        self.error(code, where, message)

    def need(self, value: T | None, where: str, what: Text, subject: Text | None = None) -> T | None:
        """The value, with a gap if it is missing."""
        if value is None or (isinstance(value, str) and not value):
            message = _("{subject}: {what} is missing.") if subject else _("The record lacks {what}.")
            self.gap("missing", where, message.format(subject=subject, what=what))
        return value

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
    ) -> Result:
        """Combine the budget, with the lab's own components and its CMC. A None is a part not known yet."""
        parts = [part for part in components if part]
        names = {part.name for part in parts}
        for own in self.record.components:
            if own.regime in (regime, "any"):
                parts.append(_lab_component(own, reference, names))
        floors = [_floor(cmc, reference) for cmc in self.record.cmc if cmc.regime in (regime, "any")]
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
            floor=max(floors, default=0.0),
            rules=self._rules,
            unit=self._unit,
        )
        if within is not None:
            self.figures.setdefault(f"{where}.outcome", WITHIN[within])
        return result

    def close(self) -> Evaluation:
        items = tuple(replace(item, outcome=self._outcome(item.id)) for item in self._items)
        order = [item.id for item in items]
        stages = {item.id: order.index(item.taken_with or item.id) for item in items}
        first_failed = min((stages[item.id] for item in items if item.outcome == "fail"), default=len(items))
        excused = {step for step, stage in stages.items() if stage >= first_failed}
        for key, step in self._gaps.items():
            if step in excused:
                finding = self._findings.pop(key)
                # A gap with a code of its own leaves a budget incomplete, which the reviewer should see.
                if finding.code != "missing":
                    self._findings[key] = replace(finding, level="note")
        return Evaluation(self.results, list(self._findings.values()), items, self.figures, self.rows)

    def _outcome(self, step: str) -> Outcome:
        if self._passed.get(step) is False:
            return "fail"
        return "pass" if step in self._passed and step not in self._invalid else "not done"


def _lab_component(own: LabComponent, load: Fraction, names: set[str]) -> Component:
    name = own.name
    while name in names:
        name = f"lab:{name}"
    names.add(name)
    label = Text("{name}", {"name": own.name})
    value = abs(load) * fraction(own.value) / 100 if own.relative else own.value
    if own.distribution == "normal" and own.k:
        return normal(name, label, value, own.k)
    return (triangular if own.distribution == "triangular" else rectangular)(name, label, value)


def _floor(cmc: Capability, load: Fraction) -> float:
    if (cmc.start is not None and load < cmc.start) or (cmc.end is not None and load > cmc.end):
        return 0.0
    return float(abs(load) * fraction(cmc.U) / 100 if cmc.relative else cmc.U)

"""What `evaluate` returns: results, findings, the figures of the paper record, and any verdict."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from weighlab.text import Text, _

from . import conformity
from .result import Result

Level = Literal["error", "warning", "note"]
Outcome = Literal["pass", "fail", "not done"]

OUTCOMES: dict[str, Text] = {"pass": _("Passed"), "fail": _("Failed"), "not done": _("Not carried out")}
LEAVE_A_PASS = frozenset({"uncertainty-too-large", "voided-outside-limit", "top-point-low"})
"""The codes of the only warnings with which a verification can pass."""


@dataclass(frozen=True, slots=True)
class Finding:
    """`where` is a dotted path in the record. No two findings share both `code` and `where`."""

    level: Level
    code: str
    where: str
    message: Text

    def to_data(self) -> dict[str, str]:
        return {
            "level": self.level,
            "code": self.code,
            "where": self.where,
            "message": self.message.en,
            "message_zh": self.message.zh,
        }


@dataclass(frozen=True, slots=True)
class Item:
    """One thing a verification judges.

    `covers` lists the places in the record whose comparisons and errors decide it. `*` stands for any row.
    An item that is judged `by_eye` takes no equipment, so the failure of a later one does not excuse it.
    """

    id: str
    label: Text
    requirement: Text
    outcome: Outcome = "not done"
    covers: tuple[str, ...] = ()
    by_eye: bool = False

    @property
    def outcome_label(self) -> Text:
        return OUTCOMES[self.outcome]


@dataclass(frozen=True)
class Evaluation:
    """`items` is empty for a calibration, which has no verdict.

    `tests` holds the procedure's typed rows, for its documents. `working` is the text derived from those
    rows, and `rows` has each result again under the paths that it belongs to.
    """

    results: dict[str, Result]
    findings: list[Finding]
    items: tuple[Item, ...] = ()
    working: dict[str, str | Text] = field(default_factory=dict, repr=False)
    rows: dict[str, Result] = field(default_factory=dict, repr=False)
    tests: object = field(default=None, repr=False, compare=False)
    # What a procedure works out beside its results, as JSON data by name.
    annexes: dict[str, Any] = field(default_factory=dict, repr=False)
    # Under a statement of conformity, the worst error of each test that gives no result.
    further: Sequence[Result] = field(default=(), repr=False)

    @property
    def blocked(self) -> bool:
        return any(finding.level == "error" for finding in self.findings)

    @property
    def failed(self) -> list[Item]:
        return [item for item in self.items if item.outcome == "fail"]

    @property
    def decided(self) -> list[Result]:
        """The lines of a statement of conformity, if one is made."""
        return [result for result in self.results.values() if result.decision] + self.further_results

    @property
    def further_results(self) -> list[Result]:
        return [each for each in self.further if _is_covered(each)]

    @property
    def uncovered(self) -> list[Text]:
        """The tests whose errors are printed, but which the statement cannot judge."""
        return [each.label for each in self.further if not _is_covered(each)]

    @property
    def tally(self) -> Text:
        """How many results have each outcome of the statement of conformity."""
        counts = Counter(result.decision.outcome for result in self.decided if result.decision)
        each = [
            Text("{label} × {count}", {"label": label, "count": counts[outcome]})
            for outcome, label in conformity.OUTCOMES.items()
            if counts[outcome]
        ]
        return Text("{each}", {"each": each})

    @property
    def class_failures(self) -> list[Finding]:
        """Why the instrument cannot hold its class, for the notice to name."""
        found = (each for each in self.findings if each.code == "check-failed")
        return [each for each in found if each.where.startswith("instrument.")]

    @property
    def verdict(self) -> Literal["pass", "fail"] | None:
        """One failed item fails. A pass takes every item, no error, and no deviation from the regulation."""
        if self.failed:
            return "fail"
        deviates = any(each.level == "warning" and each.code not in LEAVE_A_PASS for each in self.findings)
        all_passed = self.items and all(item.outcome == "pass" for item in self.items)
        return "pass" if all_passed and not (self.blocked or deviates) else None

    @cached_property
    def figures(self) -> dict[str, str | Text]:
        """Every computed value of the paper record, by the path of its row and a name.

        A row with a result has all of that result's `shown`, under the working that the procedure wrote.
        """
        figures: dict[str, str | Text] = {
            f"{path}.{name}": text
            for path, result in self.rows.items()
            for name, text in result.shown.items()
            if text
        }
        return figures | self.working

    def to_data(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "results": {key: result.to_data() for key, result in self.results.items()},
            "findings": [finding.to_data() for finding in self.findings],
        }
        if self.items:
            data["verdict"] = self.verdict
            data["failed"] = [item.id for item in self.failed]
            data["items"] = {item.id: item.outcome for item in self.items}
        if further := self.further_results:
            data["further_results"] = [_further_to_data(each) for each in further]
        return data | self.annexes


def _is_covered(further: Result) -> bool:
    """One beyond its tolerance stays even undecided, or the statement could read as if all conformed."""
    is_decided = bool(further.decision and further.decision.outcome != "undecided")
    return is_decided or further.is_decided_with_U or further.is_beyond_tolerance


def _further_to_data(further: Result) -> dict[str, Any]:
    assert further.decision
    return {
        "id": further.id,
        "label": further.label.en,
        "label_zh": further.label.zh,
        "reference": float(further.reference),
        "error": float(further.error),
        "unit": further.unit,
        "shown": {name: further.shown[name] for name in ("error", "tolerance", "conformity_U")},
    } | further.decision.to_data()

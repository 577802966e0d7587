"""The plan of an import, as its preview shows it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db.models import Model

from instruments.facts import facts, summary
from instruments.importing.layouts import Part
from instruments.importing.questions import Questions
from instruments.models import Instrument
from instruments.standard_changes import Change, change_by_saving
from weighlab.spreadsheets.table import row_ranges
from weighlab.text import Text, _

MAX_PROBLEMS = 200


@dataclass(frozen=True)
class Problem:
    row: int
    column: str
    message: Text
    # Named only where several sheets are read.
    sheet: str = ""


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    entries: list[Model]
    is_new: bool
    sheet: str = ""
    # The labels of the values that it gives to entries that lacked them.
    filled: tuple[Text, ...] = ()

    @property
    def summaries(self) -> list[Text]:
        return [summary(entry) for entry in self.entries]

    @property
    def instrument(self) -> Instrument | None:
        """With the due date that it has once the whole file is imported."""
        return next((entry for entry in self.entries if isinstance(entry, Instrument)), None)


@dataclass(frozen=True)
class Filling:
    """An entry of the registry with the values that the file adds, and a copy of it without them."""

    entry: Any
    before: Any

    def changes(self) -> dict[str, tuple[Text, Any, Any]]:
        """The label, the old and the new value, by the keys of `facts`."""
        old = facts(self.before)
        both = {
            key: (label, old.get(key, (label, ""))[1], new) for key, (label, new) in facts(self.entry).items()
        }
        return {key: change for key, change in both.items() if change[1] != change[2]}


@dataclass
class Plan:
    name: str
    additions: dict[Part, list[Model]]
    questions: Questions
    # That in which a text file was read.
    encoding: str = ""
    ignored: list[str] = field(default_factory=list)
    # By the `id()` of the entry.
    fillings: dict[int, Filling] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # What was left out, and what else was done to the file on the way.
    notes: list[Text] = field(default_factory=list)

    @property
    def new_rows(self) -> int:
        return sum(row.is_new for row in self.rows)

    @property
    def filling_rows(self) -> int:
        return sum(bool(row.filled) and not row.is_new for row in self.rows)

    @property
    def known_rows(self) -> int:
        return len(self.rows) - self.new_rows - self.filling_rows

    @cached_property
    def standard_changes(self) -> dict[int, tuple[Model, Change]]:
        """The entries that change a standard which a job has used, by their `id()`."""
        added = ((entry, None) for entries in self.additions.values() for entry in entries)
        filled = ((each.entry, each.before) for each in self.fillings.values())
        return {
            id(entry): (entry, change)
            for entry, before in (*added, *filled)
            if (change := change_by_saving(entry, before))
        }

    @property
    def needs_reason(self) -> bool:
        return any(change == Change.REVISION for _entry, change in self.standard_changes.values())

    @property
    def was_cut_short(self) -> bool:
        return len(self.problems) >= MAX_PROBLEMS

    @property
    def undated(self) -> Text | None:
        """Names the rows whose instrument is in use and gets no due date."""
        by_sheet: dict[str, list[int]] = {}
        for row in () if self.problems else self.rows:
            if (instrument := row.instrument) and instrument.in_use and not instrument.due_on:
                by_sheet.setdefault(row.sheet, []).append(row.number)
        message = _(
            "Rows in use that get no due date, and so no reminder: {count} (row {rows}). "
            "It takes a validity, or a date and an interval."
        )
        rows = [
            Text("{sheet}{rows}").format(sheet=sheet and f"{sheet} ", rows=row_ranges(numbers))
            for sheet, numbers in by_sheet.items()
        ]
        return message.format(count=sum(map(len, by_sheet.values())), rows=rows) if by_sheet else None

"""What importing a file would do. Planning changes nothing."""

import re
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model

from instruments import rules
from instruments.facts import summary
from instruments.importing.columns import Column, Header, _find_tables, _has_value
from instruments.importing.layouts import Layout, Part
from instruments.kinds import Characteristic
from instruments.models import Standard
from weighlab import nesting
from weighlab._progress import counted, report
from weighlab.spreadsheets import column_letters, read_workbook
from weighlab.spreadsheets._labels import mentions_summary
from weighlab.spreadsheets._table import SUMMARY, Line, Table, left_out_notes, row_ranges
from weighlab.text import InputError, Text, _
from weighlab.typed import plain, quoted, search_key

MAX_PROBLEMS = 200
_NUMBER_PARTS = re.compile(r"(?<!\d)\d+(?:-\d+)+")

# By identity: each entry, and the sheet and row that add it unless the registry has it.
_Known = dict[Part, dict[tuple[Any, ...], tuple[Model, tuple[str, int] | None]]]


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

    @property
    def summaries(self) -> list[Text]:
        return [summary(entry) for entry in self.entries]


@dataclass
class Plan:
    name: str
    ignored: list[str]
    additions: dict[Part, list[Model]]
    rows: list[Row] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # What was left out, and what else was done to the file on the way.
    notes: list[Text] = field(default_factory=list)

    @property
    def new_rows(self) -> int:
        return sum(row.is_new for row in self.rows)

    @property
    def known_rows(self) -> int:
        return len(self.rows) - self.new_rows

    @property
    def was_cut_short(self) -> bool:
        return len(self.problems) >= MAX_PROBLEMS


def plan_import(layout: Layout, data: bytes, name: str) -> Plan:
    """Raises InputError for a file that cannot be read at all. What is wrong with its rows is in the plan."""
    report(_("Reading the file"))
    tables, unread = _find_tables(layout, read_workbook(data, name))
    plan = Plan(name, [], {part: [] for part in layout.parts}, notes=unread)
    known = _registry(layout)
    for header, table in tables:
        _Planner(layout, header, table, plan, known, sheet=table.sheet.name if len(tables) > 1 else "").read()
    return plan


def _registry(layout: Layout) -> _Known:
    return {
        part: {_identity(entry): (entry, None) for entry in part.model.objects.select_related()}
        for part in layout.parts
    }


def _identity(entry: Any) -> tuple[Any, ...]:
    *exact, keyed = (getattr(entry, name) for name in rules.IDENTITY[type(entry)])
    return (*(_identity(value) if isinstance(value, Model) else value for value in exact), search_key(keyed))


class _Planner:
    """Adds one sheet to a plan."""

    def __init__(
        self, layout: Layout, header: Header, table: Table, plan: Plan, known: _Known, *, sheet: str
    ) -> None:
        self.layout, self.header, self.table, self.plan = layout, header, table, plan
        self.known, self.sheet = known, sheet
        self.line, self.kind = Line(0, []), ""
        # The columns of this row that hold a value, and the rows that only repeat an earlier one.
        self.filled: set[int | None] = set()
        self.repeats: list[int] = []
        # By the column's id and the cell's text.
        self._values: dict[tuple[int, str], Any] = {}

    def read(self) -> None:
        lines = list(self.table.lines(sorted(self.header.known)))
        for line in counted(lines, _("Checking the rows")):
            if self.plan.was_cut_short:
                break
            if not line.left_out and self._is_summary(line):
                line.left_out = SUMMARY
            if not line.left_out:
                self._read_row(line)
        self._add_ignored_columns(lines)
        self._add_notes(lines)

    def _add_ignored_columns(self, lines: list[Line]) -> None:
        for index, heading in enumerate(self.header.cells):
            is_read = index in self.header.known or index in self.table.units.columns
            if not is_read and (heading or any(line[index].text and not line.left_out for line in lines)):
                name = heading or column_letters(index)
                self.plan.ignored += [] if name in self.plan.ignored else [name]

    def _add_notes(self, lines: list[Line]) -> None:
        notes = self.table.units.notes() + left_out_notes(lines)
        if self.header.kind_is_the_name:
            notes.append(_("No column gives the kind of instrument, so it was read from the name."))
        if self.repeats:
            message = _("Rows that name the same entry as an earlier row, and add nothing: {rows}.")
            notes.append(message.format(rows=row_ranges(self.repeats)))
        if self.sheet:
            count = sum(row.sheet == self.sheet for row in self.plan.rows)
            notes.insert(0, _("Rows read: {count}.").format(count=count))
            notes = [_("Sheet “{sheet}”: {note}").format(sheet=self.sheet, note=note) for note in notes]
        self.plan.notes += notes

    def _is_summary(self, line: Line) -> bool:
        """青岚矿业小计 could also be a name, so it counts only in a row that names no entry."""
        main = next(part for part in self.layout.parts if part.model is self.layout.main)
        key = rules.IDENTITY[main.model][-1]
        index = next(column.index for column in self.header.fields[main] if column.key == key)
        return index is not None and not line.has_own(index) and mentions_summary(line.label)

    def _read_row(self, line: Line) -> None:
        self.line, self.kind, self.filled = line, "", set()
        before = len(self.plan.problems)
        last = len(line.cells) - 1
        if last >= len(self.header.cells) and last not in self.table.units.columns:
            self._report(last, _("This cell has no column name above it."))
            return
        entries: list[Model] = []
        is_new = False
        for part in self.layout.parts:
            if entries and self._is_left_out(part, entries[0], is_new):
                break
            # After an error in the customer or standard, the rest of the row is still checked.
            entry, added = self._entry(part, entries[-1] if entries else None)
            entries.append(entry)
            is_new |= added
        for index in self.header.of_other_kinds.get(self.kind, ()):
            if _has_value(line, index):
                self._report(index, _("This column does not apply to the kind in this row. Leave it empty."))
        if len(self.plan.problems) == before:
            self.plan.rows.append(Row(line.number, entries, is_new, self.sheet))
            if not is_new and self.known[self.layout.parts[len(entries) - 1]][_identity(entries[-1])][1]:
                self.repeats.append(line.number)

    def _is_left_out(self, part: Part, parent: Model, parent_is_new: bool) -> bool:
        if not (part.optional or self.layout.children) or (parent_is_new and isinstance(parent, Standard)):
            return False
        return not any(_has_value(self.line, column.index) for column in self._columns(part))

    def _entry(self, part: Part, parent: Model | None) -> tuple[Any, bool]:
        """The entry that these cells name, if they can be read, and whether this row adds it."""
        before = len(self.plan.problems)
        values = self._read(self.header.fields[part])
        self.kind = values.get("kind", self.kind)
        stated = self._read(self.header.characteristics.get((part, self.kind), []))
        identifying = [
            column for column in self.header.fields[part] if column.key in rules.IDENTITY[part.model]
        ]
        for column in self._empty(identifying):
            self._report(column, _("A value is missing."))
        if len(self.plan.problems) > before or (part.parent and parent is None):
            return None, False
        entry = part.model(**values | ({part.parent: parent} if part.parent else {}))
        if part.kinds:
            flags = {each.key: False for each in part.characteristics_of(self.kind) if each.type == "flag"}
            entry.characteristics = nesting.nest(flags | stated)
        identity = _identity(entry)
        if known := self.known[part].get(identity):
            self._compare_names(entry, known[0], identifying)
            self._compare(
                entry, *known, [column for column in self._columns(part) if column not in identifying]
            )
            return known[0], False
        if not self._is_sound(entry, self._columns(part)):
            return None, False
        self.known[part][identity] = entry, (self.sheet, self.line.number)
        self.plan.additions[part].append(entry)
        return entry, True

    def _columns(self, part: Part) -> list[Column]:
        return self.header.fields[part] + self.header.characteristics.get((part, self.kind), [])

    def _read(self, columns: list[Column]) -> dict[str, Any]:
        values = {}
        for column in columns:
            try:
                if text := column.text_in(self.table, self.line):
                    values[column.key] = self._value(column, text)
                    self.filled.add(column.index)
            except InputError as error:
                self.filled.add(column.index)
                self._report(column, error.text)
        return values

    def _value(self, column: Column, text: str) -> Any:
        """A ledger repeats most of its cells, so each text is read once. No two entries share a list."""
        key = id(column), text
        if key not in self._values or isinstance(self._values[key], list):
            self._values[key] = column.read(text)
        return self._values[key]

    def _empty(self, columns: list[Column]) -> list[Column]:
        """Those that need a value and have none in this row."""
        return [column for column in columns if column.required and column.index not in self.filled]

    def _is_sound(self, entry: Model, columns: list[Column]) -> bool:
        if empty := self._empty(columns):
            message = _("“{entry}” is not in the registry yet, so it needs a value here.")
            for column in empty:
                self._report(column, message.format(entry=quoted(str(entry))))
            return False
        found = rules.problems(entry)
        for key, problem in found.items():
            self._report(next((column for column in columns if column.key == key), columns[0]), problem)
        return not found

    def _compare_names(self, entry: Model, known: Model, columns: list[Column]) -> None:
        """Cars 1-12 and 11-2 have one search key, but the second is no repetition of the first."""
        for column in columns:
            names = [str(column.stored(each)) for each in (entry, known)]
            if names[0] == names[1]:
                continue
            ours, theirs = (_NUMBER_PARTS.findall(plain(name)) for name in names)
            if ours and theirs and ours != theirs:
                message = _(
                    "“{text}” cannot be told from “{other}”, as hyphens are ignored. Change one of them."
                )
                self._report(column, message.format(text=quoted(names[0]), other=quoted(names[1])))

    def _compare(
        self, entry: Model, known: Model, place: tuple[str, int] | None, columns: list[Column]
    ) -> None:
        """An empty cell agrees with anything."""
        row = place and (f"{place[1]} ({place[0]})" if place[0] != self.sheet else place[1])
        for column in columns:
            if column.index in self.filled and not _agree(column, column.stored(entry), column.stored(known)):
                if place:
                    message = _("Row {row} has the same entry with “{value}” here.")
                else:
                    message = _(
                        "The registry has this entry with “{value}” here. An import never changes an entry: "
                        "edit it on its page, or empty this cell."
                    )
                self._report(column, message.format(row=row, value=column.shown(column.stored(known))))

    def _report(self, column: Column | int, message: Text) -> None:
        if isinstance(column, Column) and column.index is None:
            place = str(_("{column} (not in the file)").format(column=column.label))
        else:
            index: Any = column.index if isinstance(column, Column) else column
            heading = "".join(self.header.cells[index : index + 1])
            place = f"{column_letters(index)} ({heading})" if heading else column_letters(index)
        self.plan.problems.append(Problem(self.line.number, place, message, self.sheet))


def _agree(column: Column, read: Any, stored: Any) -> bool:
    if isinstance(column.source, Characteristic):
        return column.shown(read) == column.shown(stored)
    return read == stored or (isinstance(read, str) and search_key(read) == search_key(stored))

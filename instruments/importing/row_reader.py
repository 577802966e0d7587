"""Reading a row's entries: each is new, or known, and then the row may fill what it lacks."""

import re
from collections import defaultdict
from copy import copy, deepcopy
from itertools import islice
from typing import Any

from django.db.models import Model

from instruments import rules
from instruments.history import History
from instruments.importing.columns import Column, has_value
from instruments.importing.header import Header
from instruments.importing.known import KnownEntries, Match
from instruments.importing.layouts import Layout, Part
from instruments.importing.preview import Filling, Plan, Problem, Row
from instruments.importing.vocabulary import NOTHING
from instruments.kinds import VERIFIED_KINDS, Characteristic
from instruments.models import EarlierCertificate, Instrument, Standard
from weighlab import nesting
from weighlab.lab import audit
from weighlab.spreadsheets import column_letters
from weighlab.spreadsheets.table import Line, Table, row_ranges
from weighlab.text import InputError, Text, _
from weighlab.typed import plain, quoted, search_key

_NUMBER_PARTS = re.compile(r"(?<!\d)\d+(?:-\d+)+")
_REPEATS = _("Rows that name the same entry as an earlier row, and add nothing: {rows}.")
_FORMER = _("“{former}” is a former name of “{entry}”, and was read as that: row {rows}.")
_UNREAD = _(
    "Column {column} was not read in these rows, whose kind has no such value or its own column: {rows}."
)
_LEFT_OUT = _("Column {column} was left out in these rows, and a later import can fill it in: {rows}.")
_MOST_CAUSES = 10
_LACKING = _(
    "The file has no column for “{label}”, which a job will need. Add it later for these rows: {rows}."
)


class RowReader:
    def __init__(
        self, layout: Layout, header: Header, table: Table, plan: Plan, known: KnownEntries, *, sheet: str
    ) -> None:
        self.layout, self.header, self.table, self.plan = layout, header, table, plan
        self.known, self.sheet, self.history = known, sheet, header.history
        self.line, self.kind = Line(0, []), ""
        # Of this row: the columns of its kind, and the labels of what it adds to known entries.
        self.used: set[int | None] = set()
        self.filled: list[Text] = []
        # The rows that a note is about, by its message and its other values.
        self._noted: defaultdict[tuple[Text, tuple[tuple[str, object], ...]], list[int]] = defaultdict(list)
        # By the column's place: why a dispensable cell was left out, by its row.
        self._left_out: defaultdict[str, dict[int, Text]] = defaultdict(dict)
        # By the column's id and the cell's text.
        self._values: dict[tuple[int, str], Any] = {}

    def notes(self) -> list[Text]:
        notes = [
            message.format(rows=row_ranges(rows), **dict(values))
            for (message, values), rows in self._noted.items()
        ]
        for column, causes in self._left_out.items():
            notes.append(_LEFT_OUT.format(column=column, rows=row_ranges(list(causes))))
            notes += (
                _("Row {row}, column {column}: {cause}").format(row=row, column=column, cause=cause)
                for row, cause in islice(causes.items(), _MOST_CAUSES)
            )
        return notes

    def read(self, line: Line) -> None:
        self.line, self.kind, self.used, self.filled = line, "", set(), []
        before = len(self.plan.problems)
        last = len(line.cells) - 1
        if last >= len(self.header.cells) and last not in self.table.units.columns:
            self._report(last, _("This cell has no column name above it."))
            return
        entries: list[Model] = []
        is_new, match = False, None
        for part in self.layout.parts:
            if entries and self._is_left_out(part, entries[0], is_new):
                break
            # After an error in the customer or standard, the rest of the row is still checked.
            entry, match = self._entry(part, entries[-1] if entries else None)
            entries.append(entry)
            is_new |= entry is not None and match is None
        self._check_columns_of_other_kinds()
        if len(self.plan.problems) == before:
            self.plan.rows.append(Row(line.number, entries, is_new, self.sheet, tuple(self.filled)))
            if not (is_new or self.filled) and match and match.place:
                self._note(_REPEATS)

    def _check_columns_of_other_kinds(self) -> None:
        for index in sorted(self.header.by_kind - self.used) if self.kind else ():
            if has_value(self.line, index) and index in self.header.shared:
                self._note(_UNREAD, column=self._place(index))
            elif has_value(self.line, index):
                self._report(index, _("This column does not apply to the kind in this row. Leave it empty."))

    def _is_left_out(self, part: Part, parent: Model, parent_is_new: bool) -> bool:
        if not (part.optional or self.layout.children) or (parent_is_new and isinstance(parent, Standard)):
            return False
        # A ledger also says how an instrument is to be traced before it has a certificate.
        columns = (
            each for each in self.header.fields[part] + self._characteristics(part) if each.key != "history"
        )
        return not any(has_value(self.line, column.index) for column in columns)

    def _entry(self, part: Part, parent: Model | None) -> tuple[Any, Match | None]:
        """The entry that these cells name, if they can be read. Without a match, this row adds it."""
        before, fields = len(self.plan.problems), self.header.fields[part]
        values = self._read(part, fields)
        self.kind = values.get("kind") or self.kind
        characteristics = self._characteristics(part)
        stated = self._read(part, characteristics)
        self.used.update(column.index for column in characteristics)
        identifying = [column for column in fields if column.key in rules.IDENTITY[part.model]]
        for column in identifying:
            if column.required and column.key not in values:
                self._report(column, _("A value is missing."))
        if len(self.plan.problems) > before or (part.parent and parent is None):
            return None, None
        entry = part.model(**values | ({part.parent: parent} if part.parent else {}))
        if part.kinds:
            flags = {each.key: False for each in part.characteristics_of(self.kind) if each.type == "flag"}
            entry.characteristics = nesting.nest(flags | stated)
        if isinstance(entry, EarlierCertificate):
            entry.history = entry.history or self._history_of(entry)
        columns = fields + characteristics
        given = [each for each in fields if each.key in values] + [
            each for each in characteristics if each.key in stated
        ]
        if match := self.known.find(entry):
            self._complete(match, entry, given, identifying, columns)
            return match.entry, match
        if not self._is_sound(entry, columns, given):
            return None, None
        if isinstance(entry, EarlierCertificate):
            self._check_holder(entry)
        self.known.add(entry, (self.sheet, self.line.number))
        self.plan.additions[part].append(entry)
        return entry, None

    def _characteristics(self, part: Part) -> list[Column]:
        return [
            column.for_line(self.line) for column in self.header.characteristics.get((part, self.kind), [])
        ]

    def _read(self, part: Part, columns: list[Column]) -> dict[str, Any]:
        """A cell that cannot be read gives None, so that it is not also reported as missing."""
        values: dict[str, Any] = {}
        for column in columns:
            try:
                if (text := column.text_in(self.table, self.line)) and (
                    value := self._value(part, column, text)
                ) is not None:
                    values[column.key] = value
            except InputError as error:
                if not column.dispensable:
                    values[column.key] = None
                self._report(column, error.text)
        return values

    def _value(self, part: Part, column: Column, text: str) -> Any:
        """A ledger repeats most of its cells, so each text is read once. No two entries share a list."""
        if self.plan.questions.has_choices(column):
            choice = self.plan.questions.choice(part, column, text, self.line.number)
            return None if choice == NOTHING else choice == "yes" if column.is_flag else choice
        key = id(column), text
        if key not in self._values or isinstance(self._values[key], list):
            self._values[key] = column.read(text)
        return self._values[key]

    def _is_sound(self, entry: Model, columns: list[Column], given: list[Column]) -> bool:
        present = set(map(id, given))
        empty = [column for column in columns if column.required and id(column) not in present]
        if needed := [column for column in empty if not _can_wait(entry, column)]:
            message = _("“{entry}” is not in the registry yet, so it needs a value here.")
            for column in needed:
                self._report(column, message.format(entry=quoted(str(entry))))
            return False
        for column in empty:
            self._note(_LACKING, label=column.label)
        return self._is_consistent(entry, columns)

    def _is_consistent(self, entry: Model, columns: list[Column]) -> bool:
        found = _contradictions(entry)
        for key, problem in found.items():
            self._report(next((column for column in columns if column.key == key), columns[0]), problem)
        return not found

    def _history_of(self, certificate: EarlierCertificate) -> str:
        """As the headings say, unless the row shows that they use the word loosely."""
        if self.history == History.VERIFICATION:
            return self.history if certificate.instrument.kind in VERIFIED_KINDS else ""
        return "" if certificate.verdict == certificate.Verdict.FAIL else self.history

    def _check_holder(self, certificate: EarlierCertificate) -> None:
        """A new instrument with the serial number and the certificate of a known one is that one."""
        if not certificate.instrument.pk and (holder := self.known.holder_of(certificate)):
            message = _(
                "The registry has this instrument, with this certificate, under “{customer}”. If that "
                "customer has a new name, edit it first. If the instrument was sold, use “Change of owner”."
            )
            self._report(
                self.header.fields[self.layout.parts[0]][0], message.format(customer=holder.customer.name)
            )

    def _complete(
        self,
        match: Match,
        entry: Model,
        given: list[Column],
        identifying: list[Column],
        columns: list[Column],
    ) -> None:
        """An empty cell agrees with anything, and an empty value takes the row's."""
        known, gaps = match.entry, []
        for column in given:
            ours, theirs = column.stored(entry), column.stored(known)
            if theirs in (None, "") or self._retires(column, ours, known):
                gaps.append(column)
            elif column in identifying:
                self._compare_names(match, column, ours, theirs)
            elif not any(
                _agree(column, ours, column.stored(each)) for each in (known, *self.known.merged_into(known))
            ):
                self._report_difference(match, column)
        if not gaps:
            return
        if not match.place and id(known) not in self.plan.fillings:
            self.plan.fillings[id(known)] = Filling(known, _copy_of(known))
        for column in gaps:
            column.put(known, column.stored(entry))
            self.filled.append(column.label)
            if column in identifying:
                self.known.note_number(match)
        if isinstance(entry, EarlierCertificate):
            known.history = known.history or entry.history
        self._is_consistent(known, columns)

    def _retires(self, column: Column, in_use: object, known: Any) -> bool:
        """An imported entry is in use for want of a state, until someone sets that or a job uses it."""
        if (
            column.key != "in_use"
            or in_use
            or not (known.in_use and known.pk)
            or self.known.merged_into(known)
        ):
            return False
        trail = audit.entries_about(known)
        is_as_imported = trail.filter(key="imported").exists() and not trail.filter(key="in_use").exists()
        return is_as_imported and not rules.is_referred_to(known)

    def _compare_names(self, match: Match, column: Column, ours: str, theirs: str) -> None:
        """Cars 1-12 and 11-2 have one search key, but the second is no repetition of the first."""
        if ours == theirs:
            return
        if match.by_former_name:
            self._note(_FORMER, former=quoted(ours), entry=quoted(theirs))
            return
        numbers = [_NUMBER_PARTS.findall(plain(name)) for name in (ours, theirs)]
        if all(numbers) and numbers[0] != numbers[1]:
            message = _("“{text}” cannot be told from “{other}”, as hyphens are ignored. Change one of them.")
            self._report(column, message.format(text=quoted(ours), other=quoted(theirs)))

    def _report_difference(self, match: Match, column: Column) -> None:
        place, value = match.place, column.shown(column.stored(match.entry))
        if place:
            row = f"{place[1]} ({place[0]})" if place[0] != self.sheet else place[1]
            message = _("Row {row} has the same entry with “{value}” here.").format(row=row, value=value)
        else:
            message = _(
                "The registry has this entry with “{value}” here. An import only fills what is empty: "
                "edit it on its page, or empty this cell."
            ).format(value=value)
        self._report(column, message)

    def _note(self, message: Text, **values: object) -> None:
        self._noted[message, tuple(values.items())].append(self.line.number)

    def _report(self, column: Column | int, message: Text) -> None:
        if isinstance(column, Column) and column.dispensable and column.index is not None:
            self._left_out[self._place(column.index)].setdefault(self.line.number, message)
            return
        if isinstance(column, Column) and column.index is None:
            place = str(_("{column} (not in the file)").format(column=column.label))
        else:
            index: Any = column.index if isinstance(column, Column) else column
            place = self._place(index)
        self.plan.problems.append(Problem(self.line.number, place, message, self.sheet))

    def _place(self, index: int) -> str:
        heading = "".join(self.header.cells[index : index + 1])
        return f"{column_letters(index)} ({heading})" if heading else column_letters(index)


def _can_wait(entry: Model, column: Column) -> bool:
    """No ledger counts a rail scale's supports. The instrument falls due without them, and a job asks."""
    source = column.source
    is_detail = isinstance(source, Characteristic) and source.type in ("count", "choice")
    return isinstance(entry, Instrument) and is_detail and column.index is None


def _contradictions(entry: Any) -> dict[str, Text]:
    """A kind's own check counts on every required value, so any that can wait gets a stand-in."""
    listed = entry.definition.characteristics if isinstance(entry, Instrument) else ()
    stand_ins = {
        each.key: next(iter(each.choices), 1)
        for each in listed
        if each.required
        and each.type in ("count", "choice")
        and nesting.get(entry.characteristics, each.key) is None
    }
    if stand_ins:
        entry = _copy_of(entry)
        for key, value in stand_ins.items():
            nesting.put(entry.characteristics, key, value)
    return {key: problem for key, problem in rules.problems(entry).items() if key not in stand_ins}


def _copy_of(entry: Any) -> Any:
    twin = copy(entry)
    if hasattr(entry, "characteristics"):
        twin.characteristics = deepcopy(entry.characteristics)
    return twin


def _agree(column: Column, read: Any, stored: Any) -> bool:
    if isinstance(column.source, Characteristic):
        return column.shown(read) == column.shown(stored)
    return read == stored or (isinstance(read, str) and search_key(read) == search_key(stored))

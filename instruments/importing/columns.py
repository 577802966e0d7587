"""Finding a file's header, and reading a cell for the column it stands in."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from instruments import characteristics
from instruments.facts import choices_of, label_of, shown
from instruments.importing._intervals import months_in
from instruments.importing._partial_ranges import HEAVIEST, Share
from instruments.importing.layouts import Layout, Part
from instruments.kinds import KINDS, Characteristic
from instruments.models import Instrument
from instruments.rules import IDENTITY
from weighlab import nesting, typed
from weighlab.spreadsheets import Rows, column_letters
from weighlab.spreadsheets._header import find_header, heading_key
from weighlab.spreadsheets._table import Line, Table
from weighlab.spreadsheets._units import is_mass_unit, split_heading
from weighlab.spreadsheets._worksheet import Worksheet, plain_content, unread_note
from weighlab.text import InputError, Text, _

_SYMBOL = re.compile(r"(?<=[量值力子]) (?:Max|Min|[dek])$")
# What ledgers write where there is nothing to write. Under a yes or no, 无 is a no.
_NO_VALUE = {
    "",
    "无",
    "暂无",
    "不详",
    "未知",
    "不适用",
    "未标注",
    "无编号",
    "无铭牌",
    "无号",
    "none",
    "unknown",
}
_NO_HEADER = _("No row names the columns. Start from the template.")


@dataclass(frozen=True)
class Column:
    """A field or a characteristic, and where the file has it, if anywhere."""

    key: str
    label: Text
    required: bool
    index: int | None
    source: models.Field | Characteristic
    # Where the cell may hold several partial ranges.
    share: Share | None = None

    def text_in(self, table: Table, line: Line) -> str:
        """The text to `read`: a name as its cell shows it, a number with its stored digits and its unit."""
        if self.index is None or not (content := line[self.index]).text:
            return ""
        source = self.source
        is_flag = source.type == "flag" if isinstance(source, Characteristic) else _is_flag(source)
        if not (is_flag or _has_value(line, self.index)):
            return ""
        if isinstance(source, Characteristic):
            text = _characteristic_text(source, table, line, self.index)
            return self.share.of(text) if self.share else text
        if isinstance(source, models.IntegerField):
            return table.quantity(line, self.index, is_mass=False)
        return (
            content.as_name()
            if isinstance(source, models.CharField | models.TextField)
            else content.as_value()
        )

    def read(self, text: str) -> Any:
        if isinstance(self.source, Characteristic):
            return characteristics.parse(self.source, text)
        try:
            value = _field_value(self.source, text)
            self.source.run_validators(value)
        except ValidationError as error:
            raise InputError(Text("{message}").format(message=error.messages[0])) from None
        return value

    def stored(self, entry: Any) -> Any:
        if isinstance(self.source, Characteristic):
            return nesting.get(entry.characteristics, self.key)
        return getattr(entry, self.key)

    def shown(self, value: Any) -> object:
        if isinstance(self.source, Characteristic):
            return characteristics.shown(self.source, value)
        return shown(self.source, value)


class Header:
    def __init__(self, layout: Layout, row: int, cells: list[str]) -> None:
        self.row, self.cells = row, cells
        self._keys = [heading_key(cell) for cell in cells]
        self._split = [(heading_key(name), unit) for name, unit in map(split_heading, cells)]
        self.repeated: set[int] = set()
        self.fields = {part: [self._field(part, each) for each in part.fields] for part in layout.parts}
        self.kind_is_the_name = self._let_name_serve_as_kind()
        self.characteristics = {
            (part, kind): self._characteristics(part.characteristics_of(kind))
            for part in layout.parts
            for kind in part.kinds
        }
        self.by_kind = _indexes(self.characteristics.values())
        self.known = _indexes(self.fields.values()) | self.by_kind
        self.of_other_kinds = {
            kind: sorted(
                self.by_kind
                - _indexes(found for key, found in self.characteristics.items() if key[1] == kind)
            )
            for _part, kind in self.characteristics
        }

    @property
    def ignored(self) -> list[str]:
        return [cell for index, cell in enumerate(self.cells) if cell and index not in self.known]

    def _field(self, part: Part, field: models.Field) -> Column:
        label = label_of(field)
        names = _field_names(part, field)
        # Only a number has a unit. Other brackets, as in 地址（制造厂）, may change the meaning.
        keys = [name for name, _unit in self._split] if isinstance(field, models.IntegerField) else self._keys
        found = [index for index, key in enumerate(keys) if key in names or self._keys[index] in names]
        # A sheet may number its rows under 编号, beside the column with the full label.
        exact = [index for index in found if self._keys[index] in map(heading_key, (label.en, label.zh))]
        if part.optional and found and not exact:
            # A ledger may have both 有效期至 and 下次检定日期.
            ranked = [heading_key(name) for name in part.headings[field.name].split()]
            best = min((self._keys[index] for index in found), key=ranked.index)
            exact = [index for index in found if self._keys[index] == best]
        required = not (field.blank or _is_flag(field))
        return Column(field.name, label, required, self._only(exact or found), field)

    def _let_name_serve_as_kind(self) -> bool:
        """Most ledgers have no column for an instrument's kind: its name, such as 电子汽车衡, says it."""
        for part, columns in self.fields.items():
            at = {column.key: column.index for column in columns}
            if part.model is Instrument and at["kind"] is None and at["name"] is not None:
                columns[:] = (
                    replace(each, index=at["name"]) if each.key == "kind" else each for each in columns
                )
                return True
        return False

    def _characteristics(self, listed: Sequence[Characteristic]) -> list[Column]:
        """Partial ranges that have no columns of their own are read from that of the heaviest."""
        columns = {each.key: self._characteristic(each) for each in listed}
        for each in listed:
            if each.lighter and all(columns[key].index is None for key in each.lighter):
                heaviest = columns[each.key]
                for index, key in (*enumerate(each.lighter), (HEAVIEST, each.key)):
                    share = Share(index, len(each.lighter) + 1)
                    columns[key] = replace(
                        columns[key], index=heaviest.index, source=heaviest.source, share=share
                    )
        return list(columns.values())

    def _characteristic(self, each: Characteristic) -> Column:
        ranked = (_labels(each), _short_names(each), *({heading_key(name)} for name in each.other_headings))
        found = next(filter(None, (self._named(each, names) for names in ranked)), {})
        at = self._only(list(found))
        required = each.required and each.type != "flag"
        return Column(each.key, each.label, required, at, each if at is None else found[at])

    def _named(self, each: Characteristic, names: set[str]) -> dict[int, Characteristic]:
        """The columns with such a heading, each with the characteristic in the unit that it names."""
        found = {}
        for index, (key, (name, unit)) in enumerate(zip(self._keys, self._split, strict=True)):
            if key in names:
                found[index] = each
            elif name in names and each.type == "mass" and is_mass_unit(unit):
                found[index] = replace(each, unit=unit if unit in typed.MASS_UNITS else each.unit)
            elif name in names and heading_key(unit) == heading_key(each.unit):
                found[index] = each
        return found

    def _only(self, indexes: list[int]) -> int | None:
        if len(indexes) > 1:
            self.repeated.update(indexes)
        return indexes[0] if indexes else None


def find_table(layout: Layout, sheets: Iterable[Rows]) -> tuple[Header, Rows]:
    """The first sheet with a header that will do, since a workbook may start with a cover or notes."""
    header, table = _find_tables(layout, map(Worksheet.of, sheets))[0][0]
    return header, table.sheet


def _find_tables(
    layout: Layout, sheets: Iterable[Worksheet]
) -> tuple[list[tuple[Header, Table]], list[Text]]:
    """Every sheet with a header that will do, and a note on each of the others."""
    names, found, notes = _known_names(layout), [], []
    closest, refusal = 0, _NO_HEADER
    for sheet in sheets:
        if not (rows := find_header(sheet, names)):
            notes.append(unread_note(sheet, _("No row names the columns.")))
            refusal = refusal if closest else sheet.fault or refusal
            continue
        header = Header(layout, rows.rows[-1], [heading.text for heading in rows.headings])
        if not (fault := _fault(layout, header)):
            found.append((header, Table(sheet, rows, names)))
            continue
        notes.append(unread_note(sheet, fault))
        if len(header.known) > closest:
            closest, refusal = len(header.known), fault
    if not found:
        raise InputError(refusal)
    return found, notes


def _known_names(layout: Layout) -> set[str]:
    names: set[str] = set()
    for part in layout.parts:
        names.update(*(_field_names(part, field) for field in part.fields))
        for kind in part.kinds.values():
            names.update(*(_labels(each) | _short_names(each) for each in kind.characteristics))
            names.update(heading_key(name) for each in kind.characteristics for name in each.other_headings)
    return names


def _field_names(part: Part, field: models.Field) -> set[str]:
    label = label_of(field)
    return set(map(heading_key, (label.en, label.zh, *part.headings[field.name].split())))


def _labels(each: Characteristic) -> set[str]:
    return {heading_key(each.label.en), heading_key(each.label.zh)}


def _short_names(each: Characteristic) -> set[str]:
    """Where no column has its label, its key in a record serves, and so does 分度值 for 分度值 d."""
    return {heading_key(each.key), heading_key(_SYMBOL.sub("", each.label.zh))}


def _fault(layout: Layout, header: Header) -> Text | None:
    if header.repeated:
        message = _("Row {row}: the columns {columns} name the same thing. Keep one.")
        return message.format(
            row=header.row + 1, columns=[column_letters(i) for i in sorted(header.repeated)]
        )
    missing = [
        column.label
        for part in layout.parts
        if not (part.optional or (part.parent and layout.children))
        for column in header.fields[part]
        if column.index is None and column.key in IDENTITY[part.model]
    ]
    message = _("Row {row} lacks these columns: {columns}.")
    return message.format(row=header.row + 1, columns=missing) if missing else None


def _indexes(groups: Iterable[list[Column]]) -> set[int]:
    return {column.index for columns in groups for column in columns if column.index is not None}


def _has_value(line: Line, index: int | None) -> bool:
    return index is not None and line[index].text.lower() not in _NO_VALUE


def _is_flag(field: models.Field) -> bool:
    return isinstance(field, models.BooleanField)


def _characteristic_text(each: Characteristic, table: Table, line: Line, index: int) -> str:
    if each.type in ("mass", "number", "temperature"):
        return table.quantity(line, index, is_mass=each.type == "mass")
    text = line[index].as_value()
    if each.type not in ("pieces", "points"):
        return text
    table.notation.check(text)
    if unit := table.units.of_mass(line.cells, index):
        has_bare_mass = not all(
            re.search("[gt克吨斤]", part) for part in re.split("[;；:：、\n±]", text) if part.strip()
        )
        if has_bare_mass and typed.MASS_UNITS.get(unit.lower()) != 0:
            raise InputError(
                _("The table is in {unit}. Write the unit beside each mass here.").format(unit=unit)
            )
    return text


def _kind_called(text: str) -> str:
    """The id of the kind that has this among its other names, or else the text itself."""
    key = typed.search_key(text)
    return next((kind.id for kind in KINDS.values() if key in map(typed.search_key, kind.other_names)), text)


def _field_value(field: models.Field, text: str) -> Any:
    if choices := choices_of(field):
        return characteristics.parse_choice(
            choices, _kind_called(text) if field.model is Instrument else text
        )
    match field:
        case models.BooleanField():
            return characteristics.parse_flag(text)
        case models.DateField():
            return typed.parse_date(text)
        case models.IntegerField():
            return months_in(text) if field.name.endswith("months") else typed.parse_count(text)
        case models.JSONField():
            return typed.parse_groups(text)
    text = plain_content(text).as_name()
    # The registry's fields hold one line.
    return text if text.isprintable() else " ".join(re.sub(r"[\x00-\x1f]", " ", text).split())

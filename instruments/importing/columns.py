"""Finding a file's header, and reading a cell for the column it stands in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from instruments import characteristics
from instruments.facts import choices_of, label_of, shown
from instruments.importing.layouts import Layout, Part
from instruments.kinds import Characteristic
from instruments.rules import IDENTITY
from weighlab import nesting, typed
from weighlab.spreadsheets import Rows, column_letters
from weighlab.text import InputError, Text, _

_SHEETS = 10
_TITLE_ROWS = 30
_WITH_UNIT = re.compile(r"(.+?)(?:[(\[]([^()\[\]]+)[)\]]|/([^()\[\]]+))")
_SYMBOL = re.compile(r"(?<=[量值力子]) (?:Max|Min|[dek])$")
_FORMULA_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}
_SHORTENED = re.compile(r"[0-9](?:\.[0-9]+)?E\+[0-9]{2}")


@dataclass(frozen=True)
class Column:
    """A field or a characteristic, and where the file has it, if anywhere."""

    key: str
    label: Text
    required: bool
    index: int | None
    source: models.Field | Characteristic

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
        self._keys = [_key(cell) for cell in cells]
        self._split = [_WITH_UNIT.fullmatch(key) for key in self._keys]
        self.repeated: set[int] = set()
        self.fields = {part: [self._field(part, each) for each in part.fields] for part in layout.parts}
        self.characteristics = {
            (part, kind): [self._characteristic(each) for each in part.characteristics_of(kind)]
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
        names = {_key(name) for name in (label.en, label.zh, *part.headings[field.name].split())}
        found = [index for index, key in enumerate(self._keys) if key in names]
        # A sheet may number its rows under 编号, beside the column with the full label.
        exact = [index for index in found if self._keys[index] in (_key(label.en), _key(label.zh))]
        if part.optional and found and not exact:
            # A ledger may have both 有效期至 and 下次检定日期.
            ranked = [_key(name) for name in part.headings[field.name].split()]
            best = min((self._keys[index] for index in found), key=ranked.index)
            exact = [index for index in found if self._keys[index] == best]
        required = not (field.blank or isinstance(field, models.BooleanField))
        return Column(field.name, label, required, self._only(exact or found), field)

    def _characteristic(self, each: Characteristic) -> Column:
        # Where no column has its label, its key in a record serves, and so does 分度值 for 分度值 d.
        found = self._named(each, each.label.en, each.label.zh) or self._named(
            each, each.key, _SYMBOL.sub("", each.label.zh)
        )
        at = self._only(list(found))
        required = each.required and each.type != "flag"
        return Column(each.key, each.label, required, at, each if at is None else found[at])

    def _named(self, each: Characteristic, *headings: str) -> dict[int, Characteristic]:
        """The columns with such a heading, each with the characteristic in the unit that it names."""
        names, found = set(map(_key, headings)), {}
        for index, (key, split) in enumerate(zip(self._keys, self._split, strict=True)):
            if key in names:
                found[index] = each
            elif split and split[1] in names:
                unit = split[2] or split[3]
                if each.type == "mass" and unit in typed.MASS_UNITS:
                    found[index] = replace(each, unit=unit)
                elif unit == _key(each.unit):
                    found[index] = each
        return found

    def _only(self, indexes: list[int]) -> int | None:
        if len(indexes) > 1:
            self.repeated.update(indexes)
        return indexes[0] if indexes else None


def find_table(layout: Layout, sheets: Iterable[Rows]) -> tuple[Header, Rows]:
    """The first sheet with a header that will do, since a workbook may start with a cover or notes."""
    closest, refusal = 0, _("No row names the columns. Start from the template.")
    for rows in islice(sheets, _SHEETS):
        if header := _likeliest_header(layout, rows):
            if not (fault := _fault(layout, header)):
                return header, rows
            if len(header.known) > closest:
                closest, refusal = len(header.known), fault
    raise InputError(refusal)


def _likeliest_header(layout: Layout, rows: Rows) -> Header | None:
    """The row near the top that names the most columns."""
    filled = ((number, cells) for number, cells in enumerate(rows) if cells)
    candidates = (Header(layout, number, cells) for number, cells in islice(filled, _TITLE_ROWS))
    return max(candidates, key=lambda candidate: len(candidate.known), default=None)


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


def _key(heading: str) -> str:
    return re.sub(r"[_*:.]", "", typed.search_key(heading[:200]))


def _field_value(field: models.Field, text: str) -> Any:
    if choices := choices_of(field):
        return characteristics.parse_choice(choices, text)
    match field:
        case models.BooleanField():
            return characteristics.parse_flag(text)
        case models.DateField():
            return typed.parse_date(text)
        case models.IntegerField():
            return typed.parse_count(text.removesuffix("月").removesuffix("个"))
        case models.JSONField():
            return typed.parse_groups(text)
    if text in _FORMULA_ERRORS:
        raise InputError(_("The formula in this cell has failed with {text}.").format(text=text))
    if _SHORTENED.fullmatch(text):
        message = _(
            "A spreadsheet has shortened this to {text}. Format the column as text and type it again."
        )
        raise InputError(message.format(text=text))
    # The registry's fields hold one line.
    return text if text.isprintable() else " ".join(re.sub(r"[\x00-\x1f]", " ", text).split())

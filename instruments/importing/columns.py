"""Reading a cell for the column it stands in."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from instruments import characteristics
from instruments.credit_codes import parse_credit_code
from instruments.facts import shown
from instruments.importing.intervals import months_in
from instruments.importing.ranges import Share, ends_of
from instruments.kinds import Characteristic
from weighlab import nesting, typed
from weighlab.spreadsheets.table import Line, Table
from weighlab.spreadsheets.worksheet import plain_content
from weighlab.text import InputError, Text, _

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


@dataclass(frozen=True, eq=False)
class Column:
    """A field or a characteristic, and where the file has it, if anywhere."""

    key: str
    label: Text
    required: bool
    index: int | None
    source: models.Field | Characteristic
    # Where the cell may hold several partial ranges.
    share: Share | None = None
    # Where it holds a whole range: "min" or "max".
    end: str | None = None
    # What the lab's words for its values are kept under.
    topic: str = ""
    # Where else the value stands in a row that leaves this cell empty.
    fallbacks: tuple["Column", ...] = ()
    dispensable: bool = False

    @cached_property
    def is_flag(self) -> bool:
        return self.source.type == "flag" if isinstance(self.source, Characteristic) else is_flag(self.source)

    def for_line(self, line: Line) -> "Column":
        if not self.fallbacks:
            return self
        return next((each for each in (self, *self.fallbacks) if has_value(line, each.index)), self)

    def sharing(self, other: "Column", share: Share) -> "Column":
        """The other's value as a part of this column's cells."""
        fallbacks = tuple(each.sharing(other, share) for each in self.fallbacks)
        return replace(
            other, index=self.index, source=self.source, end=self.end, share=share, fallbacks=fallbacks
        )

    def text_in(self, table: Table, line: Line) -> str:
        """The text to `read`: a name as its cell shows it, a number with its stored digits and its unit."""
        if self.index is None or not (content := line[self.index]).text:
            return ""
        source = self.source
        if not (self.is_flag or has_value(line, self.index)):
            return ""
        if isinstance(source, Characteristic):
            text = _characteristic_text(source, table, line, self.index)
            if self.end:
                text = ends_of(text)[self.end == "max"]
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

    def put(self, entry: Any, value: Any) -> None:
        if isinstance(self.source, Characteristic):
            nesting.put(entry.characteristics, self.key, value)
        else:
            setattr(entry, self.key, value)

    def shown(self, value: Any) -> object:
        if isinstance(self.source, Characteristic):
            return characteristics.shown(self.source, value)
        return shown(self.source, value)


def has_value(line: Line, index: int | None) -> bool:
    return index is not None and line[index].text.lower() not in _NO_VALUE


def is_flag(field: models.Field) -> bool:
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


def _field_value(field: models.Field, text: str) -> Any:
    match field:
        case models.DateField():
            return typed.parse_date(text)
        case models.IntegerField():
            return months_in(text) if field.name.endswith("months") else typed.parse_count(text)
        case models.JSONField():
            return typed.parse_groups(text)
        case models.CharField(name="credit_code"):
            return parse_credit_code(text)
        case models.CharField(name="district"):
            text = typed.place_name(text)
    text = plain_content(text).as_name()
    # The registry's fields hold one line.
    return text if text.isprintable() else " ".join(re.sub(r"[\x00-\x1f]", " ", text).split())

"""Finding a file's header, and which field or characteristic each of its columns holds."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from django.db import models

from instruments.facts import label_of
from instruments.importing.columns import Column, is_flag
from instruments.importing.layouts import Layout, Part
from instruments.importing.ranges import HEAVIEST, Share
from instruments.importing.usual_words import RANGE, SHARED, history_named_by
from instruments.importing.vocabulary import HEADING, IN_TONNES, Vocabulary, target, topic_of
from instruments.kinds import Characteristic
from instruments.models import EarlierCertificate, Instrument
from instruments.rules import IDENTITY
from weighlab import typed
from weighlab.spreadsheets import column_letters
from weighlab.spreadsheets.header import find_header, heading_key
from weighlab.spreadsheets.table import Table
from weighlab.spreadsheets.units import is_mass_unit, split_heading
from weighlab.spreadsheets.worksheet import Worksheet, unread_note
from weighlab.text import InputError, Text, _

_SYMBOL = re.compile(r"(?<=[量值力子]) (?:Max|Min|[dek])$")
_NO_HEADER = _("No row names the columns. Start from the template.")
_ROWS_FOR_A_GUESS = 30


class Header:
    def __init__(self, layout: Layout, row: int, cells: list[str], vocabulary: Vocabulary) -> None:
        self.row, self.cells = row, cells
        # A column of which the lab has said something is found by that alone.
        self._said = [vocabulary.meaning(HEADING, cell) for cell in cells]
        unsaid = ["" if said else cell for cell, said in zip(cells, self._said, strict=True)]
        self._keys = [heading_key(cell) for cell in unsaid]
        self._split = [(heading_key(name), unit) for name, unit in map(split_heading, unsaid)]
        self.repeated: set[int] = set()
        # The columns that serve every kind, with what each holds.
        self.shared: dict[int, Text] = {}
        self.fields = {part: [self._field(part, each) for each in part.fields] for part in layout.parts}
        self.kind_is_the_name = self._let_name_serve_as_kind()
        self._let_purpose_serve_as_mark()
        self.characteristics = {
            (part, kind): self._characteristics(part, kind) for part in layout.parts for kind in part.kinds
        }
        self.by_kind = _indexes(self.characteristics.values())
        self.known = _indexes(self.fields.values()) | self.by_kind

    @property
    def labels(self) -> dict[int, Text]:
        """What each column is read as."""
        labels = dict(self.shared)
        for columns in (*self.fields.values(), *self.characteristics.values()):
            for column in sorted(columns, key=lambda column: column.key in ("kind", "compulsory")):
                if column.index is not None and (column.share is None or column.share.place == HEAVIEST):
                    labels.setdefault(column.index, column.label)
        return labels

    @property
    def history(self) -> str:
        """Whether the earlier certificates are verifications or calibrations, where their headings say."""
        columns = (
            each for part in self.fields if part.model is EarlierCertificate for each in self.fields[part]
        )
        telling = (each.index for each in columns if each.key not in ("issuer", "history"))
        return history_named_by(" ".join(self.cells[index] for index in telling if index is not None))

    def _field(self, part: Part, field: models.Field) -> Column:
        label, name = label_of(field), target(part, field.name)
        names = _field_names(part, field)
        # Only a number has a unit. Other brackets, as in 地址（制造厂）, may change the meaning.
        keys = [name for name, _unit in self._split] if isinstance(field, models.IntegerField) else self._keys
        found = [index for index, key in enumerate(keys) if key in names or self._keys[index] in names]
        # A sheet may number its rows under 编号, beside the column with the full label.
        exact = [index for index in found if self._keys[index] in map(heading_key, (label.en, label.zh))]
        if (part.optional or field.name in ("in_use", *part.dispensable)) and found and not exact:
            # A ledger may have both 有效期至 and 下次检定日期.
            ranked = [heading_key(name) for name in part.headings[field.name].split()]
            best = min((self._keys[index] for index in found), key=ranked.index)
            exact = [index for index in found if self._keys[index] == best]
        said = [index for index, meaning in enumerate(self._said) if meaning == name]
        required = not (field.blank or is_flag(field))
        index, dispensable = self._only(said or exact or found), field.name in part.dispensable
        return Column(field.name, label, required, index, field, topic=name, dispensable=dispensable)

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

    def _let_purpose_serve_as_mark(self) -> None:
        """Under 强检用途, a use says that the instrument is compulsory. Under 用途 it does not."""
        for columns in self.fields.values():
            at = {column.key: column.index for column in columns}
            index = at.get("purpose")
            if index is not None and at["compulsory"] is None and re.search("强检|强制", self.cells[index]):
                columns[:] = (
                    replace(each, index=index) if each.key == "compulsory" else each for each in columns
                )

    def _characteristics(self, part: Part, kind: str) -> list[Column]:
        """Partial ranges that have no columns of their own are read from that of the heaviest."""
        listed = part.characteristics_of(kind)
        served = _served_by_shared(listed) if part.model is Instrument else {}
        columns = {each.key: self._characteristic(part, kind, each, served.get(each.key)) for each in listed}
        for each in listed:
            if each.lighter and all(columns[key].index is None for key in each.lighter):
                heaviest = columns[each.key]
                for index, key in (*enumerate(each.lighter), (HEAVIEST, each.key)):
                    columns[key] = heaviest.sharing(columns[key], Share(index, len(each.lighter) + 1))
        return list(columns.values())

    def _characteristic(self, part: Part, kind: str, each: Characteristic, shared: str | None) -> Column:
        """Its own column, and after it the shared ones, which count in a row that leaves its own empty."""
        required = each.required and each.type != "flag"
        absent = Column(each.key, each.label, required, None, each, topic=topic_of(part, kind, each))
        ranked = (_labels(each), _short_names(each), *({heading_key(name)} for name in each.other_headings))
        places = [self._placed(absent, part, each.key, ranked)]
        for key in [] if shared is None else [shared, RANGE] if shared in ("min", "max") else [shared]:
            ranked_names = ({heading_key(name)} for name in SHARED[key].headings.split())
            place = self._placed(
                replace(absent, end=shared if key == RANGE else None), part, key, ranked_names
            )
            if place.index is not None:
                self.shared[place.index] = SHARED[key].label
            places.append(place)
        found = {place.index: place for place in places if place.index is not None}
        first, *others = found.values() or [absent]
        return replace(first, fallbacks=tuple(others))

    def _placed(self, absent: Column, part: Part, key: str, ranked: Iterable[set[str]]) -> Column:
        each, name = absent.source, target(part, key, is_characteristic=True)
        assert isinstance(each, Characteristic)
        said = {
            index: replace(each, unit="t") if meaning != name else _in_unit(each, self.cells[index])
            for index, meaning in enumerate(self._said)
            if meaning in (name, name + IN_TONNES)
        }
        found = said or next(filter(None, (self._named(each, names) for names in ranked)), {})
        at = self._only(list(found))
        return absent if at is None else replace(absent, index=at, source=found[at])

    def _named(self, each: Characteristic, names: set[str]) -> dict[int, Characteristic]:
        """The columns with such a heading, each with the characteristic in the unit that it names."""
        found = {}
        for index, (key, (name, unit)) in enumerate(zip(self._keys, self._split, strict=True)):
            if key in names:
                found[index] = each
            elif name in names and each.type == "mass" and is_mass_unit(unit):
                found[index] = _in_unit(each, self.cells[index])
            elif name in names and heading_key(unit) == heading_key(each.unit):
                found[index] = each
        return found

    def _only(self, indexes: list[int]) -> int | None:
        if len(indexes) > 1:
            self.repeated.update(indexes)
        return indexes[0] if indexes else None


class UnusableHeader(InputError):
    """The sheet that came closest, so that the user can say what its columns are."""

    def __init__(self, text: Text, header: Header, sheet: Worksheet) -> None:
        super().__init__(text)
        self.header, self.sheet = header, sheet


def find_tables(
    layout: Layout, sheets: Sequence[Worksheet], vocabulary: Vocabulary
) -> tuple[list[tuple[Header, Table]], list[Text]]:
    """Every sheet with a header that will do, and a note on each of the others."""
    names, found, notes = _known_names(layout) | vocabulary.headings, [], []
    refusals: list[UnusableHeader] = []
    for sheet in sheets:
        if not (rows := find_header(sheet, names)):
            notes.append(unread_note(sheet, _("No row names the columns.")))
            continue
        header = Header(layout, rows.rows[-1], [heading.text for heading in rows.headings], vocabulary)
        if fault := _fault(layout, header):
            notes.append(unread_note(sheet, fault))
            refusals.append(UnusableHeader(fault, header, sheet))
        else:
            found.append((header, Table(sheet, rows, names)))
    if found:
        return found, notes
    closest = max(refusals, key=lambda refusal: len(refusal.header.known), default=None)
    cause = next((sheet.fault for sheet in sheets if sheet.fault), _NO_HEADER)
    if not (likeliest := closest.sheet if closest else max(sheets, key=len, default=None)):
        raise InputError(cause)
    filled = [sum(map(bool, texts)) for texts in likeliest[:_ROWS_FOR_A_GUESS]]
    row = filled.index(max(filled))
    # Under unknown headings, an entry's 在用 or 客户 passes for a header of one known word.
    if closest and (len(closest.header.known) > 1 or closest.header.row <= row):
        raise closest
    raise UnusableHeader(cause, Header(layout, row, likeliest[row], vocabulary), likeliest)


def _served_by_shared(listed: Sequence[Characteristic]) -> dict[str, str]:
    """The key of the shared column, by that of the characteristic: `max` for `dynamic.max`."""
    first: dict[str, str] = {}
    for each in listed:
        ending = each.key.rpartition(".")[2]
        if ending in SHARED.keys() - {RANGE} and each.type == ("choice" if ending == "class" else "mass"):
            first.setdefault(ending, each.key)
    return {key: ending for ending, key in first.items()}


def _in_unit(each: Characteristic, heading: str) -> Characteristic:
    unit = split_heading(heading)[1]
    return replace(each, unit=unit) if each.type == "mass" and unit in typed.MASS_UNITS else each


def _known_names(layout: Layout) -> set[str]:
    return {name for part in layout.parts for names in _names_in(part) for name in names}


def _names_in(part: Part) -> Iterator[Iterable[str]]:
    yield from (_field_names(part, field) for field in part.fields)
    for kind in part.kinds.values():
        for each in kind.characteristics:
            yield from (_labels(each), _short_names(each), map(heading_key, each.other_headings))
    if part.model is Instrument:
        yield from (map(heading_key, shared.headings.split()) for shared in SHARED.values())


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
    places = (place for columns in groups for column in columns for place in (column, *column.fallbacks))
    return {place.index for place in places if place.index is not None}

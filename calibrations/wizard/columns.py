"""Which column of a file is which column of a grid."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import Block, cells_in
from weighlab import typed
from weighlab.spreadsheets import column_letters
from weighlab.text import CHINESE, ENGLISH, InputError, _, translate

Rows = Sequence[Sequence[str]]
# Each cell with the names that its column may have. A sum is listed once for each of its parts.
Wanted = list[tuple[Cell, set[str]]]

_HEADER_WITHIN = 20
_UNIT = re.compile(
    r"(?P<name>.*?)\s*(?:[(\[](?P<bracketed>[^()\[\]]*)[)\]]|/\s*(?P<slashed>\S+)|\s(?P<spaced>kg|t|g|km/h|m/s))\s*",
    re.I,
)
_NUMBER = re.compile(r"\d+")


@dataclass(frozen=True)
class Column:
    index: int
    cell: Cell
    # That of the header, for numbers that come without one.
    unit: str = ""

    def text(self, row: Sequence[str]) -> str:
        return row[self.index] if self.index < len(row) else ""


def find_columns(rows: Rows, block: Block) -> tuple[int, list[Column]]:
    """The first row below the header, if there is one, and the columns. Several for one cell add up to it."""
    cells = [cell for cell in cells_in(block.columns) if cell.type != "tick"]
    labels = {name for cell in cells for name in _names(cell)}
    for number, row in enumerate(rows[:_HEADER_WITHIN], 1):
        headers, below = [_name_and_unit(header, labels) for header in row], rows[number:]
        wanted = _wanted(cells, [name for name, _unit in headers], below)
        columns = _named(headers, wanted, number)
        if any(column.cell.type == "mass" for column in columns):
            _refuse_further(row, headers, wanted, below)
            return number, columns
    return 0, _by_place(rows, block)


def _name_and_unit(header: str, labels: set[str]) -> tuple[str, str]:
    """The brackets in a label such as 第 2 轴组（2 轴） hold no unit."""
    if typed.search_key(header) in labels or not (match := _UNIT.fullmatch(typed.plain(header)[:100])):
        return typed.search_key(header), ""
    unit = match["bracketed"] or match["slashed"] or match["spaced"] or ""
    return typed.search_key(match["name"]), unit.strip().lower()


def _is_used(index: int, rows: Rows) -> bool:
    """Indicators fill the columns of axles that a vehicle lacks with zeros."""
    return any(row[index].strip("0.") for row in rows if index < len(row))


def _wanted(cells: list[Cell], headers: list[str], below: Rows) -> Wanted:
    """A file with more axles in its header than the vehicle has groups lists every axle."""
    parts = [(cell, _keys(names)) for cell in cells for names in cell.parts]
    groups = sum(bool(cell.parts) for cell in cells)
    if not any(names.intersection(headers) for _cell, names in parts[groups:]):
        return [(cell, _names(cell)) for cell in cells]
    used = {name for index, name in enumerate(headers) if _is_used(index, below)}
    if (found := sum(bool(names & used) for _cell, names in parts)) < len(parts):
        message = _("The vehicle has {axles} axles, but the file has readings for {found}.")
        raise InputError(message.format(axles=len(parts), found=found))
    return [*parts, *((cell, _names(cell)) for cell in cells if not cell.parts)]


def _keys(names: Iterable[str]) -> set[str]:
    return {typed.search_key(name) for name in names if name}


def _names(cell: Cell) -> set[str]:
    names = {cell.symbol, *cell.headers}
    for language in (CHINESE, ENGLISH):
        label, group = translate(cell.label, language), translate(cell.group, language)
        names |= {label, f"{label} {cell.symbol}", group.lstrip("↑↓ ") + label, f"{label}{group[:1]}"}
    return _keys(names)


def _named(headers: list[tuple[str, str]], wanted: Wanted, number: int) -> list[Column]:
    """Other columns are passed over."""
    taken: dict[int, Column] = {}
    for index, (name, unit) in enumerate(headers):
        named = [place for place, (_cell, names) in enumerate(wanted) if name in names]
        if free := [place for place in named if place not in taken]:
            taken[free[0]] = Column(index, wanted[free[0]][0], unit)
        elif named:
            message = _("Row {row}: more than one column could be “{name}”. Keep only the right one.")
            raise InputError(message.format(row=number, name=wanted[named[0]][0].label))
    return list(taken.values())


def _refuse_further(row: Sequence[str], headers: list[tuple[str, str]], wanted: Wanted, below: Rows) -> None:
    """A fourth axle beside a grid of three means that the first three are not what they seem."""
    known = {name for _cell, names in wanted for name in names}
    series = {_NUMBER.sub("#", name) for name in known}
    for index, (name, _unit) in enumerate(headers):
        if name not in known and _NUMBER.sub("#", name) in series and _is_used(index, below):
            message = _("Column {column}, “{name}”, holds readings that this grid has no column for.")
            raise InputError(message.format(column=column_letters(index), name=typed.quoted(row[index])))


def _by_place(rows: Rows, block: Block) -> list[Column]:
    """Without a header the file must leave no doubt: one column of masses, or just the grid's own columns."""
    cells = [cell for cell in cells_in(block.columns) if cell.lap]
    masses = [cell for cell in cells if cell.type == "mass"]
    first = next((row for row in rows if any(row)), None)
    if first is None:
        return []
    numeric = [index for index, text in enumerate(first) if _is_mass(text)]
    if len(numeric) == len(masses) == 1:
        return [Column(numeric[0], masses[0])]
    is_numbered = [row[0] for row in rows if any(row)][:2] in (["1"], ["1", "2"]) and cells[0].type != "text"
    if numeric and len(first) == len(cells) and not is_numbered:
        return [Column(index, cell) for index, cell in enumerate(cells)]
    message = _("It is not clear which column is which. Give the file a header row with: {names}.")
    raise InputError(message.format(names=[cell.label for cell in cells]))


def _is_mass(text: str) -> bool:
    try:
        typed.parse_mass(text)
    except InputError:
        return False
    return True

"""A grid's readings from the rows of a file, as weighing indicators export them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import Block, cells_in
from calibrations.wizard.page import Layout
from weighlab import typed
from weighlab.spreadsheets import column_letters
from weighlab.text import CHINESE, ENGLISH, InputError, _, translate

Rows = Sequence[Sequence[str]]

_HEADER_WITHIN = 20
_UNIT = re.compile(
    r"(?P<name>.*?)\s*(?:[(\[](?P<bracketed>[^()\[\]]*)[)\]]|/\s*(?P<slashed>\S+)|\s(?P<spaced>kg|t|g|km/h|m/s))\s*",
    re.I,
)
_SUMMARY = re.compile(
    r"(合计|总计|小计|累计|(平均|均|最大|最小)值?|极差|标准偏?差"
    r"|(sub|grand ?)?total|sum|mean|average|avg|(max|min)(imum)?)[.: ]*",
    re.I,
)


class Filling(NamedTuple):
    """The text for each cell, and the numbers of the file's rows that sum up others and were left out."""

    cells: dict[str, str]
    summaries: list[int]


@dataclass(frozen=True)
class _Column:
    index: int
    cell: Cell
    # That of the header, for numbers that come without one.
    unit: str = ""


def takes_files(block: Block) -> bool:
    return any(cell.type == "mass" for cell in cells_in(block.columns))


def cells_from_rows(rows: Rows, block: Block, layout: Layout) -> Filling:
    """They go below the readings that the grid already has. All or nothing."""
    start, columns = _by_header(rows, block) or (0, _by_place(rows, block))
    lines, summaries = [], []
    for number, row in enumerate(rows[start:], start + 1):
        if any(_text(row, column) for column in columns):
            if _SUMMARY.fullmatch(typed.plain(next(filter(None, row)))):
                summaries.append(number)
            else:
                lines.append((number, row))
    if not lines:
        raise InputError(_("The file holds no readings."))
    readings = [column.cell for column in columns if column.cell.carry != "next job"]
    used = [
        row
        for row in range(layout.row_count(block))
        if any(layout.form.text(c.key.format(row)) for c in readings)
    ]
    first = max(used, default=-1) + 1
    if first + len(lines) > block.most:
        message = _("The file has {found} rows, but this grid has room for {free} more.")
        raise InputError(message.format(found=len(lines), free=block.most - first))
    cells = {}
    for target, (number, row) in enumerate(lines, first):
        for column in (column for column in columns if _text(row, column)):
            key = column.cell.key.format(target)
            try:
                cells[key] = _checked(_text(row, column), column, layout.form.text(key), target)
            except InputError as error:
                message = _("Row {row}, column {column}: {cause}")
                place = {"row": number, "column": column_letters(column.index)}
                raise InputError(message.format(cause=error.text, **place)) from None
    return Filling(cells, summaries)


def _text(row: Sequence[str], column: _Column) -> str:
    return row[column.index] if column.index < len(row) else ""


def _checked(text: str, column: _Column, present: str, row: int) -> str:
    """The text for the cell. A load or a name that the grid has already must be the file's too."""
    cell = column.cell
    if cell.unit and column.unit not in ("", cell.unit) and typed.plain(text)[-1:].isdigit():
        text = f"{text} {column.unit}"
    for choice, label in cell.options.items():
        if typed.search_key(text) in (
            typed.search_key(translate(label, each)) for each in (CHINESE, ENGLISH)
        ):
            return choice
    value = cell.read(text)
    if present and cell.type != "choice" and cell.read(present) != value:
        message = _("the file has {text}, but row {row} of the grid has {present}.")
        raise InputError(message.format(text=typed.quoted(text), row=row + 1, present=present))
    return cell.write(value)


def _names(cell: Cell) -> set[str]:
    names = {cell.symbol, *cell.headers}
    for language in (CHINESE, ENGLISH):
        label, group = translate(cell.label, language), translate(cell.group, language)
        names |= {label, f"{label} {cell.symbol}", group.lstrip("↑↓ ") + label, f"{label}{group[:1]}"}
    return {typed.search_key(name) for name in names if name}


def _by_header(rows: Rows, block: Block) -> tuple[int, list[_Column]] | None:
    """The first row below the header, and the columns that it names. Other columns are passed over."""
    cells = [(cell, _names(cell)) for cell in cells_in(block.columns) if cell.type != "tick"]
    for number, row in enumerate(rows[:_HEADER_WITHIN], 1):
        columns: list[_Column] = []
        for index, header in enumerate(row):
            match = _UNIT.fullmatch(typed.plain(header)[:100])
            name = typed.search_key(match["name"] if match else header)
            unit = (
                (match["bracketed"] or match["slashed"] or match["spaced"] or "").strip().lower()
                if match
                else ""
            )
            named = [cell for cell, names in cells if name in names]
            free = [cell for cell in named if all(cell is not column.cell for column in columns)]
            if named and not free:
                message = _("Row {row}: more than one column could be “{name}”. Keep only the right one.")
                raise InputError(message.format(row=number, name=named[0].label))
            columns += [_Column(index, cell, unit) for cell in free[:1]]
        if any(column.cell.type == "mass" for column in columns):
            return number, columns
    return None


def _by_place(rows: Rows, block: Block) -> list[_Column]:
    """Without a header the file must leave no doubt: one column of masses, or just the grid's own columns."""
    cells = [cell for cell in cells_in(block.columns) if cell.lap]
    masses = [cell for cell in cells if cell.type == "mass"]
    first = next((row for row in rows if any(row)), None)
    if first is None:
        return []
    numeric = [index for index, text in enumerate(first) if _is_mass(text)]
    if len(numeric) == len(masses) == 1:
        return [_Column(numeric[0], masses[0])]
    is_numbered = [row[0] for row in rows if any(row)][:2] in (["1"], ["1", "2"]) and cells[0].type != "text"
    if numeric and len(first) == len(cells) and not is_numbered:
        return [_Column(index, cell) for index, cell in enumerate(cells)]
    message = _("It is not clear which column is which. Give the file a header row with: {names}.")
    raise InputError(message.format(names=[cell.label for cell in cells]))


def _is_mass(text: str) -> bool:
    try:
        typed.parse_mass(text)
    except InputError:
        return False
    return True

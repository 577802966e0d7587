"""A grid's readings from the rows of a file, as weighing indicators export them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from calibrations.wizard.cells import Cell
from calibrations.wizard.columns import Column, Rows, find_columns
from calibrations.wizard.layout import Block, cells_in
from calibrations.wizard.page import Layout
from weighlab import typed
from weighlab.spreadsheets import column_letters
from weighlab.text import CHINESE, ENGLISH, InputError, Text, _, translate

# Fewer rows than this may well be the same again.
_NO_COINCIDENCE = 5
_SUMMARY = re.compile(
    r"(合计|总计|小计|累计|(平均|均|最大|最小)值?|极差|标准偏?差"
    r"|(sub|grand ?)?total|sum|mean|average|avg|(max|min)(imum)?)[.: ]*",
    re.I,
)


class Filling(NamedTuple):
    """The text for each cell, the rows that the grid then has, and what was done to the file on the way."""

    cells: dict[str, str]
    rows: int
    notes: list[Text]


def takes_files(block: Block) -> bool:
    return any(cell.type == "mass" for cell in cells_in(block.columns))


def cells_from_rows(rows: Rows, block: Block, layout: Layout) -> Filling:
    """They go below the readings that the grid already has. All or nothing."""
    start, columns = find_columns(rows, block)
    lines, summaries = [], []
    for number, row in enumerate(rows[start:], start + 1):
        if any(column.text(row) for column in columns):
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
    sources: dict[str, list[Column]] = {}
    for column in columns:
        sources.setdefault(column.cell.key, []).append(column)
    cells = {}
    for target, (number, row) in enumerate(lines, first):
        for pattern, parts in sources.items():
            if any(column.text(row) for column in parts):
                key = pattern.format(target)
                cells[key] = _cell_text(parts, row, number, layout.form.text(key), target)
    end = first + len(lines)
    _refuse_repetition(
        _texts(layout.form.cells, readings, range(first)), _texts(cells, readings, range(first, end))
    )
    notes = []
    if len(sources) < len(columns):
        notes.append(_("The file's axles were added up into the vehicle's groups."))
    if summaries:
        notes.append(
            _("These rows were taken for totals or means, and left out: {rows}.").format(rows=summaries)
        )
    return Filling(cells, end, notes)


def _texts(cells: Mapping[str, str], columns: list[Cell], rows: range) -> list[list[str]]:
    return [[cells.get(cell.key.format(row), "").strip() for cell in columns] for row in rows]


def _refuse_repetition(grid: list[list[str]], file: list[list[str]]) -> None:
    """A file that is read twice would double n, and so lower U. So would one that has grown since."""
    read = [row for row in file if any(row)]
    size = min(len(grid), len(read))
    starts = range(len(grid) - size + 1)
    if size >= _NO_COINCIDENCE and any(grid[at : at + size] == read[:size] for at in starts):
        message = _("The grid already has the file's first {count} rows. Nothing was filled.")
        raise InputError(message.format(count=size))


def _cell_text(sources: list[Column], row: Sequence[str], number: int, present: str, target: int) -> str:
    """A load or a name that the grid has already must be the file's too."""
    cell, is_sum = sources[0].cell, len(sources) > 1
    values: list[Any] = []
    try:
        for column in sources:
            text = column.text(row)
            values.append(_value(text, column) if text else None)
            if is_sum and not values[-1]:
                raise InputError(_("A value is missing."))
        value = sum(values) if is_sum else values[0]
        if present and cell.type != "choice" and cell.read(present) != value:
            message = _("the file has {text}, but row {row} of the grid has {present}.")
            text = typed.quoted(cell.write(value))
            raise InputError(message.format(text=text, row=target + 1, present=present))
    except InputError as error:
        place = {"row": number, "column": column_letters(column.index)}
        raise InputError(_("Row {row}, column {column}: {cause}").format(cause=error.text, **place)) from None
    return cell.write(value)


def _value(text: str, column: Column) -> Any:
    cell = column.cell
    if cell.unit and column.unit not in ("", cell.unit) and typed.plain(text)[-1:].isdigit():
        text = f"{text} {column.unit}"
    for choice, label in cell.options.items():
        if typed.search_key(text) in (
            typed.search_key(translate(label, each)) for each in (CHINESE, ENGLISH)
        ):
            return cell.read(choice)
    return cell.read(text)

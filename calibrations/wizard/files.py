"""A grid's readings from the rows of a file, as weighing indicators export them."""

import re
from collections.abc import Sequence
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
    cells = {}
    for target, (number, row) in enumerate(lines, first):
        for key, sources in _by_key(columns, target).items():
            if any(column.text(row) for column in sources):
                cells[key] = _cell_text(sources, row, number, layout.form.text(key), target)
    _refuse_repetition(cells, readings, layout, first)
    notes = []
    if len(_by_key(columns, 0)) < len(columns):
        notes.append(_("The file's axles were added up into the vehicle's groups."))
    if summaries:
        notes.append(
            _("These rows were taken for totals or means, and left out: {rows}.").format(rows=summaries)
        )
    return Filling(cells, first + len(lines), notes)


def _refuse_repetition(cells: dict[str, str], readings: list[Cell], layout: Layout, first: int) -> None:
    """A file that is read twice would double n, and so lower U. So would one that has grown since."""
    keys = [[cell.key.format(row) for cell in readings] for row in range(first + len(cells))]
    old = [[layout.form.text(key) for key in row] for row in keys[:first]]
    new = [texts for row in keys[first:] if any(texts := [cells.get(key, "") for key in row])]
    size = min(len(old), len(new))
    if size >= _NO_COINCIDENCE and any(old[at : at + size] == new[:size] for at in range(first - size + 1)):
        message = _("The grid already has the file's first {count} rows. Nothing was filled.")
        raise InputError(message.format(count=size))


def _by_key(columns: list[Column], row: int) -> dict[str, list[Column]]:
    by_key: dict[str, list[Column]] = {}
    for column in columns:
        by_key.setdefault(column.cell.key.format(row), []).append(column)
    return by_key


def _cell_text(sources: list[Column], row: Sequence[str], number: int, present: str, target: int) -> str:
    """A load or a name that the grid has already must be the file's too."""
    cell, values = sources[0].cell, []
    try:
        for column in sources:
            values.append(_value(column.text(row), column))
            if sources[1:] and not values[-1]:
                raise InputError(_("A value is missing."))
        value = sum(values) if values[1:] else values[0]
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
    if not text:
        raise InputError(_("A value is missing."))
    if cell.unit and column.unit not in ("", cell.unit) and typed.plain(text)[-1:].isdigit():
        text = f"{text} {column.unit}"
    for choice, label in cell.options.items():
        if typed.search_key(text) in (
            typed.search_key(translate(label, each)) for each in (CHINESE, ENGLISH)
        ):
            return cell.read(choice)
    return cell.read(text)

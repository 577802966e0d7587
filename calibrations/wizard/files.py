"""A grid's readings from the rows of a file, as weighing indicators export them."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from calibrations.wizard.columns import Column, Rows, find_columns
from calibrations.wizard.layout import Block, cells_in
from calibrations.wizard.page import Layout
from weighlab import typed
from weighlab.spreadsheets import column_letters
from weighlab.text import CHINESE, ENGLISH, InputError, _, translate

_SUMMARY = re.compile(
    r"(合计|总计|小计|累计|(平均|均|最大|最小)值?|极差|标准偏?差"
    r"|(sub|grand ?)?total|sum|mean|average|avg|(max|min)(imum)?)[.: ]*",
    re.I,
)


class Filling(NamedTuple):
    """The text for each cell, and the numbers of the file's rows that sum up others and were left out."""

    cells: dict[str, str]
    summaries: list[int]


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
    return Filling(cells, summaries)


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

"""The two shapes of table that most of a form takes: columns under headings, and labelled values."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar

from weighlab.text import Text

from .parts import Box, Row, Table, label

T = TypeVar("T")

# In columns of the usual width, which hold a mass of seven digits.
_PAGE_WIDTH = 14.5
_MOST_ROWS_SPANNED = 12

Pair = tuple[str, Box]


@dataclass(frozen=True)
class Column:
    """Neighbours of one `group` share it as an upper heading. A None lies under a box that spans rows."""

    heading: str
    boxes: Sequence[Box | None]
    group: str = ""
    width: float = 1


def row_numbers(rows: Iterable[int], heading: str = "序号") -> Column:
    return Column(heading, [Box(str(row + 1)) for row in rows], width=0.6)


def down(box: Box, rows: int) -> list[Box | None]:
    """One box for several rows. It does not span so many that a page might have to end among them."""
    if rows > _MOST_ROWS_SPANNED:
        return [box, *[Box("〃" if box else "")] * (rows - 1)]
    return [Box(box.text, rows=rows, former=box.former), *[None] * (rows - 1)]


def filled(columns: Iterable[Column]) -> list[Column]:
    return [column for column in columns if any(column.boxes)]


def grid(columns: Sequence[Column], caption: Text | str = "", unit: str = "kg") -> list[Table]:
    """Nothing where there are no rows. What is too wide goes on in tables that repeat the first column."""
    first, *others = columns
    if not first.boxes:
        return []
    pages = [[first]]
    for column in others:
        if sum(each.width for each in pages[-1]) + column.width > _PAGE_WIDTH:
            pages.append([first])
        pages[-1].append(column)
    return [_table(page, "（续）" if index else caption, unit) for index, page in enumerate(pages)]


def _table(columns: Sequence[Column], caption: Text | str, unit: str) -> Table:
    rows = zip(*(column.boxes for column in columns), strict=True)
    body = [[box for box in row if box is not None] for row in rows]
    return Table([column.width for column in columns], _head(columns), body, caption, unit)


def _head(columns: Sequence[Column]) -> list[Row]:
    if not any(column.group for column in columns):
        return [[label(column.heading) for column in columns]]
    upper: list[Box] = []
    for group, members in groupby(columns, key=lambda column: column.group):
        if group:
            upper.append(label(group, columns=len(list(members))))
        else:
            upper += (label(column.heading, rows=2) for column in members)
    return [upper, [label(column.heading) for column in columns if column.group]]


def labelled(pairs: Sequence[Pair], across: int = 2, caption: Text | str = "") -> list[Table]:
    """Each value beside its label, `across` of them to a row. The last takes up the rest of its row."""
    body = []
    for some in in_batches(pairs, across):
        row = [box for wording, value in some for box in (label(wording), value)]
        body.append([*row[:-1], row[-1].across(1 + 2 * (across - len(some)))])
    return [Table([1, 1 if across > 1 else 3.3] * across, [], body, caption)] if body else []


def in_batches(items: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))

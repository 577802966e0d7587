"""What a paper form is made of: boxes in tables, lines of text, and the sections that hold them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import NamedTuple

from weighlab.text import Text

# A long table is slow to lay out, so it is printed as several of about a page each.
ROWS_ON_A_PAGE = 50
_SYMBOL = re.compile(r"\$(Δ?)([^$_]+)(?:_([^$]+))?\$")


class Markup(str):
    """HTML of our own. Templates escape any other text, and so whatever this is joined to."""

    def __html__(self) -> str:
        return self


def typeset(wording: str) -> Markup:
    """Sets the symbols in a form's own wording. It is not for what users typed.

    >>> typeset("$E_c$ < $Δm$")
    '<i>E</i><sub>c</sub> &lt; Δ<i>m</i>'
    """

    def symbol(found: re.Match[str]) -> str:
        return f"{found[1]}<i>{found[2]}</i>" + (f"<sub>{found[3]}</sub>" if found[3] else "")

    return Markup(_SYMBOL.sub(symbol, escape(wording)))


class Former(NamedTuple):
    """What a cell held before a correction, with that correction's number in the record's list."""

    text: str
    number: int | None = None


@dataclass(frozen=True, slots=True)
class Box:
    """One cell of a table. It spans `columns` and `rows`."""

    text: Text | str = ""
    is_label: bool = False
    columns: int = 1
    rows: int = 1
    former: Sequence[Former] = ()

    def __bool__(self) -> bool:
        return bool(self.text or self.former)

    def across(self, columns: int) -> "Box":
        return replace(self, columns=columns)


Row = Sequence[Box]


def label(wording: str, *, columns: int = 1, rows: int = 1) -> Box:
    return Box(typeset(wording), is_label=True, columns=columns, rows=rows)


class RowGroup(NamedTuple):
    """Rows that `is_spanned` by one box stay on one page, or the box would be lost from the second."""

    rows: list[Row]
    is_spanned: bool


@dataclass(frozen=True)
class Table:
    """`widths` are those of the columns, relative to each other."""

    widths: Sequence[float]
    head: Sequence[Row]
    body: Sequence[Row]
    caption: Text | str = ""
    unit: str = ""

    kind = "table"

    @property
    def length(self) -> str:
        """A short table is never broken over two pages, and on the field form nor is a middling one."""
        return "short" if len(self.body) <= 12 else "middling" if len(self.body) <= 26 else "long"

    @property
    def pieces(self) -> list[list[RowGroup]]:
        """The body in pieces of about a page."""
        pieces: list[list[RowGroup]] = []
        start = spanned_to = 0
        for index, row in enumerate(self.body):
            if index >= spanned_to:
                if not pieces or index - start >= ROWS_ON_A_PAGE:
                    pieces.append([])
                    start = index
                groups, is_spanned = pieces[-1], any(box.rows > 1 for box in row)
                if not groups or is_spanned or groups[-1].is_spanned:
                    groups.append(RowGroup([], is_spanned))
            pieces[-1][-1].rows.append(row)
            spanned_to = max(spanned_to, index + max((box.rows for box in row), default=1))
        return pieces


@dataclass(frozen=True)
class Line:
    """A line of text. With a `box` it asks for something, and an empty box leaves room to write it."""

    text: Text | str
    box: Box | None = None

    kind = "line"

    @property
    def leaves_room(self) -> bool:
        return self.box is not None and not self.box


@dataclass(frozen=True)
class Needs:
    """What a test needs. Only the field form says so."""

    sentences: Sequence[Text | str]

    kind = "needs"


@dataclass(frozen=True)
class Section:
    """Sections are numbered by their place, so one that a specification numbers is never left out."""

    title: Text | str
    title_en: str
    parts: Sequence["Part"]


Part = Table | Line | Needs | Section


@dataclass(frozen=True)
class Heading:
    number: str
    title: Text | str
    title_en: str

    kind = "heading"

    @property
    def level(self) -> int:
        return self.number.count(".") + 1


@dataclass(frozen=True)
class PaperForm:
    """The sections that follow the first, on the site and the instrument, which all forms share.

    The other fields are the specification's own terms. `characteristics` labels those of the instrument
    that its form lists first, by their keys in the registry.
    """

    sections: Sequence[Section]
    instrument: str = "计量器具"
    characteristics: Mapping[str, str] = field(default_factory=dict)
    reference: str = "参考值"
    error: str = "误差"


def numbered(
    parts: Sequence[Part], *, first: int = 1, within: str = ""
) -> Iterator[Heading | Table | Line | Needs]:
    """The parts in the order of printing, each section as a heading followed by its own parts."""
    number = first
    for part in parts:
        if isinstance(part, Section):
            yield Heading(f"{within}{number}", part.title, part.title_en)
            yield from numbered(part.parts, within=f"{within}{number}.")
            number += 1
        else:
            yield part

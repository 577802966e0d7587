"""xlsx, read as a stream.

calamine reports neither number formats nor hidden rows, and gives an error or a formula without a value as an
empty cell. openpyxl reports them only when it holds the whole workbook, before any limit can apply. The tests
compare this reader with both.
"""

import lzma
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from io import BytesIO
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from weighlab.spreadsheets import _formats, cells
from weighlab.spreadsheets._package import Attributes, Package
from weighlab.spreadsheets._worksheet import EMPTY, UNCALCULATED, Content, Worksheet, filled_sheets
from weighlab.spreadsheets.cells import Grid, Rows
from weighlab.text import InputError

_TRUE = ("1", "true")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
# Any character but half of a surrogate pair.
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_DAMAGE = (
    BadZipFile, zlib.error, lzma.LZMAError, expat.ExpatError,
    EOFError, OSError, RuntimeError, LookupError, ValueError, ArithmeticError,
)  # fmt: skip


def read_xlsx(data: bytes) -> Iterator[Rows]:
    return filled_sheets(_worksheets(data))


def _worksheets(data: bytes) -> Iterator[Worksheet]:
    with _refusing_damage(), ZipFile(BytesIO(data)) as archive:
        yield from _Workbook(Package(archive)).sheets()


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise cells.unreadable() from None


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        books = [link.part for link in package.links("") if link.kind == "officeDocument"]
        book = next((part for part in books if part in package), "xl/workbook.xml")
        self.links = package.links(book)
        self.listed = package.listed(book, ["workbook", "sheets"])
        settings = {name for *_tags, found in self.listed for name, value in found.items() if value in _TRUE}
        self.epoch = _formats.EPOCH_1904 if "date1904" in settings else _formats.EPOCH_1900
        # Programs that cannot calculate ask Excel to do it, and some store 0 for every formula meanwhile.
        self.awaits_calculation = "fullCalcOnLoad" in settings
        self.formats = self._formats()
        self.struck_styles = self._struck_styles()
        self.strings: list[str] = []
        # The places in `strings` of those with a part that is struck through.
        self.struck_strings: set[int] = set()
        self._read_strings()

    def sheets(self) -> Iterator[Worksheet]:
        parts, size = {link.id: link.part for link in self.links}, 0
        sheets = [found for _parent, tag, found in self.listed if tag == "sheet"]
        if not sheets:
            raise cells.unreadable()
        for number, found in enumerate(sheets, 1):
            sheet = Worksheet(name=_unescaped(found.get("name", ""))[:100])
            link = next((value for name, value in found.items() if name.endswith(":id")), "")
            if found.get("state", "visible") != "visible":
                sheet.is_hidden = True
            elif number > cells.MAX_SHEETS:
                sheet.fault = cells.too_many_sheets().text
            else:
                # One sheet that cannot be read does not spoil the others.
                try:
                    with _refusing_damage():
                        grid = _SheetReader(self, Grid(sheet.name, size)).read(parts[link])
                    sheet, size = grid.rows, grid.size
                except InputError as error:
                    sheet.fault = error.text
            yield sheet

    def _part(self, kind: str) -> str:
        named = [*(link.part for link in self.links if link.kind == kind), f"xl/{kind}.xml"]
        return next((part for part in named if part in self.package), "")

    def _formats(self) -> dict[int, str]:
        """The number format of each cell style."""
        styles = self.package.listed(part, ["numFmts", "cellXfs"]) if (part := self._part("styles")) else []
        patterns = {str(number): pattern for number, pattern in _formats.BUILT_IN.items()}
        for parent, _tag, found in styles:
            if parent == "numFmts":
                patterns[found.get("numFmtId", "")] = found.get("formatCode", "")[: _formats.LONGEST]
        used = (found.get("numFmtId", "0") for parent, _tag, found in styles if parent == "cellXfs")
        return {index: patterns.get(number, "") for index, number in enumerate(used)}

    def _struck_styles(self) -> set[int]:
        """The cell styles whose font is struck through."""
        struck_fonts: list[bool] = []
        font_of_style: list[int] = []
        is_in_fonts = False  # Conditional formats have fonts too.

        def opened(tag: str, found: Attributes, parent: str) -> None:
            nonlocal is_in_fonts
            if parent == "styleSheet":
                is_in_fonts = tag == "fonts"
            elif parent == "fonts":
                struck_fonts.append(False)
            elif parent == "cellXfs":
                font_of_style.append(int(found.get("fontId") or 0))
            elif is_in_fonts and _strikes(tag, found):
                struck_fonts[-1] = True

        if part := self._part("styles"):
            self.package.walk(part, opened=opened)
        fonts = {font for font, is_struck in enumerate(struck_fonts) if is_struck}
        return {style for style, font in enumerate(font_of_style) if font in fonts}

    def _read_strings(self) -> None:
        def opened(tag: str, found: Attributes, _parent: str) -> None:
            if _strikes(tag, found):
                self.struck_strings.add(len(self.strings))

        def filled(_value: str, text: str) -> None:
            self.strings.append(_unescaped(text))

        if part := self._part("sharedStrings"):
            self.package.walk(part, opened=opened, holder="si", filled=filled)


class _SheetReader:
    def __init__(self, book: _Workbook, grid: Grid) -> None:
        self.book, self.grid = book, grid
        self.row = self.column = -1
        self.is_row_hidden = False
        self.cell: Attributes = {}
        self.is_formula = self.has_value = self.has_struck_part = False

    def read(self, part: str) -> Grid:
        self.book.package.walk(part, opened=self._opened, holder="c", filled=self._filled)
        return self.grid

    def _opened(self, tag: str, found: Attributes, parent: str) -> None:
        if tag == "c":
            self.cell = found
            self.is_formula = self.has_value = self.has_struck_part = False
            self.row, self.column = _place(found["r"]) if found.get("r") else (self.row, self.column + 1)
        elif tag == "v":
            self.has_value = True
        elif tag == "f":
            self.is_formula = True
        elif _strikes(tag, found):
            self.has_struck_part = True
        elif tag == "row" and parent == "sheetData":
            self.row, self.column = int(found.get("r", self.row + 2)) - 1, -1
            self.is_row_hidden = found.get("hidden") in _TRUE or found.get("ht") in ("0", "0.0")
        elif tag == "mergeCell":
            corners = found.get("ref", "").split(":")
            if all(map(_ADDRESS.fullmatch, corners)):
                self.grid.merge(*_place(corners[0]), *_place(corners[-1]))

    def _filled(self, value: str, text: str) -> None:
        content = self._content(value, text)
        if self.is_formula:
            content = content._replace(is_formula=True) if self._is_calculated(content) else UNCALCULATED
        if content.text:
            self.grid.put_content(self.row, self.column, content)
            if self.is_row_hidden:
                self.grid.rows.hidden_rows.add(self.row)
            if self._is_struck(value):
                self.grid.rows.struck_cells.add((self.row, self.column))

    def _is_struck(self, value: str) -> bool:
        if self.has_struck_part or int(self.cell.get("s") or 0) in self.book.struck_styles:
            return True
        is_shared = self.cell.get("t") == "s" and value.strip().isdecimal()
        return is_shared and int(value) in self.book.struck_strings

    def _is_calculated(self, content: Content) -> bool:
        if not content.text:
            return self.has_value and self.cell.get("t") in ("str", "s")  # A formula may give empty text.
        return not (self.book.awaits_calculation and not content.text.strip("0%"))

    def _content(self, value: str, text: str) -> Content:
        kind, pattern = self.cell.get("t", "n"), self.book.formats.get(int(self.cell.get("s") or 0), "")
        if kind in ("inlineStr", "str") or not (value := value.strip()):
            return _formats.text_content(_unescaped(text or value), pattern) if text or value else EMPTY
        match kind:
            case "s":
                if not value.isdecimal():
                    raise cells.unreadable()
                return _formats.text_content(self.book.strings[int(value)], pattern)
            case "b":
                return Content("TRUE" if value in _TRUE else "FALSE")
            case "d":
                moment = value.replace("T", " ").removesuffix("Z").partition(".")[0]
                return _formats.date_content(moment.removesuffix(" 00:00:00"))
            case "e":
                return Content(value if Content(value).failure() else "#VALUE!")
        try:
            number = float(value)
        except ValueError:  # Some programs do not mark their text as text.
            return Content(value)
        return _formats.number_content(number, pattern, self.book.epoch)


def _strikes(tag: str, found: Attributes) -> bool:
    return tag == "strike" and found.get("val", "true") in _TRUE


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _place(address: str) -> tuple[int, int]:
    """The row and the column of a cell such as B3."""
    if not (match := _ADDRESS.fullmatch(address)) or not int(match[2]):
        raise cells.unreadable()
    return int(match[2]) - 1, _column(match[1])


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1

"""Excel 97-2003 workbooks.

calamine reads the values. It lays every sheet out in full on opening, and reports neither number formats nor
hidden rows nor errors. So the workbook's records ([MS-XLS]) are first walked for these, and for the limits.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from weighlab.spreadsheets import _formats, cells
from weighlab.spreadsheets._compound_file import workbook_stream
from weighlab.spreadsheets._worksheet import UNCALCULATED, Content, Worksheet, filled_sheets
from weighlab.spreadsheets.cells import Grid, Rows
from weighlab.text import InputError

COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")

_BOF, _EOF, _SHEET, _FORMAT, _STYLE, _CODE_PAGE, _CALENDAR = 0x809, 0x0A, 0x85, 0x41E, 0xE0, 0x42, 0x22
_ROW, _MERGES, _NUMBERS, _FORMULA, _BOOLEAN_OR_ERROR = 0x208, 0xE5, 0xBD, 0x06, 0x205
# The others are rich text, shared text, number, text and short number.
_CELLS = {_NUMBERS, _FORMULA, _BOOLEAN_OR_ERROR, 0xD6, 0xFD, 0x203, 0x204, 0x27E}
_EXCEL_95 = b"\x00\x05"
_HIDDEN_ROW = 0x20
_FONT, _STRUCK_FONT = 0x31, 0x08
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
# The kinds of a formula's saved result, other than a number.
_ERROR, _EMPTY_TEXT = 2, 3
# In a formula's code: the text "", and the start of one that shares another cell's code.
_EMPTY_LITERAL, _SHARED = b"\x17\x00", b"\x01"

Formats = dict[tuple[int, int], str]


def read_xls(data: bytes) -> Iterator[Rows]:
    return filled_sheets(_worksheets(data))


def _worksheets(data: bytes) -> Iterator[Worksheet]:
    try:
        survey = _Survey(workbook_stream(data))
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        for index, listed in enumerate(book.sheets_metadata):
            grid = Grid(listed.name)
            grid.rows.is_hidden = listed.visible != SheetVisibleEnum.Visible
            if not grid.rows.is_hidden:
                values = book.get_sheet_by_index(index).to_python(skip_empty_area=False)
                survey.fill(grid, survey.sheets[index], values)
            yield grid.rows
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine arrives as a class that cannot be imported.
        damage = (CalamineError, struct.error, LookupError, ValueError, ArithmeticError)
        if isinstance(error, damage) or type(error).__name__ == "PanicException":
            raise cells.unreadable() from None
        raise


@dataclass
class _SurveyedSheet:
    """What calamine does not report of one sheet."""

    formats: Formats = field(default_factory=dict)
    formulas: set[tuple[int, int]] = field(default_factory=set)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    # Formulas that are saved as empty text, though their code has none. Programs that cannot calculate save
    # every formula so, and therefore one real result in the sheet clears them all.
    empty_formulas: set[tuple[int, int]] = field(default_factory=set)
    has_results: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    struck_cells: set[tuple[int, int]] = field(default_factory=set)
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)
    height: int = 0
    width: int = 0


class _Survey:
    def __init__(self, stream: bytes) -> None:
        self.epoch = _formats.EPOCH_1900
        self.patterns = dict(_formats.BUILT_IN)
        self.styles: list[int] = []
        self.struck_styles: set[int] = set()
        self.area = 0
        starts = self._read_globals(stream)
        if len(starts) > cells.MAX_SHEETS:
            raise cells.too_many_sheets()
        self.sheets = [self._read_sheet(stream, start) for start in starts]

    def fill(self, grid: Grid, sheet: _SurveyedSheet, values: list[list]) -> None:
        for row, listed in enumerate(values):
            for column, value in enumerate(listed):
                if value != "":
                    content = self._content(value, sheet.formats.get((row, column), ""))
                    if (row, column) in sheet.formulas:
                        content = content._replace(is_formula=True)
                    grid.put_content(row, column, content)
        for (row, column), error in sheet.errors.items():
            grid.put(row, column, error)
        for row, column in () if sheet.has_results else sheet.empty_formulas:
            grid.put_content(row, column, UNCALCULATED)
        for top, bottom, left, right in sheet.merges:
            grid.merge(top, left, bottom, right)
        grid.rows.hidden_rows, grid.rows.struck_cells = sheet.hidden_rows, sheet.struck_cells

    def _content(self, value: object, pattern: str) -> Content:
        if isinstance(value, bool):
            return Content(str(value).upper())
        if isinstance(value, int | float):
            return _formats.number_content(value, pattern, self.epoch)
        if isinstance(value, str):
            return _formats.text_content(value, pattern)
        return _formats.date_content(cells.moment_text(value))

    def _read_globals(self, stream: bytes) -> list[int]:
        """Note the calendar and the formats, and give the place where each sheet starts."""
        starts, code_page = [], 1252
        fonts, struck_fonts = 0, set()
        for kind, body in _records(stream, 0):
            if kind == _SHEET:
                starts.append(struct.unpack_from("<I", body)[0])
            elif kind == _CODE_PAGE:
                code_page = int.from_bytes(body[:2], "little")
            elif kind == _CALENDAR and body[:1] == b"\x01":
                self.epoch = _formats.EPOCH_1904
            elif kind == _FONT:
                if int.from_bytes(body[2:4], "little") & _STRUCK_FONT:
                    struck_fonts.add(fonts + (fonts >= 4))  # No font has the number 4.
                fonts += 1
            elif kind == _STYLE:
                if int.from_bytes(body[:2], "little") in struck_fonts:
                    self.struck_styles.add(len(self.styles))
                self.styles.append(int.from_bytes(body[2:4], "little"))
            elif kind == _FORMAT:
                if stream[4:6] == _EXCEL_95:
                    pattern = body[3:].decode("gbk" if code_page == 936 else "cp1252", "replace")
                else:
                    pattern = body[5:].decode("utf-16-le" if body[4:5] == b"\x01" else "latin-1", "replace")
                self.patterns[int.from_bytes(body[:2], "little")] = pattern[: _formats.LONGEST]
        return starts

    def _read_sheet(self, stream: bytes, start: int) -> _SurveyedSheet:
        sheet = _SurveyedSheet()
        for kind, body in _records(stream, start):
            if kind in _CELLS:
                self._note_cells(sheet, kind, body)
            elif kind == _ROW and len(body) > 12 and body[12] & _HIDDEN_ROW:
                sheet.hidden_rows.add(struct.unpack_from("<H", body)[0])
            elif kind == _MERGES:
                sheet.merges += struct.iter_unpack("<4H", body[2 : 2 + (len(body) - 2) // 8 * 8])
        self.area += sheet.height * sheet.width
        return sheet

    def _note_cells(self, sheet: _SurveyedSheet, kind: int, body: bytes) -> None:
        row, first = struct.unpack_from("<HH", body)
        for column, at in enumerate(range(4, len(body) - 2, 6) if kind == _NUMBERS else [4], first):
            cells.check_position(row, column)
            sheet.height, sheet.width = max(sheet.height, row + 1), max(sheet.width, column + 1)
            (style,) = struct.unpack_from("<H", body, at)
            if style < len(self.styles) and (pattern := self.patterns.get(self.styles[style])):
                sheet.formats[row, column] = pattern
            if style in self.struck_styles:
                sheet.struck_cells.add((row, column))
        cells.check_size(self.area + sheet.height * sheet.width)
        if kind == _FORMULA:
            _note_formula(sheet, (row, first), result=body[6:14], code=body[22:])
        elif kind == _BOOLEAN_OR_ERROR and body[7]:
            sheet.errors[row, first] = _ERRORS.get(body[6], "#N/A")


def _note_formula(sheet: _SurveyedSheet, place: tuple[int, int], *, result: bytes, code: bytes) -> None:
    sheet.formulas.add(place)
    kind = result[0] if result.endswith(b"\xff\xff") else None
    if kind == _ERROR:
        sheet.errors[place] = _ERRORS.get(result[2], "#N/A")
    if kind != _EMPTY_TEXT:
        sheet.has_results = True
    elif _EMPTY_LITERAL not in code and not code.startswith(_SHARED):
        sheet.empty_formulas.add(place)


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    """The records of the workbook's own part or of one sheet, without those of the charts in it."""
    depth = 0
    while offset + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, offset)
        depth += (kind == _BOF) - (kind == _EOF)
        if kind == _EOF and depth <= 0:
            return
        if depth <= 1:
            yield kind, stream[offset + 4 : offset + 4 + length]
        offset += 4 + length

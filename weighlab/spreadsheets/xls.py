"""Excel 97-2003 workbooks.

calamine reads the values. It lays every sheet out in full on opening and reports no number formats, so the
workbook's records are first walked for the position and format of each cell ([MS-CFB] and [MS-XLS]).
"""

import struct
from collections.abc import Iterator
from io import BytesIO

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from weighlab.spreadsheets import cells
from weighlab.spreadsheets.cells import Grid, Rows
from weighlab.text import InputError

COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")

_LAST_SECTOR = 0xFFFFFFFA
_BOF, _SHEET, _FORMAT, _STYLE, _NUMBERS = 0x809, 0x85, 0x41E, 0xE0, 0xBD
# Formula, rich text, shared text, number, text, boolean or error, and short number.
_CELLS = {0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}

Formats = dict[tuple[int, int], str]


def read_xls(data: bytes) -> Iterator[Rows]:
    try:
        formats = _survey(_workbook_stream(data))
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        for index, sheet in enumerate(book.sheets_metadata):
            if sheet.visible == SheetVisibleEnum.Visible:
                grid = Grid()
                for row, values in enumerate(book.get_sheet_by_index(index).to_python(skip_empty_area=False)):
                    for column, value in enumerate(values):
                        grid.put(row, column, _text(value, formats[index].get((row, column), "")))
                if grid.rows:
                    yield grid.rows
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine arrives as a class that cannot be imported.
        damage = (CalamineError, struct.error, LookupError, ValueError, ArithmeticError)
        if isinstance(error, damage) or type(error).__name__ == "PanicException":
            raise cells.unreadable() from None
        raise


def _text(value: object, number_format: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return cells.number_text(value, number_format)
    return cells.moment_text(value)


def _survey(stream: bytes) -> list[Formats]:
    """Check each sheet's extent, and give the formats of its cells."""
    patterns = dict(cells.BUILT_IN_PERCENTAGES)
    styles: list[int] = []
    sheets: dict[int, Formats] = {}
    current: Formats = {}
    area = height = width = 0
    for offset, kind, body in _records(stream):
        if kind == _SHEET:
            sheets[struct.unpack_from("<I", body)[0]] = {}
        elif kind == _BOF and offset in sheets:
            current, area, height, width = sheets[offset], area + height * width, 0, 0
        elif kind == _FORMAT:
            number, wide = struct.unpack_from("<H2xB", body)
            patterns[number] = body[5:515].decode("utf-16-le" if wide == 1 else "latin-1", "replace")
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<2xH", body)[0])
        elif kind in _CELLS or kind == _NUMBERS:
            row, first = struct.unpack_from("<HH", body)
            for column, at in enumerate(range(4, len(body) - 2, 6) if kind == _NUMBERS else [4], first):
                cells.check_position(row, column)
                height, width = max(height, row + 1), max(width, column + 1)
                if pattern := patterns.get(styles[struct.unpack_from("<H", body, at)[0]]):
                    current[row, column] = pattern
            cells.check_size(area + height * width)
    return list(sheets.values())


def _records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    offset = 0
    while offset + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, offset)
        yield offset, kind, stream[offset + 4 : offset + 4 + length]
        offset += 4 + length


def _workbook_stream(data: bytes) -> bytes:
    shift, directory_start, cutoff, small_table_start, more = struct.unpack_from("<30xH16xI4xII4xI", data)
    size = {9: 512, 12: 4096}[shift]
    sectors = _split(data[size:], size)
    table_sectors = _numbers(data[76:512])
    while more < _LAST_SECTOR and len(table_sectors) < len(sectors) + 109:
        *listed, more = _numbers(sectors[more])
        table_sectors += listed or [more]
    needed = table_sectors[: len(sectors) * 4 // size + 1]
    table = _numbers(b"".join(sectors[number] for number in needed if number < _LAST_SECTOR))
    directory = _split(_chain(sectors, table, directory_start), 128)
    entries = {entry[:64].decode("utf-16-le", "replace").split("\0")[0]: entry for entry in directory}
    start, length = struct.unpack_from("<116xII", entries.get("Workbook") or entries["Book"])
    if length < cutoff:  # A short stream lies in 64-byte sectors inside the root's stream.
        root = _chain(sectors, table, struct.unpack_from("<116xI", directory[0])[0])
        sectors, table = _split(root, 64), _numbers(_chain(sectors, table, small_table_start))
    return _chain(sectors, table, start)[:length]


def _chain(sectors: list[bytes], table: list[int], number: int) -> bytes:
    found: list[bytes] = []
    while number < _LAST_SECTOR:
        if len(found) > len(sectors):
            raise cells.unreadable()
        found.append(sectors[number])
        number = table[number]
    return b"".join(found)


def _split(data: bytes, size: int) -> list[bytes]:
    return [data[start : start + size] for start in range(0, len(data), size)]


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<I", data)]

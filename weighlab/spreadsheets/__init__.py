"""Reading the tables and text files that people save. Plain Python; every refusal is an InputError."""

from collections.abc import Iterator

from weighlab.spreadsheets.cells import MAX_BYTES, MAX_COLUMNS, MAX_ROWS, Rows, column_letters
from weighlab.spreadsheets.delimited import read_delimited
from weighlab.spreadsheets.encoding import decode_text
from weighlab.spreadsheets.xls import COMPOUND_FILE, read_xls
from weighlab.spreadsheets.xlsx import read_xlsx
from weighlab.text import InputError, _

__all__ = [
    "MAX_BYTES",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "Rows",
    "column_letters",
    "decode_text",
    "read_rows",
    "read_sheets",
]


def read_rows(data: bytes, name: str) -> Rows:
    """The trimmed text of each cell of a CSV file, or of a workbook's first visible sheet that holds any.

    `rows[0]` is row 1 as a spreadsheet shows it, so an empty row is `[]`. A row ends at its last filled cell.
    The content decides the format; `name` only heads the messages.
    """
    return next(read_sheets(data, name), [])


def read_sheets(data: bytes, name: str) -> Iterator[Rows]:
    """The rows of each visible sheet that holds any. A sheet is read only when it is asked for."""
    try:
        if len(data) > MAX_BYTES:
            raise InputError(_("The file is larger than {size} MB.").format(size=MAX_BYTES // 2**20))
        if data.startswith(b"PK\x03\x04"):
            yield from read_xlsx(data)
        elif data.startswith(COMPOUND_FILE):
            yield from read_xls(data)
        else:
            yield read_delimited(decode_text(data))
    except InputError as error:
        raise InputError(_("{file}: {problem}").format(file=name, problem=error.text)) from None

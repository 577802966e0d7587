"""Writing tables as xlsx."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

from django.http import FileResponse
from django.utils import timezone

from weighlab.downloads import download


def workbook(header: Sequence[object], rows: Iterable[Sequence[object]]) -> bytes:
    # openpyxl imports numpy, which a process that never exports should not pay for.
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.freeze_panes = "A2"
    for column in range(1, len(header) + 1):
        sheet.column_dimensions[get_column_letter(column)].width = 20
    sheet.append([_cell(sheet, value) for value in header])
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx_download(name: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> FileResponse:
    return download(workbook(header, rows), f"{name}.xlsx")


def _cell(sheet: Any, value: object) -> object:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    if isinstance(value, datetime):
        return timezone.localtime(value).replace(tzinfo=None)
    if value is None or isinstance(value, int | float | Decimal | date):
        return value
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", str(value)))
    cell.data_type = "s"  # Left alone, openpyxl stores text that starts with = as a formula.
    return cell

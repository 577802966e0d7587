"""Writing tables as xlsx."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any, NamedTuple

from django.http import FileResponse
from django.utils import timezone

from weighlab.web.downloads import download

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Sheet(NamedTuple):
    name: object
    header: Sequence[object]
    rows: Iterable[Sequence[object]]


def workbook(header: Sequence[object], rows: Iterable[Sequence[object]], *, as_text: bool = False) -> bytes:
    return workbook_of([Sheet("Sheet", header, rows)], as_text=as_text)


def workbook_of(sheets: Iterable[Sheet], *, as_text: bool = False) -> bytes:
    """`as_text` formats the columns as text, so that what people type into them keeps its leading zeros."""
    # openpyxl imports numpy, which a process that never exports should not pay for.
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for name, header, rows in sheets:
        sheet = book.create_sheet(str(name))
        sheet.freeze_panes = "A2"
        for column in range(1, len(header) + 1):
            dimension = sheet.column_dimensions[get_column_letter(column)]
            dimension.width = 20
            if as_text:
                dimension.number_format = "@"
        sheet.append([_cell(sheet, value) for value in header])
        for row in rows:
            sheet.append([_cell(sheet, value) for value in row])
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx_download(name: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> FileResponse:
    return download(workbook(header, rows), f"{name}.xlsx")


def _cell(sheet: Any, value: object) -> object:
    from openpyxl.cell.cell import WriteOnlyCell

    if isinstance(value, datetime):
        return timezone.localtime(value).replace(tzinfo=None)
    if value is None or isinstance(value, int | float | Decimal | date):
        return value
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("", str(value)))
    cell.data_type = "s"  # Left alone, openpyxl stores text that starts with = as a formula.
    return cell

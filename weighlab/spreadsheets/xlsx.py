"""xlsx, read as a stream.

calamine lays a sheet out in full before it can be measured, so one far-away cell exhausts the memory, and it
cannot tell that 7 is shown as 00007 or 0.00015 as 0.015%. openpyxl builds a whole row or list of
strings before a limit can apply.
"""

import posixpath
import re
import zlib
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from io import BytesIO
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from weighlab.spreadsheets import cells
from weighlab.spreadsheets.cells import Grid, Rows
from weighlab.text import InputError, _

Attributes = dict[str, str]

_MAX_ELEMENTS = 3 * cells.MAX_CELLS
_MAX_DEPTH = 50
_MAX_LISTED = 100_000
# The second and third ranges are the Chinese, Japanese and Korean formats.
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(50, 59), 45, 46, 47}
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_DATE_PART = re.compile(r"[ymdhs]", re.IGNORECASE)
_DAMAGE = (BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, RuntimeError, LookupError, ValueError)


def read_xlsx(data: bytes) -> Iterator[Rows]:
    try:
        with ZipFile(BytesIO(data)) as archive:
            # zipfile never inflates a part past the size declared here.
            if sum(part.file_size for part in archive.infolist()) > cells.MAX_INFLATED_BYTES:
                message = _("The workbook unpacks to more than {size} MB.")
                raise InputError(message.format(size=cells.MAX_INFLATED_BYTES // 2**20))
            yield from _Workbook(archive).filled_sheets()
    except InputError:
        raise
    except (*_DAMAGE, ArithmeticError):
        raise cells.unreadable() from None


class _Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self.elements = 0
        self.book = self._listed("xl/workbook.xml")
        from_1904 = any(found.get("date1904") in ("1", "true") for _parent, _tag, found in self.book)
        self.epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        self.formats = self._formats() if "xl/styles.xml" in self.parts else {}
        self.strings: list[str] = []
        if "xl/sharedstrings.xml" in self.parts:
            self._walk("xl/sharedstrings.xml", holder="si", filled=self.strings.append)

    def filled_sheets(self) -> Iterator[Rows]:
        links = self._listed("xl/_rels/workbook.xml.rels")
        targets = {link["Id"]: link["Target"] for _parent, tag, link in links if tag == "Relationship"}
        for _parent, tag, sheet in self.book:
            if tag == "sheet" and sheet.get("state", "visible") == "visible":
                link = next((value for name, value in sheet.items() if name.endswith(":id")), "")
                if rows := self._sheet(posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")):
                    yield rows

    def _sheet(self, part: str) -> Rows:
        grid, row, column = Grid(), -1, -1
        cell: Attributes = {}

        def opened(tag: str, found: Attributes, parent: str) -> None:
            nonlocal row, column, cell
            if tag == "c":
                cell = found
                column = _column(found["r"].rstrip("0123456789")) if "r" in found else column + 1
            elif tag == "row":
                row, column = int(found.get("r", row + 2)) - 1, -1

        def filled(value: str) -> None:
            if value:
                grid.put(row, column, self._text(value, cell))

        self._walk(part, opened=opened, holder="c", filled=filled)
        return grid.rows

    def _text(self, value: str, cell: Attributes) -> str:
        match cell.get("t", "n"):
            case "s":
                return self.strings[int(value)]
            case "b":
                return "TRUE" if value == "1" else "FALSE"
            case "d":
                return value.replace("T", " ").removesuffix("Z").removesuffix(" 00:00:00")
            case "n":
                number, pattern = float(value), self.formats.get(cell.get("s", "0"), "")
                if pattern == "date" and 0 <= number < 1e6:
                    moment = self.epoch + timedelta(seconds=round(number * 86400))
                    return cells.moment_text(moment if number >= 1 else moment.time())
                return cells.number_text(number, pattern)
        return value

    def _formats(self) -> dict[str, str]:
        """The number format of each cell style; "date" stands for all that show one."""
        styles = self._listed("xl/styles.xml")
        patterns = dict.fromkeys(_BUILT_IN_DATES, "date") | cells.BUILT_IN_PERCENTAGES
        for parent, _tag, found in styles:
            if parent == "numFmts":
                code = found["formatCode"][:255]
                is_date = _DATE_PART.search(cells.without_literals(code))
                patterns[int(found["numFmtId"])] = "date" if is_date else code
        used = (int(found.get("numFmtId", 0)) for parent, _tag, found in styles if parent == "cellXfs")
        return {str(index): patterns.get(number, "") for index, number in enumerate(used)}

    def _listed(self, part: str) -> list[tuple[str, str, Attributes]]:
        """The parent, tag and attributes of the elements that describe sheets and formats."""
        listed: list[tuple[str, str, Attributes]] = []

        def opened(tag: str, found: Attributes, parent: str) -> None:
            if tag == "workbookPr" or parent in ("sheets", "Relationships", "numFmts", "cellXfs"):
                listed.append((parent, tag, found))
                if len(listed) > _MAX_LISTED:
                    raise cells.unreadable()

        self._walk(part, opened=opened)
        return listed

    def _walk(
        self,
        part: str,
        *,
        opened: Callable[[str, Attributes, str], None] = lambda tag, found, parent: None,
        holder: str = "",
        filled: Callable[[str], None] = lambda text: None,
    ) -> None:
        """Call `opened` for each element, and `filled` with the text of each `holder`."""
        path, pieces = [""], []

        def start(name: str, found: Attributes) -> None:
            self.elements += 1
            if self.elements > _MAX_ELEMENTS or len(path) > _MAX_DEPTH:
                raise InputError(_("The workbook holds too much. Copy the table alone into a new one."))
            tag = name.rpartition(":")[2]
            opened(tag, found, path[-1])
            path.append(tag)

        def characters(text: str) -> None:
            if path[-1] in ("v", "t") and path[-2] != "rPh":  # rPh is a pronunciation guide
                pieces.append(text)

        def end(name: str) -> None:
            if path.pop() == holder:
                text = "".join(pieces)
                pieces.clear()
                filled(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = characters
        parser.StartDoctypeDeclHandler = _refuse_entities
        with self.archive.open(self.parts[part.lower()]) as file:
            # Large pieces, since expat reads an unfinished tag again with each one.
            while piece := file.read(2**22):
                parser.Parse(piece)
        parser.Parse(b"", True)


def _refuse_entities(*declaration: object) -> None:
    raise cells.unreadable()


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise cells.unreadable()
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1

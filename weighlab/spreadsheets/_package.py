"""The container around an xlsx workbook: a zip of XML parts, each walked as a stream within the limits."""

import posixpath
from collections.abc import Callable, Collection
from typing import NamedTuple
from urllib.parse import unquote
from xml.parsers import expat
from zipfile import ZipFile

from weighlab.spreadsheets import cells
from weighlab.text import InputError, _

Attributes = dict[str, str]

_MAX_ELEMENTS = 3 * cells.MAX_CELLS
_MAX_DEPTH = 50
_MAX_LISTED = 100_000


class Element(NamedTuple):
    parent: str
    tag: str
    attributes: Attributes


class Link(NamedTuple):
    id: str
    # The last word of its type, such as "styles".
    kind: str
    part: str


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {
            part.filename.replace("\\", "/").lstrip("/").lower(): part for part in archive.infolist()
        }
        self._elements = self._inflated = 0

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def links(self, part: str) -> list[Link]:
        """The parts that this one refers to. Those of the package itself are under the name ""."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = []
        for _parent, _tag, found in self.listed(listing, ["Relationships"]) if listing in self else []:
            target = posixpath.join("/", folder, unquote(found.get("Target", "")).replace("\\", "/"))
            kind = found.get("Type", "").rpartition("/")[2]
            links.append(Link(found.get("Id", ""), kind, posixpath.normpath(target).lstrip("/")))
        return links

    def listed(self, part: str, parents: Collection[str]) -> list[Element]:
        """The elements directly under those with these tags."""
        listed: list[Element] = []

        def opened(tag: str, found: Attributes, parent: str) -> None:
            if parent in parents:
                listed.append(Element(parent, tag, found))
                if len(listed) > _MAX_LISTED:
                    raise _too_much()

        self.walk(part, opened=opened)
        return listed

    def walk(
        self,
        part: str,
        *,
        opened: Callable[[str, Attributes, str], None] = lambda tag, found, parent: None,
        holder: str = "",
        filled: Callable[[str, str], None] = lambda value, text: None,
    ) -> None:
        """Call `opened` for each element, and `filled` with the value and the text inside each `holder`."""
        path = [""]
        value: list[str] = []
        text: list[str] = []

        def start(name: str, found: Attributes) -> None:
            self._elements += 1
            if self._elements > _MAX_ELEMENTS or len(path) > _MAX_DEPTH:
                raise _too_much()
            tag = name.rpartition(":")[2]
            if tag == holder:
                value.clear()
                text.clear()
            opened(tag, found, path[-1])
            path.append(tag)

        def characters(piece: str) -> None:
            if path[-1] == "v":
                value.append(piece)
            elif path[-1] == "t" and "rPh" not in path:  # rPh is a pronunciation guide
                text.append(piece)

        def end(name: str) -> None:
            if path.pop() == holder:
                filled("".join(value), "".join(text))

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = characters
        parser.StartDoctypeDeclHandler = _refuse_entities
        self._parse(part, parser)

    def _parse(self, part: str, parser: expat.XMLParserType) -> None:
        entry = self._parts[part.lower()]
        # zipfile never inflates a part past the size that it declares. Pictures are never opened.
        self._inflated += entry.file_size
        if self._inflated > cells.MAX_INFLATED_BYTES:
            message = _("The workbook unpacks to more than {size} MB.")
            raise InputError(message.format(size=cells.MAX_INFLATED_BYTES // 2**20))
        with self._archive.open(entry) as file:
            # Large pieces, since expat reads an unfinished tag again with each one.
            while piece := file.read(2**22):
                parser.Parse(piece)
        parser.Parse(b"", True)


def _too_much() -> InputError:
    return InputError(_("The workbook holds too much. Copy the table alone into a new one."))


def _refuse_entities(*declaration: object) -> None:
    raise cells.unreadable()

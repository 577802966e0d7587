"""What a procedure says of its wizard: steps, made of blocks, made of cells and figures."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from zlib import crc32

from calibrations.wizard.cells import Cell, Figure
from calibrations.wizard.deck import Spot
from weighlab.nesting import upwards
from weighlab.text import Text

ROW = "{}"


@dataclass
class Block:
    """A part of a step as on the paper form: some fields, a grid, and figures under it. Each is optional."""

    id: str
    title: Text | str = ""
    note: Text | str = ""
    fields: Sequence[Figure] = ()
    columns: Sequence[Figure] = ()
    totals: Sequence[Figure] = ()
    # The rows that the procedure asks for. More can be added, up to `most`.
    rows: int = 0
    most: int = 30
    # Enter goes on into new rows until one is left empty.
    open_ended: bool = False
    # Folded away until it is used.
    optional: bool = False
    # Stands beside its neighbours where there is room.
    narrow: bool = False
    # The button that shows the `extra` columns.
    extra_label: Text | str = ""
    # Given the record, the text to propose by key. It is shown until something is typed in the block.
    propose: Callable[[Any], Mapping[str, str]] | None = None
    # Given the record and all that is proposed so far, more text for cells that nobody has typed in.
    # It is shown in blocks that are begun too, as it follows from their readings.
    follow_up: Callable[[Any, Mapping[str, str]], Mapping[str, str]] | None = None
    # The key of the choice that its rows are planned by. Unread rows that no longer fit it are dropped.
    planned_by: str = ""
    # Further places in the record whose findings belong here.
    covers: Sequence[str] = ()
    # False for what the raw record's heading and the review page already show.
    on_paper: bool = True
    # The places on the deck that the rows' `position` names. The wizard draws them.
    deck: Sequence[Spot] = ()

    @cached_property
    def stems(self) -> list[str]:
        """The lists in the record that the grid's rows belong to."""
        return list(dict.fromkeys(column.key.partition("." + ROW)[0] for column in self.columns))

    @cached_property
    def paths(self) -> set[str]:
        """Its fields and lists in the record, and all above them."""
        return {path for key in (*(box.key for box in self.fields), *self.stems) for path in upwards(key)}

    @cached_property
    def signature(self) -> int:
        """Changes when the block must be drawn again. The browser adds rows by itself."""
        parts = [str(self.title), str(self.optional), str(self.most)]
        for box in (*self.fields, *self.columns, *self.totals):
            parts += (box.key, box.unit)
            if isinstance(box, Cell):
                parts += (*(box.choices or ()), str(box.lap), str(box.unless_chosen))
                # Only these labels change under one key, and translating them all would slow every save.
                if box.type == "paragraph" or (isinstance(box.label, Text) and box.label.values):
                    parts.append(str(box.label))
        return crc32("\n".join(parts).encode())

    @cached_property
    def void(self) -> Cell | None:
        """The column for the reason why a run does not count."""
        return next((cell for cell in cells_in(self.columns) if cell.key.endswith(".void")), None)


@dataclass(frozen=True)
class Step:
    """`clause` is empty where the specification's text was not at hand. A step with no blocks is hidden."""

    id: str
    title: Text
    instruction: Text
    blocks: Callable[["Form"], Iterable[Block]]
    clause: str = ""
    applies: Callable[["Form"], bool] = lambda form: True
    # The cells of a new job.
    presets: Callable[["Form"], Mapping[str, str]] = lambda form: {}
    # Given the record, what the step must have to be complete, to be said before anything is typed.
    needs: Callable[[Any], Iterable[Text]] = lambda record: ()


@dataclass(frozen=True)
class SameAs:
    """Stands for whatever the record has at another path."""

    path: str


@dataclass
class Form:
    """What steps lay themselves out from, and where they put what the record takes from the registry."""

    cells: Mapping[str, str]
    instrument: Mapping[str, Any]
    # The registry's entries that the cells name, by kind ("standard", "vehicle") and id.
    entries: Mapping[str, Mapping[int, Any]] = field(default_factory=dict)
    # What the record has besides its cells, by path.
    given: dict[str, Any] = field(default_factory=dict)
    # Figures that come from the registry, and the cells whose choice from it cannot stand.
    figures: dict[str, str] = field(default_factory=dict)
    refused: dict[str, Text] = field(default_factory=dict)

    def text(self, key: str) -> str:
        return self.cells.get(key, "").strip()

    def entry(self, kind: str, key: str) -> Any:
        """The registry entry that this cell names, or None."""
        chosen = entry_id(self.text(key))
        return None if chosen is None else self.entries.get(kind, {}).get(chosen)

    def filled(self, path: str) -> bool:
        """Whether anything is typed at this path or under it."""
        return path in self._children or bool(self.text(path))

    def rows(self, path: str) -> list[int]:
        """The rows of a list that hold anything."""
        return sorted(map(int, filter(str.isdecimal, self._children.get(path, ()))))

    def names(self, path: str) -> set[str]:
        """What holds anything directly under this path."""
        return self._children.get(path, set())

    def column_filled(self, key: str) -> bool:
        if ROW not in key:
            return self.filled(key)
        return any(self.filled(key.format(row)) for row in self.rows(key.partition("." + ROW)[0]))

    @cached_property
    def _children(self) -> dict[str, set[str]]:
        children: dict[str, set[str]] = {}
        for key, text in self.cells.items():
            if not text.strip():
                continue
            while key:
                key, _dot, name = key.rpartition(".")
                if key in children:
                    children[key].add(name)
                    break
                children[key] = {name}
        return children


def entry_id(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 19 else None


def cells_in(boxes: Iterable[Figure]) -> list[Cell]:
    return [box for box in boxes if isinstance(box, Cell)]

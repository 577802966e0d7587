"""The boxes of a form: cells that people fill and figures that the server fills."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from weighlab import typed
from weighlab.text import InputError, Text, _

CellType = Literal[
    "mass", "number", "percent", "count", "date", "text", "paragraph",
    "choice", "check", "tick", "groups", "pieces", "entry",
]  # fmt: skip
Carry = Literal["never", "same job", "next job"]

CHECK_CHOICES: Mapping[str, Text | str] = {"yes": _("Conforms"), "no": _("Does not conform")}

# Each save reads the whole sheet again.
_read_mass = lru_cache(maxsize=8192)(typed.parse_mass)
_read_number = lru_cache(maxsize=1024)(typed.parse_number)


@dataclass(slots=True)
class Figure:
    """A value of `Evaluation.figures`. In a grid, `{}` in the key stands for the row."""

    key: str
    label: Text | str
    unit: str = ""
    symbol: str = ""
    group: Text | str = ""
    # In a grid: shown only on request, or once it is used.
    extra: bool = False


@dataclass(slots=True)
class Cell(Figure):
    type: CellType = "mass"
    choices: Mapping[str, Text | str] | None = None
    # For an `entry`: what it picks from the registry, such as ("standard", "weights", "control").
    source: tuple[str, ...] = ()
    # Whether the value is copied to the sheet after an adjustment, or to the instrument's next job too.
    carry: Carry = "never"
    # Enter goes through a grid lap by lap, a negative lap from the bottom up. It passes over lap 0.
    lap: int = 1
    # Headers under which weighing indicators export this column.
    headers: Sequence[str] = ()
    # The headers of each column whose sum it is, in a file that has those: the axles of a group.
    parts: Sequence[Sequence[str]] = ()
    help: Text | str = ""
    # For a choice: what applies while none is made.
    unless_chosen: Text | str = ""
    # For set-up that is known of this one instrument, such as its drift: a like one must not take it.
    individual: bool = False
    # For set-up that is proposed anew on each sheet, such as the weights on that day's ballast.
    planned: bool = False
    # Left blank, it has the figure of its key, which the tables give. That is stored before they change.
    from_tables: bool = False

    @property
    def is_set_up(self) -> bool:
        """It says what is to be done, so it does not show that anything was."""
        return self.planned or self.carry == "next job"

    @property
    def options(self) -> Mapping[str, Text | str]:
        return self.choices or (CHECK_CHOICES if self.type == "check" else {})

    def read(self, text: str) -> object:
        """The record's value for this text, or an `InputError`."""
        if self.type == "mass":
            return _read_mass(text, self.unit)
        if self.type == "number":
            return _read_number(text, self.unit)
        if self.type in ("choice", "check") and text not in self.options:
            raise InputError(_("“{text}” is not one of the choices.").format(text=typed.quoted(text)))
        return _READERS.get(self.type, str.strip)(text)

    def write(self, value: Any) -> str:
        """The text that `read` turns back into this value of a record."""
        if self.type == "mass":
            return typed.format_mass(value, self.unit)
        return _WRITERS.get(self.type, str)(value)

    def show(self, text: str) -> Text | str:
        """The text as people read it."""
        return _("Yes") if self.type == "tick" and text else self.options.get(text, text)


def _read_entry(text: str) -> int:
    """After a restore, an id may be larger than any count."""
    return int(text) if text.isdecimal() and len(text) < 19 else typed.parse_count(text)


def _read_pieces(text: str) -> list[dict[str, object]]:
    pieces: list[dict[str, object]] = []
    for term in typed.plain(text).split("+"):
        factors = typed.split_pieces(term)
        # Only the unit tells 20 × 50 kg from 50 × 20 kg.
        if not (factors and factors[0][-1].isalpha()):
            raise InputError(_("Give the pieces with their unit, as in 3 × 200 kg + 2 × 20 kg."))
        pieces.append({"nominal": typed.parse_mass(factors[0]), "count": typed.parse_count(factors[1])})
    return pieces


def _write_pieces(pieces: Sequence[Mapping[str, Any]]) -> str:
    return " + ".join(
        f"{piece.get('count', 0)} × {typed.format_mass(piece.get('nominal', 0))} kg" for piece in pieces
    )


_READERS: dict[str, Callable[[str], object]] = {
    "percent": lambda text: typed.parse_number(text, "%").scaleb(-2),
    "count": typed.parse_count,
    "entry": _read_entry,
    "date": typed.parse_date,
    "check": lambda text: text == "yes",
    "tick": bool,
    "groups": typed.parse_groups,
    "pieces": _read_pieces,
}
_WRITERS: dict[str, Callable[[Any], str]] = {
    "number": typed.format_number,
    "percent": lambda ratio: typed.format_number(ratio.scaleb(2)),
    "check": lambda conforms: "yes" if conforms else "no",
    "tick": lambda ticked: "yes" if ticked else "",
    "groups": typed.format_groups,
    "pieces": _write_pieces,
}

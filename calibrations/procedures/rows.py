"""Typed rows: what an evaluation found at each place of a record, as numbers.

Documents read the rows. The wizard reads `Evaluation.figures`, the text that each row derives from itself.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Protocol

from calibrations.metrology.exact import Exact
from calibrations.metrology.rounding import plain, round_at, telling_place, written
from weighlab.text import Text, _

Figures = Mapping[str, str | Text | None]
"""By a name under the row's place. None stands for a figure that is not known yet."""

CONFORMS = {True: _("Conforms"), False: _("Does not conform")}
WITHIN = {True: _("Within the limit"), False: _("Outside the limit")}


class Row(Protocol):
    @property
    def where(self) -> str:
        """The row's dotted path in the record. The record as a whole has the empty path."""

    def figures(self) -> Figures: ...


@dataclass(slots=True)
class Check:
    """Something that the instrument meets or does not, with no number to it."""

    where: str
    label: Text
    conforms: bool

    def figures(self) -> Figures:
        return {"outcome": CONFORMS[self.conforms]}


def figure(mass: Exact | None, places: int = 0, power: int = 0) -> str | None:
    """A Decimal is padded to `places` decimals of kg, and a Fraction rounded. `power` changes the unit."""
    if mass is None:
        return None
    if not isinstance(mass, Decimal):
        mass = round_at(mass, -places)
    return plain(mass.scaleb(power), max(0, places - power)) if power else plain(mass, places)


def figure_beside(error: Exact, limit: Exact | None, places: int) -> str:
    """An error rounded to `places` decimals, or to as many more as show its side of the limit."""
    return written(round_at(error, -places if limit is None else telling_place(error, limit, -places)))


def outcome(within: bool | None) -> Text | None:
    return None if within is None else WITHIN[within]


def figures_of(rows: Iterable[Row]) -> dict[str, str | Text]:
    return {
        f"{row.where}.{name}" if row.where else name: text
        for row in rows
        for name, text in row.figures().items()
        if text is not None
    }

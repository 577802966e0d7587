"""The weights that each load is made of."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from calibrations.metrology.weights import MPE, Composition, Pieces, SearchTooLongError, Stock
from weighlab.text import Text, _

from ..parts import WeightSet
from ..sheet import Sheet, kg
from .record import Piece
from .rows import WeightsInLoad


def mpe_of(weights: WeightSet) -> Decimal | None:
    """That of one piece."""
    return weights.mpe or MPE.get((weights.accuracy_class or "", weights.nominal or Decimal(0)))


def pieces_of(weights: Sequence[WeightSet]) -> list[Pieces]:
    """The sets that are fully described."""
    return [
        Pieces(each.nominal, each.count, mpe)
        for each in weights
        if each.nominal and each.count and (mpe := mpe_of(each))
    ]


def stock_of(weights: Sequence[WeightSet]) -> Stock:
    return Stock(pieces_of(weights))


def needs_ballast(weights: Sequence[WeightSet], load: Decimal | None) -> bool:
    """Whether there are weights, but too few for this load."""
    return bool(load and 0 < stock_of(weights).total < load)


class Loads:
    def __init__(self, sheet: Sheet, weights: Sequence[WeightSet]) -> None:
        self.sheet, self._weights = sheet, weights

    @cached_property
    def _stock(self) -> Stock:
        for index, each in enumerate(self._weights):
            if each != _BLANK and not (each.nominal and each.count is not None and mpe_of(each)):
                message = _(
                    "Weight set {number} needs a nominal mass, a count, and its own MPE or a class for which "
                    "OIML R 111 lists that mass."
                )
                self.sheet.error("weights-unknown", f"weights.{index}", message.format(number=index + 1))
        return stock_of(self._weights)

    def make(
        self,
        load: Decimal,
        pieces: Sequence[Piece],
        where: str,
        subject: Text,
        *,
        key: str = "load",
        used: bool = True,
    ) -> Composition | None:
        """The weights in the load of the row at `where`. Until the row is `used`, a problem is a note."""
        sheet = self.sheet
        picked = [(piece.nominal, piece.count) for piece in pieces if piece.nominal and piece.count]
        if not load and not picked:
            return Composition((), Decimal(0))
        if used:
            sheet.relies_on.add("weights")
        if not self._stock:
            if used:
                sheet.error("missing", "weights", _("The record lists no weights."))
            return None
        found = self._pick(load, picked) if picked else self._compose(load)
        if isinstance(found, Text):
            report = sheet.error if used else sheet.note
            place = f"{where}.pieces" if picked else f"{where}.{key}"
            report("load-not-made", place, _("{subject}: {cause}").format(subject=subject, cause=found))
            return None
        sheet.keep(WeightsInLoad(where, found))
        return found

    def _pick(self, load: Decimal, picked: list[tuple[Decimal, int]]) -> Composition | Text:
        found = self._stock.pick(picked)
        if found is None:
            return _("the pieces named are not all among the weights.")
        if found.mass != load:
            return _("the pieces named make {mass} kg, not {load} kg.").format(
                mass=kg(found.mass), load=kg(load)
            )
        return found

    def _compose(self, load: Decimal) -> Composition | Text:
        try:
            found = self._stock.compose(load)
        except SearchTooLongError:
            return _("the weights can be combined in too many ways. Name the pieces.")
        return found or _("the weights on hand cannot make exactly {load} kg.").format(load=kg(load))


_BLANK = WeightSet()

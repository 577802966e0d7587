"""The weights that one job's planned loads take. Plain Python."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from calibrations.metrology.weights import SearchTooLongError, Stock
from calibrations.procedures import Record
from calibrations.procedures.common.static.loads import stock_of
from weighlab import nesting

# How many pieces, by their nominal mass in kg.
Counts = Counter[Decimal]

_NONE = Decimal(0)


@dataclass
class Need:
    pieces: Counts = field(default_factory=Counter)
    heaviest_load: Decimal = _NONE
    # Some load is beyond the weights, and is made up with ballast.
    takes_ballast: bool = False
    # The loads that no choice of the weights makes exactly.
    not_made: set[Decimal] = field(default_factory=set)


def need_of(record: Record) -> Need:
    """One load follows another, so each nominal mass counts as often as the load with most of it has it."""
    data = record.model_dump()
    stock, need = stock_of(getattr(record, "weights", ())), Need()
    on_hand: Counts = Counter()
    for each in data.get("weights", ()):
        if each["nominal"] and each["count"]:
            on_hand[each["nominal"]] += each["count"]
    tare = nesting.get(data, "static.tare.tare") or _NONE
    for path, load, named in _loads(data):
        # A net load stands on top of the tare.
        under = tare if path.startswith(("static.net.", "static.tare")) else _NONE
        need.heaviest_load = max(need.heaviest_load, load + under)
        if max(load, under) > stock.total or path.startswith("static.substitution."):
            # What the ballast will weigh is not known, so any piece may be wanted on top of it.
            need.pieces, need.takes_ballast = on_hand.copy(), bool(stock)
        else:
            need.pieces |= ((named or _pieces(stock, load, need)) + _pieces(stock, under, need)) & on_hand
    return need


def by_set(pieces: Counts, sets: Mapping[int, Sequence[Mapping[str, Any]]]) -> dict[int, Counts]:
    """Shares the pieces out among the weight sets, by id. The largest gives first, so that few are opened."""

    def mass(pk: int) -> Decimal:
        return Decimal(sum(each["nominal"] * each["count"] for each in sets[pk]))

    left, shares = pieces.copy(), {}
    for pk in sorted(sets, key=lambda pk: (-mass(pk), pk)):
        held = sum((Counter({each["nominal"]: each["count"]}) for each in sets[pk]), Counts())
        if share := left & held:
            shares[pk] = share
            left -= share
    return shares


def _loads(data: dict[str, Any]) -> Iterator[tuple[str, Decimal, Counts]]:
    """Each row's path, its mass of weights, and any pieces that it names."""
    rows = [each for part in ("static", "vehicles") for each in _rows(data.get(part), part)]
    wagon = nesting.get(data, "wagon.mass") or _NONE
    # Discrimination is tested at the loads of other rows, and does not say again what they are made of.
    with_wagon = {row.get("load") for _path, row in rows if row.get("with_wagon")}
    for path, row in rows:
        load = row.get("load") or row.get("plus_weights") or _NONE
        if row.get("with_wagon", load in with_wagon):
            load = max(load - wagon, _NONE)
        if (load or row.get("tare")) and not row.get("unknown_mass"):
            named = (each for each in row.get("pieces", ()) if each["nominal"] and each["count"])
            yield path, load, sum((Counter({each["nominal"]: each["count"]}) for each in named), Counts())


def _rows(value: Any, path: str) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(value, dict):
        yield path, value
        for key, part in value.items():
            yield from _rows(part, f"{path}.{key}")
    elif isinstance(value, list | tuple):
        for index, part in enumerate(value):
            yield from _rows(part, f"{path}.{index}")


def _pieces(stock: Stock, load: Decimal, need: Need) -> Counts:
    """Those that the wizard will name for the load. Failing that, those of the next heavier one."""
    made = None
    with suppress(SearchTooLongError):
        if made := stock.compose(load):
            return Counter(dict(made.counts))
        made = stock.compose(stock.at_least(load))
    need.not_made.add(load)
    return Counter(dict(made.counts if made else ()))

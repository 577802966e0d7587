"""A second value for a cell, from someone who had not seen the first. The sheet holds it until one is chosen.

`Sheet.offers` has them by the cell's key, and then by their writer, "user/tab". A settled one stays, so that
a request which arrives twice cannot raise it again.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from calibrations.jobs import trail
from calibrations.models import Sheet
from calibrations.wizard.page import Layout
from weighlab.models import User
from weighlab.text import Text, _


@dataclass(frozen=True)
class Conflict:
    key: str
    writer: str
    sequence: int
    offered: str

    @property
    def id(self) -> str:
        """It changes with the offered value, so nobody settles one that they have not seen."""
        return f"{self.writer}/{self.sequence}"


def open_conflicts(sheet: Sheet) -> list[Conflict]:
    return [each for key in sorted(sheet.offers) for each in conflicts_at(sheet, key)]


def conflicts_at(sheet: Sheet, key: str) -> list[Conflict]:
    return [
        Conflict(key, writer, offer["sequence"], offer["value"])
        for writer, offer in sorted(sheet.offers.get(key, {}).items())
        if offer["open"]
    ]


def was_offered(sheet: Sheet, key: str, writer: str, sequence: int) -> bool:
    """Whether this change, or a later one from its tab, has been here before."""
    offer = sheet.offers.get(key, {}).get(writer)
    return offer is not None and sequence <= offer["sequence"]


def note(sheet: Sheet, conflict: Conflict) -> None:
    offer = {"sequence": conflict.sequence, "value": conflict.offered, "open": True}
    sheet.offers.setdefault(conflict.key, {})[conflict.writer] = offer


def settle(sheet: Sheet, conflict: Conflict) -> None:
    sheet.offers[conflict.key][conflict.writer]["open"] = False


def obstacles(sheet: Sheet, layout: Layout) -> Iterator[Text]:
    for each in open_conflicts(sheet):
        yield _("{cell} has two values, “{saved}” and “{offered}”. Choose which one stands.").format(
            cell=trail.label_of(sheet, layout, each.key),
            saved=trail.shown(layout, each.key, sheet.cells.get(each.key, "")),
            offered=trail.shown(layout, each.key, each.offered),
        )


def listed(sheet: Sheet, layout: Layout) -> list[dict[str, object]]:
    """For the wizard, which offers the choice to every technician who opens the sheet."""
    if not (found := open_conflicts(sheet)):
        return []
    writers = [(_user_id(each.writer), _user_id(sheet.stamps.get(each.key, ""))) for each in found]
    names = dict(
        User.objects.filter(pk__in={pk for pair in writers for pk in pair}).values_list("pk", "name")
    )
    return [
        {
            "id": each.id,
            "key": each.key,
            "label": str(trail.label_of(sheet, layout, each.key)),
            "saved": sheet.cells.get(each.key, ""),
            "saved_by": names.get(saver, ""),
            "offered": each.offered,
            "offered_by": names.get(offerer, ""),
        }
        for each, (offerer, saver) in zip(found, writers, strict=True)
    ]


def _user_id(stamp: str) -> int:
    return int(stamp.partition("/")[0] or 0)

"""The sheet after an adjustment starts with a copy of the reference masses, and follows their corrections.

The other way round nothing follows by itself, as a vehicle may have been weighed again after the adjustment.
"""

from collections.abc import Iterator, Mapping

from calibrations.jobs import trail
from calibrations.jobs.consistency import _CARRIER
from calibrations.jobs.evaluation import layout_of
from calibrations.models import Sheet
from calibrations.wizard.page import Layout
from weighlab import audit
from weighlab.models import AuditEntry, User
from weighlab.text import _

_REFERENCE = ".reference."
_IDENTITY = ("name", "plate", "_vehicle")


def carry_corrections(
    sheet: Sheet, layout: Layout, corrected: Mapping[str, str], user: User, reason: str
) -> list[AuditEntry]:
    """Change `sheet.other` in memory, and return the audit entries of what changed there.

    `corrected` holds the former text of each cell that was just left.
    """
    keys = [key for key, old in corrected.items() if _REFERENCE in key and old != sheet.cells[key]]
    if not (keys and sheet.before_adjustment and (copy := sheet.other)):
        return []
    layouts = (layout, layout_of(copy))
    before = sheet.cells | {key: typing["old"] for key, typing in sheet.unsettled.items()} | dict(corrected)
    keys = [key for key in keys if _is_copied(key, layouts) and _is_same_weighing(key, before, copy, layouts)]
    return list(_carry(sheet, layout, keys, copy, user, reason))


def _is_copied(key: str, layouts: tuple[Layout, Layout]) -> bool:
    """A mass that the scale itself gave is not: the adjustment voids it."""
    cells = [layout.places[key].cell for layout in layouts if key in layout.places]
    return bool(cells) and all(cell.carry == "same job" for cell in cells)


def _is_same_weighing(
    key: str, before: Mapping[str, str], copy: Sheet, layouts: tuple[Layout, Layout]
) -> bool:
    """Whether the copy has the same vehicle as the cell had `before`, with all the same readings."""
    vehicle = key.partition(_REFERENCE)[0]
    of_vehicle = (each for each in {*before, *copy.cells} if each.startswith(vehicle + _REFERENCE))
    compared = [each for each in of_vehicle if _is_copied(each, layouts)]
    compared += (f"{vehicle}.{name}" for name in _IDENTITY)
    return all(before.get(each, "") == copy.cells.get(each, "") for each in compared)


def _carry(
    sheet: Sheet, layout: Layout, keys: list[str], copy: Sheet, user: User, reason: str
) -> Iterator[AuditEntry]:
    what = _("{cell} (carried from the sheet before adjustment)")
    for key in keys:
        old, copy.cells[key] = copy.cells.get(key, ""), sheet.cells[key]
        copy.stamps[key] = f"{user.pk}/{_CARRIER}/0"
        yield audit.entry(
            user=user,
            subject=sheet.job,
            key=f"cell:{copy.phase}:{key}",
            what=what.format(cell=trail.label_of(copy, layout, key)),
            old=old,
            new=copy.cells[key],
            reason=reason,
        )

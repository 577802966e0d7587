"""The sheet after an adjustment starts with a copy of the first one's set-up, and follows its corrections.

The other way round nothing follows by itself: after the adjustment a vehicle may have been weighed again, or
the work may have gone on another day.
"""

import re
from collections.abc import Iterator, Mapping

from calibrations.jobs import replacing, trail
from calibrations.jobs.consistency import CARRIER
from calibrations.jobs.evaluation import layout_of
from calibrations.models import Sheet
from calibrations.wizard.page import Layout
from weighlab.lab import audit
from weighlab.models import AuditEntry, User
from weighlab.text import _

_VEHICLE = re.compile(r"vehicles\.\d+\.")
_IDENTITY = (".name", ".plate", "._vehicle")
_LIST = re.compile(r".*?\.(?=\d)")


def carry_corrections(
    sheet: Sheet, layout: Layout, corrected: Mapping[str, str], user: User, reason: str
) -> list[AuditEntry]:
    """Change `sheet.other` in memory, and return the audit entries of what changed there.

    `corrected` holds the former text of each cell that was just left.
    """
    keys = [
        key for key, old in corrected.items() if old != sheet.cells.get(key, old) and _is_copied(key, layout)
    ]
    if not (keys and sheet.before_adjustment and (copy := sheet.other)):
        return []
    copied = layout_of(copy)
    before = sheet.settled_cells | dict(corrected)

    differing = [
        f"{key}."
        for key in {*before, *copy.cells}
        if before.get(key, "") != copy.cells.get(key, "") and _is_copied(key, layout, copied)
    ]

    def follows(key: str) -> bool:
        whole = _whole_of(key)
        is_still_a_copy = not any(each.startswith(whole) for each in differing)
        return (
            _is_copied(key, layout, copied) and is_still_a_copy and not _has_readings_by(key, layout, copied)
        )

    following = list(filter(follows, keys))
    edits = [
        replacing.Edit(key, sheet.cells[key], copy.cells.get(key, ""), user.pk, reason) for key in following
    ]
    entries = list(_carry(sheet, layout, following, copy, user, reason))
    replacing.note_replaced(sheet.job, copy, copied, edits)
    return entries


def _is_copied(key: str, *layouts: Layout) -> bool:
    """What the scale itself gave is not: the adjustment voids it."""
    cells = [layout.places[key].cell for layout in layouts if key in layout.places]
    return bool(cells) and all(cell.carry != "never" for cell in cells)


def _whole_of(key: str) -> str:
    """The start of the keys that only make sense together with this one: a vehicle's, or a list's."""
    found = _VEHICLE.match(key) or _LIST.match(key)
    return found[0] if found else f"{key}."


def _has_readings_by(key: str, layout: Layout, copied: Layout) -> bool:
    """Whether the cell plans a test that the copy has begun, whose readings would get another load."""
    place = layout.places[key]
    if place.cell.carry == "same job" or place.step is layout.steps[0] or key.endswith(_IDENTITY):
        return False
    read = (copied.places[each] for each in copied.typed)
    return any(each.cell.carry == "never" and each.cell.type == "mass" for each in read)


def _carry(
    sheet: Sheet, layout: Layout, keys: list[str], copy: Sheet, user: User, reason: str
) -> Iterator[AuditEntry]:
    what = _("{cell} (carried from the sheet before adjustment)")
    for key in keys:
        old, copy.cells[key] = copy.cells.get(key, ""), sheet.cells[key]
        copy.stamps[key] = f"{user.pk}/{CARRIER}/0"
        yield audit.entry(
            user=user,
            subject=sheet.job,
            key=f"cell:{copy.phase}:{key}",
            what=what.format(cell=trail.label_of(copy, layout, key)),
            old=trail.shown(layout, key, old),
            new=trail.shown(layout, key, copy.cells[key]),
            reason=reason,
        )

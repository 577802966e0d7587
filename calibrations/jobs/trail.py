"""The audit trail of a job's cells."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Q

from calibrations.jobs.replaced import REASON
from calibrations.models import Job, Sheet
from calibrations.wizard.layout import entry_id
from calibrations.wizard.page import Layout
from instruments.models import ReferenceVehicle, Standard
from weighlab.lab import audit
from weighlab.models import AuditEntry, User
from weighlab.text import Text, _

REGISTRY: dict[str, Any] = {"standard": Standard, "vehicle": ReferenceVehicle}
# How the key of an entry about an attachment starts.
ATTACHMENT = "attachment:"
CELL = "cell:"
_RECEIPT = ("receipt_number", "received_on")


@dataclass
class CellChange:
    """All the entries about one cell, as one change."""

    what: audit.Bilingual
    old: audit.Bilingual
    new: audit.Bilingual
    people: list[str]
    reasons: list[str]


def left_cell(
    sheet: Sheet, layout: Layout, key: str, typing: dict[str, Any], text: str, *, known: User
) -> list[AuditEntry]:
    """The entry for a cell that was left, unless it is as it was. `typing` is from `unsettled`."""
    if typing["old"] == text:
        return []
    entry = audit.entry(
        user=known if known.pk == typing["user"] else User.objects.get(pk=typing["user"]),
        subject=sheet.job,
        key=f"{CELL}{sheet.phase}:{key}",
        what=label_of(sheet, layout, key),
        old=shown(layout, key, typing["old"]),
        new=shown(layout, key, text),
        reason=typing.get("reason", ""),
    )
    return [entry]


def settle(sheet: Sheet, layout: Layout, *, known: User) -> None:
    """Audit the cells still being typed in: a tab that was closed mid-word never says that it left them."""
    if sheet.unsettled:
        AuditEntry.objects.bulk_create(
            entry
            for key, typing in sheet.unsettled.items()
            for entry in left_cell(sheet, layout, key, typing, sheet.cells.get(key, ""), known=known)
        )
        sheet.unsettled = {}
        sheet.save(update_fields=["unsettled"])


def conflict(sheet: Sheet, layout: Layout, key: str, user: User, kept: str, offered: str) -> AuditEntry:
    return audit.entry(
        user=user,
        subject=sheet.job,
        key=f"conflict:{sheet.phase}:{key}",
        what=_("Conflicting value, not applied: {cell}").format(cell=label_of(sheet, layout, key)),
        old=shown(layout, key, kept),
        new=shown(layout, key, offered),
    )


def choice(
    sheet: Sheet, layout: Layout, key: str, user: User, between: tuple[str, str], reason: str
) -> AuditEntry:
    """Keeps both values of a conflict, beside the one that the cell now holds."""
    saved, offered = (shown(layout, key, text) for text in between)
    return audit.entry(
        user=user,
        subject=sheet.job,
        key=f"conflict:{sheet.phase}:{key}",
        what=_("Conflict settled: {cell}").format(cell=label_of(sheet, layout, key)),
        old=_("“{saved}” or “{offered}”").format(saved=saved, offered=offered),
        new=shown(layout, key, sheet.cells.get(key, "")),
        reason=reason,
    )


def label_of(sheet: Sheet, layout: Layout, key: str) -> Text:
    if key in layout.places:
        label = layout.places[key].label
    elif key.startswith(REASON):
        label = _("Reason for replacing a reading")
    elif key.startswith("_reasons."):
        label = _("Reason for a deviation")
    else:
        label = Text("{key}", {"key": key})
    return _("After adjustment › {cell}").format(cell=label) if sheet.phase == Sheet.Phase.AS_LEFT else label


def shown(layout: Layout, key: str, text: str) -> Text | str:
    if key not in layout.places:
        return text
    cell = layout.places[key].cell
    if cell.source and (chosen := entry_id(text)):
        return str(REGISTRY[cell.source[0]]._base_manager.filter(pk=chosen).first() or text)
    return cell.show(text)


def changes_since_return(job: Job) -> list[CellChange]:
    """What changed since a reviewer last returned the job, or else since it was first submitted."""
    return changes_with_a_reason(job, since=job.returned_at)


def changes_with_a_reason(job: Job, since: datetime | None = None) -> list[CellChange]:
    """Those after its first submission, and all of an amendment's."""
    of_the_record = Q(key__startswith=CELL) | Q(key__startswith=ATTACHMENT) | Q(key__in=_RECEIPT)
    entries = audit.entries_about(job).filter(of_the_record)
    entries = entries.exclude(reason="").order_by("id")
    if since:
        entries = entries.filter(at__gte=since)
    changes: dict[str, CellChange] = {}
    for entry in entries:
        change = changes.setdefault(entry.key, CellChange(entry.what, entry.old, entry.new, [], []))
        change.new = entry.new
        change.people = list(dict.fromkeys([*change.people, entry.user_name]))
        change.reasons = list(dict.fromkeys([*change.reasons, entry.reason]))
    return [change for change in changes.values() if change.old != change.new]

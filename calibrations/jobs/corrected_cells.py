"""The corrections that a raw record shows (ISO/IEC 17025, 7.5.2).

They are all those after a job's first submission, and before it those of readings outside their limit.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from calibrations.jobs import trail
from calibrations.jobs.replaced import replacements
from calibrations.models import Job
from weighlab.lab import audit
from weighlab.models import AuditEntry
from weighlab.text import CHINESE, _


@dataclass(frozen=True)
class CorrectedCell:
    """One change, in Chinese. `place` names the cell, and `old` is empty for an addition."""

    phase: str
    key: str
    place: str
    old: str
    new: str
    by: str
    at: datetime
    reason: str

    def without(self, characters: str) -> "CorrectedCell":
        """With the code of each of these characters in its place."""
        place, old, new, by, reason = (
            with_codes(text, characters) for text in (self.place, self.old, self.new, self.by, self.reason)
        )
        return replace(self, place=place, old=old, new=new, by=by, reason=reason)


def with_codes(text: str, characters: str) -> str:
    return text.translate({ord(character): f"[U+{ord(character):04X}]" for character in characters})


def corrected_cells(job: Job) -> list[CorrectedCell]:
    """Oldest first. An amendment has the readings of the job it replaces, and so its corrections too."""
    earlier = corrected_cells(job.amends) if job.amends else []
    # Only a change after the first submission has a reason, and it must have one.
    entries = audit.entries_about(job).filter(key__startswith=trail.CELL).exclude(reason="")
    return [*earlier, *_replaced(job), *map(_corrected, entries.order_by("id"))]


def _replaced(job: Job) -> Iterator[CorrectedCell]:
    message = _("{reason} (before the change: {finding})")
    for each in replacements(job):
        reason = message.format(reason=each.reason or "—", finding=_chinese(each.finding).rstrip("。")).zh
        for cell in () if each.is_correction else each.cells:
            place, old, new = map(_chinese, (cell.place, cell.old, cell.new))
            at = datetime.fromisoformat(each.at)
            yield CorrectedCell(each.phase, cell.key, place, old, new, each.by, at, reason)


def _corrected(entry: AuditEntry) -> CorrectedCell:
    phase, _colon, key = entry.key.removeprefix(trail.CELL).partition(":")
    place, old, new = map(_chinese, (entry.what, entry.old, entry.new))
    return CorrectedCell(phase, key, place, old, new, entry.user_name, entry.at, entry.reason)


def _chinese(text: audit.Bilingual) -> str:
    return text[CHINESE] if isinstance(text, dict) else text

"""The story of the job's own readings: those that were replaced, and where they came from."""

from collections.abc import Iterator
from datetime import datetime

from django.utils import timezone

from calibrations.certificates.story.points import Level, Point
from calibrations.documents.snapshot import Snapshot
from calibrations.jobs import origin
from calibrations.jobs.replaced import Replacement, replacements
from calibrations.models import Job
from calibrations.procedures.drafts.draft import TRANSCRIBED
from weighlab.lab.audit import stored_text
from weighlab.text import Text, _

# Typing and pasting are how an ordinary job is filled.
_ORIGINS_TO_TELL: dict[str, tuple[Level, Text]] = {
    origin.IMPORTED: ("note", _("The record was imported, and not taken in this job.")),
    origin.API: ("note", _("The record came from another program.")),
    origin.FILE: ("note", _("Readings were read from a file.")),
}


def replaced_readings(job: Job) -> Iterator[Point]:
    """An amendment has the readings of the job that it replaces, and so their story."""
    if job.amends:
        yield from replaced_readings(job.amends)
    slips: list[Text] = []
    for each, cells in _with_their_cells(job):
        lines = [*each.changes(cells), _("Before: {finding}").format(finding=stored_text(each.finding))]
        if each.is_harmless(cells):
            slips += each.changes(cells)
        elif each.is_voided:
            yield Point("voided", "warning", _("A run outside its limit was voided."), [*lines, _why(each)])
        else:
            heading = _("A reading outside its limit was replaced.")
            yield Point("replaced", "grave", heading, [*lines, _why(each)])
    if slips:
        yield Point("slips", "note", _("Typing slips that were mended at once"), slips)


def has_replaced_more_than_slips(job: Job) -> bool:
    return not all(each.is_harmless(cells) for each, cells in _with_their_cells(job))


def _with_their_cells(job: Job) -> list[tuple[Replacement, dict[str, str]]]:
    sheets = {sheet.phase: sheet.settled_cells for sheet in job.sheets.all()} if job.replaced else {}
    return [(each, sheets.get(each.phase, {})) for each in replacements(job)]


def origins(snapshot: Snapshot) -> Iterator[Point]:
    for way, (level, heading) in _ORIGINS_TO_TELL.items():
        if sources := [source for source in snapshot.origin if source[0] == way]:
            yield Point(way, level, heading, origin.in_words(source for source in sources if source[1]))
    if any(each.layout and each.layout.form.filled(TRANSCRIBED.key) for each in snapshot.measurements):
        yield Point("paper", "warning", _("The readings were transcribed from paper. Check them against it."))


def signed(name: str, at: datetime, reason: Text | str) -> Text:
    message = _("{name}, {time}. Reason: {reason}") if reason else _("{name}, {time}. No reason was given.")
    return message.format(name=name or "—", time=f"{timezone.localtime(at):%Y-%m-%d %H:%M}", reason=reason)


def _why(replacement: Replacement) -> Text:
    return signed(replacement.by, datetime.fromisoformat(replacement.at), replacement.worded_reason)

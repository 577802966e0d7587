"""A statement of conformity is agreed before the work. One chosen to suit the results says nothing."""

from collections.abc import Iterator

from calibrations.certificates.story.points import Point
from calibrations.documents.snapshot import Snapshot
from calibrations.jobs import trail
from calibrations.models import Job
from calibrations.procedures.forms.conformity import BLOCK
from weighlab.lab import audit
from weighlab.text import _


def late_agreement(job: Job, snapshot: Snapshot) -> Iterator[Point]:
    """The first sheet tells all, since a second must have the same agreement."""
    first, agreement = snapshot.measurements[0], [cell.key for cell in BLOCK.fields]
    if not first.layout or first.layout.form.cells.keys().isdisjoint(agreement):
        return
    start, was_read, lines = f"{trail.CELL}{first.phase}:", False, []
    for entry in audit.entries_about(job).filter(key__startswith=start).order_by("id"):
        if not (place := first.layout.places.get(entry.key.removeprefix(start))):
            continue
        cell = place.cell
        was_read |= cell.type == "mass" and not cell.is_set_up
        if was_read and cell.key in agreement:
            old, new = (audit.stored_text(text or "—") for text in (entry.old, entry.new))
            line = _("{cell}: from {old} to {new}, by {name}")
            lines.append(line.format(cell=cell.label, old=old, new=new, name=entry.user_name))
    if lines:
        heading = _("The statement of conformity was set or changed after readings were entered.")
        yield Point("agreement", "warning", heading, lines)

"""Validity and authority are judged on the day that the technician states. The trail knows another day."""

from collections.abc import Iterator
from datetime import date, datetime

from django.db.models import Min
from django.utils import timezone

from calibrations.authority.technicians import lack_of_authorisation
from calibrations.certificates.story.points import Point
from calibrations.documents.snapshot import Measurement, Snapshot
from calibrations.jobs import trail
from calibrations.letterhead.printed import PrintedStandard
from calibrations.models import Job
from calibrations.procedures.record import Standard
from calibrations.wizard.cells import Cell
from weighlab.lab import audit
from weighlab.text import Text, _


def first_reading_at(job: Job, measurement: Measurement) -> datetime | None:
    """Of those that the instrument itself gave on this sheet."""
    places = measurement.layout.places if measurement.layout else {}
    keys = [f"{trail.CELL}{measurement.phase}:{key}" for key in places if _is_read(places[key].cell)]
    return audit.entries_about(job).filter(key__in=keys).aggregate(first=Min("at"))["first"]


def convenient_date(job: Job, snapshot: Snapshot, measurement: Measurement, at: datetime) -> Iterator[Point]:
    """Work is often typed up later. That is told only if it could not have been done on the day of typing."""
    day, saved_on = measurement.record.date, timezone.localdate(at)
    if day and day != saved_on and (lines := list(_not_in_force(job, snapshot, measurement, saved_on))):
        heading = _("The work is dated {day}, but its first reading was saved on {saved_on}.")
        yield Point("date", "warning", heading.format(day=day, saved_on=saved_on), lines)


def _is_read(cell: Cell) -> bool:
    return cell.type == "mass" and cell.carry == "never" and not cell.planned


def _not_in_force(job: Job, snapshot: Snapshot, measurement: Measurement, day: date) -> Iterator[Text]:
    message = _("Certificate {number} of {standard} does not cover {day}.")
    standards: list[Standard | PrintedStandard] = [
        *measurement.record.standards,
        *snapshot.letterhead.standards,
    ]
    for each in standards:
        if not (each.valid_from or day) <= day <= (each.valid_until or day):
            yield message.format(number=each.certificate, standard=each.name, day=day)
    if lack := lack_of_authorisation(job.technician, snapshot.procedure, day):
        yield lack

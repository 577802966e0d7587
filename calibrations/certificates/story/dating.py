"""Validity and authority are judged on the day and the name that the job states. The trail knows others."""

from collections.abc import Iterator
from datetime import date, datetime

from django.db.models import Min
from django.utils import timezone

from calibrations.authority.technicians import lack_of_authorisation
from calibrations.certificates.story.points import Point
from calibrations.documents.snapshot import Measurement
from calibrations.jobs import trail, verified_scales
from calibrations.letterhead.printed import standard_for
from calibrations.models import Job
from calibrations.wizard.cells import Cell
from instruments.standards import describe_all
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import Text, _

# When each user saved their first.
FirstReadings = dict[int, datetime]


def first_readings(job: Job, measurement: Measurement) -> FirstReadings:
    """Of those that the instrument itself gave on this sheet."""
    places = measurement.layout.places if measurement.layout else {}
    keys = [f"{trail.CELL}{measurement.phase}:{key}" for key in places if _is_read(places[key].cell)]
    entries = audit.entries_about(job).filter(key__in=keys).order_by()
    return dict(entries.values_list("user").annotate(Min("at")))


def convenient_date(job: Job, measurement: Measurement, first: FirstReadings) -> Iterator[Point]:
    """Work is often typed up later. That is told only if it could not have been done on the day of typing."""
    day, saved_on = measurement.record.date, timezone.localdate(min(first.values()))
    if day and day != saved_on and (lines := list(_not_in_force(job, measurement, saved_on))):
        heading = _("The work is dated {day}, but its first reading was saved on {saved_on}.")
        yield Point("date", "warning", heading.format(day=day, saved_on=saved_on), lines)


def unauthorised_colleagues(job: Job, read: list[tuple[Measurement, FirstReadings]]) -> Iterator[Point]:
    """An approval asks only for the authorisation of the technician who signs."""
    lacks = (
        lack_of_authorisation(colleague, job.procedure, measurement.record.date)
        for measurement, first in read
        if measurement.record.date
        for colleague in User.objects.filter(pk__in=first.keys() - {job.technician_id}).order_by("pk")
    )
    if lines := list({lack.en: lack for lack in lacks if lack}.values()):
        yield Point("colleague", "warning", _("Someone who was not authorised entered readings."), lines)


def _is_read(cell: Cell) -> bool:
    return cell.type == "mass" and cell.carry == "never" and not cell.planned


def _not_in_force(job: Job, measurement: Measurement, day: date) -> Iterator[Text]:
    """By the certificates of that day, which may have renewed those that the job prints."""
    ids, message = measurement.standard_ids, _("Certificate {number} of {standard} does not cover {day}.")
    described = describe_all(ids, day) | verified_scales.lookup.describe(ids, day, is_amendment=False)
    for each in (described[pk].listing for pk in sorted(described)):
        if not each.get("valid_from", day) <= day <= each.get("valid_until", day):
            yield message.format(number=each["certificate"], standard=each["name"], day=day)
    if (standard := standard_for(job.procedure_id, day)) and standard.days_out_of_force(day):
        yield message.format(number=standard.certificate, standard=standard.name, day=day)
    if lack := lack_of_authorisation(job.technician, job.procedure, day):
        yield lack

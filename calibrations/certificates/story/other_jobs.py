"""Other jobs that bear on this one: those with the same readings, and recent ones on its instrument.

What is said of another job leaves out how far its review has come. Or approving one job of an order would
move the digest of the next. Nor does it rest on a cell that is still being typed in.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Count, F, OuterRef, Q, QuerySet, Subquery
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce
from django.utils import timezone

from calibrations.certificates.story.fingerprints import Readings, checksum, fingerprints, telling_readings
from calibrations.certificates.story.models import Fingerprint
from calibrations.certificates.story.outcomes import BAD, OUTCOMES, final_outcome, outcome_of
from calibrations.certificates.story.points import Level, Point
from calibrations.certificates.story.readings import has_replaced_more_than_slips
from calibrations.documents.snapshot import Snapshot
from calibrations.jobs import origin
from calibrations.jobs.carried_references import day_of
from calibrations.jobs.evaluation import evaluate_sheet, layout_of
from calibrations.models import Job, Remark, Sheet
from calibrations.procedures import PROCEDURES
from instruments.models import Instrument
from instruments.standing import entries_of
from weighlab.text import Text, _
from weighlab.typed import search_key

RECENT = timedelta(days=30)
# So many readings, and such a share of them, do not agree by chance.
_LEAST_ALIKE = 8
_PERCENT_ALIKE = 80
_MOST_CANDIDATES = 5
_LEAST_DIGITS = 3
_MAKE = ("kind", "model", "manufacturer")


@transaction.atomic
def index_readings(*, job: Job, **_signal: object) -> None:
    """Receives `record_imported`. Former fingerprints stay, for a copy that was made before a correction."""
    sheets = job.sheets.values_list("cells", flat=True)
    values = {value for cells in sheets for value in fingerprints(telling_readings(cells))}
    values -= set(Fingerprint.objects.filter(job=job).values_list("value", flat=True))
    Fingerprint.objects.bulk_create(Fingerprint(job=job, value=value) for value in values)


def family_of(job: Job) -> set[int]:
    """The job with all that it amends, and all that amend those."""
    while job.amends:
        job = job.amends
    family = generation = {job.pk}
    while generation := set(Job.objects.filter(amends__in=generation).values_list("pk", flat=True)):
        family = family | generation
    return family


def same_readings(snapshot: Snapshot, family: set[int]) -> Iterator[Point]:
    ours = [telling_readings(each.layout.form.cells) for each in snapshot.measurements if each.layout]
    found = Fingerprint.objects.filter(value__in=set().union(*map(fingerprints, ours)))
    closest = found.exclude(job__in=family).values("job").annotate(hits=Count("id")).order_by("-hits", "job")
    if not (candidates := [row["job"] for row in closest[:_MOST_CANDIDATES]]):
        return
    came_whole = any(way in (origin.IMPORTED, origin.API) for way, _name in snapshot.origin)
    wholes = [checksum(each) for each in ours if each and (came_whole or len(each) >= _LEAST_ALIKE)]
    # By the index, so that to alter the original afterwards hides nothing.
    same = set(Fingerprint.objects.filter(value__in=wholes).values_list("job", flat=True))
    for other in _described(candidates):
        if other.pk in same:
            heading = _("The readings are the same as those of job {job}.")
            extent = _("All the readings compared are equal, or were until that job was changed.")
        elif _is_nearly_same(ours, other):
            heading = _("The readings are nearly the same as those of job {job}.")
            extent = _("At least {share} of the readings compared are equal.")
            extent = extent.format(share=f"{_PERCENT_ALIKE} %")
        else:
            continue
        yield Point(
            "same", "grave", heading.format(job=other), [_whose(other), extent, *_fate(other)], other.pk
        )


def recent_jobs(job: Job, snapshot: Snapshot, family: set[int]) -> dict[Job, Point]:
    begun = timezone.localdate(job.created_at)
    day = snapshot.final.record.date or begun
    # An amendment is the same work again, and is news only once it has failed or been withdrawn.
    is_news = Q(amends=None) | Q(certificate__verdict="fail") | Q(certificate__withdrawal__isnull=False)
    others = Job.objects.filter(is_news, instrument__in=_entries_that_may_be(job.instrument))
    # Work is never typed before its day, so those of earlier years need not be read.
    touched = others.exclude(pk__in=family).values_list("pk", "changed_at")
    lately = [pk for pk, at in touched if min(day, begun) - timezone.localdate(at) <= RECENT]
    points = {other: _of_another_job(other, job) for other in _described(lately)} if lately else {}
    return {other: point for other, point in points.items() if _is_told(other, point, job, day)}


def _entries_that_may_be(instrument: Instrument) -> list[Instrument]:
    """To register the instrument anew, even under another customer, must not leave its jobs behind."""
    renamed = Instrument.objects.filter(
        customer=instrument.customer_id, kind=instrument.kind, former_names__name_key=instrument.serial_key
    )
    return [*entries_of(instrument), *renamed, *_twins(instrument)]


def _twins(instrument: Instrument) -> list[Instrument]:
    """A serial number such as "1", "002" or "none" tells no scale from another of its model."""
    digits = "".join(filter(str.isdecimal, instrument.serial_key)).lstrip("0")
    if len(digits) < _LEAST_DIGITS or not (instrument.model or instrument.manufacturer):
        return []
    # By the serial number alone, so that no less selective index is chosen.
    numbered = Instrument.with_merged.filter(serial_key=instrument.serial_key)
    return [each for each in numbered.only(*_MAKE) if _make_of(each) == _make_of(instrument)]


def _make_of(instrument: Instrument) -> list[str]:
    return [search_key(getattr(instrument, name)) for name in _MAKE]


def _is_told(other: Job, point: Point, job: Job, day: date) -> bool:
    """By the days of the work, except that no date hides a job that was cancelled or left failing."""
    if other.state == Job.State.CANCELLED and abs(other.changed_at - job.created_at) <= RECENT:
        return True
    if other.state == Job.State.DRAFT and point.level != "note":
        return job.created_at - other.changed_at <= RECENT or abs(_day(other) - day) <= RECENT
    # Merely to start the instrument's next job must not make this one's check lapse.
    if point.level == "note" and job.submitted_at and other.created_at > job.submitted_at:
        return False
    return abs(_day(other) - day) <= RECENT


def _of_another_job(other: Job, job: Job) -> Point:
    outcome, fate = _outcome(other), list(_fate(other))
    is_cancelled = other.state == Job.State.CANCELLED
    heading = _("Job {job} on this instrument, of {day}, was cancelled.")
    if not is_cancelled:
        heading = _("This instrument has another job within 30 days: {job}, of {day}.")
    lines = [_("Its outcome: {outcome}").format(outcome=OUTCOMES[outcome])] if outcome in BAD else []
    if has_replaced_more_than_slips(other):
        lines.append(_("Readings outside their limit were replaced in it."))
    # A failure that a reviewer has seen is no secret, but one that was cancelled or left lying may be.
    is_buried = is_cancelled or (other.state == Job.State.DRAFT and not other.returned_at)
    level: Level = "grave" if lines and is_buried else "warning" if lines or fate else "note"
    if other.instrument.customer_id != job.instrument.customer_id:
        lines.append(_whose(other))
    return Point("recent", level, heading.format(job=other, day=_day(other)), [*lines, *fate], other.pk)


def _described(job_ids: list[int]) -> QuerySet[Any]:
    """With what `_day` and `_fate` read."""
    sheets = Sheet.objects.filter(job=OuterRef("pk")).order_by("-phase")
    day = Coalesce(KT("unsettled__date__old"), KT("cells__date"))
    jobs = Job.objects.filter(pk__in=job_ids).select_related("instrument__customer").order_by("pk")
    return jobs.annotate(
        typed_day=Subquery(sheets.values_list(day)[:1]),
        withdrawn_for=F("certificate__withdrawal__reason"),
    )


def _is_nearly_same(ours: list[Readings], other: Job) -> bool:
    theirs = [telling_readings(sheet.settled_cells) for sheet in other.sheets.all()]
    counts = ((len(one.items() & two.items()), len(one | two)) for one in ours for two in theirs)
    return any(alike >= _LEAST_ALIKE and 100 * alike >= _PERCENT_ALIKE * total for alike, total in counts)


def _day(other: Any) -> date:
    day = day_of({"date": str(other.typed_day or "")})
    return date.fromisoformat(day) if day else timezone.localdate(other.created_at)


def _whose(other: Job) -> Text:
    return _("{instrument}, of {customer}, on {day}").format(
        instrument=str(other.instrument), customer=str(other.instrument.customer), day=_day(other)
    )


def _fate(other: Any) -> Iterator[Text]:
    if other.state == Job.State.CANCELLED:
        reason = Remark.objects.filter(job=other).values_list("text", flat=True).first()
        yield _("It was cancelled for this reason: {reason}").format(reason=reason or "—")
    if other.withdrawn_for:
        yield _("Its certificate was withdrawn for this reason: {reason}").format(reason=other.withdrawn_for)


def _outcome(other: Any) -> str:
    if hasattr(other, "certificate"):
        return final_outcome(other.certificate.snapshot)
    if other.state != Job.State.DRAFT and (last := other.stages.values_list("outcome", flat=True).last()):
        return last
    if PROCEDURES.why_missing(other.procedure_id):
        return "open"
    sheet = other.sheets.last()
    sheet.cells = sheet.settled_cells
    return outcome_of(evaluate_sheet(sheet, layout_of(sheet)).evaluation.to_data())

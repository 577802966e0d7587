"""Changes in the registry that bear on the job: to its standards, and to its instrument's characteristics."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from itertools import groupby

from django.db.models import Q, QuerySet
from django.utils import timezone

from calibrations.certificates.story.changes import change
from calibrations.certificates.story.other_jobs import RECENT
from calibrations.certificates.story.points import Level, Point
from calibrations.certificates.story.readings import signed
from calibrations.documents.snapshot import Snapshot
from calibrations.models import Job
from calibrations.standard_checks.reviewing import notes_a_good_check
from instruments.merging.storing import MERGED_AWAY
from instruments.models import Instrument, Standard
from instruments.standard_changes import Change, changes_to
from instruments.standing import entries_of
from weighlab.lab.audit import stored_text
from weighlab.models import AuditEntry
from weighlab.text import Text, _

# The key of an audit entry that a new instrument has before those of its characteristics.
_REGISTERED = "kind"
# The keys of those that hold the number of a standard's certificate.
_NUMBERED = ("number", "imported")


def changed_standards(job: Job, snapshot: Snapshot, begun: datetime) -> Iterator[Point]:
    """`begun` is the start of this job or of a recent one, as a job is soon cancelled and started again."""
    days = [each.record.date for each in snapshot.measurements if each.record.date]
    first_day = min([timezone.localdate(job.created_at), *days])
    revised: dict[str, list[AuditEntry]] = defaultdict(list)
    added = []
    for each in changes_to(snapshot.standard_ids):
        if each.change == Change.REVISION:
            if not notes_a_good_check(each.entry):
                revised[each.entry.subject_id].append(each.entry)
        elif each.entry.at >= job.created_at:
            added.append(each.entry)
    for entry in _unguarded(snapshot.standard_ids):
        if entry.key in _NUMBERED and entry.at >= begun:
            added.append(entry)
        elif _day(entry) >= first_day - RECENT and _made_valid(entry, days):
            revised[entry.subject_id].append(entry)
    yield from _late_certificates(added, snapshot, min(days, default=first_day))
    for entries in revised.values():
        yield from _revision(sorted(entries, key=lambda entry: entry.pk), days, first_day)


def _late_certificates(added: list[AuditEntry], snapshot: Snapshot, day: date) -> Iterator[Point]:
    """A job may be started weeks ahead. What others enter before the day of its work is routine."""
    authors = {person.id for person in snapshot.authors}
    late = (each for each in added if each.user_id in authors or _day(each) >= day)
    for entry in {each.subject_id: each for each in late if _is_used(each, snapshot)}.values():
        heading = _("The certificate of the standard {standard} was entered after the work was begun.")
        yield Point("renewal", "warning", heading.format(standard=_name(entry)), _lines([entry]))


def _revision(entries: list[AuditEntry], days: list[date], first_day: date) -> Iterator[Point]:
    """One that is a month old is still told, quietly, while the standard would not be valid without it."""
    decisive = [entry for entry in entries if _made_valid(entry, days)]
    if not (told := [entry for entry in entries if entry in decisive or _day(entry) >= first_day - RECENT]):
        return
    level: Level = "warning" if _day(told[-1]) >= first_day else "note"
    heading = _("The standard {standard} was changed in the registry.")
    if decisive:
        heading = _("The standard {standard} is valid on the day only because its dates were changed.")
        level = "grave" if _day(decisive[-1]) >= first_day - RECENT else level
    yield Point("standard", level, heading.format(standard=_name(told[-1])), _lines(told))


def _unguarded(standard_ids: Sequence[int]) -> QuerySet[AuditEntry]:
    """Before a standard's first use anyone may give it a certificate, or change the dates of one."""
    return AuditEntry.objects.filter(
        subject_type=Standard._meta.label_lower,
        subject_id__in=[str(pk) for pk in standard_ids],
        key__in=("valid_from", "valid_until", *_NUMBERED),
    ).order_by("id")


def changed_instrument(
    job: Job, since: datetime, until: datetime | None, first_reading: datetime | None
) -> Iterator[Point]:
    """Its class, Max and interval set the limits. To fill in a blank before the first reading is routine."""
    entries = {str(each.pk): each for each in entries_of(job.instrument)}
    logged = AuditEntry.objects.filter(
        Q(key__startswith="characteristics.") | Q(key__in=(MERGED_AWAY, _REGISTERED)),
        subject_type=Instrument._meta.label_lower,
        subject_id__in=entries,
    )
    changed, registered = [], set()
    # The times are not in the query, or SQLite would go by them through the trail of every instrument.
    for each in (
        each for each in logged.order_by("id") if since <= each.at and not (until and each.at >= until)
    ):
        if each.key == MERGED_AWAY:
            yield from _merge(each, entries[each.subject_id], job.instrument)
        elif each.key == _REGISTERED:
            registered.add(each.subject_id)
        elif each.old or (first_reading and each.at > first_reading and each.subject_id not in registered):
            changed.append(each)
    if changed:
        heading = _("The instrument's characteristics were changed in the registry.")
        yield Point("instrument", "warning", heading, _lines(changed))


def _merge(entry: AuditEntry, other: Instrument, kept: Instrument) -> Iterator[Point]:
    """The other entry's jobs took the kept one's characteristics, though nobody edited any."""
    old, new = (dict(each.characteristic_rows()) for each in (other, kept))
    lines = [
        change(what, old.get(what, ""), new.get(what, ""))
        for what in old | new
        if old.get(what) != new.get(what)
    ]
    if lines:
        heading = _("{other} was merged into this instrument, and had other characteristics.")
        lines.append(signed(entry.user_name, entry.at, entry.reason))
        yield Point("instrument", "warning", heading.format(other=_name(entry)), lines)


def _made_valid(entry: AuditEntry, days: list[date]) -> bool:
    if not (entry.old and entry.new and entry.key.endswith(("valid_until", "valid_from"))):
        return False
    old, new = date.fromisoformat(entry.old), date.fromisoformat(entry.new)
    return any(old < day <= new if entry.key.endswith("valid_until") else new <= day < old for day in days)


def _is_used(added: AuditEntry, snapshot: Snapshot) -> bool:
    summary = stored_text(added.new).en
    return any(standard.certificate and standard.certificate in summary for standard in snapshot.standards)


def _day(entry: AuditEntry) -> date:
    return timezone.localdate(entry.at)


def _name(entry: AuditEntry) -> Text:
    return stored_text(entry.subject)


def _lines(entries: list[AuditEntry]) -> list[Text]:
    """The fields of one save stand above one name and reason."""
    lines = []
    for _signature, saved in groupby(entries, lambda each: signed(each.user_name, each.at, each.reason).en):
        fields = list(saved)
        lines += [change(*map(stored_text, (each.what, each.old, each.new))) for each in fields]
        lines.append(signed(fields[0].user_name, fields[0].at, fields[0].reason))
    return lines

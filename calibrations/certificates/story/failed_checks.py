"""A failed check stops approvals only while its standard is out of use. The doubt lasts longer."""

from collections.abc import Iterator

from calibrations.certificates.story.points import Point
from calibrations.documents.snapshot import Snapshot
from calibrations.standard_checks.failures import casts_doubt_on
from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.wording import title_of
from weighlab.text import _


def failed_checks(snapshot: Snapshot) -> Iterator[Point]:
    failures = Check.objects.standing().filter(standard__in=snapshot.standard_ids, outcome=Outcome.FAILED)
    for failure in failures:
        used = (each for each in snapshot.measurements if failure.standard_id in each.standard_ids)
        if casts_doubt_on(failure, [each.record.date for each in used if each.record.date]):
            heading = _("The standard {standard} failed a check, which casts doubt on this work.")
            heading = heading.format(standard=str(failure.standard))
            yield Point("failed-check", "grave", heading, [title_of(failure)])

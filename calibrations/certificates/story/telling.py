"""A job's whole story, worst first. An ordinary job has none."""

from typing import Any

from calibrations.certificates.story import agreement, changes, dating, other_jobs, readings, registry
from calibrations.certificates.story.failed_checks import failed_checks
from calibrations.certificates.story.points import LEVELS
from calibrations.documents.snapshot import Snapshot
from calibrations.models import Job


def story_of(job: Job, snapshot: Snapshot) -> list[dict[str, Any]]:
    """It enters the digest, so nothing in it may depend on today's date or on who is looking."""
    family, stages = other_jobs.family_of(job), changes.stages_of(job)
    recent = other_jobs.recent_jobs(job, snapshot, family)
    begun = min(each.created_at for each in (job, *recent))
    # From its first submission on, the changes since a return have those of the instrument.
    compared_from = stages[0].at if len(stages) > 1 else None
    # An amendment's trail has only the corrections to its readings.
    taken = () if job.amends_id else snapshot.measurements
    read = [(each, first) for each in taken if (first := dating.first_readings(job, each))]
    first_reading = min(read[0][1].values()) if read else None
    points = [
        *changes.amendment(job, snapshot),
        *changes.changed_verdict(job, snapshot, stages),
        *failed_checks(snapshot),
        *other_jobs.same_readings(snapshot, family),
        *readings.replaced_readings(job),
        *agreement.late_agreement(job, snapshot),
        *registry.changed_standards(job, snapshot, begun),
        *(point for each, first in read for point in dating.convenient_date(job, each, first)),
        *dating.unauthorised_colleagues(job, read),
        *recent.values(),
        *changes.changed_since_return(job, snapshot, stages),
        *registry.changed_instrument(job, begun, compared_from, first_reading),
        *readings.origins(snapshot),
    ]
    return [point.to_data() for point in sorted(points, key=lambda point: LEVELS.index(point.level))]

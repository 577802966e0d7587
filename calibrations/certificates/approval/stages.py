"""Keeps how a job stood at each change of its state, for the story to compare with."""

from calibrations.certificates.approval.snapshots import snapshot_without_story
from calibrations.certificates.story.other_jobs import index_readings
from calibrations.certificates.story.outcomes import final_outcome
from calibrations.models import Job
from calibrations.procedures import PROCEDURES


def keep_stage(*, job: Job, **_signal: object) -> None:
    """Receives `job_moved`."""
    if job.state == Job.State.CHECKED:
        return
    if job.state != Job.State.ISSUED and not PROCEDURES.why_missing(job.procedure_id):
        index_readings(job=job)
        printed = snapshot_without_story(job).data
        job.stages.create(outcome=final_outcome(printed), printed=printed)
    if job.state not in Job.OPEN:
        job.stages.update(printed=None)

"""What has changed since a reviewer last saw the job, or since the certificate that it amends."""

from collections.abc import Iterator, Sequence

from calibrations.certificates.stored.signed_figures import as_signed
from calibrations.certificates.story.models import Stage
from calibrations.certificates.story.outcomes import BAD, OUTCOMES, final_outcome, outcome_of
from calibrations.certificates.story.points import Level, Point
from calibrations.certificates.story.printed import Difference, differences
from calibrations.documents.snapshot import Snapshot
from calibrations.jobs import trail
from calibrations.models import Job
from weighlab.lab.audit import stored_text
from weighlab.text import CHINESE, Text, _, translate


def stages_of(job: Job) -> list[Stage]:
    return list(job.stages.filter(printed__isnull=False))


def since_the_return(job: Job, snapshot: Snapshot, stages: Sequence[Stage]) -> list[Difference]:
    """For a job that was only taken back, since its first submission.

    The reviewer may have seen the job as it was submitted, or as it was when they returned it. Both count.
    """
    if job.returned_at:
        before = [stage for stage in stages if stage.at < job.returned_at]
        seen = [*before[-1:], *stages[len(before) : len(before) + 1]]
    else:
        seen = list(stages[:1]) if len(stages) > 1 else []
    found = (each for stage in seen for each in differences(stage.printed, snapshot.data, snapshot.procedure))
    return list({translate(each.label, CHINESE): each for each in found}.values())


def since_the_certificate(job: Job, snapshot: Snapshot) -> list[Difference]:
    if not job.amends:
        return []
    return differences(as_signed(job.amends.certificate.snapshot), snapshot.data, snapshot.procedure)


def changed_verdict(job: Job, snapshot: Snapshot, stages: Sequence[Stage]) -> Iterator[Point]:
    """Against every stage: a second return must not make the first verdict forgotten."""
    earlier = [final_outcome(job.amends.certificate.snapshot)] if job.amends else []
    earlier += (stage.outcome for stage in stages)
    now = outcome_of(snapshot.final.evaluation.to_data())
    if others := [outcome for outcome in earlier if outcome != now]:
        was = next((outcome for outcome in others if outcome in BAD), others[-1])
        heading = _("The outcome has changed from “{old}” to “{new}”.")
        level: Level = "grave" if was in BAD else "warning"
        yield Point("verdict", level, heading.format(old=OUTCOMES[was], new=OUTCOMES[now]))


def changed_since_return(job: Job, snapshot: Snapshot, stages: Sequence[Stage]) -> Iterator[Point]:
    if job.returned_at:
        heading, cells = _("Changed since the job was returned"), trail.changes_since_return(job)
    else:
        heading = _("Changed since the job was first submitted")
        # An amendment's own point has the changes to its cells.
        cells = trail.changes_since_return(job) if job.submitted_at and not job.amends_id else []
    if lines := _lines(since_the_return(job, snapshot, stages), cells):
        yield Point("changed", "warning", heading, lines)


def amendment(job: Job, snapshot: Snapshot) -> Iterator[Point]:
    if not job.amends:
        return
    certificate, differing = job.amends.certificate, since_the_certificate(job, snapshot)
    lines = _lines(differing, trail.changes_with_a_reason(job))
    if not hasattr(certificate, "withdrawal"):
        unchanged = _("Nothing has changed from the certificate it replaces.")
        heading = _("Changed from the certificate it replaces") if lines else unchanged
        yield Point("amended", "note" if lines else "warning", heading, lines)
        return
    withdrawal, has_new_results = certificate.withdrawal, any(each.is_result for each in differing)
    if has_new_results:
        heading = _("It amends {number}, which was withdrawn. The results have changed.")
    elif lines:
        heading = _("It amends {number}, which was withdrawn, and every result is as it was.")
    else:
        heading = _("It amends {number}, which was withdrawn, and nothing has changed.")
    why = _("{name} withdrew it for this reason: {reason}")
    lines.insert(0, why.format(name=withdrawal.user_name, reason=withdrawal.reason))
    level: Level = "warning" if has_new_results else "grave"
    yield Point("withdrawn", level, heading.format(number=certificate.number), lines)


def change(what: Text | str, old: Text | str, new: Text | str) -> Text:
    old, new = (text if translate(text, CHINESE) else "—" for text in (old, new))
    return _("{what}: {old} → {new}").format(what=what, old=old, new=new)


def _lines(differing: Sequence[Difference], cells: Sequence[trail.CellChange]) -> list[Text]:
    """The causes come before the results that follow from them."""
    return [
        *(change(each.label, each.old, each.new) for each in differing if not each.is_result),
        *(change(*map(stored_text, (each.what, each.old, each.new))) for each in cells),
        *(change(each.label, each.old, each.new) for each in differing if each.is_result),
    ]

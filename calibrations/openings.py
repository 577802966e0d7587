"""Going through the waiting jobs, and deciding on those that were opened, each by itself."""

import logging
from collections.abc import Callable, Mapping
from datetime import timedelta

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone

from calibrations.batches.models import Opening, Outcome
from calibrations.certificates.approval.checking import check_job
from calibrations.certificates.approval.conditions import CHANGED
from calibrations.certificates.approval.issuing import approve_job
from calibrations.certificates.models import Certificate
from calibrations.jobs.waiting import to_review
from calibrations.jobs.workflow import Refused
from calibrations.models import Job
from weighlab.accounts.access import require
from weighlab.lab.audit import both_languages
from weighlab.models import Lab, Role, User
from weighlab.text import InputError, Text, _
from weighlab.web.progress import counted

_logger = logging.getLogger(__name__)
_OUTCOMES_SHOWN_FOR = timedelta(days=1)


def note_opening(*, job: Job, user: User, digest: str) -> None:
    """Call it for the review page that shows this digest."""
    if user.is_reviewer and job.is_in_review:
        shown = {"digest": digest, "submitted_at": job.submitted_at}
        if not Opening.objects.filter(reviewer=user, job=job, **shown).exists():
            Opening.objects.update_or_create(reviewer=user, job=job, defaults=shown)


def waiting_for(user: User) -> QuerySet[Job]:
    """Longest waiting first. Each has `opened`: the digest that this person was shown, or None."""
    openings = Opening.objects.filter(
        reviewer=user, job=OuterRef("pk"), submitted_at=OuterRef("submitted_at")
    )
    return to_review(user, Lab.current()).annotate(opened=Subquery(openings.values("digest")))


def last_outcomes(user: User) -> QuerySet[Outcome]:
    recent = Outcome.objects.filter(reviewer=user, at__gte=timezone.now() - _OUTCOMES_SHOWN_FOR)
    return (
        recent.select_related("job__instrument", "certificate").defer("certificate__snapshot").order_by("id")
    )


def approve_opened(*, user: User, digests: Mapping[int, str]) -> None:
    """`digests` is by job id. Like `approve_job`, it follows the password and runs outside transactions."""
    _decide(user, digests, _("Issuing"), lambda job, digest: approve_job(job=job, user=user, digest=digest))


def check_opened(*, user: User, digests: Mapping[int, str]) -> None:
    """A colleague's check is left alone: a tick among many must not change whose name is printed."""

    def check(job: Job, digest: str) -> None:
        if job.state == Job.State.CHECKED and job.checked_digest == digest and job.checked_by != user:
            raise Refused(_("{name} has already checked this job.").format(name=job.checked_by))
        check_job(job=job, user=user, version=job.version, digest=digest)

    _decide(user, digests, _("Marking as checked"), check)


def _decide(
    user: User, digests: Mapping[int, str], stage: Text, decide: Callable[[Job, str], Certificate | None]
) -> None:
    """In the order in which the jobs were started, so that their certificates are numbered alike."""
    require(user, Role.REVIEWER)
    Outcome.objects.filter(reviewer=user).delete()
    for job in counted(Job.objects.filter(pk__in=digests).order_by("id"), stage):
        outcome = Outcome(reviewer=user, job=job)
        try:
            # The jobs before it took a while.
            job.refresh_from_db()
            _require_opened(job, user, digests[job.pk])
            outcome.certificate = decide(job, digests[job.pk])
        except InputError as error:
            outcome.refusal = both_languages(error.text)
        except Exception:  # Whatever went wrong with this one, the reviewer must learn of the others.
            _logger.exception("Job %s could not be checked or approved.", job.pk)
            outcome.refusal = both_languages(
                _("This failed on the server, whose log says why. Open the job again.")
            )
        outcome.save()


def _require_opened(job: Job, user: User, digest: str) -> None:
    opening = Opening.objects.filter(reviewer=user, job=job, submitted_at=job.submitted_at).first()
    if not opening:
        raise Refused(_("You have not opened this job since it was submitted."))
    if opening.digest != digest:
        raise Refused(CHANGED)

"""The changes of a job's state. Each checks permission, state and version, and writes the audit entry."""

from collections.abc import Collection, Sequence

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext_lazy

from calibrations.jobs import replacing
from calibrations.jobs.as_done import cells_as_issued
from calibrations.jobs.evaluation import EvaluatedSheet, evaluate_job, layout_of
from calibrations.models import Job, Remark, Sheet
from calibrations.procedures import PROCEDURES
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import Role, User
from weighlab.text import InputError, Text, _

State = Job.State

# Sent with `job`, inside the transaction that changes its state.
job_moved = Signal()


class Refused(InputError):
    """The job cannot do this as it stands."""


class ReasonNeeded(Refused):
    pass


class NotReady(Refused):
    def __init__(self, obstacles: list[Text]) -> None:
        super().__init__(_("The job cannot be submitted yet."))
        self.obstacles = obstacles


def locked(job: Job, *, version: int | None, states: Collection[str]) -> Job:
    """The job as it stands, locked until the transaction ends. `version` is the one the person saw."""
    current = Job.objects.select_for_update().get(pk=job.pk)
    if current.state not in states:
        message = _("This cannot be done now: the job's state is “{state}”.")
        raise Refused(message.format(state=State(current.state).label))
    if version is not None and current.version != version:
        raise Refused(_("The job has changed since you opened this page. Look at it again."))
    return current


def reason_for_change(job: Job, reason: str) -> str:
    """The reason to audit a change with. Only a job that has been submitted before needs one."""
    if not job.changes_need_reason:
        return ""
    if not reason.strip():
        raise ReasonNeeded(_("This job has been submitted before. Give the reason for your changes."))
    return reason.strip()


def touch(job: Job) -> None:
    job.version += 1
    job.changed_at = timezone.now()
    job.save()


def move(job: Job, state: State, *, user: User, reason: str = "") -> None:
    old, job.state = State(job.state), state
    touch(job)
    what = gettext_lazy("State")
    audit.log(user=user, subject=job, key="state", what=what, old=old.label, new=state.label, reason=reason)
    job_moved.send(Job, job=job)


def refusal_to_review(job: Job, user: User) -> Text | None:
    if not (user.is_active and user.is_reviewer):
        return _("Only a reviewer may check or approve a job.")
    if job.authors.filter(pk=user.pk).exists():
        return _("You entered readings of this job, so someone else must check and approve it.")
    return None


def submit_job(*, job: Job, user: User, version: int) -> Job:
    require(user, Role.TECHNICIAN)
    with transaction.atomic():
        job = locked(job, version=version, states=[State.DRAFT])
        sheets = evaluate_job(job)
        if not (obstacles := _obstacles(sheets)):
            for each in sheets:
                replacing.settle(each.sheet, each.draft.layout, known=user)
            # A cell that was never left may have replaced a reading. That is kept, for the wizard to ask.
            if not (obstacles := _obstacles(sheets)):
                return _submit(job, sheets, user)
            touch(job)
    raise NotReady(obstacles)


def _obstacles(sheets: Sequence[EvaluatedSheet]) -> list[Text]:
    return [
        _("{phase}: {obstacle}").format(phase=Sheet.Phase(each.sheet.phase).label, obstacle=obstacle)
        if len(sheets) > 1
        else obstacle
        for each in sheets
        for obstacle in each.obstacles
    ]


def _submit(job: Job, sheets: Sequence[EvaluatedSheet], user: User) -> Job:
    job.authors.add(user)
    # The certificate bears the technician's signature, which pressing a button does not earn.
    if not job.amends_id and any(each.sheet.was_typed_in_by(user.pk) for each in sheets):
        job.technician = user
    job.submitted_at = timezone.now()
    move(job, State.SUBMITTED, user=user)
    return job


@transaction.atomic
def return_job(*, job: Job, user: User, version: int, comments: str) -> Job:
    require(user, Role.REVIEWER)
    job = locked(job, version=version, states=Job.IN_REVIEW)
    job.returned_at = timezone.now()
    return _move_with_remark(job, State.DRAFT, user, comments)


@transaction.atomic
def take_back_job(*, job: Job, user: User, version: int, reason: str) -> Job:
    require(user, Role.TECHNICIAN)
    return _move_with_remark(locked(job, version=version, states=Job.IN_REVIEW), State.DRAFT, user, reason)


@transaction.atomic
def cancel_job(*, job: Job, user: User, version: int, reason: str) -> Job:
    job = locked(job, version=version, states=Job.OPEN)
    require(user, Role.MANAGER, *([Role.TECHNICIAN] if job.authors.filter(pk=user.pk).exists() else []))
    for sheet in job.sheets.all():
        replacing.settle(sheet, layout_of(sheet), known=user)
    return _move_with_remark(job, State.CANCELLED, user, reason)


@transaction.atomic
def start_amendment(*, job: Job, user: User, reason: str) -> Job:
    """A new draft with the issued job's readings and files. Once approved, it replaces the certificate."""
    require(user, Role.TECHNICIAN, Role.REVIEWER, Role.MANAGER)
    job = locked(job, version=None, states=[State.ISSUED])
    if job.amendments.exclude(state=State.CANCELLED).exists():
        raise Refused(_("This certificate already has an amendment."))
    if why_missing := PROCEDURES.why_missing(job.procedure_id):
        raise Refused(why_missing)
    amendment = Job(
        instrument=job.instrument,
        procedure_id=job.procedure_id,
        order=job.order,
        receipt_number=job.receipt_number,
        received_on=job.received_on,
        technician=job.technician,
        amends=job,
        origin=job.origin,
        amendment_reason=_stated(reason),
    )
    audit.save(amendment, user=user)
    amendment.authors.set(job.authors.all())
    if user.is_technician:
        amendment.authors.add(user)
    for sheet in job.sheets.all():
        amendment.sheets.create(phase=sheet.phase, cells=cells_as_issued(sheet), carried=sheet.carried)
    job.attachments.copy_to(amendment)
    audit.log(user=user, subject=job, what=_("Amendment started"), new=str(amendment), reason=reason)
    return amendment


def _move_with_remark(job: Job, state: State, user: User, reason: str) -> Job:
    Remark.objects.create(job=job, author=user, text=_stated(reason))
    job.checked_by, job.checked_digest = None, ""
    move(job, state, user=user, reason=reason.strip())
    return job


def _stated(reason: str) -> str:
    if not reason.strip():
        raise Refused(_("Give a reason."))
    return reason.strip()

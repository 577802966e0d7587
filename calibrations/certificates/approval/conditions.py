"""What must hold before a job is approved. The review page shows what approval then enforces."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone

from calibrations.authority.scope import loads_of, refusal_of_loads
from calibrations.authority.technicians import lack_of_authorisation
from calibrations.certificates.approval.public_address import refusal_of_loopback
from calibrations.certificates.approval.retired import refusal_of_retired_standards
from calibrations.certificates.clock import checking as clock
from calibrations.certificates.numbering import refusal_of_a_repeat
from calibrations.documents.snapshot import Snapshot
from calibrations.jobs import workflow
from calibrations.lab_settings.keys import signing_key
from calibrations.models import Job, ProcedureSettings
from weighlab.models import Restore, User
from weighlab.text import Text, _

CHANGED = _(
    "The job, or something its certificate prints, has changed since you opened it. Look at it again."
)


@dataclass(frozen=True)
class MissingSetting:
    """Why it stops the approval, and what the manager must do at which address."""

    refusal: Text
    remedy: Text
    address: str


def refusal_to_approve(job: Job, user: User, snapshot: Snapshot) -> Text | None:
    """Why this person cannot approve this job as it stands."""
    if job.state == Job.State.ISSUED:
        message = _("{name} has already approved this job and signed {number}. Nothing more was issued.")
        return message.format(name=job.certificate.approved_by.name, number=job.certificate.number)
    if not job.is_in_review:
        return _("Only a job that is waiting for review can be approved.")
    return (
        workflow.refusal_to_review(job, user)
        or _refusal_of_approver(job, user, snapshot)
        or next(iter(snapshot.obstacles), None)
        or refusal_of_retired_standards(snapshot)
        or next((each.refusal for each in missing_settings(snapshot)), None)
        or _refusal_of_verdict(snapshot)
    )


def check_stands(job: Job, snapshot: Snapshot) -> bool:
    return job.state == Job.State.CHECKED and job.checked_digest == snapshot.digest


def signatories_instead_of(user: User, procedure_id: str) -> list[User]:
    """Those who may approve under this procedure, where this person may not."""
    named = list(ProcedureSettings(pk=procedure_id).signatories.all())
    return [] if user in named else named


def missing_settings(snapshot: Snapshot) -> Iterator[MissingSetting]:
    procedure = snapshot.procedure
    page = reverse("procedures:detail", args=[procedure.id])
    if Restore.unconfirmed():
        yield MissingSetting(
            _("The lab was restored from a backup, and issues nothing until the manager has confirmed that."),
            _("Confirm the restore"),
            reverse("restore"),
        )
        # Its keys may still be sealed, and asking for the signing key would make a new one.
        return
    if doubt := clock.doubt():
        yield MissingSetting(doubt.refusal, _("Look at the server's clock"), reverse("clock"))
    if not snapshot.lab["public_url"]:
        yield MissingSetting(
            _("The manager must first enter the public address in the lab profile: the QR code holds it."),
            _("Enter the lab's public address"),
            reverse("lab:profile"),
        )
    if refusal := refusal_of_loopback(snapshot.lab["public_url"]):
        yield MissingSetting(refusal, _("Change the public address"), reverse("lab:profile"))
    if not (procedure.designation or snapshot.final.record.basis):
        yield MissingSetting(
            _("The manager must first set the designation printed as the basis, on the procedure's page."),
            _("Set the designation printed as the basis"),
            page,
        )
    if procedure.verification and not ProcedureSettings.of(procedure.id).confirmed_at:
        yield MissingSetting(
            _(
                "The manager must first confirm, on the procedure's page, "
                "that its tables agree with the lab's copy of the regulation."
            ),
            _("Confirm the procedure's tables"),
            page,
        )
    if refusal := _refusal_of_measurement_standard(snapshot):
        yield MissingSetting(refusal, _("Enter the measurement standard that covers this work"), page)
    if refusal := _refusal_of_technician(snapshot):
        yield MissingSetting(refusal, _("Look at the technicians' authorisations"), page)
    if refusal := refusal_of_a_repeat(snapshot.kind, timezone.localdate().year):
        yield MissingSetting(refusal, _("Enter the lab's present count"), reverse("past:settings"))
    if refusal := signing_key().refusal:
        yield MissingSetting(refusal, _("Put in a valid signing key"), reverse("certificates:settings"))


def _refusal_of_measurement_standard(snapshot: Snapshot) -> Text | None:
    refusals = (
        refusal_of_loads(snapshot.procedure, loads_of(each.record, each.evaluation), each.record.date)
        for each in snapshot.measurements
        if each.record.date
    )
    return next(filter(None, refusals), None)


def _refusal_of_technician(snapshot: Snapshot) -> Text | None:
    assert snapshot.technician
    technician = User.objects.get(pk=snapshot.technician.id)
    days = filter(None, (each.record.date for each in snapshot.measurements))
    refusals = (lack_of_authorisation(technician, snapshot.procedure, day) for day in days)
    return next(filter(None, refusals), None)


def _refusal_of_approver(job: Job, user: User, snapshot: Snapshot) -> Text | None:
    if not snapshot.reviewer(user.pk):
        return _("Only a reviewer may check or approve a job.")
    if named := signatories_instead_of(user, job.procedure_id):
        if names := [person.name for person in named if snapshot.reviewer(person.pk)]:
            return _("Only these people may approve under this procedure: {names}.").format(names=names)
        return _("Nobody who may approve under this procedure is still an active reviewer.")
    if not snapshot.lab["two_reviewers"]:
        return None
    if job.state != Job.State.CHECKED:
        return _("This lab needs two reviewers: one checks the job, and another then approves it.")
    if not check_stands(job, snapshot):
        return _("Something that the certificate prints has changed since the check. Check the job again.")
    if job.checked_by_id == user.pk:
        return _("You checked this job, so another reviewer must approve it.")
    return None


def _refusal_of_verdict(snapshot: Snapshot) -> Text | None:
    if snapshot.procedure.verification and not snapshot.final.evaluation.verdict:
        return _("The verification has no verdict yet: an item has not been carried out.")
    return None

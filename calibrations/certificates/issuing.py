"""Approval: the one way from a job to a certificate."""

import secrets
from dataclasses import dataclass
from datetime import date, datetime
from hashlib import sha256

from django.db import transaction
from django.utils import timezone

from calibrations.certificates import documents, mailing
from calibrations.certificates.documents import Issue
from calibrations.certificates.keys import signing_key
from calibrations.certificates.kinds import Kind
from calibrations.certificates.models import Certificate, File, Reliance
from calibrations.certificates.numbering import Number, lock_series, next_number
from calibrations.certificates.snapshot import Snapshot, take_snapshot
from calibrations.certificates.turns import turn_to_issue
from calibrations.jobs import workflow
from calibrations.jobs.workflow import Refused
from calibrations.models import Job, ProcedureSettings
from instruments import due
from instruments.models import Instrument
from weighlab import audit
from weighlab.access import require
from weighlab.models import Role, User
from weighlab.text import InputError, Text, _


@dataclass(frozen=True)
class _Rendered:
    """Both signed PDFs, waiting for the transaction that makes them a certificate."""

    snapshot: Snapshot
    number: Number
    issue: Issue
    files: dict[str, bytes]


def approve_job(*, job: Job, user: User, digest: str, now: datetime | None = None) -> Certificate:
    """Issue the certificate for exactly what `digest` stands for, or raise `Refused`.

    Approving the same thing again gives the same certificate. `now` dates the issue, for building a history.
    Call it outside transactions: rendering takes a while, and SQLite has one writer.
    """
    require(user, Role.REVIEWER)
    with turn_to_issue():
        # A round is repeated only after someone else's change, and most changes end in a refusal.
        while not (certificate := Certificate.objects.filter(job=job, digest=digest).first()):
            job = Job.objects.get(pk=job.pk)
            rendered = _render(job, user, digest, now or timezone.now())
            with transaction.atomic():
                if locked := _lock_if_unchanged(job, user, rendered):
                    return _store(locked, user, rendered)
    return certificate


def refusal_to_approve(job: Job, user: User, snapshot: Snapshot, now: datetime | None = None) -> Text | None:
    """Why this person cannot approve this job as it stands."""
    if not job.is_in_review:
        return _("Only a job that is waiting for review can be approved.")
    return (
        workflow.refusal_to_review(job, user)
        or _refusal_of_approver(job, user, snapshot)
        or next(iter(snapshot.obstacles), None)
        or _refusal_of_dates(snapshot, timezone.localdate(now))
        or _refusal_of_settings(snapshot)
        or signing_key().refusal
    )


def _refusal_of_approver(job: Job, user: User, snapshot: Snapshot) -> Text | None:
    if not snapshot.reviewer(user.pk):
        return _("Only a reviewer may check or approve a job.")
    named = ProcedureSettings(pk=job.procedure_id).signatories.all()
    if named and user not in named:
        return _("Only these people may approve under this procedure: {names}.").format(
            names=[person.name for person in named]
        )
    if not snapshot.lab["two_reviewers"]:
        return None
    if job.state != Job.State.CHECKED:
        return _("This lab needs two reviewers: one checks the job, and another then approves it.")
    if not _check_stands(job, snapshot):
        return _("Something that the certificate prints has changed since the check. Check the job again.")
    if job.checked_by_id == user.pk:
        return _("You checked this job, so another reviewer must approve it.")
    return None


def _refusal_of_dates(snapshot: Snapshot, today: date) -> Text | None:
    for measurement in snapshot.measurements:
        if not (day := measurement.record.date):
            return _("The job has no date of the work.")
        if day > today:
            return _("The date of the work, {day}, has not come yet.").format(day=day)
    return None


def _refusal_of_settings(snapshot: Snapshot) -> Text | None:
    procedure = snapshot.procedure
    if not snapshot.lab["public_url"]:
        return _("The manager must first enter the public address in the lab profile: the QR code holds it.")
    if not (procedure.designation or snapshot.final.record.basis):
        return _("The manager must first set the designation printed as the basis, on the procedure's page.")
    if procedure.verification and not ProcedureSettings.of(procedure.id).confirmed_at:
        return _(
            "The manager must first confirm, on the procedure's page, "
            "that its tables agree with the lab's copy of the regulation."
        )
    if procedure.verification and not snapshot.final.evaluation.verdict:
        return _("The verification has no verdict yet: an item has not been carried out.")
    return None


def _check_stands(job: Job, snapshot: Snapshot) -> bool:
    return job.state == Job.State.CHECKED and job.checked_digest == snapshot.digest


def _render(job: Job, user: User, digest: str, now: datetime) -> _Rendered:
    snapshot = take_snapshot(job)
    if job.is_in_review and snapshot.digest != digest:
        raise Refused(
            _(
                "The job, or something its certificate prints, has changed since you opened it. "
                "Look at it again."
            )
        )
    if refusal := refusal_to_approve(job, user, snapshot, now):
        raise Refused(refusal)
    number = next_number(snapshot.kind, timezone.localdate(now).year)
    approver = snapshot.reviewer(user.pk)
    checker = snapshot.reviewer(job.checked_by_id if _check_stands(job, snapshot) else user.pk)
    assert approver and checker
    issue = Issue(str(number), secrets.token_urlsafe(16), now.replace(microsecond=0), checker, approver)
    try:
        files: dict[str, bytes] = {
            File.Role.CERTIFICATE: documents.certificate_pdf(snapshot, issue),
            File.Role.RAW_RECORD: documents.raw_record_pdf(snapshot, issue),
        }
    except InputError as error:
        raise Refused(error.text) from None
    return _Rendered(snapshot, number, issue, files)


def _lock_if_unchanged(job: Job, user: User, rendered: _Rendered) -> Job | None:
    """The locked job, if all that the PDFs were made from still holds."""
    lock_series()
    try:
        job = workflow.locked(job, version=job.version, states=workflow.IN_REVIEW)
    except Refused:
        return None
    # Or it could get another owner, who would then receive a certificate that names this one.
    job.instrument = Instrument.objects.select_for_update(no_key=True).get(pk=job.instrument_id)
    snapshot = take_snapshot(job)
    unchanged = (
        snapshot.digest == rendered.snapshot.digest
        and next_number(snapshot.kind, rendered.number.year) == rendered.number
        and not refusal_to_approve(job, user, snapshot, rendered.issue.at)
    )
    return job if unchanged else None


def _store(job: Job, user: User, rendered: _Rendered) -> Certificate:
    snapshot, issue = rendered.snapshot, rendered.issue
    certificate = _certificate(job, user, rendered)
    certificate.save()
    File.objects.bulk_create(
        File(certificate=certificate, role=role, content=content, sha256=sha256(content).hexdigest())
        for role, content in rendered.files.items()
    )
    Reliance.objects.bulk_create(
        Reliance(certificate=certificate, standard_id=standard, worked_on=certificate.worked_on)
        for standard in snapshot.standard_ids
    )
    if not _check_stands(job, snapshot):
        job.checked_by, job.checked_digest = user, snapshot.digest
        workflow.move(job, Job.State.CHECKED, user=user)
    workflow.move(job, Job.State.ISSUED, user=user)
    audit.log(user=user, subject=job, key="certificate", what=_("Certificate number"), new=issue.number)
    if certificate.replaces:
        log_status(certificate.replaces, Certificate.Status.REPLACED, user=user, reason=job.amendment_reason)
        update_due_date(certificate.replaces.instrument)
    update_due_date(certificate.instrument)
    mailing.announce(certificate)
    return certificate


def _certificate(job: Job, user: User, rendered: _Rendered) -> Certificate:
    snapshot, issue, number = rendered.snapshot, rendered.issue, rendered.number
    record = snapshot.final.record
    assert record.date
    return Certificate(
        job=job,
        kind=snapshot.kind,
        number=issue.number,
        pattern=number.pattern,
        year=number.year,
        counter=number.counter,
        token=issue.token,
        customer=job.instrument.customer,
        instrument=job.instrument,
        customer_name=record.customer.name,
        instrument_name=record.item.name,
        serial=record.item.serial,
        procedure_id=job.procedure_id,
        worked_on=record.date,
        issued_on=issue.date,
        valid_until=snapshot.valid_until,
        verdict=snapshot.final.evaluation.verdict or "",
        replaces_id=snapshot.amendment.id if snapshot.amendment else None,
        approved_by=user,
        snapshot=snapshot.data | {"issue": issue.to_data()},
        digest=snapshot.digest,
        sha256=sha256(rendered.files[File.Role.CERTIFICATE]).hexdigest(),
    )


def log_status(certificate: Certificate, status: Certificate.Status, *, user: User, reason: str) -> None:
    """It is filed under the job, whose trail then tells the whole story."""
    what = _("Status of certificate {number}").format(number=certificate.number)
    audit.log(user=user, subject=certificate.job, key="status", what=what, new=status.label, reason=reason)


def update_due_date(instrument: Instrument) -> None:
    """From the latest work whose document still stands. A passed inspection gives no new validity."""
    standing = Certificate.objects.filter(instrument=instrument).valid().defer("snapshot")
    latest = (
        standing.exclude(kind=Kind.INSPECTION, verdict=Certificate.Verdict.PASS)
        .order_by("worked_on", "id")
        .last()
    )
    due.record_latest(
        instrument,
        calibrated_on=latest.worked_on if latest else None,
        verified_until=latest.valid_until if latest else None,
        verification=latest is not None and latest.kind != Kind.CALIBRATION,
    )

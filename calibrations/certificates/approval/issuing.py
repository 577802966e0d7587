"""Approval: the one way from a job to a certificate."""

from dataclasses import dataclass
from hashlib import sha256

from django.db import transaction
from django.utils import timezone

from calibrations import software
from calibrations.certificates.approval.conditions import CHANGED, check_stands, refusal_to_approve
from calibrations.certificates.approval.snapshots import issue_of, take_snapshot
from calibrations.certificates.approval.turns import turn_to_issue
from calibrations.certificates.mail import mailing
from calibrations.certificates.models import Certificate, File, Reliance
from calibrations.certificates.numbering import Number, lock_series, next_number
from calibrations.certificates.reliance import verified_scales
from calibrations.certificates.reliance.standing import log_status
from calibrations.certificates.stored.wording import wording_of
from calibrations.documents import rendering
from calibrations.documents.issue import Issue
from calibrations.documents.snapshot import Snapshot
from calibrations.jobs import receipts, workflow
from calibrations.jobs.workflow import Refused
from calibrations.models import Job
from instruments.models import Instrument
from instruments.standing import refresh_standing
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import Role, User
from weighlab.operations import database
from weighlab.text import InputError, _


@dataclass(frozen=True)
class Rendered:
    """Both signed PDFs and any DCC, waiting for the transaction that makes them a certificate."""

    snapshot: Snapshot
    number: Number
    issue: Issue
    files: dict[str, bytes]


def approve_job(*, job: Job, user: User, digest: str) -> Certificate:
    """Issue the certificate for exactly what `digest` stands for, or raise `Refused`.

    Approving the same thing again gives the same certificate. Anyone else is told who approved it.
    Call it outside transactions: rendering takes a while, and SQLite has one writer.
    """
    require(user, Role.REVIEWER)
    with turn_to_issue():
        # A round is repeated only after someone else's change, and most changes end in a refusal.
        while not (
            certificate := Certificate.objects.filter(job=job, digest=digest, approved_by=user).first()
        ):
            job = Job.objects.get(pk=job.pk)
            rendered = _render(job, user, digest)
            with transaction.atomic():
                if locked := lock_if_unchanged(job, user, rendered):
                    return store_certificate(locked, user, rendered)
    return certificate


def _render(job: Job, user: User, digest: str) -> Rendered:
    snapshot, now = take_snapshot(job), timezone.now()
    if job.is_in_review and snapshot.digest != digest:
        raise Refused(CHANGED)
    if refusal := refusal_to_approve(job, user, snapshot):
        raise Refused(refusal)
    number = next_number(snapshot.kind, timezone.localdate(now).year)
    approver = snapshot.reviewer(user.pk)
    checker = snapshot.reviewer(job.checked_by_id if check_stands(job, snapshot) else user.pk)
    assert approver and checker
    issue = issue_of(snapshot, str(number), now, checker=checker, approver=approver)
    try:
        certificate, raw_record, digital = rendering.issued_files(snapshot, issue)
    except InputError as error:
        raise Refused(error.text) from None
    files: dict[str, bytes] = {File.Role.CERTIFICATE: certificate, File.Role.RAW_RECORD: raw_record}
    if digital:
        files[File.Role.DCC] = digital
    return Rendered(snapshot, number, issue, files)


def lock_if_unchanged(job: Job, user: User, rendered: Rendered) -> Job | None:
    """The locked job, if all that the PDFs were made from still holds."""
    lock_series()
    try:
        database.refuse_newer_data()
    except InputError as error:
        raise Refused(error.text) from None
    try:
        job = workflow.locked(job, version=job.version, states=Job.IN_REVIEW)
    except Refused:
        return None
    # Or it could get another owner, who would then receive a certificate that names this one.
    job.instrument = Instrument.objects.select_for_update(no_key=True).get(pk=job.instrument_id)
    snapshot = take_snapshot(job)
    unchanged = (
        snapshot.digest == rendered.snapshot.digest
        and next_number(snapshot.kind, rendered.number.year) == rendered.number
        and not refusal_to_approve(job, user, snapshot)
    )
    return job if unchanged else None


def store_certificate(job: Job, user: User, rendered: Rendered) -> Certificate:
    snapshot, issue = rendered.snapshot, rendered.issue
    certificate = unsaved_certificate(job, user, rendered)
    certificate.save()
    File.objects.bulk_create(
        File(certificate=certificate, role=role, content=content, sha256=sha256(content).hexdigest())
        for role, content in rendered.files.items()
    )
    uses = {
        (standard, each.record.date or certificate.worked_on)
        for each in snapshot.measurements
        for standard in each.standard_ids
    }
    Reliance.objects.bulk_create(
        Reliance(certificate=certificate, standard_id=standard, worked_on=day)
        for standard, day in sorted(uses)
    )
    verified_scales.note_issue(certificate)
    job.attachments.freeze()
    if not check_stands(job, snapshot):
        job.checked_by, job.checked_digest = user, snapshot.digest
        workflow.move(job, Job.State.CHECKED, user=user)
    workflow.move(job, Job.State.ISSUED, user=user)
    audit.log(user=user, subject=job, key="certificate", what=_("Certificate number"), new=issue.number)
    if certificate.replaces:
        log_status(certificate.replaces, Certificate.Status.REPLACED, user=user, reason=job.amendment_reason)
    # An amendment that only repeats an interval must not undo a later change in the registry.
    if (
        not certificate.replaces
        or certificate.replaces.snapshot["interval_months"] != snapshot.interval_months
    ):
        receipts.take_interval(job.instrument, snapshot.interval_months, issue.number, user)
    refresh_standing(certificate.instrument)
    mailing.announce(certificate)
    return certificate


def unsaved_certificate(job: Job, user: User, rendered: Rendered) -> Certificate:
    snapshot, issue, number = rendered.snapshot, rendered.issue, rendered.number
    record = snapshot.final.record
    assert record.date
    # These stay outside the digest, so that an upgrade alone makes no check lapse.
    added = {"issue": issue.to_data(), "software": software.running(), "wording": wording_of(snapshot)}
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
        snapshot=snapshot.data | added,
        digest=snapshot.digest,
        sha256=sha256(rendered.files[File.Role.CERTIFICATE]).hexdigest(),
        software_version=software.running()["version"],
    )

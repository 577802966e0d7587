"""A certificate that was lost with a restore returns from its signed PDF."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from hashlib import sha256

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from django.db import transaction

from calibrations.certificates import numbering
from calibrations.certificates.after_restore.reading import NO_CERTIFICATE, Stated, read_certificate
from calibrations.certificates.after_restore.series import count_on_from
from calibrations.certificates.corrections import withdraw_certificate
from calibrations.certificates.models import Certificate
from calibrations.certificates.restored.models import BroughtBack
from calibrations.documents.kinds import WORDINGS, Kind
from calibrations.jobs import receipts, workflow
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.importing import named_instrument
from calibrations.lab_settings import keys
from calibrations.models import Job
from calibrations.procedures import Record
from calibrations.record_files import read_record_file
from instruments.models import Instrument
from instruments.standing import refresh_standing
from weighlab import outside
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import Lab, Role, User
from weighlab.operations.backups import recovery
from weighlab.text import InputError, Text, _

_KINDS = {wording.title: kind for kind, wording in WORDINGS.items()}
# A PDF gives its time to the second.
_SECOND = timedelta(seconds=1)


@dataclass(frozen=True)
class Return:
    certificate: BroughtBack
    # What else it changed, and what the manager must now see to.
    notes: list[Text]
    warnings: list[Text]


def bring_back(*, user: User, pdf: bytes) -> Return:
    """Call it outside transactions: the file is opened in another process."""
    require(user, Role.MANAGER)
    stated = outside.read(read_certificate, pdf, _fingerprints_of_keys())
    if stated.title not in _KINDS:
        raise InputError(NO_CERTIFICATE)
    record = read_record_file(stated.record)
    with transaction.atomic():
        numbering.lock_series()
        if any(model.objects.filter(token=stated.token).exists() for model in (Certificate, BroughtBack)):
            raise InputError(_("{number} is in the lab already.").format(number=stated.number))
        warnings = list(_twins(stated))
        instrument = _instrument(stated, record, user)
        certificate = _store(stated, record, instrument, pdf, user)
        notes = []
        for job in _restored_jobs(stated, record, instrument):
            if not job.amends_id:
                receipts.take_interval(job.instrument, receipts.interval_of(job), certificate.number, user)
            notes.append(_close(job, certificate, user))
            warnings += _waits_again(job)
        notes += _retire_replaced(certificate, user)
        _take_number(certificate, user)
        refresh_standing(instrument)
    return Return(certificate, notes, warnings)


def _fingerprints_of_keys() -> set[str]:
    """The present key, any that is still sealed, and those before them, which the audit trail names."""
    changes = audit.entries_about(Lab.current()).filter(key=keys.SIGNING_KEY).values_list("old", "new")
    named = (re.search(r"\(SHA-256 ([0-9a-f]{64})\)\Z", key) for change in changes for key in change)
    sealed = map(x509.load_pem_x509_certificate, recovery.sealed_signing_certificates())
    present = keys.stored_key()
    return {
        *(found[1] for found in named if found),
        *(each.fingerprint(hashes.SHA256()).hex() for each in sealed),
        *([present.fingerprint] if present else []),
    }


def _twins(stated: Stated) -> Iterator[Text]:
    """What the lab has issued twice, having been confirmed before this certificate turned up."""
    if any(model.objects.filter(number=stated.number).exists() for model in (Certificate, BroughtBack)):
        message = _("Another certificate also has the number {number}. Amend or withdraw one of them.")
        yield message.format(number=stated.number)
    if again := Certificate.objects.valid().filter(job=stated.ids.get("job", 0)).first():
        message = _("Its job has been approved again, as {number}. Withdraw one of the two.")
        yield message.format(number=again.number)


def _instrument(stated: Stated, record: Record, user: User) -> Instrument:
    """By its id, which finds it under a name that was corrected since, but never under another owner."""
    known = Instrument.with_merged.filter(
        pk=stated.ids.get("instrument", 0), customer=stated.ids.get("customer", 0)
    ).first()
    return known.current if known else named_instrument(record, user)


def _restored_jobs(stated: Stated, record: Record, instrument: Instrument) -> list[Job]:
    """The open job that ended in this certificate, or in the lost one that it replaces."""
    jobs = Job.objects.select_for_update(of=["self"]).filter(
        state__in=Job.OPEN, procedure_id=record.procedure
    )
    amended = Certificate.objects.filter(number=stated.replaces).values_list("job", flat=True).first()
    if "job" in stated.ids and (amended or not stated.replaces):
        return list(jobs.filter(pk=stated.ids["job"]))
    # The PDF does not name it, so it is whichever may have been.
    possible = jobs.filter(instrument=instrument, amends=amended, created_at__lt=stated.issued_at + _SECOND)
    of_that_day = [job for job in possible if evaluate_job(job)[-1].record.date == record.date]
    return of_that_day or list(possible)


def _store(stated: Stated, record: Record, instrument: Instrument, pdf: bytes, user: User) -> BroughtBack:
    assert record.date
    certificate = BroughtBack.objects.create(
        instrument=instrument,
        kind=_KINDS[stated.title],
        number=stated.number,
        token=stated.token,
        lab_name=stated.lab_name,
        customer_name=record.customer.name,
        instrument_name=record.item.name,
        serial=record.item.serial,
        worked_on=record.date,
        issued_on=stated.issued_on,
        issued_at=stated.issued_at,
        valid_until=stated.valid_until,
        verdict=stated.verdict,
        replaces=stated.replaces,
        sha256=sha256(pdf).hexdigest(),
        pdf=pdf,
    )
    file = f"{certificate.number} (SHA-256 {certificate.sha256})"
    audit.log(user=user, subject=instrument, key="brought_back", what=_("Certificate brought back"), new=file)
    return certificate


def _close(job: Job, certificate: BroughtBack, user: User) -> Text:
    """Its readings stay, as far as the backup had them."""
    reason = _("It was issued after the backup as {number}, which has been brought back.")
    workflow.cancel_job(job=job, user=user, version=job.version, reason=_in_both(reason, certificate))
    return _("Job {job} is closed, so that it cannot be approved again.").format(job=job)


def _waits_again(job: Job) -> Iterator[Text]:
    """Only a certificate with a job can finish an order's work."""
    if job.order.items.waiting().filter(instrument=job.instrument_id, procedure_id=job.procedure_id).exists():
        message = _(
            "Order {order} shows this work as not started. Take it out, so that it is not done twice."
        )
        yield message.format(order=job.order)


def _retire_replaced(amendment: BroughtBack, user: User) -> list[Text]:
    """Only a certificate with a job can be another's replacement, so the restored one is withdrawn."""
    replaced = Certificate.objects.valid().filter(number=amendment.replaces).first()
    if not replaced or replaced.job.created_at > amendment.issued_at + _SECOND:  # Its number's twin
        return []
    reason = _in_both(_("Replaced by {number}."), amendment)
    withdraw_certificate(certificate=replaced, user=user, reason=reason, tell_customer=False)
    return [_("It replaces {number}, which is now withdrawn.").format(number=replaced.number)]


def _take_number(certificate: BroughtBack, user: User) -> None:
    """A number that the present pattern cannot give needs no keeping."""
    kind = Kind(certificate.kind)
    if number := numbering.read_number(certificate.number, numbering.patterns()[kind]):
        count_on_from(user=user, kind=kind, year=number.year, counter=number.counter)


def _in_both(message: Text, certificate: BroughtBack) -> str:
    text = message.format(number=certificate.number)
    return f"{text.zh} {text.en}"

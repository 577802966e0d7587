"""Jobs and certificates as bare rows, which is all that lists read. No PDF is rendered."""

from datetime import timedelta
from itertools import count

from django.utils import timezone

from calibrations.certificates.models import Certificate, Reliance, Withdrawal
from calibrations.documents.snapshot import Measurement
from calibrations.jobs.receipts import order_for
from calibrations.models import Job, OrderItem
from calibrations.procedures import evaluate, read_record
from instruments.models import EarlierCertificate
from instruments.standing import refresh_standing
from tests.instruments.factories import make_instrument

_numbers = count(1)


def day(days_from_now):
    return timezone.localdate() + timedelta(days_from_now)


def scale(**fields):
    return make_instrument("mine-rail-scale", **fields)


def due_in(days, **fields):
    instrument = scale(**fields)
    EarlierCertificate.objects.create(instrument=instrument, valid_until=day(days), verdict="pass")
    refresh_standing(instrument)
    return instrument


def job_row(technician, state="draft", *, instrument=None, authors=(), **fields):
    fields = {"procedure_id": "jjf1247-2010"} | fields
    job = Job(instrument=instrument or scale(), technician=technician, state=state, **fields)
    job.order = order_for(job.instrument.customer_id, job.receipt_number, job.received_on)
    job.save()
    OrderItem.objects.create(
        order=job.order, instrument=job.instrument, procedure_id=job.procedure_id, job=job
    )
    job.authors.set([technician, *authors])
    return job


def certificate_row(user, *, instrument=None, records=(), standards=(), worked_on=None, **fields):
    """`records` are frozen with their real results: one, or two for before and after an adjustment."""
    job, counter = job_row(user, "issued", instrument=instrument), next(_numbers)
    measurements = [
        Measurement(read_record(record), evaluate(record), phase).to_data()
        for record, phase in zip(records, ("as-found", "as-left"), strict=False)
    ]
    certificate = Certificate.objects.create(
        job=job,
        year=2026,
        counter=counter,
        token=f"token-{counter}",
        customer=job.instrument.customer,
        instrument=job.instrument,
        customer_name=job.instrument.customer.name,
        instrument_name=job.instrument.name,
        serial=job.instrument.serial,
        procedure_id=job.procedure_id,
        worked_on=worked_on or day(0),
        issued_on=day(0),
        approved_by=user,
        snapshot={"measurements": measurements, "lab": {"name": "示例计量测试所"}, "amendment": None},
        **{"number": f"ZS-{counter:06}", "kind": "calibration"} | fields,
    )
    for standard in standards:
        Reliance.objects.create(certificate=certificate, standard=standard, worked_on=certificate.worked_on)
    return certificate


def withdraw(certificate):
    Withdrawal.objects.create(certificate=certificate, user=certificate.approved_by, reason="有误")

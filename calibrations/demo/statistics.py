"""What the sample lab's statistics show: districts, compulsory scales, waits and an adjustment."""

from copy import deepcopy
from datetime import timedelta

from calibrations.certificates.models import Certificate
from calibrations.demo.workshop import Site, Workshop
from calibrations.jobs.starting import change_receipt
from calibrations.models import Job
from instruments.credit_codes import check_character
from instruments.entries import save_entry
from instruments.models import Customer, Instrument

_PURPOSES = {
    "truck-scale": Instrument.Purpose.TRADE,
    "rail-scale": Instrument.Purpose.TRADE,
    "road-wim-scale": Instrument.Purpose.ENFORCEMENT,
}


def certify_as_ordered(lab: Workshop, site: Site, *, days_before: int) -> Certificate:
    return lab.issue(_ordered(lab, lab.draft(site, lab.measure(site)), days_before))


def verify_after_an_adjustment(lab: Workshop, site: Site, *, days_before: int) -> Certificate:
    """A weigh-in-motion scale fails as found, on one heavy axle, and passes once it is adjusted."""
    as_left = lab.measure(site, dynamic=-0.2)
    as_found = deepcopy(as_left)
    as_found["vehicles"][0]["runs"][2]["groups"][0] += 300
    job = _ordered(lab, lab.draft(site, as_found), days_before)
    lab.adjust(job, as_left)
    return lab.issue(job)


def describe_the_registry(lab: Workshop) -> None:
    for number, customer in enumerate(Customer.objects.order_by("pk"), start=1):
        customer.district = "样本县" if "样本县" in customer.address else "示例区"
        # No region has the code 000000, so this is nobody's.
        code = f"91000000MA{number:07}"
        customer.credit_code = code + check_character(code)
        save_entry(entry=customer, user=lab.technician)
    for instrument in Instrument.objects.filter(kind__in=_PURPOSES, interval_months=None):
        instrument.compulsory, instrument.purpose = True, _PURPOSES[instrument.kind]
        save_entry(entry=instrument, user=lab.technician)


def _ordered(lab: Workshop, job: Job, days_before: int) -> Job:
    return change_receipt(
        job=job,
        user=lab.technician,
        version=job.version,
        receipt_number=job.receipt_number,
        received_on=job.received_on - timedelta(days_before),
    )

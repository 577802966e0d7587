"""Counting a certificate, in the transaction that issues it."""

from calibrations.certificates.models import Certificate
from calibrations.statistics.models import FailedItem, Tally
from calibrations.statistics.outcomes import day_and_wait, outcome_in


def tally_when_issued(*, instance: Certificate, **_signal: object) -> None:
    """Receives `post_save`. A certificate is saved only once."""
    certificate, job = instance, instance.job
    outcome = outcome_in(certificate.snapshot, verdict=certificate.verdict)
    replaced = Tally.objects.filter(pk=certificate.replaces_id).values_list("first_issued_on", "days").first()
    day, days = day_and_wait(job.received_on, certificate.issued_on, replaced)
    tally = Tally.objects.create(
        certificate=certificate,
        first_issued_on=day,
        days=days,
        kind=certificate.kind,
        procedure_id=certificate.procedure_id,
        customer_id=certificate.customer_id,
        technician_id=job.technician_id,
        verdict_as_found=outcome.verdict_as_found,
        is_adjusted=outcome.is_adjusted,
    )
    FailedItem.objects.bulk_create(
        FailedItem(tally=tally, item=item, label=label) for item, label in outcome.failed_items.items()
    )

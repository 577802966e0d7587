"""Keeping an instrument's due date in step with its certificates."""

from datetime import date

from django.db import transaction

from instruments.models import Instrument

# The fields of an instrument that follow from its certificates, and that no edit may set.
FROM_CERTIFICATES = ["calibrated_on", "verified_until", "by_verification", "has_certificates", "due_on"]


@transaction.atomic
def record_latest(
    instrument: Instrument, *, calibrated_on: date | None, verified_until: date | None, verification: bool
) -> None:
    """After an issue or a withdrawal, note the latest certificate that gives a date, if any still stands.

    A verification without `verified_until` has failed.
    """
    # The caller's copy may predate a change of the interval.
    row = Instrument.objects.select_for_update(no_key=True).get(pk=instrument.pk)
    row.calibrated_on, row.verified_until, row.by_verification = calibrated_on, verified_until, verification
    row.has_certificates = True
    row.save(update_fields=FROM_CERTIFICATES)
    for name in FROM_CERTIFICATES:
        setattr(instrument, name, getattr(row, name))

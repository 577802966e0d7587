"""Keeping an instrument's due date in step with its certificates."""

from datetime import date

from django.db import transaction

from instruments.models import Instrument

_KEPT = ["calibrated_on", "verified_until", "by_verification", "has_certificates", "due_on"]


@transaction.atomic
def record_latest(
    instrument: Instrument, *, calibrated_on: date | None, verified_until: date | None, verification: bool
) -> None:
    """Note the latest certificate that still stands; `calibrated_on` is None when none does.

    A verification without `verified_until` has failed.
    """
    # The caller's copy may predate a change of the interval.
    row = Instrument.objects.select_for_update(no_key=True).get(pk=instrument.pk)
    row.calibrated_on, row.verified_until, row.by_verification = calibrated_on, verified_until, verification
    row.has_certificates |= calibrated_on is not None
    row.save(update_fields=_KEPT)
    for name in _KEPT:
        setattr(instrument, name, getattr(row, name))

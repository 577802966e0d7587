"""Keeping an instrument's due date in step with its certificates."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction

from instruments.models import EarlierCertificate, Instrument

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
    _follow_earlier(row, row.earlier_certificates.all())
    row.save(update_fields=FROM_CERTIFICATES)
    for name in FROM_CERTIFICATES:
        setattr(instrument, name, getattr(row, name))


def _follow_earlier(instrument: Instrument, earlier: Iterable[EarlierCertificate]) -> None:
    """Take the dates of the latest certificate that Weighlab did not issue, unless its own is as recent.

    `earlier` is all that the instrument has. Nothing is saved.
    """
    if not instrument.has_certificates:
        instrument.calibrated_on, instrument.verified_until, instrument.by_verification = None, None, False
    dating = (each for each in earlier if each.worked_on or each.valid_until)
    if latest := max(dating, key=lambda each: each.place_in_history, default=None):
        own = instrument.calibrated_on
        if own is None or (latest.worked_on and latest.worked_on > own):
            instrument.calibrated_on, instrument.verified_until = latest.worked_on, latest.valid_until
            instrument.by_verification = bool(latest.valid_until) or latest.verdict == latest.Verdict.FAIL
    instrument.due_on = instrument._due_date()

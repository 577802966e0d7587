"""What follows when a certificate is issued, replaced or withdrawn."""

from collections.abc import Iterable
from datetime import date

from calibrations.certificates.kinds import Kind
from calibrations.certificates.models import Certificate
from instruments import due
from instruments.models import EarlierCertificate, Instrument
from weighlab import audit
from weighlab.models import User
from weighlab.text import _


def log_status(certificate: Certificate, status: Certificate.Status, *, user: User, reason: str) -> None:
    """It is filed under the job, whose trail then tells the whole story."""
    what = _("Status of certificate {number}").format(number=certificate.number)
    audit.log(user=user, subject=certificate.job, key="status", what=what, new=status.label, reason=reason)


def update_due_date(instrument: Instrument) -> None:
    """From the latest work whose document still stands. A passed inspection gives no new validity."""
    standing = Certificate.objects.filter(instrument=instrument).valid().defer("snapshot")
    dating = standing.exclude(kind=Kind.INSPECTION, verdict=Certificate.Verdict.PASS)
    latest = max(dating, key=_place_in_history, default=None)
    due.record_latest(
        instrument,
        calibrated_on=latest.worked_on if latest else None,
        verified_until=latest.valid_until if latest else None,
        verification=latest is not None and latest.kind != Kind.CALIBRATION,
    )


def _failures_elsewhere(instrument_ids: Iterable[int]) -> list[EarlierCertificate]:
    """The dated failures that Weighlab did not issue, oldest first. One may be later than its own passes."""
    failures = EarlierCertificate.objects.filter(
        instrument__in=instrument_ids, verdict=EarlierCertificate.Verdict.FAIL
    )
    return list(failures.exclude(worked_on=None).order_by("worked_on", "pk"))


def _place_in_history(certificate: Certificate) -> tuple[date, int]:
    return certificate.worked_on, _first_issue(certificate)


def _first_issue(certificate: Certificate) -> int:
    """Within a day, an amendment takes the place of the certificate that it replaces."""
    while certificate.replaces:
        certificate = certificate.replaces
    return certificate.pk

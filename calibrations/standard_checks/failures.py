"""What a failed check casts doubt on, and what lets its standard back into use."""

from collections.abc import Sequence
from datetime import date

from django.db.models import QuerySet
from django.utils import timezone

from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.wording import title_of
from instruments.entries import save_entry
from instruments.models import Standard, StandardCertificate
from instruments.standard_changes import is_keeper
from weighlab.lab import audit
from weighlab.models import AuditEntry, User
from weighlab.text import ENGLISH, Text, _

WAYS_BACK = _(
    "It can come back into use once the same check has passed and been confirmed, once it has a new "
    "certificate, or once the faulty piece is struck from its pieces. If the check was mistyped, void it."
)
_PIECES = "characteristics.pieces"


def take_out_of_use(failure: Check, user: User) -> None:
    """Its standard is locked."""
    if failure.standard.in_use:
        failure.standard.in_use = False
        reason = _("Failed: {check}").format(check=title_of(failure))
        save_entry(entry=failure.standard, user=user, reason=reason.zh)


def last_good_before(failure: Check) -> Check | None:
    """Another piece's check says nothing of this one, and nor does one that nobody confirmed."""
    return Check.objects.in_series_of(failure).good().before(failure).last()


def period_in_doubt(failure: Check) -> tuple[date | None, date | None]:
    """Both ends count, and None is an open one. A draft may have kept the standard while it was out of use.

    It ends with the return to use. If the check that allowed that is voided, it lasts until the next answer.
    """
    good, later = last_good_before(failure), _trail_since(failure)
    returns = (each.at for each in later.filter(key__endswith="in_use") if each.new[ENGLISH] == "Yes")
    answers = [
        *Check.objects.in_series_of(failure).good().after(failure).values_list("made_on", flat=True)[:1],
        *_certificates_since(failure).values_list("valid_from", flat=True),
        *(timezone.localdate(each.at) for each in later.filter(key__endswith=_PIECES)),
    ]
    returned = min(map(timezone.localdate, returns), default=None)
    return good.made_on if good else None, max(returned, min(answers)) if returned and answers else None


def casts_doubt_on(failure: Check, days: Sequence[date]) -> bool:
    """On work of any of these days."""
    since, until = period_in_doubt(failure)
    return any((since or day) <= day <= (until or day) for day in days)


def failures_of(standard: Standard) -> list[Check]:
    return list(standard.checks.standing().filter(outcome=Outcome.FAILED))


def unanswered(standard: Standard) -> list[Check]:
    return [
        failure
        for failure in failures_of(standard)
        if not Check.objects.in_series_of(failure).good().after(failure).exists()
        and not was_restored(failure, by=timezone.localdate())
    ]


def was_restored(failure: Check, *, by: date) -> bool:
    """Whether the standard has since been certified again, or has had its pieces changed."""
    return (
        _certificates_since(failure).filter(valid_from__lte=by).exists()
        or _trail_since(failure).filter(key__endswith=_PIECES).exists()
    )


def _certificates_since(failure: Check) -> QuerySet[StandardCertificate]:
    return failure.standard.certificates.filter(valid_from__gt=failure.made_on)


def _trail_since(failure: Check) -> QuerySet[AuditEntry]:
    return audit.entries_about(failure.standard).filter(at__gt=failure.recorded_at)


def obstacle_to_return(standard: Standard, user: User) -> Text | None:
    if failures := unanswered(standard):
        message = _("This standard failed a check: {check}. {ways}")
        return message.format(check=title_of(failures[-1]), ways=WAYS_BACK)
    if failures_of(standard) and not is_keeper(user):
        return _("After a failed check, only a reviewer or a manager may put a standard back in use.")
    return None

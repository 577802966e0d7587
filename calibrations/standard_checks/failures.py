"""What a failed check casts doubt on, and what lets its standard back into use."""

from collections.abc import Sequence
from datetime import date

from django.utils import timezone

from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.wording import title_of
from instruments.entries import save_entry
from instruments.models import Standard
from instruments.standard_changes import is_keeper
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import ENGLISH, Text, _

WAYS_BACK = _(
    "It can come back into use once the same check has passed and been confirmed, once it has a new "
    "certificate, or once the faulty piece is struck from its pieces. If the check was mistyped, void it."
)


def take_out_of_use(failure: Check, user: User) -> None:
    """Its standard is locked."""
    if failure.standard.in_use:
        failure.standard.in_use = False
        reason = _("Failed: {check}").format(check=title_of(failure))
        save_entry(entry=failure.standard, user=user, reason=reason.zh)


def last_good_before(failure: Check) -> Check | None:
    """Another piece's check says nothing of this one, and nor does one that nobody confirmed."""
    return Check.objects.in_series_of(failure).good().before(failure).last()


def period_in_doubt(failure: Check) -> tuple[date | None, date]:
    """Both ends count. The standard stayed in use until the check was typed in."""
    good = last_good_before(failure)
    return good.made_on if good else None, timezone.localdate(failure.recorded_at)


def casts_doubt_on(failure: Check, days: Sequence[date]) -> bool:
    """On work of any of these days. A draft may have kept the standard all the while it was out of use."""
    moves = audit.entries_about(failure.standard).filter(at__gt=failure.recorded_at, key__endswith="in_use")
    returns = (timezone.localdate(each.at) for each in moves if each.new[ENGLISH] == "Yes")
    since, until = period_in_doubt(failure)[0] or date.min, min(returns, default=date.max)
    return any(since <= day <= until for day in days)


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
    standard = failure.standard
    since = audit.entries_about(standard).filter(at__gt=failure.recorded_at)
    return (
        standard.certificates.filter(valid_from__gt=failure.made_on, valid_from__lte=by).exists()
        or since.filter(key__endswith="characteristics.pieces").exists()
    )


def obstacle_to_return(standard: Standard, user: User) -> Text | None:
    if failures := unanswered(standard):
        message = _("This standard failed a check: {check}. {ways}")
        return message.format(check=title_of(failures[-1]), ways=WAYS_BACK)
    if failures_of(standard) and not is_keeper(user):
        return _("After a failed check, only a reviewer or a manager may put a standard back in use.")
    return None

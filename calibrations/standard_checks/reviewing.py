"""What is done to a check once it is on record: confirming it, voiding it, and moving its next date."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from calibrations.standard_checks.failures import take_out_of_use, unanswered
from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.recording import refuse_early_date
from calibrations.standard_checks.rules import STABILITY
from calibrations.standard_checks.wording import summary_of, title_of
from instruments.entries import save_entry
from instruments.models import Standard
from instruments.standard_changes import KEEPERS, is_keeper
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import AuditEntry, User
from weighlab.text import InputError, Text, _

_IS_VOID = _("This check has been voided.")
# The characteristic from which a job on test loads learns of its device's stability checks.
_DEVICE_DATES = "stability_checked"


def refusal_to_confirm(check: Check, user: User) -> Text | None:
    if check.voided_at:
        return _IS_VOID
    if check.confirmed_by:
        return _("{name} has already confirmed this check.").format(name=check.confirmed_by.name)
    if check.recorded_by_id == user.pk or not is_keeper(user):
        return _("It waits for a reviewer or a manager, other than whoever recorded it, to confirm it.")
    return None


def refusal_to_void(check: Check, user: User) -> Text | None:
    is_own = check.recorded_by_id == user.pk
    if check.voided_at:
        return _IS_VOID
    if check.outcome in (Outcome.FAILED, Outcome.REEVALUATE) and (is_own or not is_keeper(user)):
        return _("A check outside its limit is voided by a reviewer or a manager who did not record it.")
    if not is_keeper(user) and (check.confirmed_at or not is_own):
        return _("Only a reviewer or a manager may void a confirmed check, or someone else's.")
    later = Check.objects.standing().in_series_of(check).after(check).last()
    if later and check.kind == STABILITY and not check.is_failure:
        return _("The stability check of {day} rests on this one. Void that first.").format(day=later.made_on)
    return None


@transaction.atomic
def confirm_check(*, check: Check, user: User) -> None:
    require(user, *KEEPERS)
    check = _locked(check)
    if refusal := refusal_to_confirm(check, user):
        raise InputError(refusal)
    check.confirmed_by, check.confirmed_at = user, timezone.now()
    check.save()
    _log(check, user, new=_("Confirmed by a second person"))
    _tell_the_device(check, user)


@transaction.atomic
def void_check(*, check: Check, user: User, reason: str) -> None:
    """It never puts the standard back in use, which is a decision of its own."""
    require(user, *STAFF)
    check = _locked(check)
    if refusal := refusal_to_void(check, user):
        raise InputError(refusal)
    check.voided_by, check.voided_at, check.void_reason = user, timezone.now(), _stated(reason)
    check.save()
    _log(check, user, old=summary_of(check), new=_("Voided check"), reason=check.void_reason)
    _tell_the_device(check, user)
    # It may have been the pass that let the standard back.
    for failure in unanswered(check.standard):
        take_out_of_use(failure, user)


@transaction.atomic
def move_next_date(*, check: Check, next_on: date | None, user: User, reason: str) -> None:
    """None plans no further check, as for a piece that was scrapped."""
    require(user, *KEEPERS)
    check = _locked(check)
    refuse_early_date(check, next_on)
    old, check.next_on = check.next_on, next_on
    check.save()
    what = _("{entry}: {field}").format(entry=title_of(check), field=_("Next check"))
    _log(check, user, what=what, old=old, new=next_on, reason=_stated(reason))


def notes_a_good_check(entry: AuditEntry) -> bool:
    """Whether this change to a device only added the day of a confirmed stability check."""
    if not entry.key.endswith(_DEVICE_DATES):
        return False
    old, new = (set(filter(None, audit.stored_text(each).en.split("; "))) for each in (entry.old, entry.new))
    good = Check.objects.good().filter(standard=int(entry.subject_id), kind=STABILITY)
    return old < new <= old | {str(day) for day in good.values_list("made_on", flat=True)}


def _locked(check: Check) -> Check:
    """Its standard's row puts all that is done to its checks in order."""
    standard = Standard.objects.select_for_update().get(pk=check.standard_id)
    return standard.checks.get(pk=check.pk)


def _log(check: Check, user: User, **change: object) -> None:
    audit.log(user=user, subject=check.standard, key="check", **{"what": title_of(check)} | change)


def _stated(reason: str) -> str:
    if not reason.strip():
        raise InputError(_("Give a reason."))
    return reason.strip()


def _tell_the_device(check: Check, user: User) -> None:
    """A load-cell device lists the days of its good stability checks, so that nobody types them twice."""
    device = check.standard
    was_good = check.kind == STABILITY and check.outcome == Outcome.PASSED and check.confirmed_at
    if device.kind != Standard.Kind.DEVICE or not was_good:
        return
    days = set(filter(None, device.characteristics.pop(_DEVICE_DATES, "").split("; "))) - {str(check.made_on)}
    if Check.objects.good().filter(standard=device, kind=STABILITY, made_on=check.made_on).exists():
        days.add(str(check.made_on))
    if days:
        device.characteristics[_DEVICE_DATES] = "; ".join(sorted(days))
    save_entry(entry=device, user=user, reason=check.void_reason or title_of(check).zh)

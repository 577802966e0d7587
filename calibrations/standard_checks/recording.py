"""Recording a check: its outcome, its next date, and the standard's withdrawal if it fails."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.utils import timezone

from calibrations.metrology.rounding import written
from calibrations.standard_checks.corrections import lab_values
from calibrations.standard_checks.failures import take_out_of_use, was_restored
from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.rules import CHANGE, RANGE, SPREAD, STABILITY, Rule
from calibrations.standard_checks.stated import mpe_of_all_pieces
from calibrations.standard_checks.wording import summary_of, title_of
from instruments.models import Standard
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import InputError, Text, _
from weighlab.typed import MASS_UNITS, search_key


class Refused(InputError):
    """`field` names the part of a `Measurement` that is at fault, or the key of one of its numbers."""

    def __init__(self, field: str, text: Text) -> None:
        super().__init__(text)
        self.field = field


@dataclass(frozen=True)
class Measurement:
    """A check as it was made. `numbers` are those that its rule asks for, in `unit` like the readings.

    Without `next_on` the lab's interval gives the next date, unless it `is_last`.
    """

    rule: Rule
    item: str
    made_on: date
    unit: str
    readings: Sequence[Decimal]
    numbers: Mapping[str, Decimal]
    basis: str = ""
    notes: str = ""
    next_on: date | None = None
    is_last: bool = False


@transaction.atomic
def record_check(*, standard: Standard, measured: Measurement, user: User) -> Check:
    require(user, *STAFF)
    standard = Standard.objects.select_for_update().get(pk=standard.pk)
    rule, values = measured.rule, lab_values()
    given = {**measured.numbers, "factor": values[rule.factor]}
    given |= {"new_means": values["new_means"]} if rule is RANGE else {}
    check = Check(
        standard=standard,
        kind=rule.kind,
        rule_id=rule.id,
        item=measured.item,
        item_key=search_key(measured.item),
        made_on=measured.made_on,
        unit=measured.unit,
        readings=[written(each) for each in measured.readings],
        given={name: written(value) for name, value in given.items()},
        basis=measured.basis,
        notes=measured.notes,
        recorded_by=user,
    )
    series = list(Check.objects.standing().in_series_of(check))
    _refuse_what_cannot_be(check, series, values)
    _refuse_limit_in_the_wrong_unit(check)
    if rule.kind == STABILITY:
        followed = _followed_by(check, series, values)
        check.earlier = [str(each.judgement.mean) for each in (followed if rule is RANGE else followed[-1:])]
    check.outcome = check.judgement.outcome
    check.next_on = _next_date(check, measured, values)
    check.save()
    audit.log(user=user, subject=standard, key="check", what=title_of(check), new=summary_of(check))
    if check.is_failure:
        take_out_of_use(check, user)
    return check


def refuse_early_date(check: Check, next_on: date | None) -> None:
    if next_on and next_on <= check.made_on:
        raise Refused("next_on", _("The next check must come after this one."))


def _refuse_what_cannot_be(check: Check, series: Sequence[Check], values: Mapping[str, Decimal]) -> None:
    if check.made_on > timezone.localdate():
        raise Refused("made_on", _("This day has not come yet."))
    fewest = values["repeatability_readings"] if check.rule is SPREAD else 1
    if len(check.readings) < fewest:
        message = _("This needs at least {fewest} readings, and has {count}.")
        raise Refused("readings", message.format(fewest=fewest, count=len(check.readings)))
    if series and series[-1].unit != check.unit:
        message = _("The earlier checks of {item} are in {unit}. Keep to that unit.")
        raise Refused("unit", message.format(item=check.item, unit=series[-1].unit))
    same = ("made_on", "rule_id", "readings", "given")
    if any(all(getattr(each, name) == getattr(check, name) for name in same) for each in series):
        raise Refused("readings", _("This check is already on record, with the same day and readings."))


def _refuse_limit_in_the_wrong_unit(check: Check) -> None:
    """Typed for 25 g, a limit of 25 kg would pass anything."""
    if "limit" not in check.given or check.unit not in MASS_UNITS:
        return
    most = mpe_of_all_pieces(check.standard, check.made_on).scaleb(-MASS_UNITS[check.unit])
    if most and Decimal(check.given["limit"]) > most:
        message = _("{limit} {unit} is more than the MPE of all its pieces together. Is the unit right?")
        raise Refused("limit", message.format(limit=check.given["limit"], unit=check.unit))


def _followed_by(check: Check, series: Sequence[Check], values: Mapping[str, Decimal]) -> list[Check]:
    """The stability checks that a new one is held against.

    A failed mean is never among them, or weighing the same fault twice would pass. Once the standard has
    been restored after a failure, the series starts afresh.
    """
    if series and check.made_on < series[-1].made_on:
        message = _("Each stability check rests on the one before, and that of {day} is already on record.")
        raise Refused("made_on", message.format(day=series[-1].made_on))
    if series and series[-1].is_failure and was_restored(series[-1], by=check.made_on):
        return []
    start = max((index for index, each in enumerate(series) if not each.earlier), default=0)
    followed = [each for each in series[start:] if not each.is_failure]
    if followed and check.rule is CHANGE and "reference" in check.given:
        message = _("The mean of {day} is on record, and is taken. Leave this empty.")
        raise Refused("reference", message.format(day=followed[-1].made_on))
    if series and not followed:
        _hold_to_the_same_reference(check, series[start])
    if followed and check.rule is RANGE and check.made_on < (first := _next_mean(followed[-1], values)):
        message = _("This is too soon after the mean of {day}. The next can be taken from {first}.")
        raise Refused("made_on", message.format(day=followed[-1].made_on, first=first))
    return followed


def _hold_to_the_same_reference(check: Check, failure: Check) -> None:
    """For a series that failed at once, against a mean that was typed in."""
    reference = failure.given["reference"]
    if "reference" not in check.given or Decimal(check.given["reference"]) != Decimal(reference):
        message = _("The check of {day} failed against {mean} {unit}. Repeat it against that mean.")
        raise Refused("reference", message.format(day=failure.made_on, mean=reference, unit=failure.unit))


def _next_mean(check: Check, values: Mapping[str, Decimal]) -> date:
    return check.made_on + relativedelta(months=int(values["new_months"])) + timedelta(1)


def _next_date(check: Check, measured: Measurement, values: Mapping[str, Decimal]) -> date | None:
    refuse_early_date(check, measured.next_on)
    either = _("Either give the next date, or say that no further check is planned.")
    if measured.next_on and measured.is_last:
        raise Refused("next_on", either)
    if measured.next_on or measured.is_last:
        return measured.next_on
    if check.rule is RANGE and check.outcome == Outcome.OPEN:
        return _next_mean(check, values)
    if months := values.get(f"{check.kind}_months"):
        return check.made_on + relativedelta(months=int(months))
    raise Refused("next_on", either)

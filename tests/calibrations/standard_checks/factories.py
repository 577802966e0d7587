"""Checks for tests, recorded through the real code."""

from datetime import timedelta
from decimal import Decimal

from django.utils import timezone

from calibrations.standard_checks.recording import Measurement, record_check
from calibrations.standard_checks.reviewing import confirm_check
from calibrations.standard_checks.rules import DRIFT, SPREAD

GOOD, BAD = "500.010", "500.090"


def ago(days):
    return timezone.localdate() - timedelta(days)


def checked(standard, user, readings=GOOD, *, rule=DRIFT, days_ago=0, by=None, numbers=None, **fields):
    """Of a 500 kg weight with an MPE of 25 g. `by` confirms it."""
    usual = {"budget_s": "1"} if rule is SPREAD else {"limit": "0.025"}
    usual |= {"reference": "500"} if rule is DRIFT else {}
    fields = {
        "item": "500 kg 1 号",
        "unit": "kg",
        "is_last": rule is DRIFT and "next_on" not in fields,
    } | fields
    measured = Measurement(
        rule=rule,
        made_on=ago(days_ago),
        readings=[Decimal(each) for each in readings.split()],
        numbers={name: Decimal(value) for name, value in (usual | (numbers or {})).items()},
        **fields,
    )
    check = record_check(standard=standard, measured=measured, user=user)
    if by:
        confirm_check(check=check, user=by)
    check.refresh_from_db()
    standard.refresh_from_db()
    return check

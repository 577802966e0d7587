"""The values in the rules as the lab has them."""

from collections.abc import Mapping
from decimal import Decimal

from django.db import transaction

from calibrations.standard_checks.models import Correction
from calibrations.standard_checks.rules import KINDS, VALUES
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import Lab, Role, User
from weighlab.text import InputError, _
from weighlab.typed import format_number


def lab_values() -> dict[str, Decimal]:
    """An interval that nobody has chosen is left out."""
    shipped = {key: value.shipped for key, value in VALUES.items() if value.shipped is not None}
    return shipped | {each.key: Decimal(each.value) for each in Correction.objects.all()}


@transaction.atomic
def correct_values(*, values: Mapping[str, Decimal | None], user: User, reason: str) -> None:
    """None brings the shipped value back. A check that is on record keeps the values that judged it."""
    require(user, Role.MANAGER)
    if not reason.strip():
        raise InputError(_("Give a reason."))
    lab, before = Lab.locked(), lab_values()
    for key, typed in values.items():
        value = VALUES[key]
        old, new = (
            "" if each is None else format_number(each) for each in (before.get(key), typed or value.shipped)
        )
        if old == new:
            continue
        Correction.objects.filter(key=key).delete()
        if typed not in (None, value.shipped):
            Correction.objects.create(key=key, value=new)
        what = _("{entry}: {field}").format(entry=KINDS[value.kind], field=value.label)
        audit.log(user=user, subject=lab, key=f"checks:{key}", what=what, old=old, new=new, reason=reason)

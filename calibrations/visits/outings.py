"""Noting standards as they leave the lab and come back."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.utils import timezone

from calibrations.visits.models import Outing, Visit
from calibrations.visits.planning import locked_visit
from instruments.models import Standard
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import InputError, Text, _

WENT_OUT, CAME_BACK = _("Went out"), _("Came back")


@transaction.atomic
def note_out(*, visit: Visit, standards: Sequence[Standard], day: date, user: User, note: str = "") -> None:
    """All of them or none."""
    require(user, *STAFF)
    taken = set(locked_visit(visit.pk).standards.all())
    for standard in _locked(standards, day):
        if standard not in taken:
            raise InputError(_("This visit does not take {name}.").format(name=standard))
        last = standard.outings.first()
        if last and not last.back_on:
            message = _("{name} is still out on visit {visit}. Note it as back there first.")
            raise InputError(message.format(name=standard, visit=last.visit))
        if last and last.back_on and day < last.back_on:
            message = _("{name} came back only on {day}, so it cannot have gone out before.")
            raise InputError(message.format(name=standard, day=last.back_on))
        outing = standard.outings.create(visit=visit, out_on=day, out_by=user, out_note=note)
        _log(outing, WENT_OUT, day, user, note)


@transaction.atomic
def note_back(*, visit: Visit, standards: Sequence[Standard], day: date, user: User, note: str = "") -> None:
    """All of them or none. It can be done after the visit is cancelled, or the standard taken off it."""
    require(user, *STAFF)
    for standard in _locked(standards, day):
        if not (outing := standard.outings.filter(visit=visit, back_on=None).first()):
            raise InputError(_("{name} is not out on this visit.").format(name=standard))
        if day < outing.out_on:
            message = _("{name} went out only on {day}, so it cannot have come back before.")
            raise InputError(message.format(name=standard, day=outing.out_on))
        outing.back_on, outing.back_by, outing.back_note = day, user, note
        outing.save()
        _log(outing, CAME_BACK, day, user, note)


def _locked(standards: Sequence[Standard], day: date) -> list[Standard]:
    if not standards:
        raise InputError(_("Tick at least one standard."))
    if day > timezone.localdate():
        raise InputError(_("This day has not come yet."))
    rows = Standard.objects.select_for_update(no_key=True).filter(pk__in=[each.pk for each in standards])
    return list(rows.order_by("id"))


def _log(outing: Outing, what: Text, day: date, user: User, note: str) -> None:
    for subject, other in ((outing.standard, outing.visit), (outing.visit, outing.standard)):
        audit.log(user=user, subject=subject, key="outing", what=what, new=f"{day}, {other}", reason=note)

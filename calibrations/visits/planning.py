"""Planning, changing and cancelling a visit. A clash stops none of these: two visits may share a day."""

from collections.abc import Iterable, Sequence
from datetime import date

from django.db import transaction
from django.db.models import Model
from django.utils import timezone

from calibrations.models import Order
from calibrations.visits.models import MOST_DAYS, Visit
from calibrations.visits.offers import order_offered
from calibrations.visits.plan import Plan
from instruments.models import Instrument
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import InputError, _


def check_days(first_day: date, last_day: date) -> None:
    if last_day < first_day:
        raise InputError(_("The last day is before the first."))
    if (last_day - first_day).days >= MOST_DAYS:
        raise InputError(_("A visit lasts at most {count} days.").format(count=MOST_DAYS))


@transaction.atomic
def save_visit(*, plan: Plan, user: User, offered: Sequence[Instrument] = ()) -> Visit:
    """`offered` are instruments with no order yet. Each of their customers gets one, still to be accepted."""
    require(user, *STAFF)
    check_days(plan.first_day, plan.last_day)
    visit = Visit() if plan.visit_id is None else _changing(plan.visit_id)
    visit.first_day, visit.last_day = plan.first_day, plan.last_day
    visit.district, visit.note = plan.district, plan.note
    audit.save(visit, user=user)
    _set(visit, "crew", plan.crew, user)
    _set(visit, "vehicles", plan.vehicles, user)
    _set(visit, "standards", plan.standards, user)
    _set(visit, "orders", [*plan.orders, *order_offered(instruments=offered, user=user)], user)
    return visit


@transaction.atomic
def cancel_visit(*, visit: Visit, user: User, reason: str = "") -> None:
    """Its orders and jobs stay as they are."""
    require(user, *STAFF)
    visit = _changing(visit.pk)
    visit.cancelled = True
    visit.save()
    audit.log(user=user, subject=visit, key="cancelled", what=_("Visit cancelled"), reason=reason)


def follow_split(*, old: Order, new: Order, user: User, **_signal: object) -> None:
    """A job stays on its visits when its receipt or its customer is corrected."""
    for pk in old.visits.filter(cancelled=False).values_list("pk", flat=True):
        visit = _changing(pk)
        visit.save()
        _set(visit, "orders", [*visit.orders.all(), new], user)


def locked_visit(pk: int) -> Visit:
    """As it stands, locked until the transaction ends."""
    visit = Visit.objects.select_for_update(no_key=True).get(pk=pk)
    refuse_if_cancelled(visit)
    return visit


def refuse_if_cancelled(visit: Visit) -> None:
    if visit.cancelled:
        raise InputError(_("This visit has been cancelled."))


def _changing(pk: int) -> Visit:
    visit = locked_visit(pk)
    visit.version += 1
    visit.changed_at = timezone.now()
    return visit


def _set(visit: Visit, name: str, entries: Sequence[Model], user: User) -> None:
    related = getattr(visit, name)
    if (before := set(related.all())) != set(entries):
        related.set(entries)
        what = getattr(Visit, name).field.verbose_name
        audit.log(user=user, subject=visit, key=name, what=what, old=_listed(before), new=_listed(entries))


def _listed(entries: Iterable[Model]) -> str:
    return "; ".join(sorted(map(str, entries)))

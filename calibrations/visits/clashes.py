"""What stands in a visit's way. Nothing here is stored, so a renewed certificate ends its clash at once."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import prefetch_related_objects
from django.utils import timezone

from calibrations.models import Order
from calibrations.visits.models import Outing, Visit
from calibrations.visits.plan import Plan
from instruments.models import ReferenceVehicle, Standard
from weighlab.models import User
from weighlab.text import Text, _


@dataclass(frozen=True)
class Clash:
    text: Text
    # Where it can be mended.
    address: str = ""
    # The work cannot be done like this. The others only need a look.
    is_grave: bool = True


def clashes_of(plans: Sequence[Plan]) -> list[list[Clash]]:
    """For each plan, the grave ones first, in a fixed number of queries. A visit that is over has none."""
    today = timezone.localdate()
    if not (coming := [plan for plan in plans if plan.last_day >= today]):
        return [[] for _plan in plans]
    span = min(plan.first_day for plan in coming), max(plan.last_day for plan in coming)
    others = (
        Visit.objects.during(*span).filter(cancelled=False).prefetch_related("crew", "vehicles", "standards")
    )
    standards = [standard for plan in coming for standard in plan.standards]
    prefetch_related_objects(standards, "certificates")
    overdue = overdue_outings()
    return [
        [
            *_double_bookings(plan, others),
            *_out_of_service(plan),
            *_lapsed_certificates(plan),
            *_not_back(plan, overdue),
            *_of_orders(plan),
        ]
        if plan.last_day >= today
        else []
        for plan in plans
    ]


def overdue_outings() -> list[Outing]:
    """The standards that are not noted as back, though their visit is over or cancelled."""
    today = timezone.localdate()
    away = Outing.objects.filter(back_on=None).select_related("standard", "visit")
    return [outing for outing in away if outing.visit.cancelled or outing.visit.last_day < today]


def first_day_without(periods: Iterable[tuple[date, date]], first_day: date, last_day: date) -> date | None:
    """The first of these days that lies in none of the periods. One period may take over from another."""
    day = first_day
    for start, end in sorted(periods):
        if start <= day <= end:
            if end >= last_day:
                return None
            day = end + timedelta(1)
    return day


def _double_bookings(plan: Plan, visits: Iterable[Visit]) -> Iterator[Clash]:
    for other in visits:
        if other.pk == plan.visit_id or other.last_day < plan.first_day or other.first_day > plan.last_day:
            continue
        theirs = {*other.crew.all(), *other.vehicles.all(), *other.standards.all()}
        if shared := [str(each) for each in plan.booked if each in theirs]:
            message = _("Booked twice: {names}, also on visit {visit} ({days}).")
            yield Clash(message.format(names=shared, visit=other, days=other.days), other.get_absolute_url())


def _out_of_service(plan: Plan) -> Iterator[Clash]:
    for each in plan.booked:
        if isinstance(each, User) and not each.is_active:
            yield Clash(_("{name} may no longer log in.").format(name=each))
        elif isinstance(each, Standard | ReferenceVehicle) and not each.in_use:
            yield Clash(_("{name} is no longer in use.").format(name=each), each.get_absolute_url())


def _lapsed_certificates(plan: Plan) -> Iterator[Clash]:
    for standard in plan.standards:
        periods = [(each.valid_from, each.valid_until) for each in standard.certificates.all()]
        if not (day := first_day_without(periods, plan.first_day, plan.last_day)):
            continue
        if ended := max((end for _start, end in periods if end < day), default=None):
            message = _("The certificate of {name} is valid only until {end}, so it has none on {day}.")
        else:
            message = _("{name} has no certificate in force on {day}.")
        yield Clash(message.format(name=standard, end=ended, day=day), standard.get_absolute_url())


def _not_back(plan: Plan, overdue: Iterable[Outing]) -> Iterator[Clash]:
    for outing in overdue:
        if outing.standard in plan.standards and outing.visit_id != plan.visit_id:
            message = _("{name} is not noted as back from visit {visit}.")
            text = message.format(name=outing.standard, visit=outing.visit)
            yield Clash(text, outing.visit.get_absolute_url(), is_grave=False)


def _of_orders(plan: Plan) -> Iterator[Clash]:
    for order in plan.orders:
        if order.state == Order.State.REQUESTED:
            message = _("Order {order} is not accepted yet, so its jobs cannot start.")
        elif order.state != Order.State.ACCEPTED:
            message = _("Order {order} has been declined or cancelled.")
        elif order.promised_on and order.promised_on < plan.first_day:
            message = _("Order {order} is promised for {day}, which is before this visit.")
        else:
            continue
        yield Clash(
            message.format(order=order, day=order.promised_on), order.get_absolute_url(), is_grave=False
        )

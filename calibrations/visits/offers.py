"""The instruments that a crew could do on the same trip."""

from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from calibrations.jobs.receipts import lock_orders_of
from calibrations.jobs.starting import last_job
from calibrations.models import Job, Order, OrderItem
from calibrations.orders.items import usual_procedure
from calibrations.orders.placing import place_order
from calibrations.procedures import PROCEDURES
from calibrations.visits.plan import Plan
from instruments.models import Instrument
from instruments.tables import SOON
from weighlab.models import User
from weighlab.text import InputError, _


def offers_for(plan: Plan) -> QuerySet[Instrument]:
    """Those of its districts and its own customers that fall due soon after it, or have lately done so."""
    customers = [order.customer for order in plan.orders]
    districts = {plan.district, *(customer.district for customer in customers)} - {""}
    near = Q(customer__district__in=districts) | Q(customer__in=customers)
    due = timezone.localdate() - SOON, plan.last_day + SOON
    kinds = {procedure.kind.id for procedure in PROCEDURES.values()}
    instruments = _not_in_hand().filter(near, due_on__range=due, kind__in=kinds)
    return instruments.select_related("customer").order_by("due_on", "id")


def order_offered(*, instruments: Sequence[Instrument], user: User) -> list[Order]:
    """One order for each customer. Call it in a transaction."""
    chosen = sorted(instruments, key=attrgetter("customer_id", "pk"))
    # So that of two planners only one orders an instrument.
    for customer_id in dict.fromkeys(each.customer_id for each in chosen):
        lock_orders_of(customer_id)
    free = set(_not_in_hand().filter(pk__in=[each.pk for each in chosen]))
    if taken := [str(each) for each in instruments if each not in free]:
        message = _("{instruments}: ordered, begun or taken out of use meanwhile. Nothing was saved.")
        raise InputError(message.format(instruments=taken))
    return [
        place_order(customer=customer, items=[_item(each) for each in own], user=user)
        for customer, own in groupby(chosen, attrgetter("customer"))
    ]


def _not_in_hand() -> QuerySet[Instrument]:
    ordered = OrderItem.objects.unstarted().filter(instrument=OuterRef("pk"))
    begun = Job.objects.filter(instrument=OuterRef("pk"), state__in=Job.OPEN)
    return Instrument.objects.filter(~Exists(ordered), ~Exists(begun), in_use=True)


def _item(instrument: Instrument) -> OrderItem:
    last = last_job(instrument)
    return OrderItem(
        instrument=instrument, procedure_id=usual_procedure(instrument, last.procedure_id if last else None)
    )

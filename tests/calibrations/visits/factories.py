"""Visits and their orders, for tests. Days are counted from today."""

from datetime import timedelta
from itertools import count

from django.utils import timezone

from calibrations.models import Order
from calibrations.procedures import PROCEDURES
from calibrations.visits.plan import Plan
from calibrations.visits.planning import save_visit
from tests.calibrations.jobs.factories import example
from tests.instruments.factories import make_instrument

_numbers = count(1)


def day(ahead):
    return timezone.localdate() + timedelta(ahead)


def make_visit(user, first=1, last=None, **plan):
    """With that user as its crew, unless another is given."""
    days = day(first), day(first if last is None else last)
    return save_visit(plan=Plan(*days, **{"crew": [user]} | plan), user=user)


def scale(name="jjg539-2016", **fields):
    """Like the instrument of that example."""
    data = example(name)
    return make_instrument(PROCEDURES[data["procedure"]].kind.id, data.get("instrument"), **fields)


def order_of(*instruments, procedure_id="jjg539-2016", **fields):
    fields = {"state": Order.State.ACCEPTED, "number": f"WT-{next(_numbers)}"} | fields
    order = Order.objects.create(customer=instruments[0].customer, **fields)
    for instrument in instruments:
        order.items.create(instrument=instrument, procedure_id=procedure_id)
    return order

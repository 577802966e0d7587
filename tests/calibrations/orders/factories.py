"""Orders, for tests."""

from calibrations.models import Order, OrderItem
from calibrations.orders.deciding import accept_order
from calibrations.orders.items import usual_procedure
from calibrations.orders.placing import place_order
from calibrations.orders.progress import progress_of, with_progress
from calibrations.orders.starting import start_items
from tests.instruments.factories import make_instrument


def loads(customer=None, **fields):
    return make_instrument("test-loads", customer=customer, **fields)


def item(instrument, procedure_id=None, **wishes):
    return OrderItem(
        instrument=instrument, procedure_id=procedure_id or usual_procedure(instrument, None), **wishes
    )


def requested(user, *work, **fields):
    """Each piece of `work` is an instrument or an item."""
    items = [each if isinstance(each, OrderItem) else item(each) for each in work]
    return place_order(customer=items[0].instrument.customer, items=items, user=user, **fields)


def accepted(user, *work, **fields):
    return accept_order(order=requested(user, *work, **fields), user=user, version=None, reason="租用标准器")


def started(order, technician):
    return start_items(order=order, items=order.items.all(), user=technician)


def stage(order):
    return progress_of(with_progress(Order.objects.all()).get(pk=order.pk)).stage

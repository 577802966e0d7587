"""Writing down what a customer asks for, and changing it."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from calibrations.jobs import receipts
from calibrations.jobs.starting import procedures_for
from calibrations.jobs.workflow import Refused
from calibrations.models import Order, OrderItem
from calibrations.orders import deciding, mail
from calibrations.orders.items import check_count, described, naming, statement_of
from instruments.models import Contact, Customer, Instrument
from weighlab.accounts.access import EVERYONE, STAFF, require
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import _
from weighlab.typed import search_key

LONGEST_INTERVAL = 120


@transaction.atomic
def place_order(*, customer: Customer, items: Sequence[OrderItem], user: User, **fields: Any) -> Order:
    """It then waits to be accepted. `items` are unsaved, and `fields` are the order's own."""
    require(user, *EVERYONE)
    receipts.lock_orders_of(customer.pk)
    source = Order.Source.API if user.token_name else Order.Source.STAFF
    order = Order(customer=customer, source=source, **fields)
    if user.is_lab_staff:
        order.contact = _contact_named(order)
    else:
        order.source, order.contact = Order.Source.PORTAL, customer.contacts.filter(user=user).first()
        if not order.contact:
            raise PermissionDenied
    _check_receipt(order)
    deciding.check_promise(order)
    check_count(len(items))
    order.save()
    order.number = order.number or _made_up_number(order)
    order.save()
    audit.log(
        user=user, subject=order, key="state", what=Order.Source(order.source).label, new=_particulars(order)
    )
    for item in items:
        _save_item(item, order, user)
    return order


@transaction.atomic
def change_order(
    *,
    order: Order,
    items: Sequence[OrderItem],
    user: User,
    version: int,
    intervals: Mapping[int, int | None] | None = None,
    reason: str = "",
    **fields: Any,
) -> Order:
    """`items` take the place of those not started. `intervals` are for started ones, by the item's id.

    An accepted order is reviewed again: see `reason` in `accept_order`.
    """
    require(user, *STAFF)
    order = deciding.locked(order, version=version, states=Order.LIVE)
    receipt, promise, name = _receipt(order), order.promised_on, order.contact_name
    for field, value in fields.items():
        setattr(order, field, value)
    if _receipt(order) != receipt:
        if order.jobs.exists():
            raise Refused(_("Its jobs bear this receipt. Change it on each job's overview."))
        _check_receipt(order)
    if order.promised_on != promise or _receipt(order) != receipt:
        deciding.check_promise(order)
    if order.contact_name != name:
        order.contact = _contact_named(order) or order.contact
    _replace_items(order, items, user)
    _change_intervals(order, intervals or {}, user)
    if order.state == Order.State.ACCEPTED:
        deciding.keep_review(order, user, reason)
    order.number = order.number or _made_up_number(order)
    audit.save(order, user=user)
    receipts.touch_order(order)
    if order.state == Order.State.ACCEPTED and order.promised_on != promise:
        mail.tell_customer(order)
    return order


def check_work(item: OrderItem) -> None:
    """What the item must meet by itself, whatever its order."""
    if item.procedure_id not in [each.id for each in procedures_for(item.instrument)]:
        raise Refused(_("That procedure is not for this kind of instrument."))
    if item.procedure.verification and (item.interval_months or item.conformity):
        raise Refused(_("A verification has its regulation's interval and verdict. Ask for neither."))
    if item.interval_months not in (None, *range(1, LONGEST_INTERVAL + 1)):
        raise Refused(_("An interval lasts from 1 to {most} months.").format(most=LONGEST_INTERVAL))
    if item.conformity and not statement_of(item).rule:
        raise Refused(_("A tolerance needs a decision rule. Choose one, or clear the tolerance."))


def _receipt(order: Order) -> tuple[str, date]:
    return order.number, order.received_on


def _made_up_number(order: Order) -> str:
    """The letters keep it apart from one that is made up from a job's id."""
    return f"WT{order.received_on:%Y%m%d}-{order.pk}"


def _particulars(order: Order) -> str:
    parts = (
        order.customer,
        order.contact_name,
        order.contact_phone,
        order.site,
        order.promised_on,
        order.note,
    )
    return "; ".join(str(part) for part in parts if part)


def _contact_named(order: Order) -> Contact | None:
    wanted = search_key(order.contact_name)
    return next((each for each in order.customer.contacts.all() if search_key(each.name) == wanted), None)


def _check_receipt(order: Order) -> None:
    receipts.check_day_of_receipt(order.received_on)
    same = order.customer.orders.filter(number_key=search_key(order.number), received_on=order.received_on)
    if order.number and same.filter(state__in=Order.LIVE).exclude(pk=order.pk).exists():
        raise Refused(
            _("This customer already has the order {order} of that day.").format(order=order.number)
        )


def _replace_items(order: Order, items: Sequence[OrderItem], user: User) -> None:
    before = order.items.filter(job=None).in_bulk()
    if any(item.pk and item.pk not in before for item in items):
        raise Refused(deciding.CHANGED)
    if items or not order.items.exclude(job=None).exists():
        check_count(len(items))
    kept = {item.pk for item in items}
    for pk, item in before.items():
        if pk not in kept:
            audit.log(user=user, subject=order, key="item", what=item.instrument, old=described(item))
            item.delete()
    for item in items:
        if item.pk not in before or described(item) != described(before[item.pk]):
            _save_item(item, order, user, before.get(item.pk))


def _change_intervals(order: Order, intervals: Mapping[int, int | None], user: User) -> None:
    for item in order.items.in_hand().filter(pk__in=intervals):
        if item.interval_months != intervals[item.pk]:
            old, item.interval_months = described(item), intervals[item.pk]
            with naming(item.instrument):
                check_work(item)
            item.save()
            audit.log(
                user=user, subject=order, key="item", what=item.instrument, old=old, new=described(item)
            )


def _save_item(item: OrderItem, order: Order, user: User, before: OrderItem | None = None) -> None:
    with naming(item.instrument):
        _check_item(item, order)
    item.order = order
    item.save()
    old = described(before) if before else ""
    audit.log(user=user, subject=order, key="item", what=item.instrument, old=old, new=described(item))


def _check_item(item: OrderItem, order: Order) -> None:
    # Afresh and locked, since it may be changing hands or being merged.
    theirs = Instrument.objects.select_for_update(no_key=True).filter(customer=order.customer_id)
    if not (instrument := theirs.filter(pk=item.instrument_id).first()):
        raise Refused(_("It is not this customer's instrument."))
    if not instrument.in_use:
        raise Refused(_("The registry marks this instrument as no longer in use."))
    check_work(item)
    if other := item.twins().first():
        raise Refused(_("This work is already in the order {order}.").format(order=other.order))

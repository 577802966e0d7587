"""Accepting, declining and cancelling an order."""

from collections.abc import Collection
from datetime import date, timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from calibrations.jobs import receipts
from calibrations.jobs.workflow import Refused
from calibrations.models import Job, Order
from calibrations.orders import contract_review, mail
from weighlab.accounts.access import STAFF, require
from weighlab.lab import audit
from weighlab.models import Role, User
from weighlab.text import _

State = Order.State
CHANGED = _("The order has changed since you opened this page. Look at it again.")
_LONGEST_PROMISE = timedelta(days=366)


class LackUnexplained(Refused):
    def __init__(self, review: list[dict[str, Any]]) -> None:
        super().__init__(_("The contract review finds a lack. Say how it will be met."))
        self.review = review


def locked(order: Order, *, version: int | None, states: Collection[str]) -> Order:
    """The order as it stands, locked until the transaction ends. `version` is the one the person saw."""
    receipts.lock_orders_of(order.customer_id)
    current = Order.objects.select_for_update(no_key=True).get(pk=order.pk)
    if current.state not in states:
        message = _("This cannot be done now: the order's state is “{state}”.")
        raise Refused(message.format(state=State(current.state).label))
    if version not in (None, current.version):
        raise Refused(CHANGED)
    return current


def check_promise(order: Order) -> None:
    today = timezone.localdate()
    first, last = max(today, order.received_on), today + _LONGEST_PROMISE
    if order.promised_on and not first <= order.promised_on <= last:
        raise Refused(_("The promised day must lie from {first} to {last}.").format(first=first, last=last))


def keep_review(order: Order, user: User, reason: str) -> None:
    """Reviews the work that has not begun. A lack stops nothing once someone has said how it will be met."""
    items = order.items.filter(job=None).select_related("instrument")
    entries = contract_review.review(items, contract_review.day_of(order))
    if contract_review.lacks(entries) - contract_review.lacks(order.review):
        if not (reason := reason.strip()):
            raise LackUnexplained(entries)
        order.reason = f"{order.reason}\n{reason}".strip()
        audit.log(user=user, subject=order, key="review", what=_("Accepted despite a lack"), reason=reason)
    begun = set(order.items.exclude(job=None).values_list("pk", flat=True))
    order.review = [entry for entry in order.review if entry["item"] in begun] + entries


@transaction.atomic
def accept_order(
    *, order: Order, user: User, version: int | None, promised_on: date | None = None, reason: str = ""
) -> Order:
    """`reason` says how a lack that the contract review finds will be met. The customer does not see it."""
    require(user, *STAFF)
    order = locked(order, version=version, states=[State.REQUESTED])
    if retired := order.items.filter(instrument__in_use=False).first():
        message = _("{instrument} is no longer in use. Take it out of the order first.")
        raise Refused(message.format(instrument=retired))
    order.promised_on = promised_on or order.promised_on
    check_promise(order)
    keep_review(order, user, reason)
    return _move(order, State.ACCEPTED, user)


@transaction.atomic
def decline_order(*, order: Order, user: User, version: int | None, reason: str) -> Order:
    """The customer reads the reason."""
    require(user, *STAFF)
    order = locked(order, version=version, states=[State.REQUESTED])
    return _end(order, State.DECLINED, user, reason)


@transaction.atomic
def cancel_order(*, order: Order, user: User, version: int | None, reason: str) -> Order:
    """The customer reads the reason."""
    require(user, *STAFF)
    order = locked(order, version=version, states=[State.ACCEPTED])
    if job := order.jobs.exclude(state=Job.State.CANCELLED).first():
        message = _(
            "It has the job {job}. Cancel that first, or take the other instruments out of the order."
        )
        raise Refused(message.format(job=job))
    return _end(order, State.CANCELLED, user, reason)


@transaction.atomic
def withdraw_request(*, order: Order, user: User) -> Order:
    """By the customer, until the lab has accepted it."""
    require(user, Role.CUSTOMER)
    order = locked(order, version=None, states=[State.REQUESTED])
    if not order.customer.contacts.filter(user=user).exists():
        raise PermissionDenied
    return _move(order, State.CANCELLED, user)


def _end(order: Order, state: State, user: User, reason: str) -> Order:
    if not (reason := reason.strip()):
        raise Refused(_("Give a reason."))
    order.reason = reason
    return _move(order, state, user, reason)


def _move(order: Order, state: State, user: User, reason: str = "") -> Order:
    old, order.state = State(order.state), state
    order.decided_by, order.decided_at = user, timezone.now()
    order.version, order.changed_at = order.version + 1, order.decided_at
    audit.save(order, user=user)
    audit.log(
        user=user, subject=order, key="state", what=_("State"), old=old.label, new=state.label, reason=reason
    )
    if user.is_lab_staff:
        mail.tell_customer(order)
    return order

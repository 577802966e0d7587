"""Every job stands in the order that has its customer, its receipt number and its day of receipt."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.db.models import F
from django.dispatch import Signal
from django.utils import timezone

from calibrations.jobs.workflow import Refused
from calibrations.models import Job, Order, OrderItem
from calibrations.procedures import Record
from calibrations.procedures.forms.conformity import cells_of
from instruments.entries import save_entry
from instruments.models import Customer, Instrument
from instruments.standing import standing_of
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import Text, _
from weighlab.typed import search_key

# A job is often prepared before the day on site. Further ahead, the date is a slip of the pen.
_MOST_DAYS_AHEAD = 30
_AGREED = (
    "source", "contact", "contact_name", "contact_phone", "site", "note", "promised_on",
    "decided_by", "decided_at", "reason", "review",
)  # fmt: skip

# Sent with `old`, `new` and `user`, when a job leaves its order for one that is made for it.
order_split = Signal()


def check_day_of_receipt(day: date) -> None:
    if day > timezone.localdate() + timedelta(_MOST_DAYS_AHEAD):
        message = _("The date of receipt, {day}, is more than {count} days ahead.")
        raise Refused(message.format(day=day, count=_MOST_DAYS_AHEAD))


def check_number(customer_id: int, number: str, day: date) -> None:
    """The job would make a second order of a request's number, with nothing of what was asked for."""
    requests = Order.objects.filter(customer=customer_id, state=Order.State.REQUESTED)
    request = requests.filter(number_key=search_key(number)).first() if number else None
    if request and not _found(customer_id, number, day):
        raise Refused(_("Order {order} is not accepted yet, so its jobs cannot start.").format(order=request))


def lock_orders_of(customer_id: int) -> None:
    """One change to their orders at a time. Take it before their instruments' locks, as a merge does."""
    list(Customer.with_merged.select_for_update(no_key=True).filter(pk=customer_id))


def touch_order(order: Order) -> None:
    Order.objects.filter(pk=order.pk).update(version=F("version") + 1, changed_at=timezone.now())


def waiting_item(
    instrument: Instrument, procedure_id: str, number: str = "", day: date | None = None
) -> OrderItem | None:
    """The ordered work that a job with this receipt would be. Today is only every form's default."""
    items = instrument.order_items.waiting().filter(procedure_id=procedure_id).select_related("order")
    if number:
        items = items.filter(order__number_key=search_key(number))
    if day not in (None, timezone.localdate()):
        items = items.filter(order__received_on=day)
    return items.first()


def order_for(customer_id: int, number: str, day: date) -> Order:
    """Found, or else made. One that is made without a number gets that of its first job."""
    return _found(customer_id, number, day) or Order.objects.create(
        customer_id=customer_id, number=number, received_on=day, state=Order.State.ACCEPTED
    )


def _found(customer_id: int, number: str, day: date) -> Order | None:
    same = Order.objects.filter(customer=customer_id, number_key=search_key(number), received_on=day)
    return same.filter(state=Order.State.ACCEPTED).first() if number else None


def enter_job(item: OrderItem, job: Job, user: User) -> None:
    item.order, item.job = job.order, job
    item.save()
    touch_order(job.order)
    audit.log(user=user, subject=job.order, key="job", what=_("Job started"), new=f"{job} {job.instrument}")


def reopen_item(*, job: Job, **_signal: Any) -> None:
    """Cancelling a job does not take back what the lab accepted.

    Work that had no review ends with it, and so does work that another order asks for too.
    """
    if job.state != Job.State.CANCELLED or not (item := OrderItem.objects.filter(job=job).first()):
        return
    if _was_reviewed(item) and not item.twins().exists():
        OrderItem.objects.filter(pk=item.pk).update(job=None)
        touch_order(job.order)


def follow_receipt(job: Job, user: User) -> None:
    """Call it once the job has another receipt or customer. An order of this job alone changes with it."""
    old, customer_id = job.order, job.instrument.customer_id
    lock_orders_of(customer_id)
    new = _found(customer_id, job.receipt_number, job.received_on)
    is_alone = not (old.jobs.exclude(pk=job.pk).exists() or old.items.exclude(job=job).exists())
    receipt = (customer_id, search_key(job.receipt_number), job.received_on)
    if receipt == (old.customer_id, old.number_key, old.received_on) and not is_alone:
        return
    if is_alone and new in (None, old) and customer_id == old.customer_id:
        old.number, old.received_on = job.receipt_number, job.received_on
        audit.save(old, user=user)
        touch_order(old)
        return
    job.order = new or _split_off(old, job, user)
    Job.objects.filter(pk=job.pk).update(order=job.order, changed_at=timezone.now())
    described = {"order": job.order, "instrument": job.instrument, "procedure_id": job.procedure_id}
    OrderItem.objects.update_or_create(job=job, defaults=described)
    for order in (old, job.order):
        what = _("Job {job} moved to another order").format(job=job)
        audit.log(user=user, subject=order, key="job", what=what, old=old, new=job.order)
        touch_order(order)
    _cancel_if_empty(old)


def follow_owner(*, instrument: Instrument, user: User, **_signal: Any) -> None:
    """An instrument that was entered under the wrong customer must not stay in that customer's orders."""
    for job in instrument.jobs.exclude(order__customer=instrument.customer_id).order_by("id"):
        follow_receipt(job, user)
    for item in instrument.order_items.exclude(order__customer=instrument.customer_id):
        what = _("Instrument removed, as it is another customer's")
        audit.log(user=user, subject=item.order, key="item", what=what, old=instrument)
        item.delete()
        touch_order(item.order)
        _cancel_if_empty(item.order)


def interval_of(job: Job) -> int | None:
    """The months that its order asks for, also of an amendment, or else those that the registry has."""
    items = OrderItem.objects.filter(order=job.order_id, instrument=job.instrument_id).exclude(job=None)
    asked = items.filter(procedure_id=job.procedure_id).exclude(interval_months=None).last()
    return asked.interval_months if asked else job.instrument.interval_months


def take_interval(instrument: Instrument, months: int | None, number: str, user: User) -> None:
    """From the certificate `number`, but only if that is the one which the due date is counted from."""
    if months in (None, instrument.interval_months):
        return
    if (latest := standing_of(instrument).calibration.latest) and latest.number == number:
        instrument.interval_months = months
        save_entry(entry=instrument, user=user, reason=number)


def departures_from_order(job: Job, record: Record) -> Iterator[Text]:
    """For the reviewer, who does not have the signed form at hand.

    An amendment, and work that is done again, are held against what was first asked for.
    """
    order = job.order
    if not (item := order.items.filter(instrument=job.instrument_id, procedure_id=job.procedure_id).first()):
        return
    was_reviewed = _was_reviewed(item)
    if order.source != Order.Source.JOB and not was_reviewed:
        yield _("Order {order} was accepted without this work.").format(order=order)
    if item.job_id == job.pk and (twin := item.twins().first()):
        yield _("Order {order} asks for this work, but the job is not in it.").format(order=twin.order)
    if (item.conformity or was_reviewed) and item.conformity != cells_of(record.conformity):
        yield _("The order asks for another statement of conformity than this job has.")
    if search_key(order.site) not in search_key(record.place):
        yield _("The order's site is “{site}”, but this job has another place.").format(site=order.site)


def _was_reviewed(item: OrderItem) -> bool:
    return any(entry["item"] == item.pk for entry in item.order.review)


def _split_off(old: Order, job: Job, user: User) -> Order:
    """What was agreed holds under another receipt too, but not for another customer."""
    new = order_for(job.instrument.customer_id, job.receipt_number, job.received_on)
    if new.customer_id == old.customer_id:
        for name in _AGREED:
            setattr(new, name, getattr(old, name))
        new.save()
    order_split.send(Order, old=old, new=new, user=user)
    return new


def _cancel_if_empty(order: Order) -> None:
    if not (order.items.exists() or order.jobs.exists()):
        Order.objects.filter(pk=order.pk, state__in=Order.LIVE).update(state=Order.State.CANCELLED)

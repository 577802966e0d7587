"""What becomes of orders, jobs, certificates, messages and files when two entries are merged."""

from typing import Any

from django.db.models import F, QuerySet
from django.utils import timezone

from calibrations.attachments.models import Attachment
from calibrations.certificates.models import Mailing
from calibrations.certificates.numbering import lock_series
from calibrations.jobs.receipts import touch_order
from calibrations.models import Job, Order, OrderItem
from calibrations.past.models import EarlierFile
from instruments.merging.moving import register_lock, register_mover, update
from instruments.models import EarlierCertificate, Instrument
from weighlab.text import InputError, _


def register() -> None:
    register_lock(lock_series)
    register_mover(Attachment, update)  # Only those of issued jobs are append-only.
    register_mover(Job, _move_jobs)
    register_mover(Order, _move_orders)
    register_mover(OrderItem, _move_items)
    register_mover(Mailing, _move_mailings)
    register_mover(EarlierFile, _move_file)


def _move_jobs(rows: QuerySet[Job], field: str, kept: Instrument) -> None:
    """An open job now has the kept entry's data, which whoever acts on it must have seen."""
    rows.filter(state__in=Job.OPEN).update(version=F("version") + 1, changed_at=timezone.now())
    update(rows, field, kept)


def _move_orders(rows: QuerySet[Order], field: str, kept: Any) -> None:
    rows.update(**{field: kept}, version=F("version") + 1, changed_at=timezone.now())
    if field == "customer":
        _refuse_work_asked_for_twice(OrderItem.objects.unstarted().filter(order__customer=kept))


def _move_items(rows: QuerySet[OrderItem], field: str, kept: Instrument) -> None:
    """An order that asked for the same work on both entries asks for it once, with the wishes of both."""
    for item in rows:
        touch_order(item.order)
        twin = item.order.items.filter(instrument=kept, procedure_id=item.procedure_id).first()
        item.instrument = kept
        item.save()
        if twin:
            _join(*((item, twin) if item.job_id else (twin, item)))
    # Another customer's items are about to be removed, or else to be judged with their orders.
    _refuse_work_asked_for_twice(kept.order_items.unstarted().filter(order__customer=kept.customer_id))


def _join(stays: OrderItem, goes: OrderItem) -> None:
    """Only where no job and no wish is lost by it."""
    wishes = {name: wish for name in ("interval_months", "conformity") if (wish := getattr(goes, name))}
    other = [name for name, wish in wishes.items() if wish != getattr(stays, name)]
    if not (goes.job_id or any(stays.job_id or getattr(stays, name) for name in other)):
        OrderItem.objects.filter(pk=stays.pk).update(**wishes)
        goes.delete()


def _refuse_work_asked_for_twice(items: QuerySet[OrderItem]) -> None:
    """A customer may have signed both orders, so someone must choose."""
    for item in items.select_related("order"):
        if twin := item.twins().filter(order__customer=item.order.customer_id).first():
            message = _(
                "{instrument}: the same work would be asked for twice, in {orders}. "
                "First take one out of its order, or cancel that. Nothing was merged."
            )
            raise InputError(
                message.format(instrument=item, orders=sorted({str(item.order), str(twin.order)}))
            )


def _move_mailings(rows: QuerySet[Mailing], field: str, kept: Any) -> None:
    """Of two that now say the same to the same contact, one stays, and a sent one first."""
    for mailing in rows:
        setattr(mailing, field, kept)
        names = ("contact_id", "topic", "certificate_id", "instrument_id", "due_on")
        twin = Mailing.objects.filter(**{name: getattr(mailing, name) for name in names}).first()
        if twin and (twin.sent_at or not mailing.sent_at):
            mailing.delete()
            continue
        if twin:
            twin.delete()
        mailing.save(update_fields=[field])


def _move_file(rows: QuerySet[EarlierFile], field: str, kept: EarlierCertificate) -> None:
    if not (own := EarlierFile.objects.filter(certificate=kept).first()):
        update(rows, field, kept)
    elif rows.exclude(content=own.content_id).exists():
        message = _(
            "Each entry has a different file of certificate {number}. Remove one. Nothing was merged."
        )
        raise InputError(message.format(number=kept))

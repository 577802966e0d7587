"""Telling an order's contact what the lab decided."""

from django.db.models import F, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse

from calibrations.certificates.mail.letters import reachable_contacts
from calibrations.models import Order, OrderMail
from instruments.models import Contact
from weighlab.models import Lab
from weighlab.outbox import sending
from weighlab.outbox.mail import Letter, is_configured
from weighlab.outbox.queues import Queue
from weighlab.text import Text, _


def contact_to_tell(order: Order) -> Contact | None:
    if not (order.contact_id and is_configured()):
        return None
    return reachable_contacts().filter(pk=order.contact_id).first()


def tell_customer(order: Order) -> None:
    """Call it in the transaction that makes it true. The message leaves after the commit."""
    if contact := contact_to_tell(order):
        OrderMail.objects.create(order=order, contact=contact, state=order.state)
        sending.send_after_commit()


def _still_true() -> QuerySet[OrderMail]:
    theirs = OrderMail.objects.filter(
        contact__in=reachable_contacts(), order__customer=F("contact__customer")
    )
    return theirs.filter(state=F("order__state"))


def _write(rows: list[OrderMail]) -> Letter:
    lab, order = Lab.current(), rows[0].order
    page = lab.public_url and lab.public_url.rstrip("/") + reverse("portal:order", args=[order.pk])
    context = {"lab": lab, "order": order, "contact": rows[0].contact, "page": page}
    return Letter(*render_to_string("calibrations/orders/mail.txt", context).strip().split("\n---\n", 1))


def _describe(rows: list[OrderMail]) -> Text:
    return _("Order {number}").format(number=rows[0].order.number)


ABOUT_ORDERS = Queue(
    rows=_still_true,
    recipient="contact",
    together=("order_id",),
    write=_write,
    describe=_describe,
    page=lambda row: row.contact.get_absolute_url(),
)

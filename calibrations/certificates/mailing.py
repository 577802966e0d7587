"""E-mail to customers. Each message is a row first, so that none is lost or sent twice."""

import threading
from collections.abc import Iterable
from datetime import timedelta
from typing import NamedTuple
from uuid import uuid4

from django.db import connection, transaction
from django.db.models import F, Q, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from calibrations.certificates.kinds import WORDINGS, Kind
from calibrations.certificates.models import Certificate, Mailing
from instruments.models import Contact
from weighlab import mail
from weighlab.models import Lab

# After this long, a sender that claimed a message and never reported back is taken to have died.
CLAIM_LIFE = timedelta(hours=1)
REMINDER_DAYS = 30


class Tally(NamedTuple):
    sent: int
    failed: int


def announce(certificate: Certificate) -> None:
    """Call it in the transaction that issues. The messages leave after the commit, in the background."""
    if not mail.is_configured():
        return
    contacts = _reachable().filter(customer=certificate.customer_id)
    if Mailing.objects.bulk_create(Mailing(contact=each, certificate=certificate) for each in contacts):
        sender = threading.Thread(target=_send_in_background, args=[certificate.pk], name="announcement")
        transaction.on_commit(sender.start, robust=True)


def queue_reminders(days: int = REMINDER_DAYS) -> None:
    """For each instrument due within so many days either side of today, once for each due date."""
    today, span = timezone.localdate(), timedelta(days)
    due = _reachable().filter(customer__instruments__due_on__range=(today - span, today + span))
    rows = due.values_list("pk", "customer__instruments", "customer__instruments__due_on")
    Mailing.objects.bulk_create(
        [Mailing(contact_id=contact, instrument_id=pk, due_on=day) for contact, pk, day in rows],
        ignore_conflicts=True,
    )


def send_unsent(which: Q | None = None) -> Tally:
    """A contact gets one message for each certificate, and one for all the instruments falling due."""
    waiting = _waiting().filter(which or Q())
    outcomes = [
        _send(waiting.filter(contact=contact, certificate=certificate))
        for contact, certificate in set(waiting.values_list("contact", "certificate"))
    ]
    return Tally(outcomes.count(True), outcomes.count(False))


def _refused_addresses() -> list[str]:
    return sorted(
        set(
            Mailing.objects.filter(refused_address=F("contact__email")).values_list(
                "refused_address", flat=True
            )
        )
    )


def _reachable() -> QuerySet[Contact]:
    """A contact whose login was disabled may have left the customer."""
    return Contact.objects.exclude(email="").exclude(user__is_active=False)


def _waiting() -> QuerySet[Mailing]:
    """What was overtaken while it waited is never sent."""
    standing = Q(certificate__withdrawal=None, certificate__replacement=None)
    news = standing & Q(certificate__customer=F("contact__customer"))
    reminder = Q(instrument__due_on=F("due_on"), instrument__customer=F("contact__customer"))
    unsent = Mailing.objects.filter(news | reminder, sent_at=None, contact__in=_reachable())
    return unsent.exclude(refused_address=F("contact__email"))


def _send(rows: QuerySet[Mailing]) -> bool | None:
    """None if another sender came first."""
    claim, now = uuid4(), timezone.now()
    ids = list(rows.values_list("pk", flat=True))
    with transaction.atomic():
        # The contact's row makes two senders take turns, so that they do not split one message between them.
        list(Contact.objects.select_for_update(no_key=True).filter(pk__in=rows.values("contact")))
        free = Mailing.objects.filter(Q(claim=None) | Q(claimed_at__lt=now - CLAIM_LIFE), sent_at=None)
        if not free.filter(pk__in=ids).update(claim=claim, claimed_at=now):
            return None
    mine = Mailing.objects.filter(pk__in=ids, claim=claim)
    items = list(mine.select_related("contact", "instrument", "certificate").order_by("due_on", "pk"))
    address, (subject, body) = items[0].contact.email, _message(items)
    sent = mail.send(address, subject, body, lambda: mine.update(refused_address=address))
    mine.update(sent_at=timezone.now() if sent else None, claim=None)
    return sent


def _message(items: list[Mailing]) -> Iterable[str]:
    """The subject and the body, in Chinese and English: a contact's language is not known."""
    lab, certificate = Lab.current(), items[0].certificate
    text = render_to_string(
        f"calibrations/certificates/mail/{'issued' if certificate else 'due'}.txt",
        {
            "lab": lab,
            "portal": lab.public_url and lab.public_url.rstrip("/") + reverse("portal:home"),
            "contact": items[0].contact,
            "certificate": certificate,
            "words": certificate and WORDINGS[Kind(certificate.kind)],
            "items": items,
        },
    )
    return text.strip().split("\n---\n", 1)


def _send_in_background(certificate_id: int) -> None:
    try:
        send_unsent(Q(certificate=certificate_id))
    finally:
        connection.close()

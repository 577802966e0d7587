"""What the messages to customers say, and when one that still waits has been overtaken."""

from operator import attrgetter

from django.db.models import F, Q, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse

from calibrations.certificates.models import Mailing
from calibrations.documents.kinds import WORDINGS, Kind
from instruments.models import Contact
from weighlab.models import Lab
from weighlab.outbox.mail import Letter
from weighlab.outbox.queues import Queue
from weighlab.text import Text, _

Topic = Mailing.Topic
# Each is reminded of, so that one long overdue does not hide the other.
DUE_DATES = ("due_on", "verification_due_on", "calibration_due_on")
_MOST_IN_A_LINK = 20


def reachable_contacts() -> QuerySet[Contact]:
    """A contact whose login was disabled may have left the customer."""
    return Contact.objects.exclude(email="").exclude(user__is_active=False)


def still_true() -> Q:
    """What was overtaken while it waited is never sent."""
    theirs = Q(certificate__customer=F("contact__customer"))
    theirs |= Q(certificate__customer__merged_into=F("contact__customer"))
    issued = Q(topic=Topic.ISSUED, certificate__withdrawal=None, certificate__replacement=None)
    is_due = Q(*((f"instrument__{name}", F("due_on")) for name in DUE_DATES), _connector=Q.OR)
    reminder = is_due & Q(topic=Topic.DUE, instrument__customer=F("contact__customer"))
    return (theirs & (issued | Q(topic=Topic.WITHDRAWN))) | reminder


def write(items: list[Mailing]) -> Letter:
    """In Chinese and English: a contact's language is not known."""
    lab, certificate = Lab.current(), items[0].certificate
    text = render_to_string(
        f"calibrations/certificates/mail/{items[0].topic}.txt",
        {
            "lab": lab,
            "portal": lab.public_url and lab.public_url.rstrip("/") + reverse("portal:home"),
            "request_link": not certificate and _request_link(lab, items),
            "contact": items[0].contact,
            "certificate": certificate,
            "words": certificate and WORDINGS[Kind(certificate.kind)],
            "items": items if certificate else sorted(items, key=attrgetter("due_on")),
        },
    )
    return Letter(*text.strip().split("\n---\n", 1))


def _request_link(lab: Lab, items: list[Mailing]) -> str:
    """To the portal's request, with these instruments ticked. Without any, it ticks what falls due."""
    named = sorted({item.instrument_id or 0 for item in items})
    query = {"instrument": named} if len(named) <= _MOST_IN_A_LINK else {}
    return lab.public_url and lab.public_url.rstrip("/") + reverse("portal:request", query=query)


def _describe(items: list[Mailing]) -> Text:
    if certificate := items[0].certificate:
        news = _("{number} was issued") if items[0].topic == Topic.ISSUED else _("{number} was withdrawn")
        return news.format(number=certificate.number)
    return _("Instruments falling due: {count}").format(count=len(items))


def _rows() -> QuerySet[Mailing]:
    return Mailing.objects.filter(still_true(), contact__in=reachable_contacts())


# A contact gets one message for each piece of news of a certificate, and one for all that falls due.
TO_CUSTOMERS = Queue(
    rows=_rows,
    recipient="contact",
    together=("topic", "certificate_id"),
    write=write,
    describe=_describe,
    page=lambda item: item.contact.get_absolute_url(),
)

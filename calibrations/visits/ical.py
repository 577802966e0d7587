"""A person's visits as iCalendar (RFC 5545), for the calendar on their phone."""

import re
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import get_language
from icalendar import Calendar, Event

from calibrations.models import Order
from calibrations.visits.models import Visit
from weighlab.models import AuditEntry, Lab, User
from weighlab.text import InputError, _, join

_PAST = timedelta(30)
_NOT_IN_ICALENDAR = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")


def calendar_of(user: User, site: str) -> bytes:
    """Those to come and those of the last month. A cancelled one says so, to replace an earlier download."""
    visits = Visit.objects.ending_from(timezone.localdate() - _PAST).filter(crew=user).in_full()
    if not visits:
        # The format has no empty calendar.
        raise InputError(_("You are in the crew of no visit, so there is nothing to download."))
    calendar = Calendar()
    calendar.add("prodid", "-//Weighlab//Visits//EN")
    calendar.add("version", "2.0")
    site = Lab.current().public_url or site
    # Every lab has a visit 1. Its name and address may change, but its trail's first moment cannot.
    lab = f"weighlab-{AuditEntry.objects.earliest('pk').at:%Y%m%d%H%M%S%f}"
    for visit in visits:
        calendar.add_component(_event(visit, f"{lab}-visit-{visit.pk}", site))
    return calendar.to_ical()


def _event(visit: Visit, uid: str, site: str) -> Event:
    language, orders = get_language(), visit.live_orders
    title = _("Visit {visit}").format(visit=visit)
    lists = ("crew", "vehicles", "standards")
    lines = [
        _("{place}: {cause}").format(place=getattr(Visit, name).field.verbose_name, cause=list(entries))
        for name in lists
        if (entries := getattr(visit, name).all())
    ]
    event = Event()
    event.add("uid", uid)
    event.add("sequence", visit.version)
    # A new site or contact changes only the order. Of two with one sequence, the later stamp wins.
    event.add("dtstamp", max([visit.changed_at, *(order.changed_at for order in visit.orders.all())]))
    event.add("dtstart", visit.first_day)
    # The end is the first day that is no longer part of it.
    event.add("dtend", visit.last_day + timedelta(1))
    event.add("status", "CANCELLED" if visit.cancelled else "CONFIRMED")
    texts = {
        "summary": f"{title} {join(visit.destinations, language)}".strip(),
        "location": join(dict.fromkeys(map(_site_of, orders)), language) or visit.district,
        "description": "\n".join(filter(None, [*map(_line, orders), *map(str, lines), visit.note])),
    }
    for name, text in texts.items():
        # Text pasted from Word breaks its lines with a control character.
        event.add(name, _NOT_IN_ICALENDAR.sub("", "\n".join(text.splitlines())))
    event.add("url", site.rstrip("/") + visit.get_absolute_url())
    return event


def _site_of(order: Order) -> str:
    return order.site or order.customer.address


def _line(order: Order) -> str:
    parts = (order.number, order.customer.name, _site_of(order), order.contact_name, order.contact_phone)
    return " · ".join(filter(None, parts))

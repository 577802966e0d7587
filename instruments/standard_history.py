"""What has happened to a standard. The apps that build on the registry add their own events."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Q
from django.utils import timezone, translation

from instruments.models import Standard
from instruments.standard_changes import Change, audit_key
from weighlab.lab import audit
from weighlab.text import CHINESE, ENGLISH, Text, _


@dataclass(frozen=True)
class Event:
    day: date
    what: Text | str
    details: Text | str = ""
    who: str = ""
    address: str = ""


# Given a number, a source need only give that many of its latest events.
Source = Callable[[Standard, int | None], Iterable[Event]]

SOURCES: list[Source] = []


def register(source: Source) -> None:
    if source not in SOURCES:
        SOURCES.append(source)


def events_of(standard: Standard, most: int | None = None) -> list[Event]:
    """All, or the `most` latest, for the active language. Oldest first, and within a day by their source."""
    events = (event for source in (_in_the_registry, *SOURCES) for event in source(standard, most))
    return sorted(events, key=lambda event: event.day)[-most if most else None :]


def _in_the_registry(standard: Standard, most: int | None) -> Iterator[Event]:
    """Its entry, each time it left use or came back, and each revision. Certificates have their own list."""
    trail = audit.entries_about(standard)
    if not (first := trail.last()):
        return
    yield Event(timezone.localdate(first.at), _("Entered in the registry"), who=first.user_name)
    latest = trail.filter(Q(key="in_use") | Q(key__startswith=audit_key(Change.REVISION, "")))[:most]
    for entry in reversed(list(latest)):
        day = timezone.localdate(entry.at)
        if not entry.key.endswith("in_use"):
            change = " → ".join(_worded(value) or "—" for value in (entry.old, entry.new))
            details = _("{change}. Reason: {reason}").format(change=change, reason=entry.reason)
            yield Event(day, _worded(entry.what), details, entry.user_name)
        elif entry.old:
            is_back = entry.new[ENGLISH] == "Yes"
            yield Event(
                day, _("Back in use") if is_back else _("Taken out of use"), entry.reason, entry.user_name
            )


def _worded(value: audit.Bilingual) -> str:
    return (
        value
        if isinstance(value, str)
        else value[CHINESE if translation.get_language() == CHINESE else ENGLISH]
    )

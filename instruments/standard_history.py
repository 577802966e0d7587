"""What has happened to a standard. The apps that build on the registry add their own events."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date

from instruments.models import Standard
from weighlab.text import Text


@dataclass(frozen=True)
class Event:
    day: date
    what: Text | str
    details: Text | str = ""
    who: str = ""
    address: str = ""


Source = Callable[[Standard], Iterable[Event]]

_SOURCES: list[Source] = []


def register(source: Source) -> None:
    if source not in _SOURCES:
        _SOURCES.append(source)


def events_of(standard: Standard) -> list[Event]:
    """Oldest first. Within a day, each source keeps its order."""
    return sorted((event for source in _SOURCES for event in source(standard)), key=lambda event: event.day)

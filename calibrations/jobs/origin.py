"""Where a job's readings came from. `Job.origin` lists each way once, with the name of its file or token."""

from collections.abc import Iterable, Sequence

from calibrations.models import Job
from weighlab.text import Text, _

TYPED, PASTED, FILE, IMPORTED, API = "typed", "pasted", "file", "imported", "api"
_WAYS = {
    TYPED: _("Typed in the wizard"),
    PASTED: _("Pasted from the clipboard"),
    FILE: _("Read from a file"),
    IMPORTED: _("Imported as a whole record"),
    API: _("Sent through the API"),
}
_LONGEST_NAME = 100


def note(job: Job, way: str, name: str = "") -> None:
    """A job that was begun before origins were kept has none, and gains none."""
    source = [way, " ".join(name.split())[:_LONGEST_NAME]]
    if job.origin is not None and source not in job.origin:
        job.origin = [*job.origin, source]


def note_entry(job: Job, source: str) -> None:
    """A reading that the wizard sent. What does not say that it was pasted or read from a file was typed."""
    way, _colon, name = source.partition(":")
    if way == FILE:
        note(job, FILE, name)
    else:
        note(job, PASTED if way == PASTED else TYPED)


def in_words(origin: Iterable[Sequence[str]]) -> list[Text]:
    return [
        _("{way} ({name})").format(way=_WAYS[way], name=name) if name else _WAYS[way] for way, name in origin
    ]

"""Saved readings that were outside their limit and were replaced (ISO/IEC 17025, 7.5.2).

`Job.replaced` keeps them, so they outlast a sheet that is removed. `replacing` finds them.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from calibrations.models import Job, Sheet
from weighlab import typed
from weighlab.lab.audit import Bilingual, stored_text
from weighlab.text import InputError, Text, _

# How the key of a reason's cell starts. As a cell, a reason waits offline and is audited like any other.
REASON = "_replaced."
SLIP = _("A typing slip")


@dataclass
class ReplacedCell:
    key: str
    place: Bilingual
    old: Bilingual
    new: Bilingual


@dataclass
class Replacement:
    """One reading, with the cells whose change took it away. `finding` is what the wizard had said of it."""

    id: str
    phase: str
    reading: str
    finding: Bilingual
    cells: list[ReplacedCell]
    by: str
    at: str
    reason: str = ""
    # Whoever typed it began to mend it within moments.
    at_once: bool = False
    is_far_out: bool = False
    is_voided: bool = False
    # It was made after a submission, so the job's corrections have it already.
    is_correction: bool = False

    @property
    def worded_reason(self) -> Text | str:
        """The tap stores Chinese, the language of the raw record."""
        return SLIP if self.reason == SLIP.zh else self.reason

    def looks_like_a_slip(self, cells: Mapping[str, str]) -> bool:
        """Held against what the sheet has now, so that no detour over a wild value makes one."""
        return self.is_far_out and all(_is_slip(each.old, cells.get(each.key, "")) for each in self.cells)

    def is_harmless(self, cells: Mapping[str, str]) -> bool:
        return self.at_once and self.reason == SLIP.zh and self.looks_like_a_slip(cells)

    def changes(self, cells: Mapping[str, str]) -> list[Text]:
        """A cell that was cleared is shown with what has been typed there since."""
        return [
            _("{what}: {old} → {new}").format(
                what=stored_text(each.place),
                old=stored_text(each.old or "—"),
                new=stored_text(each.new or cells.get(each.key) or "—"),
            )
            for each in self.cells
        ]


def replacements(job: Job) -> list[Replacement]:
    return [
        Replacement(**each | {"cells": [ReplacedCell(**cell) for cell in each["cells"]]})
        for each in job.replaced
    ]


def keep(job: Job, kept: list[Replacement]) -> None:
    job.replaced = [asdict(each) for each in kept]


def obstacles(sheet: Sheet) -> Iterator[Text]:
    message = _("A reading outside its limit was replaced. Give the reason at the top of the page: {changes}")
    for each in _unexplained(sheet):
        yield message.format(changes=each.changes(sheet.cells))


def questions(sheet: Sheet) -> list[dict[str, Any]]:
    """For the wizard. `slip` is the reason that one tap gives, where it is offered."""
    return [
        {
            "key": REASON + each.id,
            "changes": [str(change) for change in each.changes(sheet.cells)],
            "finding": str(stored_text(each.finding)),
            "slip": SLIP.zh if each.at_once or each.looks_like_a_slip(sheet.cells) else "",
        }
        for each in _unexplained(sheet)
    ]


def _unexplained(sheet: Sheet) -> list[Replacement]:
    """A job's only sheet also answers for one that was removed."""
    owed = (each for each in replacements(sheet.job) if not each.reason)
    return [each for each in owed if each.phase == sheet.phase or sheet.other is None]


def _is_slip(old: Bilingual, new: str) -> bool:
    """A digit dropped or doubled, a misplaced point, another row's number, or two digits swapped."""
    if not isinstance(old, str):
        return False
    try:
        was, now = typed.parse_mass(old), typed.parse_mass(new)
    except InputError:
        return False
    swaps = (old[:at] + old[at + 1] + old[at] + old[at + 2 :] for at in range(len(old) - 1))
    return was != now and (abs(was - now) * 10 >= max(abs(was), abs(now)) or new in swaps)

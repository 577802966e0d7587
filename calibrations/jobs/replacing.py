"""Finds the edits that take away a reading which was outside its limit, by evaluating the sheet as it was.

That is so whichever cell changes: the reading, its load, the zero, a reference mass or the method. Filling
in a reading takes nothing away, and costs no evaluation.
"""

import logging
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from typing import Any

from django.utils import timezone

from calibrations.jobs import origin, replaced, trail
from calibrations.jobs.evaluation import EvaluatedSheet, evaluate_sheet, layout_of
from calibrations.jobs.outside_limits import Outside, outside_limits, recall
from calibrations.jobs.replaced import ReplacedCell, Replacement
from calibrations.models import Job, Sheet
from calibrations.procedures import Finding
from calibrations.wizard.page import Layout
from weighlab.lab.audit import both_languages
from weighlab.models import User
from weighlab.nesting import upwards

AT_ONCE_SECONDS = 120
FAR_OUT_LIMITS = 10
_PART_OF_A_READING = re.compile(r"\.(I|P|mass)$")
_logger = logging.getLogger(__name__)

Cells = Mapping[str, str]
# Gives the evaluation of the sheet as it now is, which the answer to a save needs anyway.
Present = Callable[[], EvaluatedSheet]


@dataclass(frozen=True)
class Edit:
    """A cell that was left with another text. `source` is that of its `Change`."""

    key: str
    new: str
    old: str
    user: int
    reason: str = ""
    at_once: bool = False
    source: str = ""
    # A blank has a meaning there, such as "a load of known mass", so filling it is a change.
    is_setting: bool = False

    @property
    def voids(self) -> bool:
        return self.key.endswith(".void") and not self.old.strip()

    @property
    def takes_away(self) -> bool:
        return self.voids or self.is_setting or bool(self.old.strip())


def edits_of(left: Iterable[tuple[str, dict[str, Any], str]]) -> list[Edit]:
    """Each has a cell's key, how it stood in `Sheet.unsettled`, and its text."""
    return [Edit(key, text, **typing) for key, typing, text in left if typing["old"].strip() != text.strip()]


def is_at_once(stamp: str, user: User, sequence: int) -> bool:
    """A tab numbers its changes by its clock, in milliseconds, so this holds offline too."""
    writer, _slash, last = stamp.rpartition("/")
    return writer.startswith(f"{user.pk}/") and 0 < sequence - int(last) <= AT_ONCE_SECONDS * 1000


def note_edits(sheet: Sheet, layout: Layout, edits: Sequence[Edit], present: Present | None = None) -> None:
    """Call it once the sheet has the edits. It gives `sheet.job` a new `origin` or `replaced`, in memory."""
    for edit in edits:
        if edit.new.strip() and _is_reading(layout, edit.key):
            origin.note_entry(sheet.job, edit.source)
        elif edit.key.startswith(replaced.REASON) and edit.new.strip():
            _explain(sheet.job, edit)
    note_replaced(sheet.job, sheet, layout, edits, present)


def note_replaced(
    job: Job, sheet: Sheet, layout: Layout, edits: Sequence[Edit], present: Present | None = None
) -> None:
    """By itself, for cells that were copied from elsewhere and not entered."""
    edits = [replace(edit, is_setting=_is_setting(layout, edit.key)) for edit in edits]
    try:
        for before, batch, after in _batches(sheet, edits):
            unvoided = _unvoided(before, batch)
            earlier, later = {**before, **unvoided}, {**after, **unvoided}
            if not _is_known_to_be_harmless(sheet, earlier, batch, present if later == sheet.cells else None):
                _judge(job, sheet, earlier, batch, later)
    except Exception:  # Whatever a procedure makes of the former readings, the new ones must be saved.
        _logger.exception("The former readings of job %s could not be judged.", job.pk)


def settle(sheet: Sheet, layout: Layout, *, known: User) -> None:
    """Takes the cells still being typed in as left. The caller saves `sheet.job`."""
    edits = edits_of((key, typing, sheet.cells.get(key, "")) for key, typing in sheet.unsettled.items())
    trail.settle(sheet, layout, known=known)
    note_edits(sheet, layout, edits)


def _is_reading(layout: Layout, key: str) -> bool:
    place = layout.places.get(key)
    return place is not None and place.cell.type in ("mass", "check") and not place.cell.is_set_up


def _is_setting(layout: Layout, key: str) -> bool:
    """A choice without a default, such as the kind of verification, had to be made in any case."""
    if not (place := layout.places.get(key)):
        return False
    cell = place.cell
    return bool(cell.unless_chosen) if cell.type == "choice" else cell.is_set_up or cell.type == "count"


def _explain(job: Job, edit: Edit) -> None:
    kept = replaced.replacements(job)
    for each in kept:
        if replaced.REASON + each.id == edit.key:
            each.reason = edit.new.strip()
    replaced.keep(job, kept)


def _batches(sheet: Sheet, edits: Sequence[Edit]) -> Iterator[tuple[Cells, list[Edit], Cells]]:
    """Runs of edits in which no cell changes twice, each with the cells before and after it.

    A paste is one batch. What was typed offline and then retyped arrives in one request, and makes two.
    """
    if not any(edit.takes_away for edit in edits):
        return
    cells = sheet.settled_cells | {edit.key: edit.old for edit in reversed(edits)}
    batch: dict[str, Edit] = {}
    for edit in (*edits, None):
        if batch and (edit is None or _needs_a_new_batch(edit, batch)):
            later = cells | {key: each.new for key, each in batch.items()}
            yield cells, list(batch.values()), later
            cells, batch = later, {}
        if edit and (batch or edit.takes_away):
            cells[edit.key], batch[edit.key] = edit.old, edit
        elif edit:
            cells[edit.key] = edit.new


def _needs_a_new_batch(edit: Edit, batch: dict[str, Edit]) -> bool:
    """What was typed just before it may have completed the very reading that it takes away."""
    follows_a_filling = edit.takes_away and not next(reversed(batch.values())).takes_away
    return edit.key in batch or (follows_a_filling and not edit.source)


def _unvoided(cells: Cells, batch: Sequence[Edit]) -> Cells:
    """A voided run is judged by nobody, but its reading must not change unseen either."""
    edited = (edit.key for edit in batch if not edit.key.endswith(".void"))
    return {void: "" for key in edited for row in upwards(key) if cells.get(void := f"{row}.void")}


def _is_known_to_be_harmless(
    sheet: Sheet, earlier: Cells, batch: Sequence[Edit], present: Present | None
) -> bool:
    """Nothing was outside a limit, or all that was is untouched and still is."""
    if present is None or (outside := recall(sheet, earlier, present().draft)) is None:
        return False
    if any(_touches(edit, where) for edit in batch for _code, where in outside):
        return False
    return outside <= outside_limits(present().evaluation).keys()


def _judge(job: Job, sheet: Sheet, earlier: Cells, batch: Sequence[Edit], later: Cells) -> None:
    layout, outside = _evaluated(sheet, earlier)
    edits = [edit for edit in batch if edit.takes_away and edit.key in layout.places]
    # A reading that is typed before its small load is off by that whole load, as no instrument would be.
    if all(layout.places[edit.key].cell.type == "mass" and not edit.old.strip() for edit in edits):
        far_out = {key for key, finding in outside.items() if _is_far_out(finding)}
        if far_out and far_out - _evaluated(sheet, later)[1].keys():
            return
    # The closest finding claims a cell: a reading's own comes before the range of its series.
    for finding in sorted(outside.values(), key=lambda finding: -len(finding.where)):
        if own := [edit for edit in edits if _is_own(edit, finding.where, layout)]:
            edits = [edit for edit in edits if edit not in own]
            _record(job, sheet, layout, finding, own)
    edits = [edit for edit in edits if _can_bear_on_an_error(edit, layout)]
    if edits and outside and (gone := outside.keys() - _evaluated(sheet, later)[1].keys()):
        _layout, undone = _evaluated(sheet, {**later, **{edit.key: edit.old for edit in edits}})
        if caused := [finding for key, finding in outside.items() if key in gone and key in undone]:
            _record(job, sheet, layout, caused[0], edits)


def _evaluated(sheet: Sheet, cells: Cells) -> tuple[Layout, Outside]:
    former = Sheet(job=sheet.job, phase=sheet.phase, cells=dict(cells), imported=sheet.imported)
    former.other = sheet.other
    layout = layout_of(former)
    return layout, outside_limits(evaluate_sheet(former, layout).evaluation)


def _reading_at(where: str) -> str:
    return _PART_OF_A_READING.sub("", where)


def _touches(edit: Edit, where: str) -> bool:
    if edit.voids:
        return f"{where}.".startswith(edit.key.removesuffix("void"))
    return f"{edit.key}.".startswith(f"{_reading_at(where)}.")


def _is_own(edit: Edit, where: str, layout: Layout) -> bool:
    """A run's speed and a series' load stand beside its readings, but are none of them."""
    return _touches(edit, where) and (edit.voids or edit.key == where or _is_reading(layout, edit.key))


def _can_bear_on_an_error(edit: Edit, layout: Layout) -> bool:
    is_wording = layout.places[edit.key].cell.type in ("text", "paragraph", "date")
    return not (is_wording or edit.key.startswith("environment."))


def _record(job: Job, sheet: Sheet, layout: Layout, finding: Finding, edits: Sequence[Edit]) -> None:
    """The parts of one reading, such as I and Δm, are mended one after the other and share a reason."""
    kept, first = replaced.replacements(job), edits[0]
    new = Replacement(
        id=f"r{job.pk}-{len(kept) + 1}",
        phase=sheet.phase,
        reading=_reading_at(finding.where),
        finding=both_languages(finding.message),
        cells=[_cell(sheet, layout, edit) for edit in edits],
        by=User.objects.get(pk=first.user).name,
        at=timezone.now().isoformat(),
        reason=first.reason or (first.new.strip() if first.voids else ""),
        at_once=all(edit.at_once for edit in edits),
        is_far_out=_is_far_out(finding),
        is_voided=first.voids,
        is_correction=bool(first.reason),
    )
    same = next((each for each in kept if _goes_on(each, new)), None)
    if same:
        same.cells += new.cells
        same.at_once &= new.at_once
    replaced.keep(job, kept if same else [*kept, new])


def _goes_on(earlier: Replacement, later: Replacement) -> bool:
    is_same = (earlier.phase, earlier.reading, earlier.by) == (later.phase, later.reading, later.by)
    return is_same and not (earlier.reason or later.reason)


def _cell(sheet: Sheet, layout: Layout, edit: Edit) -> ReplacedCell:
    old, new = (both_languages(trail.shown(layout, edit.key, text)) for text in (edit.old, edit.new))
    return ReplacedCell(edit.key, both_languages(trail.label_of(sheet, layout, edit.key)), old, new)


def _is_far_out(finding: Finding) -> bool:
    stated = finding.message.values
    with suppress(InvalidOperation):  # A failed check states no figures.
        error, limit = stated.get("error", stated.get("range")), stated.get("limit")
        return abs(Decimal(str(error))) >= FAR_OUT_LIMITS * Decimal(str(limit))
    return False

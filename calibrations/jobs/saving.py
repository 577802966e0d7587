"""Saving cells as they are typed. Two people may fill one sheet: only the same cell can conflict."""

import re
import threading
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone
from pydantic import BaseModel, BeforeValidator, Field

from calibrations.jobs import carried_references, conflicts, relabelling, replacing, second_sheet, trail
from calibrations.jobs.conflicts import Conflict
from calibrations.jobs.evaluation import EvaluatedSheet, evaluate_sheet, layout_of
from calibrations.jobs.workflow import Refused, reason_for_change
from calibrations.models import Job, Sheet
from calibrations.wizard.outdated import outdated_cells
from calibrations.wizard.page import Layout
from calibrations.wizard.shapes import Shapes
from weighlab.accounts.access import require
from weighlab.models import AuditEntry, Role, User
from weighlab.prepared import Prepared
from weighlab.text import _

MAX_CELLS = 20_000
MAX_TEXT = 20_000
REMOVED = _("This sheet has been removed from the job.")
# PostgreSQL cannot store these, and no keyboard means them.
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
# SQLite's own waiters sleep and try again, so under load one can be overtaken for seconds.
_SQLITE_QUEUE = threading.Lock()
_SHAPES = Shapes()


def _storable(text: object) -> object:
    return _UNSTORABLE.sub("\ufffd", text) if isinstance(text, str) else text


Typed = Annotated[str, Field(max_length=MAX_TEXT), BeforeValidator(_storable)]


class Change(BaseModel):
    """`base` is the text that the typist saw. A tab numbers its changes, as they may arrive twice or late."""

    key: str = Field(
        pattern=r"^[A-Za-z_][A-Za-z0-9_@/-]*(\.([A-Za-z_][A-Za-z0-9_@/-]*|0|[1-9][0-9]{0,3}))*$",
        max_length=160,
    )
    value: Typed
    base: Typed = ""
    tab: str = Field("", pattern=r"^[a-z0-9]{0,20}$")
    sequence: int = Field(0, ge=0, le=2**53)
    left: bool = True
    # The id of the conflict for which this value was chosen.
    settles: str = Field("", max_length=60)
    # Empty for what was typed. Else "pasted", or "file:" and the file's name.
    source: Typed = ""


@dataclass(frozen=True)
class Saved:
    sheet: Sheet
    layout: Layout

    @cached_property
    def evaluated(self) -> EvaluatedSheet:
        return evaluate_sheet(self.sheet, self.layout)


@Prepared
def _sheets_of(job_id: int) -> QuerySet[Sheet]:
    return Sheet.objects.select_related("job__instrument__customer").filter(job_id=job_id)


def open_sheet(job_id: int, phase: str) -> Sheet:
    """The other sheet is fetched too, which takes less time than asking whether there is one."""
    sheets = {sheet.phase: sheet for sheet in _sheets_of(job_id)}
    if phase not in sheets:
        raise Sheet.DoesNotExist
    sheet = sheets.pop(phase)
    sheet.other = next(iter(sheets.values()), None)
    return sheet


def save_cells(*, sheet: Sheet, user: User, changes: Sequence[Change], reason: str = "") -> Saved:
    """Merge outside the transaction, and write only if the job's version still holds, else merge again.

    `sheet` comes from `open_sheet`. SQLite has one writer, so the lock is held for the writes alone.
    """
    require(user, Role.TECHNICIAN)
    while True:
        if sheet.job.state != Job.State.DRAFT:
            raise Refused(_("This job is no longer a draft, so its readings cannot change."))
        merge = _Merge(sheet, user, reason_for_change(sheet.job, reason))
        for change in changes:
            merge.apply(change)
        merge.settle_agreed()
        relabelling.forget_cleared_runs(sheet.cells)
        carried_references.forget_cleared(sheet)
        if len(sheet.cells) > MAX_CELLS:
            raise Refused(_("A sheet holds at most {count} cells.").format(count=MAX_CELLS))
        layout = layout_of(sheet, _SHAPES)
        if outdated := outdated_cells(layout, {change.key: change.value for change in changes}):
            merge.forget(outdated)
            layout = layout_of(sheet)
        if merge.commit(saved := Saved(sheet, layout)):
            return saved
        try:
            sheet = open_sheet(sheet.job_id, sheet.phase)
        except Sheet.DoesNotExist:
            raise Refused(REMOVED) from None


class _Merge:
    def __init__(self, sheet: Sheet, user: User, reason: str) -> None:
        self.sheet, self.user, self.reason = sheet, user, reason
        self.is_new_author = not sheet.was_typed_in_by(user.pk)
        # For the trail, each with the text that its cell held.
        self.offered: list[tuple[Conflict, str]] = []
        self.settled: list[tuple[Conflict, str]] = []
        # Each cell that was left: its key, how it stood before, and its text.
        self.left: list[tuple[str, dict, str]] = []

    def apply(self, change: Change) -> None:
        sheet, key = self.sheet, change.key
        writer = f"{self.user.pk}/{change.tab}"
        last_writer, _slash, last_sequence = sheet.stamps.get(key, "").rpartition("/")
        current = sheet.cells.get(key, "")
        is_own = bool(change.tab) and last_writer == writer
        if is_own and change.sequence < int(last_sequence):
            return
        if change.tab and conflicts.was_offered(sheet, key, writer, change.sequence):
            return
        self._settle(key, lambda conflict: conflict.id == change.settles)
        if not is_own:
            if change.settles and change.value == change.base:
                return  # The saved value stays, under its own typist's name.
            if current not in (change.base, change.value):
                self._offer(Conflict(key, writer, change.sequence, change.value), is_left=change.left)
                return
            self._leave(key)
        self._settle(key, lambda conflict: conflict.writer == writer)
        at_once = replacing.is_at_once(sheet.stamps.get(key, ""), self.user, change.sequence)
        typing = sheet.unsettled.setdefault(key, {"old": current, "user": self.user.pk, "at_once": at_once})
        typing |= {"reason": self.reason, "source": change.source}
        relabelling.note_choice(sheet.cells, key)
        sheet.cells[key] = change.value
        sheet.stamps[key] = f"{writer}/{change.sequence}"
        if change.left:
            self._leave(key)

    def forget(self, keys: Sequence[str]) -> None:
        """The trail has them as cleared."""
        for key in keys:
            self._leave(key)
            typing = {"old": self.sheet.cells.pop(key), "user": self.user.pk, "reason": self.reason}
            self.left.append((key, typing, ""))

    def settle_agreed(self) -> None:
        """A cell that was left holding the offered value leaves nothing to choose."""
        for key, _typing, text in self.left:
            self._settle(key, lambda conflict, text=text: conflict.offered == text)

    def _offer(self, conflict: Conflict, *, is_left: bool) -> None:
        conflicts.note(self.sheet, conflict)
        if is_left:
            self.offered.append((conflict, self.sheet.cells.get(conflict.key, "")))

    def _settle(self, key: str, is_meant: Callable[..., bool]) -> None:
        for conflict in filter(is_meant, conflicts.conflicts_at(self.sheet, key)):
            conflicts.settle(self.sheet, conflict)
            self.settled.append((conflict, self.sheet.cells.get(key, "")))

    def _leave(self, key: str) -> None:
        if typing := self.sheet.unsettled.pop(key, None):
            self.left.append((key, typing, self.sheet.cells.get(key, "")))

    def _set_aside(self) -> list[tuple[str, dict, str]]:
        """The offered values of settled conflicts, as if their cells had held them."""
        by = {"user": self.user.pk, "reason": self.reason}
        return [
            (each.key, {"old": each.offered, **by}, self.sheet.cells.get(each.key, ""))
            for each, _saved in self.settled
        ]

    def commit(self, result: Saved) -> bool:
        sheet, job, layout = self.sheet, self.sheet.job, result.layout
        former = {key: typing["old"] for key, typing, _text in reversed(self.left)}
        before = {"origin": job.origin, "replaced": job.replaced}
        carried = second_sheet.carry_corrections(sheet, layout, former, self.user, self.reason)
        entries = [
            *(entry for left in self.left
              for entry in trail.left_cell(sheet, layout, *left, known=self.user)),
            *(trail.conflict(sheet, layout, each.key, self.user, saved, each.offered)
              for each, saved in self.offered),
            *(trail.choice(sheet, layout, each.key, self.user, (saved, each.offered), self.reason)
              for each, saved in self.settled),
            *carried,
        ]  # fmt: skip
        edits = replacing.edits_of([*self.left, *self._set_aside()])
        replacing.note_edits(sheet, layout, edits, lambda: result.evaluated)
        noted = [name for name, was in before.items() if getattr(job, name) != was]
        with _SQLITE_QUEUE if connection.vendor == "sqlite" else nullcontext(), transaction.atomic():
            if not _raise_version(job):
                return False
            job.save(update_fields=noted)
            _write(sheet)
            if carried and sheet.other:
                sheet.other.save(update_fields=["cells", "stamps"])
            AuditEntry.objects.bulk_create(entries)
            if self.is_new_author:
                job.authors.add(self.user)
        job.version += 1
        return True


def _raise_version(job: Job) -> bool:
    """False if someone else has. This and `_write` are plain SQL, since every save sends them."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        cursor.execute(
            "UPDATE calibrations_job SET version = version + 1, changed_at = %s "
            "WHERE id = %s AND version = %s",
            [now, job.pk, job.version],
        )
        return cursor.rowcount == 1


def _write(sheet: Sheet) -> None:
    parts = (sheet.cells, sheet.stamps, sheet.unsettled, sheet.carried, sheet.offers)
    with connection.cursor() as cursor:
        cursor.execute(
            "UPDATE calibrations_sheet "
            "SET cells = %s, stamps = %s, unsettled = %s, carried = %s, offers = %s WHERE id = %s",
            [*(connection.ops.adapt_json_value(part, None) for part in parts), sheet.pk],
        )

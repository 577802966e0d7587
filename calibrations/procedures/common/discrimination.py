"""The walk through a discrimination test: a small extra load must raise the indication."""

from collections.abc import Sequence

from weighlab.text import _

from . import hints, labels
from .parts import Discrimination, Range
from .sheet import Sheet
from .static_rows import DiscriminationTrial


def read_discrimination(
    sheet: Sheet, rows: Sequence[Discrimination], scale: Range
) -> list[DiscriminationTrial]:
    """The trials that have both their indications."""
    trials = [_read(sheet, row, index, scale) for index, row in enumerate(rows)]
    made = [trial for trial in trials if trial.change is not None]
    sheet.need(made or None, "static.discrimination", _("the discrimination test"))
    return made


def _read(sheet: Sheet, row: Discrimination, index: int, scale: Range) -> DiscriminationTrial:
    where = f"static.discrimination.{index}"
    extra = sheet.facts["accuracy.discrimination"] * scale.d if scale.d else None
    trial = sheet.keep(DiscriminationTrial(where, extra, row.load))
    if row.before is None and row.after is None:
        return trial
    subject = labels.row(index) if row.load is None else labels.static_load(row.load)
    if load := sheet.require(row.load, f"{where}.load", labels.LOAD, subject):
        hints.above_max(sheet, load, scale.max, f"{where}.load", subject)
    for name, indication in (("before", row.before), ("after", row.after)):
        sheet.require(indication, f"{where}.{name}", _("the indication I"), subject)
        if indication:
            hints.off_scale(sheet, indication, scale.d, f"{where}.{name}", subject)
            hints.slip(sheet, indication, row.load, f"{where}.{name}", subject)
    if row.before is None or row.after is None:
        return trial
    trial.change = row.after - row.before
    trial.conforms = sheet.judge(trial.change > 0, where)
    if not trial.conforms:
        message = _("{subject}: the extra load did not raise the indication.")
        sheet.note("check-failed", f"{where}.after", message.format(subject=subject))
    return trial

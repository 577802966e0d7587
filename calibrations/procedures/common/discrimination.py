"""The walk through a discrimination test: a small extra load must raise the indication."""

from collections.abc import Sequence
from decimal import Decimal

from calibrations.metrology.limits import Bands
from weighlab.text import Text, _

from . import checks, hints, labels
from .parts import Discrimination, Range
from .sheet import Sheet, kg
from .static_rows import DiscriminationTrial


def read_discrimination(
    sheet: Sheet, rows: Sequence[Discrimination], scale: Range
) -> list[DiscriminationTrial]:
    """The trials that have both their indications."""
    trials = [_read(sheet, row, index, scale) for index, row in enumerate(rows)]
    made = [trial for trial in trials if trial.change is not None]
    sheet.need(made or None, "static.discrimination", _("the discrimination test"))
    return made


def _note_indications_far_out(
    sheet: Sheet, trials: Sequence[DiscriminationTrial], rows: Sequence[Discrimination], bands: Bands | None
) -> None:
    """Weighlab's own. The load may be only approximate, so this judges nothing."""
    for trial in trials:
        shown, cell = rows[int(trial.where.rpartition(".")[2])].before, f"{trial.where}.before"
        if not (bands and trial.load and trial.extra and shown) or sheet.has("wrong-load", cell):
            continue
        limit = bands.at(trial.load)
        # The indication is rounded, and small weights may have been added to bring it to a changeover point.
        if abs(shown - trial.load) > limit + trial.extra and not hints.has_slip(sheet, cell):
            message = _(
                "{subject}: the scale shows {shown} kg, well outside the limit of ±{limit} kg. "
                "If the load is exact, enter it in the weighing test too."
            ).format(subject=labels.static_load(trial.load), shown=kg(shown), limit=kg(limit))
            sheet.note("indication-far-out", cell, message)


def _read(sheet: Sheet, row: Discrimination, index: int, scale: Range) -> DiscriminationTrial:
    where = f"static.discrimination.{index}"
    d = scale.d_at(row.load or 0)
    extra = sheet.facts["accuracy.discrimination"] * d if d else None
    trial = sheet.keep(DiscriminationTrial(where, extra, row.load))
    if row.before is None and row.after is None:
        return trial
    subject = labels.row(index) if row.load is None else labels.static_load(row.load)
    if load := sheet.require(row.load, f"{where}.load", labels.LOAD, subject):
        hints.above_max(sheet, load, scale.max, f"{where}.load", subject)
    checks.load_is_on(sheet, row.load, f"{where}.load", subject)
    for name, indication in (("before", row.before), ("after", row.after)):
        sheet.require(indication, f"{where}.{name}", _("the indication I"), subject)
        if indication:
            hints.off_scale(sheet, indication, d, f"{where}.{name}", subject)
            hints.slip(sheet, indication, row.load, f"{where}.{name}", subject)
    if row.before is None or row.after is None:
        return trial
    cell = f"{where}.before"
    if (
        row.load
        and d
        and abs(row.before - row.load) > max(row.load / 10, 2 * d)
        and not sheet.has("slip-unit", cell)
    ):
        message = _("{subject}: an indication of {shown} kg is not that of this load.")
        sheet.error("wrong-load", cell, message.format(subject=subject, shown=kg(row.before)))
    trial.change = row.after - row.before
    _judge(sheet, trial, trial.change, d, subject)
    return trial


def _judge(
    sheet: Sheet, trial: DiscriminationTrial, change: Decimal, d: Decimal | None, subject: Text
) -> None:
    """The indication rises by at least one interval, and moves by little more than was added."""
    cell = f"{trial.where}.after"
    trial.conforms = sheet.judge(change >= d if d else change > 0, trial.where)
    if not trial.conforms:
        message = _("{subject}: the extra load did not raise the indication.")
        sheet.note("check-failed", cell, message.format(subject=subject))
    if d and trial.extra and abs(change) > trial.extra + 2 * d:
        message = _("{subject}: an extra {extra} kg cannot have changed the indication by {change} kg.")
        values = {"subject": subject, "extra": kg(trial.extra), "change": kg(change)}
        sheet.error("change-impossible", cell, message.format(**values))

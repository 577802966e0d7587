"""What no record shows by itself: how a sheet agrees with its job, the job's other sheet and the calendar."""

from collections.abc import Iterator
from contextlib import suppress

from django.utils import timezone

from calibrations.jobs import relabelling, trail
from calibrations.models import Sheet
from calibrations.procedures import Record
from calibrations.procedures.drafts.draft import Draft
from calibrations.procedures.forms import conformity
from calibrations.wizard.page import Layout
from weighlab.text import InputError, Text, _
from weighlab.typed import parse_date, quoted

# In a cell's stamp, this stands for the tab where a correction was carried from the other sheet.
CARRIER = "(carried)"


def obstacles(sheet: Sheet, record: Record) -> Iterator[Text]:
    if not record.customer.address:
        yield _("The certificate must state the customer's address. Enter it in the registry.")
    if _agreements_differ(sheet):
        yield _("The two sheets have different statements of conformity. Give both the one that was agreed.")
    if not (day := record.date):
        return
    if day > timezone.localdate():
        yield _("The date of the work, {day}, has not come yet.").format(day=day)
    if day < sheet.job.received_on:
        yield _(
            "The work, {day}, is dated before its receipt, {received}. "
            "Correct the first in the first step, or the second on the job's overview."
        ).format(received=sheet.job.received_on, day=day)
    if sheet.other and not sheet.before_adjustment:
        with suppress(InputError):  # The other sheet reports its own bad date.
            if day < (before := parse_date(sheet.other.cells.get("date", ""))):
                message = _(
                    "The work after adjustment, {day}, is dated earlier than that before it, {before}."
                )
                yield message.format(day=day, before=before)


def _agreements_differ(sheet: Sheet) -> bool:
    if not (other := sheet.other):
        return False
    try:
        return conformity.values_in(sheet.cells) != conformity.values_in(other.cells)
    except InputError:  # The cell says what is wrong with it.
        return False


def hints(sheet: Sheet, draft: Draft) -> Iterator[tuple[str, Text]]:
    """What may have gone wrong unnoticed when something else was changed, each with its cell."""
    layout = draft.layout
    for key, there in differing_copies(sheet, layout).items():
        message = _("{cell}: {here} here, but {there} on the other sheet. Was it weighed again?")
        here = quoted(layout.form.text(key))
        yield key, message.format(cell=layout.places[key].label, here=here, there=quoted(there.strip()))
    yield from _differing_occasions(sheet, layout)
    for key in _carried_corrections(sheet, layout):
        place, text = layout.places[key], trail.shown(layout, key, quoted(layout.form.text(key)))
        message = _("{cell}: the correction to {text} was carried to the sheet after adjustment.")
        yield key, message.format(cell=place.label, text=text)
    yield from relabelling.hints(layout.form)
    if sheet.job.amends:
        address = sheet.job.amends.certificate.snapshot["measurements"][-1]["record"]["customer"]["address"]
        if draft.record.place == address != draft.record.customer.address:
            yield "place", _("The place of the work is still the customer's former address.")


def _differing_occasions(sheet: Sheet, layout: Layout) -> Iterator[tuple[str, Text]]:
    for key in ("place", "verification"):
        here, there = layout.form.text(key), sheet.other.cells.get(key, "").strip() if sheet.other else ""
        if key in layout.places and here and there and here != there:
            cell = layout.places[key].cell
            message = _("{cell}: {here} here, but {there} on the other sheet. The certificate prints both.")
            yield (
                key,
                message.format(cell=cell.label, here=cell.show(quoted(here)), there=cell.show(quoted(there))),
            )


def differing_copies(sheet: Sheet, layout: Layout) -> dict[str, str]:
    """The other sheet's text for each mass that both should share, but do not."""
    differing = {}
    for key, there in sheet.other.cells.items() if sheet.other else ():
        place, here = layout.places.get(key), layout.form.text(key)
        was_copied = place and place.cell.carry == "same job" and place.cell.type == "mass"
        if was_copied and here and there.strip() not in ("", here):
            differing[key] = there
    return differing


def _carried_corrections(sheet: Sheet, layout: Layout) -> Iterator[str]:
    if not (other := sheet.other):
        return
    for key, stamp in (other if sheet.before_adjustment else sheet).stamps.items():
        is_shared = layout.form.text(key) and sheet.cells[key] == other.cells.get(key)
        if CARRIER in stamp and is_shared and key in layout.places:
            yield key

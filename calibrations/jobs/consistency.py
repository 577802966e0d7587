"""What no record shows by itself: how a sheet agrees with its job, the job's other sheet and the calendar."""

from collections.abc import Iterator
from contextlib import suppress

from django.utils import timezone

from calibrations.models import Sheet
from calibrations.procedures import Record
from calibrations.wizard.draft import Draft
from weighlab.text import InputError, Text, _
from weighlab.typed import parse_date, quoted


def obstacles(sheet: Sheet, record: Record) -> Iterator[Text]:
    if not record.customer.address:
        yield _("The certificate must state the customer's address. Enter it in the registry.")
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


def hints(sheet: Sheet, draft: Draft) -> Iterator[tuple[str, Text]]:
    """Copies whose original may have been corrected since, each with its cell."""
    for key, text in sheet.other.cells.items() if sheet.other else ():
        place, here, there = draft.layout.places.get(key), draft.layout.form.text(key), text.strip()
        was_copied = place and place.cell.carry == "same job" and place.cell.type == "mass"
        if place and was_copied and here and there and here != there:
            message = _("{cell}: {here} here, but {there} on the other sheet. Was it weighed again?")
            yield key, message.format(cell=place.label, here=quoted(here), there=quoted(there))
    if sheet.job.amends:
        address = sheet.job.amends.certificate.snapshot["measurements"][-1]["record"]["customer"]["address"]
        if draft.record.place == address != draft.record.customer.address:
            yield "place", _("The place of the work is still the customer's former address.")

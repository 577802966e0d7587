"""What taking something from another job would do to a sheet, or why it cannot be done. Nothing is saved."""

from dataclasses import dataclass, field

from django.utils import timezone

from calibrations.jobs import carried_references, trail
from calibrations.jobs.carried_references import REFERENCE, Weighing
from calibrations.jobs.evaluation import layout_of
from calibrations.jobs.starting import is_retired
from calibrations.models import Job, Sheet
from calibrations.taking import set_up
from calibrations.taking.set_up import Part
from calibrations.wizard.page import Layout
from weighlab.text import InputError, Text, _


@dataclass
class Offer:
    # A `Part`, or the path of a vehicle in the other job.
    id: str
    label: object
    # The label and the text of each cell that the other job has.
    shown: list[tuple[Text, Text | str]]
    changes: dict[str, str] = field(default_factory=dict)
    # How many filled cells of this job the changes replace or clear.
    replaced: int = 0
    left_out: list[Text | str] = field(default_factory=list)
    refusal: Text | None = None
    # For a reference mass: the vehicle's path in this job, and who weighed it.
    claim: tuple[str, Weighing] | None = None


class Taking:
    """Holds the sheet's cells as they would be with the offers accepted so far."""

    def __init__(self, sheet: Sheet, source: Job) -> None:
        self.sheet, self.source = sheet, source
        self.layout = layout_of(sheet)
        self.source_sheet = source.sheets.order_by("-phase")[0]
        self.theirs = layout_of(self.source_sheet)

    @property
    def ids(self) -> list[str]:
        """What the other job has to give. The set-up comes first, as a reference mass needs its vehicle."""
        parts = [part.value for part in Part if set_up.set_up_of(self.theirs, part)]
        return parts + set_up.weighed_vehicles(self.theirs)

    def offer(self, offer_id: str) -> Offer:
        offer = self._of_part(Part(offer_id)) if offer_id in Part.values else self._of_reference(offer_id)
        offer.replaced = sum(bool(self.layout.form.text(key)) for key in offer.changes)
        return offer

    def accept(self, offer: Offer) -> None:
        self.layout = self._with(offer.changes)

    def _of_part(self, part: Part) -> Offer:
        cells = set_up.set_up_of(self.theirs, part)
        offer = Offer(part.value, part.label, self._shown(cells))
        if refusal := self._refusal_of(part):
            offer.refusal = refusal
            return offer
        cleared = dict.fromkeys(set_up.set_up_of(self.layout, part), "")
        trial = self._with(cleared | cells)
        fitting = {key: text for key, text in cells.items() if _fits(trial, key)}
        offer.left_out = [self._named(key) for key in cells if key not in fitting]
        offer.changes = self._differing(cleared | fitting)
        if not fitting:
            offer.refusal = _("None of it is in use and fits this job.")
        elif key := set_up.reading_in_the_way(self.layout, trial, part, list(offer.changes)):
            message = _("This job already has readings that were taken with its own set-up, such as {cell}.")
            offer.refusal = message.format(cell=self.layout.places[key].label)
        return offer

    def _refusal_of(self, part: Part) -> Text | None:
        job, source = self.sheet.job, self.source
        if part in (Part.VEHICLES, Part.PLAN) and job.procedure_id != source.procedure_id:
            return _("That job follows another procedure.")
        ours, theirs = ((each.instrument.model, each.instrument.characteristics) for each in (job, source))
        if part == Part.PLAN and ours != theirs:
            return _("That instrument is of another model, or has other characteristics.")
        return None

    def _of_reference(self, there: str) -> Offer:
        # What that job was given in its turn is still the first job's weighing.
        weighing = carried_references.claims(self.source_sheet).get(there) or Weighing.of(
            self.source, self.theirs, there
        )
        keys = [key for key in self.theirs.places if key.startswith(there + REFERENCE)]
        cells = {key: text for key in keys if (text := self.theirs.form.text(key))}
        offer = Offer(there, carried_references.name_of(self.theirs.form, there), self._shown(cells))
        alike = [each for each in set_up.vehicles_in(self.layout) if self._is_alike(each, there)]
        offer.refusal = self._refusal_of(Part.VEHICLES) or self._refusal_of_weighing(weighing, cells, alike)
        if not offer.refusal:
            [here] = alike
            copied = (
                dict.fromkeys(carried_references.reference_cells(self.layout.form.cells, here), "")
                | weighing.readings
            )
            offer.changes = self._differing({here + REFERENCE + key: text for key, text in copied.items()})
            offer.changes |= {} if self.layout.form.text("date") else {"date": weighing.day}
            offer.claim = here, weighing
        return offer

    def _is_alike(self, here: str, there: str) -> bool:
        """With the name, since one lorry may be in a job twice: empty, and loaded."""
        ours, theirs = (
            (carried_references.identity_of(form, path), form.text(f"{path}.name"))
            for form, path in ((self.layout.form, here), (self.theirs.form, there))
        )
        return ours == theirs

    def _refusal_of_weighing(
        self, weighing: Weighing, theirs: dict[str, str], alike: list[str]
    ) -> Text | None:
        cells = self.layout.form.cells
        if weighing.job in (self.sheet.job_id, self.sheet.job.amends_id):
            return _("That job has it from this one.")
        # A job that has no day yet may take today's weighing, and its day with it.
        is_dated, today = bool(self.layout.form.text("date")), timezone.localdate().isoformat()
        if not is_dated and weighing.day != today:
            message = _("It was weighed on {day}. First enter the date of this job's work.")
            return message.format(day=weighing.day or "—")
        if is_dated and (not weighing.day or weighing.day != carried_references.day_of(cells)):
            message = _("It was weighed on {day}, which is not the day of this work.")
            return message.format(day=weighing.day or "—")
        if not all(_can_be_read(self.theirs, key) for key in theirs):
            return _("That job has a reading of it that cannot be read.")
        if not weighing.control:
            return _("That job does not name its control instrument yet.")
        if not weighing.is_still_in_its_job():
            return _("Job #{job} weighed it, and has been changed since.").format(job=weighing.job)
        if len(alike) != 1:
            return _("This job does not have that vehicle. Take the vehicles too.")
        if not weighing.has_control_of(cells):
            return _("It was weighed on another control instrument, or by another method.")
        own = any(key.startswith(alike[0] + REFERENCE) for key in set_up.readings_in(self.layout))
        if own and alike[0] not in carried_references.claims(self.sheet):
            return _("This job has readings of its own for it. Clear them first.")
        return None

    def _with(self, changes: dict[str, str]) -> Layout:
        return layout_of(Sheet(job=self.sheet.job, cells={**self.layout.form.cells, **changes}))

    def _differing(self, cells: dict[str, str]) -> dict[str, str]:
        return {key: text for key, text in cells.items() if text.strip() != self.layout.form.text(key)}

    def _shown(self, cells: dict[str, str]) -> list[tuple[Text, Text | str]]:
        shown = []
        for key, text in cells.items():
            place = self.theirs.places[key]
            is_bare = place.cell.unit and text.strip()[-1].isdigit()
            shown.append(
                (place.label, f"{text} {place.cell.unit}" if is_bare else trail.shown(self.theirs, key, text))
            )
        return shown

    def _named(self, key: str) -> Text | str:
        place = self.theirs.places[key]
        return trail.shown(self.theirs, key, self.theirs.form.text(key)) if place.cell.source else place.label


def _fits(layout: Layout, key: str) -> bool:
    return (
        key in layout.places
        and key not in layout.form.refused
        and _can_be_read(layout, key)
        and not is_retired(layout, key)
    )


def _can_be_read(layout: Layout, key: str) -> bool:
    try:
        layout.places[key].cell.read(layout.form.text(key))
    except InputError:
        return False
    return True

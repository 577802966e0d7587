"""A job's sheets, joined with the registry and the lab's settings as they stand, and evaluated."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.utils import timezone

from calibrations.jobs import (
    carried_references,
    conflicts,
    consistency,
    outside_limits,
    replaced,
    verified_scales,
)
from calibrations.jobs.verified_scales import VerifiedScale
from calibrations.models import Job, ProcedureSettings, Sheet
from calibrations.procedures import Evaluation, Record
from calibrations.procedures.drafts.draft import Draft, lay_out, read_draft
from calibrations.wizard.layout import Form, entry_id
from calibrations.wizard.page import Layout
from calibrations.wizard.shapes import Shapes
from instruments.models import ReferenceVehicle
from instruments.standards import Description, describe_all
from weighlab import nesting
from weighlab.models import Lab
from weighlab.text import InputError, Text, _
from weighlab.typed import parse_date


@dataclass(frozen=True)
class EvaluatedSheet:
    sheet: Sheet
    draft: Draft

    @property
    def record(self) -> Record:
        return self.draft.record

    @property
    def evaluation(self) -> Evaluation:
        return self.draft.evaluation

    @property
    def standard_ids(self) -> list[int]:
        return sorted(self.draft.layout.form.entries["standard"])

    @property
    def obstacles(self) -> list[Text]:
        """What keeps the sheet from being submitted or issued."""
        return [*self.draft.obstacles(), *self.job_obstacles()]

    def job_obstacles(self) -> Iterator[Text]:
        """Those that no reading can mend."""
        yield from conflicts.obstacles(self.sheet, self.draft.layout)
        yield from replaced.obstacles(self.sheet)
        yield from consistency.obstacles(self.sheet, self.record)
        yield from carried_references.obstacles(self.sheet, self.draft.layout.form)
        if _still_imported(self.sheet, self.draft.layout.form):
            yield _("Some standards are as the imported file gave them. Choose them from the registry.")

    @property
    def hints(self) -> list[tuple[str, Text]]:
        """Those that no record can give, each with its cell."""
        return [
            *consistency.hints(self.sheet, self.draft),
            *carried_references.hints(self.sheet, self.draft.layout.form),
        ]


def evaluate_job(job: Job) -> list[EvaluatedSheet]:
    return [evaluate_sheet(sheet, layout_of(sheet)) for sheet in job.sheets.all()]


def layout_of(sheet: Sheet, shapes: Shapes | None = None) -> Layout:
    """With `shapes`, the sheet's last layout serves again if all that it was made from still holds."""
    entries: dict[str, Any] = {
        "standard": standards_of(sheet),
        "vehicle": ReferenceVehicle.objects.in_bulk(_named(sheet, "._vehicle")),
    }
    form = Form(sheet.cells, sheet.job.instrument.characteristics, entries)
    anew = partial(lay_out, sheet.job.procedure)
    layout = shapes.lay_out((sheet.pk, sheet.job.procedure_id), form, anew) if shapes else anew(form)
    _refuse_fallen_scales(layout)
    return layout


def evaluate_sheet(sheet: Sheet, layout: Layout) -> EvaluatedSheet:
    job, given = sheet.job, layout.form.given
    instrument, lab, settings = job.instrument, Lab.current(), ProcedureSettings.of(job.procedure_id)
    given |= nesting.leaves(_still_imported(sheet, layout.form))
    given |= {
        "customer": {"name": instrument.customer.name, "address": instrument.customer.address},
        "item": {name: getattr(instrument, name) for name in ("name", "model", "serial", "manufacturer")},
        "before_adjustment": sheet.before_adjustment,
        "reporting": {"digits": lab.digits, "rounding": lab.rounding},
        "basis": settings.basis,
        "components": settings.components,
        "cmc": settings.cmc,
        "corrections": settings.corrections,
    }
    draft = read_draft(job.procedure, layout)
    outside_limits.remember(sheet, draft)
    return EvaluatedSheet(sheet, draft)


def standards_of(sheet: Sheet) -> dict[int, Description]:
    """Those that it names, as they were certified on its day."""
    day = timezone.localdate()
    with suppress(InputError):
        day = parse_date(sheet.cells.get("date", ""))
    named = set(_named(sheet, "._standard"))
    described = describe_all(named, day) if named else {}
    if others := named - described.keys():
        described |= verified_scales.lookup.describe(
            others, day, is_amendment=sheet.job.amends_id is not None
        )
    return described


def _refuse_fallen_scales(layout: Layout) -> None:
    """The scale's values still serve, so that results go on while another is found."""
    form = layout.form
    for pk, standard in form.entries["standard"].items():
        if isinstance(standard, VerifiedScale) and standard.fault:
            choosing = (key for key in form.cells if key.endswith("._standard") and key in layout.places)
            form.refused |= {key: standard.fault for key in choosing if entry_id(form.text(key)) == pk}


def _named(sheet: Sheet, ending: str) -> list[int]:
    named = (entry_id(text.strip()) for key, text in sheet.cells.items() if key.endswith(ending))
    return [chosen for chosen in named if chosen is not None]


def _still_imported(sheet: Sheet, form: Form) -> dict[str, Any]:
    chosen = {standard.listing["kind"] for standard in form.entries["standard"].values()}
    # The scale itself takes the imported control instrument's place, and must not inherit its e or its class.
    if form.filled("control.integrated"):
        chosen.add("control")
    return {kind: values for kind, values in sheet.imported.items() if kind not in chosen}

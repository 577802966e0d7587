"""The paper form to take where no electronics may go: the raw record's form, with no reading in it yet."""

import threading
from collections.abc import Iterable
from copy import copy
from functools import partial
from io import BytesIO

import pypdfium2
from django.forms import model_to_dict
from django.urls import reverse

from calibrations.controlled_forms.printed import form_numbers
from calibrations.documents import rendering
from calibrations.documents.snapshot import Measurement, Snapshot
from calibrations.jobs import carried_references
from calibrations.jobs.evaluation import evaluate_sheet, layout_of
from calibrations.lab_settings import artwork
from calibrations.models import Job, Sheet
from calibrations.procedures import Record
from calibrations.procedures.drafts.draft import Draft
from calibrations.procedures.drafts.planning import plan, plan_of_record
from calibrations.wizard.page import Layout
from weighlab.models import Lab
from weighlab.text import InputError, _

# PDFium is not thread-safe.
_one_at_a_time = threading.Lock()


def field_form_pdf(job: Job, site: str) -> bytes:
    """For a draft's latest sheet. Its QR code leads to the lab's public address, or else to `site`."""
    if job.state != Job.State.DRAFT:
        raise InputError(_("A field form is printed from a draft, and this job is no longer one."))
    lab, sheet = Lab.current(), job.sheets.reverse()[0]
    layout = layout_of(sheet)
    planned = plan(job.procedure, layout, partial(draft_with, sheet), keep=_known_masses(sheet, layout))
    snapshot = Snapshot(
        [_measurement(planned, sheet.phase)],
        lab=model_to_dict(lab, exclude=["id"]),
        job_id=job.pk,
        receipt_number=job.receipt_number,
        received_on=job.received_on,
        form_numbers=form_numbers(job.procedure_id),
        fallback_font=artwork.current_font(),
    )
    wizard = (lab.public_url or site).rstrip("/") + reverse("jobs:wizard", args=[job.pk, sheet.phase])
    return rendering.blank_form_pdf(snapshot, wizard)


def field_forms_pdf(jobs: Iterable[Job], site: str) -> bytes:
    """One PDF, to print at one go."""
    return joined([field_form_pdf(job, site) for job in jobs])


def joined(forms: list[bytes]) -> bytes:
    file = BytesIO()
    with _one_at_a_time, pypdfium2.PdfDocument.new() as whole:
        for form in forms:
            with pypdfium2.PdfDocument(form) as pages:
                whole.import_pages(pages)
        whole.save(file)
    return file.getvalue()


def field_form_of_record(record: Record) -> bytes:
    """With the record's instrument, standards, vehicles and loads, and none of its readings."""
    return rendering.blank_form_pdf(Snapshot([_measurement(plan_of_record(record), Sheet.Phase.AS_FOUND)]))


def _measurement(planned: Draft, phase: str) -> Measurement:
    return Measurement(planned.record, planned.evaluation, phase, layout=planned.layout)


def draft_with(sheet: Sheet, cells: dict[str, str]) -> Draft:
    """The sheet as it would be with these cells in place of its own."""
    unsaved = copy(sheet)
    unsaved.cells = cells
    return evaluate_sheet(unsaved, layout_of(unsaved)).draft


def _known_masses(sheet: Sheet, layout: Layout) -> set[str]:
    """The reference masses that came from another job or from before the adjustment are not weighed again."""
    carried = carried_references.claims(sheet)
    return {
        key
        for key, place in layout.places.items()
        if carried_references.REFERENCE in key and place.cell.carry == "same job"
        if sheet.phase == Sheet.Phase.AS_LEFT or key.partition(carried_references.REFERENCE)[0] in carried
    }

"""Reads all that a job's documents print, from the job, the registry and the lab's settings."""

import secrets
from dataclasses import replace
from datetime import datetime

from django.db.models import Q
from django.forms import model_to_dict
from django.utils import timezone

from calibrations.certificates.models import Certificate
from calibrations.certificates.numbering import patterns
from calibrations.certificates.story.telling import story_of
from calibrations.controlled_forms.models import Form
from calibrations.controlled_forms.printed import form_numbers
from calibrations.documents.issue import Issue
from calibrations.documents.kinds import Kind, kind_of
from calibrations.documents.snapshot import Amendment, Measurement, Person, Snapshot
from calibrations.jobs import carried_references
from calibrations.jobs.corrected_cells import corrected_cells
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.receipts import departures_from_order, interval_of
from calibrations.lab_settings import artwork
from calibrations.lab_settings.keys import signing_key
from calibrations.letterhead.printed import letterhead_for
from calibrations.models import Job
from weighlab.models import Lab, User


def take_snapshot(job: Job) -> Snapshot:
    """Reads the job afresh, so nothing cached on `job` can hide a change."""
    job = Job.objects.select_related("instrument", "technician").get(pk=job.pk)
    snapshot = snapshot_without_story(job)
    return replace(snapshot, story=story_of(job, snapshot))


def snapshot_without_story(job: Job) -> Snapshot:
    sheets = evaluate_job(job)
    kind = kind_of(sheets[-1].record, sheets[-1].evaluation)
    authors = _people(Q(pk=job.technician_id) | Q(pk__in=job.authors.all()))
    reviewers = _people(Q(is_reviewer=True, is_active=True))
    signatures = [artwork.signature_name(person.id) for person in (*authors, *reviewers)]
    letterhead = letterhead_for(
        job.procedure_id, [each.record.date or timezone.localdate() for each in sheets]
    )
    emblems = [artwork.LOGO, *(mark.image_name for mark in letterhead.marks)]
    fingerprints = artwork.fingerprints([artwork.SEAL, artwork.FALLBACK_FONT, *emblems, *signatures])
    return Snapshot(
        measurements=[
            Measurement(each.record, each.evaluation, each.sheet.phase, each.draft.layout, each.standard_ids)
            for each in sheets
        ],
        lab=model_to_dict(Lab.current(), exclude=["id"]),
        job_id=job.pk,
        customer_id=job.instrument.customer_id,
        instrument_id=job.instrument_id,
        standard_ids=sorted({standard for each in sheets for standard in each.standard_ids}),
        receipt_number=job.receipt_number,
        received_on=job.received_on,
        interval_months=interval_of(job) if kind == Kind.CALIBRATION else None,
        amendment=_amendment(job),
        pattern=patterns()[kind],
        technician=next(person for person in authors if person.id == job.technician_id),
        authors=authors,
        reviewers=reviewers,
        artwork=fingerprints,
        form_numbers=form_numbers(job.procedure_id, only=(kind, Form.RAW_RECORD)),
        logo=_image(artwork.LOGO, fingerprints),
        fallback_font=artwork.fallback_font(fingerprints),
        obstacles=[obstacle for each in sheets for obstacle in each.obstacles],
        hints=[
            *(hint for _cell, hint in sheets[-1].hints),
            *departures_from_order(job, sheets[-1].record),
        ],
        attachments=job.attachments.listing(),
        corrected=corrected_cells(job),
        letterhead=letterhead,
        origin=job.origin or (),
        carried=[
            each for one in sheets for each in carried_references.listing(one.sheet, one.draft.layout.form)
        ],
    )


def issue_of(snapshot: Snapshot, number: str, at: datetime, *, checker: Person, approver: Person) -> Issue:
    """With a new token, and with the images and the key that no draft gets."""
    signers = {person.id for person in (snapshot.technician, checker, approver) if person}
    return Issue(
        number,
        secrets.token_urlsafe(16),
        at.replace(microsecond=0),
        checker,
        approver,
        seal=_image(artwork.SEAL, snapshot.artwork),
        marks={mark.image_name: _image(mark.image_name, snapshot.artwork) for mark in snapshot.marks},
        signatures={each: _image(artwork.signature_name(each), snapshot.artwork) for each in signers},
        signing_key=signing_key().archive,
    )


def _image(name: str, fingerprints: dict[str, str]) -> str:
    return artwork.image_address(name) if name in fingerprints else ""


def _people(which: Q) -> list[Person]:
    return [
        Person(*row) for row in User.objects.filter(which).order_by("pk").values_list("pk", "name", "title")
    ]


def _amendment(job: Job) -> Amendment | None:
    if job.amends_id is None:
        return None
    replaced = Certificate.objects.values_list("pk", "number", "issued_on").get(job=job.amends_id)
    return Amendment(*replaced, job.amendment_reason)

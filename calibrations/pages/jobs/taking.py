"""Choosing another job, and what to take from it."""

from typing import Any

from django.contrib import messages
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect

from calibrations.certificates.models import Certificate
from calibrations.jobs.workflow import Refused
from calibrations.models import Job, Sheet
from calibrations.pages.jobs.frame import find_job, job_page
from calibrations.taking.offers import Offer, Taking
from calibrations.taking.services import refusal_to_take, take_from_job
from calibrations.taking.set_up import Part
from calibrations.wizard.layout import entry_id
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Role
from weighlab.text import InputError, _
from weighlab.typed import plain

_SUGGESTED_OF_EACH = 4


@allow(Role.TECHNICIAN)
def take(request: UserRequest, pk: int) -> HttpResponse:
    """`?source=7` names the other job. Without it, the likeliest is shown."""
    job = find_job(pk)
    if job.state != Job.State.DRAFT:
        messages.error(request, str(_("This job is no longer a draft, so its readings cannot change.")))
        return redirect(job)
    suggested = _suggested(job, request)
    context: dict[str, Any] = {"tab": "take", "suggested": suggested, "source": None, "refusal": None}
    try:
        if (
            source := _named(request.GET["source"])
            if "source" in request.GET
            else next(iter(suggested), None)
        ):
            context |= _offered(job, source)
            if request.method == "POST":
                return _take(request, job, source)
    except InputError as error:
        context["refusal"] = error.text
    context["ticked"] = (
        request.POST.getlist("wanted") if request.method == "POST" else context.get("likely", [])
    )
    context["reason"] = request.POST.get("reason", "")
    return job_page(request, job, "calibrations/jobs/take.html", context)


def _suggested(job: Job, request: UserRequest) -> list[Job]:
    """The order's jobs that were worked on most, then the latest of this person and of this instrument."""
    of_order = _of_its_order(job).filter(version__gt=1).order_by("-version")
    latest = Job.objects.select_related("instrument__customer").order_by("-id")
    lists = [of_order, latest.filter(technician=request.user), latest.filter(instrument=job.instrument)]
    others = ~Q(pk=job.pk) & ~Q(state=Job.State.CANCELLED) & Q(procedure_id=job.procedure_id)
    # Nothing may be taken from a job whose certificate has been withdrawn or replaced.
    others &= ~Q(state=Job.State.ISSUED) | Q(Exists(Certificate.objects.valid().filter(job=OuterRef("pk"))))
    return list(dict.fromkeys(each for jobs in lists for each in jobs.filter(others)[:_SUGGESTED_OF_EACH]))


def _of_its_order(job: Job) -> QuerySet[Job]:
    return job.order.jobs.select_related("instrument__customer").order_by("id")


def _named(text: str) -> Job:
    if source := Job.objects.filter(pk=entry_id(plain(text).removeprefix("#")) or 0).first():
        return source
    raise InputError(_("There is no job with this number."))


def _offered(job: Job, source: Job) -> dict[str, Any]:
    if refusal := refusal_to_take(job, source):
        raise Refused(refusal)
    taking = Taking(job.sheets.get(), source)
    offers: list[Offer] = []
    for offer_id in taking.ids:
        offers.append(offer := taking.offer(offer_id))
        if not offer.refusal:
            taking.accept(offer)
    parts = [offer for offer in offers if offer.id in Part.values]
    is_elsewhere = _site_of(source) != _site_of(job)
    drafts = _of_its_order(job).filter(state=Job.State.DRAFT, submitted_at=None, amends=None)
    return {
        "source": source,
        "parts": parts,
        "references": offers[len(parts) :],
        # A reference mass is never ticked for the technician, who must know that the load is the same.
        "likely": [offer.id for offer in parts if not (offer.id == Part.PLACE and is_elsewhere)],
        "others": list(drafts.exclude(pk__in=[job.pk, source.pk])),
    }


def _site_of(job: Job) -> tuple[int, str]:
    return job.instrument.customer_id, job.instrument.location


def _take(request: UserRequest, job: Job, source: Job) -> HttpResponse:
    """This job first. If it is refused, so are the others. After that each has its own outcome."""
    sent = request.POST
    if not (wanted := sent.getlist("wanted")):
        raise Refused(_("Tick what to take."))
    source.version = entry_id(sent.get("source_version", "")) or 0
    reason = sent.get("reason", "").replace("\0", "")

    def take_into(target: Job, version: int | None) -> None:
        left_out = take_from_job(
            job=target,
            source=source,
            user=request.user,
            version=version,
            wanted=wanted,
            reason=reason,
            is_unseen=target != job,
        )
        done = _("Job {job} has taken what you ticked from job {source}.")
        messages.success(request, str(done.format(job=target, source=source)))
        if left_out:
            note = _("Left out, as no longer in use or not fitting job {job}: {cells}")
            messages.warning(request, str(note.format(job=target, cells=left_out)))

    take_into(job, entry_id(sent.get("version", "")) or 0)
    ticked = sent.getlist("also")
    for other in _of_its_order(job).filter(pk__in=[entry_id(text) for text in ticked]).exclude(pk=job.pk):
        try:
            take_into(other, None)
        except InputError as error:
            messages.error(
                request, str(_("Job {job} took nothing. {cause}").format(job=other, cause=error.text))
            )
    return redirect("jobs:step", job.pk, Sheet.Phase.AS_FOUND, job.procedure.steps[0].id)

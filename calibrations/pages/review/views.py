from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calibrations.certificates.approval.checking import check_job
from calibrations.certificates.approval.conditions import CHANGED
from calibrations.certificates.stored.rejudging import rejudge
from calibrations.certificates.story import changes
from calibrations.jobs import trail, workflow
from calibrations.models import Job
from calibrations.openings import note_opening
from calibrations.pages.jobs.frame import find_job, job_page
from calibrations.pages.review import shown_snapshot
from calibrations.pages.review.concerns import concerns_of, retired_standards, sections_of
from calibrations.pages.review.decision import decision_of
from calibrations.pages.review.forms import LONGEST_COMMENTS, CheckForm, ReturnForm
from calibrations.pages.review.sections import Row
from calibrations.pages.review.simulation import simulated
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.models import Role

_FOLDER = "calibrations/review"


@allow(*STAFF)
def review(request: UserRequest, pk: int) -> HttpResponse:
    return _page(request, find_job(pk))


@allow(Role.REVIEWER)
@require_POST
def check(request: UserRequest, pk: int) -> HttpResponse:
    job, form = find_job(pk), CheckForm(request.POST)
    try:
        if not form.is_valid():
            raise workflow.Refused(CHANGED)
        check_job(job=job, user=request.user, **form.cleaned_data)
    except workflow.Refused as refusal:
        messages.error(request, str(refusal.text))
    else:
        messages.success(request, _("The job is checked, and waits for approval."))
    return redirect("jobs:review", pk)


@allow(Role.REVIEWER)
def return_to_technician(request: UserRequest, pk: int) -> HttpResponse:
    """A refusal shows the page at this address, so it answers a GET too: the language switch sends one."""
    job, form = find_job(pk), ReturnForm(request.POST)
    if request.method != "POST":
        return redirect("jobs:review", pk)
    if form.is_valid():
        try:
            workflow.return_job(job=job, user=request.user, **form.cleaned_data)
        except workflow.Refused as refusal:
            messages.error(request, str(refusal.text))
        else:
            messages.success(request, _("The job is returned to the technician."))
            return redirect(job)
    else:
        messages.error(request, str(form.errors.get("comments", [CHANGED])[0]))
    return _page(request, find_job(pk), comments=request.POST.get("comments", ""))


@allow(*STAFF)
def monte_carlo(request: UserRequest, pk: int, phase: str) -> HttpResponse:
    """`?result=ID`. With `digest`, it refuses figures other than those on the page that asks."""
    job = find_job(pk)
    snapshot, digest = shown_snapshot.snapshot_and_digest(job)
    context: dict[str, Any] = {"changed": CHANGED}
    if request.GET.get("digest", digest) == digest:
        results = next((each.evaluation.results for each in snapshot.measurements if each.phase == phase), {})
        result = results.get(request.GET.get("result", ""))
        if not (result and result.budget.u_c and Row(result, "").has_formulas):
            raise Http404
        context = simulated(result)
    if "HX-Request" in request.headers:
        return render(request, f"{_FOLDER}/simulation.html", context)
    return job_page(request, job, f"{_FOLDER}/simulation_page.html", context | {"tab": "review"})


def _page(request: UserRequest, job: Job, comments: str = "") -> HttpResponse:
    # The job was read before the snapshot, so the version in the forms is never newer than what is shown.
    snapshot, digest = shown_snapshot.snapshot_and_digest(job)
    note_opening(job=job, user=request.user, digest=digest)
    sections = sections_of(snapshot)
    certificate = job.certificate if job.state == Job.State.ISSUED else None
    context = {
        "tab": "review",
        "snapshot": snapshot,
        "digest": digest,
        "sections": sections,
        "final": sections[-1],
        "adjusted": len(sections) > 1,
        "certificate": certificate,
        "today": certificate and rejudge(certificate.snapshot),
        "concerns": concerns_of(snapshot, sections, retired_standards(snapshot)),
        "changes": trail.changes_since_return(job),
        "amended": [each.worded for each in changes.since_the_certificate(job, snapshot)],
        "reprinted": [
            each.worded for each in changes.since_the_return(job, snapshot, changes.stages_of(job))
        ],
        "remarks": job.remarks.select_related("author"),
        "decision": decision_of(job, request.user, snapshot) if job.is_in_review else None,
        "comments": comments,
        "longest_comments": LONGEST_COMMENTS,
    }
    return job_page(request, job, f"{_FOLDER}/review.html", context)

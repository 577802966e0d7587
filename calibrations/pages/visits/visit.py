"""A visit's page, and what its buttons do."""

from collections.abc import Iterator

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_GET, require_POST

from calibrations.pages.jobs.starting import day_chosen
from calibrations.pages.visits.forms import OutingForm
from calibrations.visits.gaps import clashes_and_gaps
from calibrations.visits.models import Outing, Visit
from calibrations.visits.outings import note_back, note_out
from calibrations.visits.papers import papers_pdf
from calibrations.visits.plan import Plan
from calibrations.visits.preparing import prepare_jobs
from instruments.models import Standard
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.lab import audit
from weighlab.models import Role
from weighlab.text import InputError, _
from weighlab.web.downloads import download


@allow(*STAFF)
def detail(request: UserRequest, pk: int) -> HttpResponse:
    """A POST notes the ticked standards as gone out, or with `back` as come back."""
    visit, form = get_object_or_404(Visit.objects.in_full(), pk=pk), OutingForm(request.POST or None)
    if form.is_valid():
        note = note_back if "back" in request.POST else note_out
        try:
            note(visit=visit, user=request.user, **form.cleaned_data)
            return redirect(f"{visit.get_absolute_url()}#standards")
        except InputError as error:
            form.add_error(None, str(error.text))
    jobs, waiting = list(visit.jobs()), list(visit.items_without_a_job())
    standards = list(_with_their_outings(visit))
    away = [standard for standard, outings in standards if outings and not outings[0].back_on]
    to_go = [standard for standard, outings in standards if not outings]
    context = {
        "title": _("Visit {visit}").format(visit=visit),
        "visit": visit,
        "clashes": [] if visit.cancelled else clashes_and_gaps(Plan.of(visit)),
        "orders": [
            (
                order,
                [job for job in jobs if job.order_id == order.pk],
                [item for item in waiting if item.order_id == order.pk],
            )
            for order in visit.orders.all()
        ],
        "drafts": ",".join(str(job.pk) for job in jobs if job.state == job.State.DRAFT),
        "waiting": waiting,
        "is_under_way": visit.first_day <= timezone.localdate() <= visit.last_day,
        "form": form,
        "standards": standards,
        "away": away,
        "ticked": form.cleaned_data.get("standards", ()) if form.is_bound else away or to_go,
        "trail": audit.entries_about(visit),
    }
    return render(request, "calibrations/visits/detail.html", context)


@allow(Role.TECHNICIAN)
@require_POST
def prepare(request: UserRequest, pk: int) -> HttpResponse:
    """`then` leads on to the papers, or to the copying for offline work.

    Those two start jobs only for the crew. A colleague who merely prints must stay free to review them.
    """
    visit, then = get_object_or_404(Visit, pk=pk), request.POST.get("then")
    try:
        if not then or visit.crew.contains(request.user):
            for refusal in prepare_jobs(visit=visit, user=request.user, worked_on=day_chosen(request)):
                messages.error(request, str(refusal))
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect(visit)
    if then == "papers":
        return redirect("visits:papers", pk)
    return redirect(visit.get_absolute_url() + ("#take-offline" if then == "offline" else ""))


@allow(*STAFF)
@require_GET
def papers(request: UserRequest, pk: int) -> HttpResponseBase:
    visit = get_object_or_404(Visit, pk=pk)
    try:
        pdf = papers_pdf(visit, request.build_absolute_uri("/"))
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect(visit)
    return download(pdf, f"{_('Visit {visit}').format(visit=pk)}.pdf", inline=True)


def _with_their_outings(visit: Visit) -> Iterator[tuple[Standard, list[Outing]]]:
    """Also a standard that went out, and was then taken off the visit."""
    outings = list(visit.outings.select_related("standard", "out_by", "back_by"))
    for standard in sorted({*visit.standards.all(), *(each.standard for each in outings)}, key=str):
        yield standard, [each for each in outings if each.standard == standard]

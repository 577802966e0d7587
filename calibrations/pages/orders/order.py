"""An order's page, and its downloads."""

from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from calibrations.certificates.models import Certificate
from calibrations.models import Job, Order
from calibrations.pages.jobs.frame import find_job
from calibrations.pages.orders.downloads import DOWNLOADS
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.text import InputError, _


@allow(*STAFF)
def of_job(request: UserRequest, pk: int) -> HttpResponse:
    return redirect(reverse("orders:order", args=[find_job(pk).order_id], query=request.GET))


@allow(*STAFF)
def order(request: UserRequest, pk: int) -> HttpResponseBase:
    """`?download=KIND&id=…` gives the documents of the ticked ones."""
    jobs = list(get_object_or_404(Order, pk=pk).jobs.order_by("id"))
    if "download" not in request.GET:
        return _page(request, jobs[0], jobs)
    ticked = request.GET.getlist("id")
    try:
        return _download(request, request.GET["download"], [each for each in jobs if str(each.pk) in ticked])
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect("orders:order", pk)


def _page(request: UserRequest, job: Job, jobs: list[Job]) -> HttpResponse:
    certificates = {each.job_id: each for each in Certificate.objects.listed().filter(job__in=jobs)}
    standing = [each for each in jobs if _stands(each, certificates.get(each.pk))]
    issued = [each for each in standing if each.pk in certificates]
    context = {
        "title": _("Receipt {number}").format(number=job.receipt_number),
        "job": job,
        "rows": [(each, certificates.get(each.pk), each in (issued or standing)) for each in jobs],
        "issued": len(issued),
        "standing": len(standing),
        "downloads": [(key, kind, any(map(kind.is_ready, jobs))) for key, kind in DOWNLOADS.items()],
    }
    return render(request, "calibrations/orders/order.html", context)


def _stands(job: Job, certificate: Certificate | None) -> bool:
    return certificate.status == Certificate.Status.VALID if certificate else job.state in Job.OPEN


def _download(request: UserRequest, key: str, jobs: list[Job]) -> HttpResponseBase:
    if not (kind := DOWNLOADS.get(key)):
        raise Http404
    if not jobs:
        raise InputError(_("Tick at least one job."))
    if lacking := [job for job in jobs if not kind.is_ready(job)]:
        message = _("{kind}: there are none for {jobs}. Untick these jobs.")
        raise InputError(message.format(kind=kind.label, jobs=lacking))
    return kind.respond(request, jobs, f"{jobs[0].receipt_number} {kind.label}")

"""Approving a job, and what staff do with a certificate afterwards."""

import logging

from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calibrations.certificates.approval.issuing import approve_job
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.corrections import WITHDRAWERS, withdraw_certificate
from calibrations.certificates.mail import mailing
from calibrations.certificates.models import Certificate, File
from calibrations.certificates.reliance.grounds import dependants_of
from calibrations.certificates.stored.files import dcc_response, pdf_response
from calibrations.certificates.stored.rejudging import rejudge
from calibrations.certificates.stored.signed_figures import as_signed
from calibrations.certificates.stored.snapshot import procedure_as_issued
from calibrations.documents import rendering
from calibrations.documents.issue import check_address
from calibrations.jobs.workflow import Refused, start_amendment
from calibrations.models import Job
from calibrations.pages.certificates.export import exported
from calibrations.pages.certificates.forms import AmendForm, WithdrawForm
from calibrations.pages.certificates.tables import CertificateFilter, CertificateTable
from calibrations.pdf import RenderingError
from instruments import panels
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.accounts.throttle import confirm_password
from weighlab.models import Role
from weighlab.text import InputError
from weighlab.web.downloads import download
from weighlab.web.lists import list_page

logger = logging.getLogger(__name__)


@allow(Role.REVIEWER)
@require_POST
def approve(request: UserRequest, pk: int) -> HttpResponseBase:
    job = get_object_or_404(Job, pk=pk)
    if not confirm_password(request, request.POST.get("password", "")):
        messages.error(request, _("The password is wrong. Nothing was issued."))
        return redirect("jobs:review", pk)
    digest = "".join(filter(str.isalnum, request.POST.get("digest", "")))
    try:
        certificate = approve_job(job=job, user=request.user, digest=digest)
    except Refused as refusal:
        messages.error(request, str(refusal.text))
        return redirect("jobs:review", pk)
    except RenderingError as error:
        logger.exception("The PDFs of job %s could not be made.", pk)
        message = _(
            "The PDF could not be made, so nothing was issued and no number was used. "
            "The server's log says why."
        )
        messages.error(request, message)
        messages.error(request, str(error.text))
        return redirect("jobs:review", pk)
    messages.success(request, _("%(number)s has been issued.") % {"number": certificate.number})
    return redirect(certificate)


@allow(*STAFF)
def preview(request: UserRequest, pk: int) -> HttpResponseBase:
    """`?part=raw-record` gives the raw record. An issued job is never rendered again."""
    job = get_object_or_404(Job, pk=pk)
    if job.state == Job.State.ISSUED:
        return redirect(job.certificate)
    if job.state == Job.State.CANCELLED:
        raise Http404
    make = rendering.raw_record_pdf if request.GET.get("part") == "raw-record" else rendering.certificate_pdf
    try:
        pdf = make(take_snapshot(job))
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect(job)
    return download(pdf, _("Draft of job %(number)s") % {"number": pk} + ".pdf", inline=True)


@allow(*STAFF)
def certificates(request: UserRequest) -> HttpResponseBase:
    return list_page(
        request,
        Certificate.objects.listed(),
        title=_("Certificates"),
        table=CertificateTable,
        filters=CertificateFilter,
        template="calibrations/certificates/list.html",
        export=exported,
    )


@allow(*STAFF)
def detail(request: UserRequest, pk: int) -> HttpResponseBase:
    certificate = _certificate(pk)
    context = {
        "title": certificate.number,
        "certificate": certificate,
        "frozen": as_signed(certificate.snapshot),
        "procedure": procedure_as_issued(certificate.snapshot),
        "software": certificate.snapshot.get("software"),
        "today": rejudge(certificate.snapshot),
        "files": certificate.files.defer("content").order_by("role"),
        "address": check_address(certificate.snapshot["lab"]["public_url"], certificate.token),
        "amendment": certificate.job.amendments.exclude(state=Job.State.CANCELLED).first(),
        "may_withdraw": request.user.roles.intersection(WITHDRAWERS),
        "dependants": dependants_of(certificate)
        if certificate.status == Certificate.Status.WITHDRAWN
        else [],
        "panels": panels.rendered(request, certificate),
    }
    return render(request, "calibrations/certificates/detail.html", context)


@allow(*STAFF)
def pdf(request: UserRequest, pk: int) -> HttpResponseBase:
    return pdf_response(request, _certificate(pk), File.Role.CERTIFICATE)


@allow(*STAFF)
def dcc(request: UserRequest, pk: int) -> HttpResponseBase:
    return dcc_response(_certificate(pk))


@allow(*STAFF)
def raw_record(request: UserRequest, pk: int) -> HttpResponseBase:
    return pdf_response(request, _certificate(pk), File.Role.RAW_RECORD)


@allow(*WITHDRAWERS)
def withdraw(request: UserRequest, pk: int) -> HttpResponseBase:
    certificate = _certificate(pk)
    form = WithdrawForm(request.POST or None)
    if form.is_valid():
        if not confirm_password(request, form.cleaned_data["password"]):
            form.add_error("password", _("The password is wrong."))
        else:
            try:
                withdraw_certificate(
                    certificate=certificate, user=request.user, reason=form.cleaned_data["reason"]
                )
            except Refused as refusal:
                messages.error(request, str(refusal.text))
            return redirect(certificate)
    context = {
        "title": _("Withdraw %(number)s") % {"number": certificate.number},
        "form": form,
        "back": certificate.get_absolute_url(),
        "dependants": dependants_of(certificate),
        "told": mailing.contacts_to_tell(certificate),
    }
    return render(request, "calibrations/certificates/withdraw.html", context)


@allow(*STAFF)
def amend(request: UserRequest, pk: int) -> HttpResponseBase:
    certificate = _certificate(pk)
    form = AmendForm(request.POST or None)
    if form.is_valid():
        try:
            job = start_amendment(job=certificate.job, user=request.user, reason=form.cleaned_data["reason"])
        except Refused as refusal:
            messages.error(request, str(refusal.text))
            return redirect(certificate)
        return redirect(job)
    context = {
        "title": _("Amend %(number)s") % {"number": certificate.number},
        "intro": _(
            "This starts a new job with the same readings. Once it has been reviewed, "
            "its certificate gets a new number and replaces this one."
        ),
        "submit": _("Start the amendment"),
    }
    return render(
        request, "weighlab/form.html", context | {"form": form, "back": certificate.get_absolute_url()}
    )


def _certificate(pk: int) -> Certificate:
    return get_object_or_404(Certificate.objects.listed(), pk=pk)

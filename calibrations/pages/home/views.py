from itertools import chain

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_tables2 import Column

from calibrations.certificates.models import Certificate
from calibrations.certificates.reliance.verified_scales import passes
from calibrations.pages.certificates.tables import CertificateTable
from calibrations.pages.home import readiness, waiting
from calibrations.pages.home import search as searching
from calibrations.pages.jobs.tables import JobTable
from calibrations.pages.orders.listing import OrderTable, at_home
from calibrations.pages.registry.reliance import (
    PeriodForm,
    RelianceExport,
    ThroughAScale,
    relying_on,
    relying_through_scales,
    using_scales,
)
from calibrations.pages.shortlists import Shortlist
from calibrations.pages.standard_checks.panels import checks_for
from instruments import tables
from instruments.models import Standard
from weighlab.accounts.access import EVERYONE, STAFF, UserRequest, allow
from weighlab.models import Lab
from weighlab.web.xlsx import xlsx_download


class _JobsWithReceipts(JobTable):
    receipt_number = Column(_("Receipt number"))

    class Meta:
        sequence = ("id", "receipt_number", "...")


_RELIED_ON = _("Certificates that relied on {standard}")
# For each kind of entry: its heading, its columns, those left out, and its full list with the same search.
_SECTIONS = {
    "certificates": (_("Certificates"), CertificateTable, ["worked_on"], "certificates:list", "number"),
    "instruments": (_("Instruments"), tables.InstrumentTable, ["kind"], "registry:instruments", "q"),
    "customers": (_("Customers"), tables.CustomerTable, ["contacts"], "registry:customers", "q"),
    "standards": (_("Standards"), tables.StandardTable, ["valid_until"], "registry:standards", "q"),
    "vehicles": (_("Reference vehicles"), tables.VehicleTable, [], "registry:vehicles", "q"),
    "orders": (_("Orders"), OrderTable, [], "orders:list", "q"),
    "jobs": (_("Jobs"), _JobsWithReceipts, ["technician", "changed_at"], "", ""),
}


@allow(*EVERYONE)
def home(request: UserRequest) -> HttpResponse:
    user = request.user
    if user.is_customer:
        return redirect("portal:home")
    lab = Lab.current()
    jobs, deadlines = waiting.jobs_of(user, lab), waiting.deadlines()
    context = {
        "title": _("My work"),
        "tasks": readiness.outstanding(lab) if user.is_manager else [],
        "today": timezone.localdate(),
        "orders": at_home(),
        **checks_for(user),
        "has_jobs": any(jobs.values()),
    }
    return render(request, "calibrations/home/home.html", context | jobs | deadlines)


@allow(*STAFF)
def search(request: UserRequest) -> HttpResponse:
    text = request.GET.get("q", "").strip()[: searching.LONGEST]
    context = {
        "title": _("Search"),
        "search_text": text,
        "sections": [_section(kind, found, text) for kind, found in searching.find(text).items()],
    }
    return render(request, "calibrations/home/search.html", context)


@allow(*STAFF)
def export_reliance(request: UserRequest, pk: int) -> HttpResponseBase:
    standard, period = get_object_or_404(Standard, pk=pk), PeriodForm(request.GET)
    if not period.is_valid():
        return redirect(f"{standard.get_absolute_url()}?{request.GET.urlencode()}#reliance")
    rows = RelianceExport(relying_on(standard, period).select_related("customer")).as_values()
    header = next(rows)
    if indirect := relying_through_scales(standard, period).select_related("customer"):
        header, *further = ThroughAScale(indirect).as_values()
        rows = chain(rows, further)
    return xlsx_download(_RELIED_ON.format(standard=standard), header, rows)


@allow(*STAFF)
def export_scale_reliance(request: UserRequest, pk: int) -> HttpResponseBase:
    verification = get_object_or_404(Certificate.objects.listed(), pk=pk)
    rows = ThroughAScale(using_scales(passes().filter(pk=pk)).select_related("customer")).as_values()
    return xlsx_download(_RELIED_ON.format(standard=verification), next(rows), rows)


def _section(kind: str, found: Shortlist, text: str) -> dict[str, object]:
    heading, columns, left_out, route, parameter = _SECTIONS[kind]
    everything = reverse(route, query={parameter: text}) if route else ""
    return {"heading": heading, "table": found.table(columns, left_out), "everything": everything}

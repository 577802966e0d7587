"""The list of exactly what a figure counts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import django_tables2 as tables
from django.db.models import Prefetch, QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from calibrations.certificates.models import Certificate
from calibrations.pages.certificates.export import CertificateExport, exported
from calibrations.pages.certificates.tables import UNBROKEN
from calibrations.pages.statistics.choosing import SelectionForm, address_of, narrowings_of
from calibrations.statistics import figures, summing
from calibrations.statistics.models import FailedItem, Tally
from calibrations.statistics.selection import Selection
from instruments.importing.layouts import LAYOUTS
from instruments.models import Instrument
from instruments.tables import DeadlineColumn, due_with_alarm
from weighlab.accounts.access import STAFF, allow
from weighlab.web.lists import list_page

_TEMPLATE = "calibrations/statistics/list.html"
_CUSTOMER = {"td": {"class": "customer"}}


class _TallyTable(tables.Table):
    certificate = tables.Column(_("Certificate number"), linkify=True, attrs=UNBROKEN)
    procedure = tables.Column(_("Procedure"), accessor="procedure__name", attrs=UNBROKEN)
    customer = tables.Column(_("Customer"), linkify=True, attrs=_CUSTOMER)
    serial = tables.Column(_("Serial number"), accessor="certificate__serial", attrs=UNBROKEN)
    first_issued_on = tables.Column(_("First issued"), attrs=UNBROKEN)
    days = tables.Column(_("Days from order to issue"))
    verdict_as_found = tables.Column(_("Verdict as found"))
    verdict = tables.Column(_("Verdict"), accessor="certificate__verdict", attrs=UNBROKEN)
    status = tables.Column(_("Status"), accessor="certificate")

    class Meta:
        orderable = False

    def render_status(self, value: Certificate) -> str:
        return render_to_string("calibrations/certificates/status.html", {"certificate": value})


class _TallyExport(CertificateExport):
    first_issued_on = tables.Column(_("First issued"), accessor="tally__first_issued_on")
    days = tables.Column(_("Days from order to issue"), accessor="tally__days")
    verdict_as_found = tables.Column(_("Verdict as found"), accessor="tally__verdict_as_found")


def _verification_due(instrument: Instrument) -> str:
    if not (day := instrument.verification_due_on):
        return format_html('<span class="tag bad">{}</span>', _("No verification on record"))
    # While the verification holds, an alarm is about a calibration.
    return due_with_alarm(day, instrument.get_alarm_display() if day <= timezone.localdate() else "")


class _CompulsoryTable(tables.Table):
    serial = tables.Column(_("Serial number"), linkify=True)
    name = tables.Column(_("Instrument name"))
    customer = tables.Column(_("Customer"), linkify=True, attrs=_CUSTOMER)
    district = tables.Column(_("District"), accessor="customer__district")
    purpose = tables.Column(_("Used for"))
    verification_due_on = DeadlineColumn(_("Verification due"), _verification_due)

    class Meta:
        orderable = False


@allow(*STAFF)
def certificates(request: HttpRequest) -> HttpResponseBase:
    if not (selection := SelectionForm(request.GET).selection()):
        return _back_with_the_errors(request)
    key, item = _figure_in(request, figures.LISTED), request.GET.get("item", "")
    tallies = figures.certificates_of(selection, key, item).order_by("-first_issued_on")
    period = [(_("Issued from"), selection.since), (_("Issued up to"), selection.until)]
    about = [*period, *narrowings_of(selection, apart_from="kind"), *_failed_item(selection, item)]
    # In queries of their own. As joins they take PostgreSQL several times as long.
    shown = ("customer", Prefetch("certificate", Certificate.objects.listed()))
    return list_page(
        request,
        tallies.prefetch_related(*shown),
        title=figures.LISTED[key].label,
        table=_TallyTable,
        template=_TEMPLATE,
        context={"about": about, "back": address_of("overview", selection)},
        export=_export,
    )


@allow(*STAFF)
def instruments(request: HttpRequest) -> HttpResponseBase:
    if not (selection := SelectionForm(request.GET).selection()):
        return _back_with_the_errors(request)
    counted = figures.INSTRUMENT_LABELS
    key, back = _figure_in(request, counted), address_of("overview", replace(selection, kind=None))
    return list_page(
        request,
        figures.instruments_of(selection, key).select_related("customer").order_by("-id"),
        title=counted[key],
        table=_CompulsoryTable,
        template=_TEMPLATE,
        context={"about": narrowings_of(selection, apart_from="technician"), "back": back},
        export=LAYOUTS["instruments"].export,
    )


def _figure_in(request: HttpRequest, known: Mapping[str, object]) -> str:
    """Without one in the address, the first, which counts them all."""
    if (key := request.GET.get("figure", next(iter(known)))) not in known:
        raise Http404
    return key


def _back_with_the_errors(request: HttpRequest) -> HttpResponseBase:
    return redirect(reverse("statistics:overview", query=request.GET))


def _failed_item(selection: Selection, item: str) -> list[tuple[Any, Any]]:
    if not item:
        return []
    failed = FailedItem.objects.filter(item=item, tally__procedure_id=selection.procedure).last()
    return [(_("Failed item"), summing.label_of(failed) if failed else item)]


def _export(tallies: QuerySet[Tally]) -> Iterable[Sequence[object]]:
    rows = Certificate.objects.listed().filter(pk__in=tallies.values("pk")).select_related("tally")
    return exported(rows.order_by("-tally__first_issued_on", "-id"), _TallyExport)

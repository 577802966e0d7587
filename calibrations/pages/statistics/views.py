"""The page of statistics."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from calibrations.pages.plots.columns import column_chart
from calibrations.pages.statistics import choosing
from calibrations.pages.statistics.choosing import GROUPINGS, NARROWINGS, SelectionForm, address_of
from calibrations.pages.statistics.meanings import MEANINGS
from calibrations.pages.statistics.report import Line, Report
from calibrations.pages.statistics.workbook import sheets_of
from calibrations.statistics import figures
from weighlab.accounts.access import STAFF, allow
from weighlab.text import _
from weighlab.web.downloads import download
from weighlab.web.xlsx import workbook_of

# A lab may have thousands of customers. The workbook has them all.
_GROUPS_A_PAGE = 20
_COMMONEST = 10


@allow(*STAFF)
def overview(request: HttpRequest) -> HttpResponseBase:
    form, grouping = SelectionForm(request.GET), request.GET.get("by", "")
    grouping = grouping if grouping in GROUPINGS else "procedure"
    page: dict[str, Any] = {"title": _("Statistics"), "grouping": grouping, "report": None}
    if selection := form.selection():
        report = Report(replace(selection, kind=None), grouping)
        if request.GET.get("export") == "xlsx":
            name = f"{page['title']} {selection.since} {selection.until}.xlsx"
            return download(workbook_of(sheets_of(report)), name)
        # Filled in with the period that was taken.
        form = SelectionForm(initial=choosing.query_of(report.selection))
        page |= _choices(report) | _figures(report, request)
    form.offer_choices()
    return render(request, "calibrations/statistics/overview.html", page | {"form": form})


def _choices(report: Report) -> dict[str, Any]:
    selection, by = report.selection, report.grouping
    periods = (
        (label, replace(selection, since=since, until=until))
        for label, since, until in choosing.usual_periods()
    )
    customer = selection.customer
    return {
        "periods": [
            (label, address_of("overview", each, by=by), each == selection) for label, each in periods
        ],
        "groupings": [
            (label, address_of("overview", selection, by=each), each == by)
            for each, label in GROUPINGS.items()
        ],
        "customer": customer and choosing.names_of("customer", [customer])[customer],
        "of_all_customers": address_of("overview", replace(selection, customer=None), by=by),
        "export": address_of("overview", selection, by=by, export="xlsx"),
    }


def _figures(report: Report, request: HttpRequest) -> dict[str, Any]:
    counted = _("Certificates")
    return {
        "report": report,
        "counts": [report.total[key] for key in (*figures.OF_CERTIFICATES, figures.LEFT_OUT)],
        "over_time": column_chart(report.over_time(), title=_("Certificates over time"), y_label=counted),
        "waits": column_chart(report.waits(), title=_("Days from order to issue"), y_label=counted),
        "failures": report.failures()[:_COMMONEST],
        "group_label": NARROWINGS[report.grouping],
        "groups": _Page(report.groups, request.GET.get("page", "")),
        "compulsory_label": NARROWINGS[report.compulsory_grouping],
        "compulsory_groups": report.compulsory
        and _Page(report.compulsory_groups, request.GET.get("chase", "")),
        "meanings": MEANINGS.items(),
    }


class _Page:
    """What the tag `pager` needs. Django's paginator would sum every group again, only to count them."""

    def __init__(self, lines: Callable[[slice], list[Line]], typed: str) -> None:
        self.number = max(1, int(typed[:6])) if typed.isdecimal() else 1
        start = (self.number - 1) * _GROUPS_A_PAGE
        self._found = lines(slice(start, start + _GROUPS_A_PAGE + 1))
        self.lines = self._found[:_GROUPS_A_PAGE]

    def has_previous(self) -> bool:
        return self.number > 1

    def has_next(self) -> bool:
        return len(self._found) > _GROUPS_A_PAGE

    def has_other_pages(self) -> bool:
        return self.has_previous() or self.has_next()

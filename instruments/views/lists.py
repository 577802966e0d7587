from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django_filters import FilterSet
from django_tables2 import Table

from instruments import tables
from instruments.credit_codes import named_or_coded
from instruments.importing.layouts import LAYOUTS
from instruments.models import Customer, Instrument, ReferenceVehicle, Standard
from instruments.models.standard import end_of_validity
from instruments.views import editing
from weighlab.accounts.access import STAFF, allow
from weighlab.typed import search_key
from weighlab.web.lists import list_page

MATCHES = 8


@allow(*STAFF)
def customers(request: HttpRequest) -> HttpResponseBase:
    rows = Customer.objects.prefetch_related("contacts")
    return _page(request, editing.CUSTOMER, rows, tables.CustomerTable, tables.CustomerFilter)


@allow(*STAFF)
def instruments(request: HttpRequest) -> HttpResponseBase:
    rows = Instrument.objects.select_related("customer").order_by("-id")
    return _page(request, editing.INSTRUMENT, rows, tables.InstrumentTable, tables.InstrumentFilter)


@allow(*STAFF)
def standards(request: HttpRequest) -> HttpResponseBase:
    rows = Standard.objects.annotate(valid_until=end_of_validity(timezone.localdate())).order_by("name")
    return _page(request, editing.STANDARD, rows, tables.StandardTable, tables.StandardFilter)


@allow(*STAFF)
def vehicles(request: HttpRequest) -> HttpResponseBase:
    rows = ReferenceVehicle.objects.all()
    return _page(request, editing.VEHICLE, rows, tables.VehicleTable, tables.VehicleFilter)


@allow(*STAFF)
def customer_matches(request: HttpRequest) -> HttpResponse:
    """What the customer picker offers for the text typed so far."""
    key = search_key(request.GET.get("customer", "")[:200])
    matches = Customer.objects.filter(named_or_coded(key))[:MATCHES] if key else []
    return render(request, "instruments/customer_matches.html", {"matches": matches, "typed": key})


def _page(
    request: HttpRequest,
    editor: editing.Editor,
    rows: QuerySet[Any],
    table: type[Table],
    filters: type[FilterSet],
) -> HttpResponseBase:
    layout = LAYOUTS[f"{editor.kind}s"]
    context = {"layout": layout, "add": editor.add_title, "add_route": f"registry:new_{editor.kind}"}
    return list_page(
        request,
        rows,
        title=layout.title,
        template="instruments/list.html",
        context=context,
        export=layout.export,
        table=table,
        filters=filters,
    )

from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from instruments import tables
from instruments.importing.layouts import LAYOUTS
from instruments.models import Customer, Instrument, ReferenceVehicle, Standard, StandardCertificate
from weighlab.access import STAFF, allow
from weighlab.lists import list_page
from weighlab.typed import search_key

MATCHES = 8


@allow(*STAFF)
def customers(request: HttpRequest) -> HttpResponseBase:
    rows = Customer.objects.prefetch_related("contacts")
    return _page(
        request,
        "customer",
        _("Add a customer"),
        rows,
        table=tables.CustomerTable,
        filters=tables.CustomerFilter,
    )


@allow(*STAFF)
def instruments(request: HttpRequest) -> HttpResponseBase:
    rows = Instrument.objects.select_related("customer").order_by("-id")
    return _page(
        request,
        "instrument",
        _("Add an instrument"),
        rows,
        table=tables.InstrumentTable,
        filters=tables.InstrumentFilter,
    )


@allow(*STAFF)
def standards(request: HttpRequest) -> HttpResponseBase:
    expiries = StandardCertificate.objects.filter(standard=OuterRef("pk")).order_by("-valid_until")
    rows = Standard.objects.annotate(valid_until=Subquery(expiries.values("valid_until")[:1])).order_by(
        "name"
    )
    return _page(
        request,
        "standard",
        _("Add a standard"),
        rows,
        table=tables.StandardTable,
        filters=tables.StandardFilter,
    )


@allow(*STAFF)
def vehicles(request: HttpRequest) -> HttpResponseBase:
    rows = ReferenceVehicle.objects.all()
    return _page(
        request,
        "vehicle",
        _("Add a reference vehicle"),
        rows,
        table=tables.VehicleTable,
        filters=tables.VehicleFilter,
    )


@allow(*STAFF)
def customer_matches(request: HttpRequest) -> HttpResponse:
    """What the customer picker offers for the text typed so far."""
    key = search_key(request.GET.get("customer", "")[:200])
    matches = Customer.objects.filter(name_key__contains=key)[:MATCHES] if key else []
    return render(request, "instruments/customer_matches.html", {"matches": matches, "typed": key})


def _page(request: HttpRequest, kind: str, add: str, rows: QuerySet[Any], **options: Any) -> HttpResponseBase:
    layout = LAYOUTS[f"{kind}s"]
    context = {"layout": layout, "add": add, "add_route": f"registry:new_{kind}"}
    return list_page(
        request,
        rows,
        title=layout.title,
        template="instruments/list.html",
        context=context,
        export=layout.export,
        **options,
    )

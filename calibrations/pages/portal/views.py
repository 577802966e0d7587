"""What a customer's contact sees. Every row comes from `own`."""

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from calibrations.certificates.models import File
from calibrations.certificates.stored.files import dcc_response, pdf_response, zipped
from calibrations.pages.certificates.tables import (
    PortalFilter,
    PortalInstrumentFilter,
    PortalInstrumentTable,
    PortalTable,
)
from calibrations.pages.portal.orders import latest_orders
from calibrations.pages.portal.own import certificates_of, customer_of, instruments_of
from instruments.models import Instrument
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Lab, Role
from weighlab.web.downloads import download
from weighlab.web.lists import list_page

FOLDER = "calibrations/certificates/portal"
INSTRUMENTS_AT_HOME = 5
MOST_IN_A_ZIP = 2000


@allow(Role.CUSTOMER)
def home(request: UserRequest) -> HttpResponseBase:
    customer = customer_of(request)
    return list_page(
        request,
        certificates_of(customer),
        title=_("Certificates"),
        table=PortalTable,
        filters=PortalFilter,
        template=f"{FOLDER}/home.html",
        context={
            "lab": Lab.current(),
            "customer": customer,
            "orders": latest_orders(customer),
            "instruments": PortalInstrumentTable(
                list(instruments_of(customer)[:INSTRUMENTS_AT_HOME]), orderable=False
            ),
        },
    )


@allow(Role.CUSTOMER)
def instruments(request: UserRequest) -> HttpResponseBase:
    return list_page(
        request,
        instruments_of(customer_of(request)),
        title=_("Instruments"),
        table=PortalInstrumentTable,
        filters=PortalInstrumentFilter,
        template=f"{FOLDER}/instruments.html",
        context={"lab": Lab.current()},
    )


@allow(Role.CUSTOMER)
def instrument(request: UserRequest, pk: int) -> HttpResponseBase:
    customer = customer_of(request)
    shown = get_object_or_404(instruments_of(customer), pk=Instrument.current_id(pk))
    return list_page(
        request,
        certificates_of(customer).of_instrument(shown),
        title=str(shown),
        table=PortalTable,
        template=f"{FOLDER}/instrument.html",
        context={"lab": Lab.current(), "instrument": shown, "instrument_id": shown.pk},
    )


@allow(Role.CUSTOMER)
def certificate(request: UserRequest, pk: int) -> HttpResponseBase:
    shown = get_object_or_404(certificates_of(customer_of(request)), pk=pk)
    context = {"title": shown.number, "certificate": shown, "amendment": shown.snapshot["amendment"]}
    return render(request, f"{FOLDER}/certificate.html", context | {"lab": Lab.current()})


@allow(Role.CUSTOMER)
def pdf(request: UserRequest, pk: int) -> HttpResponseBase:
    shown = get_object_or_404(certificates_of(customer_of(request)), pk=pk)
    return pdf_response(request, shown, File.Role.CERTIFICATE)


@allow(Role.CUSTOMER)
def dcc(request: UserRequest, pk: int) -> HttpResponseBase:
    return dcc_response(get_object_or_404(certificates_of(customer_of(request)), pk=pk))


@allow(Role.CUSTOMER)
def zip_file(request: UserRequest) -> HttpResponseBase:
    """The certificates named by `id`, or with `all` all that the filters and `instrument` let through."""
    rows = PortalFilter(request.GET, certificates_of(customer_of(request))).qs
    if "instrument" in request.GET:
        named = _ids(request, "instrument")
        rows = rows.filter(Q(instrument__in=named) | Q(instrument__merged_into__in=named))
    if "all" not in request.GET:
        rows = rows.filter(pk__in=_ids(request, "id"))
    chosen = list(rows[: MOST_IN_A_ZIP + 1])
    if 0 < len(chosen) <= MOST_IN_A_ZIP:
        return download(zipped(chosen), _("Certificates") + ".zip")
    if chosen:
        limit = _("One zip holds at most %(count)s certificates. Filter by date, and take them in parts.")
        messages.error(request, limit % {"count": MOST_IN_A_ZIP})
    else:
        messages.error(request, _("Tick the certificates you want first."))
    return redirect("portal:home")


def _ids(request: UserRequest, name: str) -> list[int]:
    return [int(text) for text in request.GET.getlist(name) if text.isdecimal() and len(text) < 18]

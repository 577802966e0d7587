"""A customer asks for work, and follows it. Every row comes from `own`."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from calibrations.certificates.models import Certificate
from calibrations.certificates.stored.files import zipped
from calibrations.models import Job, Order
from calibrations.orders.deciding import withdraw_request
from calibrations.orders.items import MOST_AT_ONCE
from calibrations.orders.placing import place_order
from calibrations.orders.progress import Line, Progress, lines_of, progress_of, with_progress
from calibrations.pages.orders.forms import RequestForm
from calibrations.pages.orders.item_rows import ItemRows, ids_in
from calibrations.pages.orders.order import form_response
from calibrations.pages.orders.placing import search_text, submitted
from calibrations.pages.portal.own import certificates_of, customer_of, instruments_of, orders_of
from instruments.models import Contact, Customer, Instrument
from instruments.tables import SOON
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Lab, Role
from weighlab.text import InputError, _
from weighlab.web.downloads import download
from weighlab.web.lists import lazy_page

_FOLDER = "calibrations/orders/portal"
_AT_HOME = 3


def latest_orders(customer: Customer | None) -> list[tuple[Order, Progress]]:
    return _with_their_progress(with_progress(orders_of(customer))[:_AT_HOME])


@allow(Role.CUSTOMER)
def ask(request: UserRequest) -> HttpResponse:
    """`?instrument=1&instrument=2` ticks those. Without any, what falls due is ticked."""
    contact, data = get_object_or_404(Contact, user=request.user), request.POST or None
    form = RequestForm(data, initial={"contact_name": contact.name, "contact_phone": contact.phone})
    rows = ItemRows(
        data, contact.customer, ticked=_wanted(request, contact.customer), search=search_text(request)
    )
    if order := submitted(form, rows, partial(place_order, customer=contact.customer, user=request.user)):
        messages.success(request, str(_("Your request has reached the lab. Its answer will appear here.")))
        return redirect("portal:order", order.pk)
    return _render(request, "request", title=_("Ask for calibration or verification"), form=form, rows=rows)


@allow(Role.CUSTOMER)
def orders(request: UserRequest) -> HttpResponse:
    page = lazy_page(with_progress(orders_of(customer_of(request))), request.GET.get("page", ""))
    return _render(request, "orders", title=_("My orders"), page=page, orders=_with_their_progress(page))


@allow(Role.CUSTOMER)
def order(request: UserRequest, pk: int) -> HttpResponse:
    shown = _find(request, pk)
    lines = [line for line in lines_of(shown) if _concerns_them(line, shown)]
    return _render(
        request,
        "order",
        title=_("Order {number}").format(number=shown),
        order=shown,
        progress=progress_of(shown),
        lines=lines,
        has_certificates=any(line.certificate and line.stands for line in lines),
    )


@allow(Role.CUSTOMER)
def certificates(request: UserRequest, pk: int) -> HttpResponseBase:
    """Those that stand. One that was replaced or withdrawn is still in the list of certificates."""
    shown = _find(request, pk)
    if found := list(certificates_of(shown.customer).valid().filter(job__order=shown).order_by("id")):
        return download(zipped(found), f"{shown} {_('Certificates')}.zip")
    messages.error(request, str(_("No certificate of this order is ready.")))
    return redirect("portal:order", pk)


@allow(Role.CUSTOMER)
def form_to_sign(request: UserRequest, pk: int) -> HttpResponseBase:
    if (shown := _find(request, pk)).state != Order.State.ACCEPTED:
        raise Http404
    return form_response(shown)


@allow(Role.CUSTOMER)
@require_POST
def withdraw(request: UserRequest, pk: int) -> HttpResponse:
    try:
        withdraw_request(order=_find(request, pk), user=request.user)
    except InputError as error:
        messages.error(request, str(error.text))
    return redirect("portal:order", pk)


def _find(request: UserRequest, pk: int) -> Order:
    return get_object_or_404(with_progress(orders_of(customer_of(request))), pk=pk)


def _wanted(request: UserRequest, customer: Customer) -> list[int]:
    theirs = instruments_of(customer)
    if named := ids_in(request.GET.getlist("instrument")):
        # A reminder may name an entry that has been merged since.
        kept = Instrument.with_merged.filter(pk__in=named).values("merged_into")
        wanted = theirs.filter(Q(pk__in=named) | Q(pk__in=kept))
    else:
        wanted = theirs.filter(due_on__lte=timezone.localdate() + SOON).exclude(jobs__state__in=Job.OPEN)
    return list(wanted.values_list("pk", flat=True)[:MOST_AT_ONCE])


def _concerns_them(line: Line, order: Order) -> bool:
    """An amendment shows once it is issued, in place of the certificate that it replaces."""
    if line.instrument.customer_id != order.customer_id:
        return False
    if certificate := line.certificate:
        is_replaced = certificate.status == Certificate.Status.REPLACED
        return not (is_replaced and certificate.replacement.job.order_id == order.pk)
    return line.item is not None


def _with_their_progress(orders: Any) -> list[tuple[Order, Progress]]:
    return [(order, progress_of(order)) for order in orders]


def _render(request: UserRequest, name: str, **context: object) -> HttpResponse:
    return render(request, f"{_FOLDER}/{name}.html", context | {"lab": Lab.current()})

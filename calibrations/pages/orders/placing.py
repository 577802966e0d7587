"""Entering an order for a customer, and changing one."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from calibrations.models import Order
from calibrations.orders.contract_review import Answer
from calibrations.orders.deciding import LackUnexplained
from calibrations.orders.placing import change_order, place_order
from calibrations.pages.orders.forms import ChangeForm, OrderForm
from calibrations.pages.orders.item_rows import ItemRows, ids_in
from instruments.models import Customer, Instrument
from instruments.tables import KeyFilter
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.templatetags.pages import in_language
from weighlab.text import InputError

_CUSTOMERS_OFFERED = 12
_LONGEST_SEARCH = 200


def search_text(request: UserRequest) -> str:
    return (request.POST or request.GET).get("q", "")[:_LONGEST_SEARCH]


def submitted(form: forms.BaseForm, rows: ItemRows, save: Callable[..., Order]) -> Order | None:
    """`save` gets the items and the form's values. Its refusal becomes the form's error.

    A search for instruments sends the whole form, so that nothing ticked or typed is lost, and saves nothing.
    """
    if not form.is_valid() or "find" in form.data:
        return None
    if rows.has_lost_one:
        form.add_error(None, _("A ticked instrument can no longer be ordered. Look at the list again."))
        return None
    if not rows.are_valid():
        form.add_error(None, _("Nothing was saved. See the instruments that are marked."))
        return None
    try:
        return save(items=rows.items(), **form.cleaned_data)
    except LackUnexplained as refusal:
        form.add_error("reason", [str(refusal.text), *_lacks_in_words(refusal.review)])
    except InputError as error:
        form.add_error(None, str(error.text))
    return None


@allow(*STAFF)
def new(request: UserRequest) -> HttpResponse:
    """`?owner=ID` names the customer. `?id=1&id=2` ticks instruments, and names their customer."""
    ticked = ids_in(request.GET.getlist("id"))
    owners = ids_in(request.GET.getlist("owner")) or Instrument.objects.filter(pk__in=ticked).values(
        "customer"
    )
    if not (customer := Customer.objects.filter(pk__in=owners).first()):
        return _choose_customer(request)
    data, contact = request.POST or None, customer.contacts.first()
    form = OrderForm(
        data, initial={"contact_name": contact.name, "contact_phone": contact.phone} if contact else {}
    )
    rows = ItemRows(data, customer, ticked=ticked, search=search_text(request))
    if order := submitted(form, rows, partial(place_order, customer=customer, user=request.user)):
        return redirect(order)
    return _page(request, _("New order"), customer, form, rows, back=customer.get_absolute_url())


@allow(*STAFF)
def edit(request: UserRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(Order, pk=pk)
    if order.state not in Order.LIVE:
        messages.error(request, _("An order that was declined or cancelled cannot be changed."))
        return redirect(order)
    data = request.POST or None
    form = ChangeForm(data, order)
    rows = ItemRows(data, order.customer, order=order, search=search_text(request))
    if submitted(form, rows, partial(change_order, order=order, user=request.user)):
        return redirect(order)
    if not (form.has_error("reason") or form["reason"].value()):
        del form.fields["reason"]
    title = _("Change the order") + f" · {order}"
    return _page(request, title, order.customer, form, rows, back=order.get_absolute_url())


def _lacks_in_words(review: list[dict[str, Any]]) -> Iterator[str]:
    for entry in review:
        for check in entry["checks"]:
            if check["answer"] == Answer.NO:
                yield f"{entry['instrument']}: {in_language(check['text'])}"


def _page(
    request: UserRequest, title: str, customer: Customer, form: forms.BaseForm, rows: ItemRows, back: str
) -> HttpResponse:
    context = {"title": title, "customer": customer, "form": form, "rows": rows, "back": back}
    return render(request, "calibrations/orders/edit.html", context)


def _choose_customer(request: UserRequest) -> HttpResponse:
    text = search_text(request)
    found = KeyFilter("name_key", label="").filter(Customer.objects.order_by("-id"), text)
    context = {"title": _("New order"), "text": text, "customers": found[:_CUSTOMERS_OFFERED]}
    return render(request, "calibrations/orders/choose.html", context)

"""Lists of orders: all of them, a customer's, an instrument's, and those that wait for the lab."""

from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from calibrations.models import Order
from calibrations.orders.progress import ids_with_work_to_redo, progress_of, with_progress
from calibrations.pages.shortlists import Shortlist, shortlist
from instruments.models import Customer, Instrument
from instruments.tables import KeyFilter
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.web.lists import list_page

_UNBROKEN = {"td": {"class": "text-nowrap"}}


def listed(orders: QuerySet[Order]) -> QuerySet[Any]:
    return with_progress(orders).select_related("customer").defer("review").order_by("-id")


class _OrderFilter(filters.FilterSet):
    q = KeyFilter("number_key", label=_("Receipt number"))
    customer = KeyFilter("customer__name_key", label=_("Customer"))
    show = filters.ChoiceFilter(
        label=_("State"),
        choices=[
            ("requested", Order.State.REQUESTED.label),
            ("unfinished", pgettext_lazy("order", "Accepted, not done")),
            ("late", pgettext_lazy("order", "Past the promised day")),
            ("declined", Order.State.DECLINED.label),
            ("cancelled", Order.State.CANCELLED.label),
        ],
        empty_label=_("All"),
        method="only",
    )

    def only(self, orders: Any, name: str, choice: str) -> QuerySet[Order]:
        if choice == "late":
            return orders.unfinished().filter(promised_on__lt=timezone.localdate())
        if choice == "unfinished":
            return orders.unfinished(ids_with_work_to_redo())
        return orders.filter(state=choice)


class OrderTable(tables.Table):
    """Its rows come from `listed`."""

    number = tables.Column(_("Receipt number"), linkify=True)
    customer = tables.Column(_("Customer"))
    received_on = tables.DateColumn(verbose_name=_("Date of receipt"), short=False, attrs=_UNBROKEN)
    promised_on = tables.DateColumn(verbose_name=_("Promised for"), short=False, attrs=_UNBROKEN)
    state = tables.Column(_("State"))
    finished = tables.Column(_("Issued"), attrs=_UNBROKEN)

    class Meta:
        orderable = False

    def render_state(self, record: Order) -> str:
        return render_to_string("calibrations/orders/stage.html", {"progress": progress_of(record)})

    def value_state(self, record: Order) -> str:
        return str(progress_of(record).stage.label)

    def render_finished(self, record: Order) -> str:
        progress = progress_of(record)
        return f"{progress.issued} / {progress.total}"


@allow(*STAFF)
def orders(request: UserRequest) -> HttpResponseBase:
    return list_page(
        request,
        listed(Order.objects.all()),
        title=_("Orders"),
        table=OrderTable,
        filters=_OrderFilter,
        template="calibrations/orders/list.html",
    )


def at_home() -> dict[str, Shortlist]:
    """Longest waiting first."""
    unstarted = Order.objects.with_jobs_to_start()
    lists = {"requests": Order.objects.filter(state=Order.State.REQUESTED), "unstarted": unstarted}
    return {
        name: shortlist(rows.select_related("customer").defer("review").order_by("id"))
        for name, rows in lists.items()
    }


def customer_panel(request: HttpRequest, customer: Customer) -> str:
    everything = reverse("orders:list", query={"customer": customer.name})
    return _panel(request, customer.orders.all(), {"owner": customer.pk}, everything)


def instrument_panel(request: HttpRequest, instrument: Instrument) -> str:
    """Only the work that waits. The rest is in its list of jobs."""
    waiting = instrument.order_items.unstarted()
    if not (instrument.in_use or waiting):
        return ""
    return _panel(request, Order.objects.filter(pk__in=waiting.values("order")), {"id": instrument.pk})


def _panel(request: HttpRequest, orders: QuerySet[Order], new: dict[str, int], everything: str = "") -> str:
    table = shortlist(listed(orders)).table(OrderTable, exclude=["customer"])
    context = {"table": table, "new": reverse("orders:new", query=new), "everything": everything}
    return render_to_string("calibrations/orders/panel.html", context, request)

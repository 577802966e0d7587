"""Visits on the pages of an order and of a standard."""

from collections.abc import Iterator

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse

from calibrations.models import Order
from calibrations.visits.outings import CAME_BACK, WENT_OUT
from instruments import panels, standard_history
from instruments.models import Standard
from instruments.standard_history import Event
from weighlab.text import Text, _


def register() -> None:
    panels.register(Order, _visits_of_order)
    panels.register(Standard, _whereabouts, urgent=True)
    standard_history.register(_outings_of)


def _visits_of_order(request: HttpRequest, order: Order) -> str:
    context = {"order": order, "visits": order.visits.filter(cancelled=False).prefetch_related("crew")}
    return render_to_string("calibrations/visits/of_order.html", context, request)


def _whereabouts(request: HttpRequest, standard: Standard) -> str:
    outing = standard.outings.filter(back_on=None).select_related("visit").first()
    return render_to_string("calibrations/visits/whereabouts.html", {"outing": outing}) if outing else ""


def _outings_of(standard: Standard, most: int | None) -> Iterator[Event]:
    """A set may have gone out a thousand times, so no row becomes a model or has its address looked up."""
    calendar = reverse("visits:calendar")
    columns = ("visit", "out_on", "out_by__name", "out_note", "back_on", "back_by__name", "back_note")
    latest = list(standard.outings.values_list(*columns)[:most])
    for pk, out_on, out_by, out_note, back_on, back_by, back_note in reversed(latest):
        address = f"{calendar}{pk}/"
        yield Event(out_on, WENT_OUT, _details(pk, out_note), out_by, address)
        if back_on:
            yield Event(back_on, CAME_BACK, _details(pk, back_note), back_by, address)


def _details(visit_id: int, note: str) -> Text:
    title = _("Visit {visit}").format(visit=f"#{visit_id}")
    return _("{place}: {cause}").format(place=title, cause=note) if note else title

"""Visits on the pages of an order and of a standard."""

from collections.abc import Iterator

from django.http import HttpRequest
from django.template.loader import render_to_string

from calibrations.models import Order
from calibrations.visits.outings import CAME_BACK, WENT_OUT
from instruments import panels, standard_history
from instruments.models import Standard
from instruments.standard_history import Event
from weighlab.text import _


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


def _outings_of(standard: Standard) -> Iterator[Event]:
    for outing in standard.outings.select_related("visit", "out_by", "back_by").reverse():
        title, address = _("Visit {visit}").format(visit=outing.visit), outing.visit.get_absolute_url()
        for day, what, who, note in (
            (outing.out_on, WENT_OUT, outing.out_by, outing.out_note),
            (outing.back_on, CAME_BACK, outing.back_by, outing.back_note),
        ):
            if day:
                details = _("{place}: {cause}").format(place=title, cause=note) if note else title
                yield Event(day=day, what=what, details=details, who=str(who), address=address)

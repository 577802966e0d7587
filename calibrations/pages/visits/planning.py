"""The form of a visit. Its outlook, the clashes and the offers, is drawn again at every change."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from calibrations.models import Order
from calibrations.pages.visits.forms import CancelForm, VisitForm
from calibrations.visits.gaps import clashes_and_gaps
from calibrations.visits.models import Visit
from calibrations.visits.offers import offers_for
from calibrations.visits.plan import Plan
from calibrations.visits.planning import cancel_visit, save_visit
from calibrations.wizard.layout import entry_id
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.text import InputError, Text, _
from weighlab.typed import parse_date
from weighlab.web.forms import guard_against_stale

_MOST_OFFERS = 50


@allow(*STAFF)
def new(request: UserRequest) -> HttpResponse:
    """`day` and `order` fill the form in."""
    form = VisitForm(request.POST or None, start=_new_plan(request))
    return _page(request, form, _("Plan a visit"), reverse("visits:new_outlook"), reverse("visits:calendar"))


@allow(*STAFF)
def edit(request: UserRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        return _edit(request, get_object_or_404(Visit, pk=pk))
    with transaction.atomic():
        return _edit(request, get_object_or_404(Visit.objects.select_for_update(no_key=True), pk=pk))


@allow(*STAFF)
@require_POST
def outlook(request: UserRequest, pk: int | None = None) -> HttpResponse:
    start = Plan.of(get_object_or_404(Visit, pk=pk)) if pk else _new_plan(request)
    return render(request, "calibrations/visits/outlook.html", _outlook(VisitForm(request.POST, start=start)))


@allow(*STAFF)
def cancel(request: UserRequest, pk: int) -> HttpResponse:
    visit, form = get_object_or_404(Visit, pk=pk), CancelForm(request.POST or None)
    if form.is_valid():
        try:
            cancel_visit(visit=visit, user=request.user, reason=form.cleaned_data["reason"])
        except InputError as error:
            messages.error(request, str(error.text))
        return redirect(visit)
    context = {
        "title": _("Cancel visit {visit}").format(visit=visit),
        "intro": _("Its crew and equipment are free again. Its orders and jobs stay as they are."),
        "form": form,
        "submit": _("Cancel the visit"),
        "back": visit.get_absolute_url(),
    }
    return render(request, "weighlab/form.html", context)


def _new_plan(request: UserRequest) -> Plan:
    day = timezone.localdate()
    with suppress(InputError):
        day = parse_date(request.GET.get("day", ""))
    orders = Order.objects.filter(pk=entry_id(request.GET.get("order", "")) or 0)
    return Plan(day, day, crew=[request.user] if request.user.is_technician else [], orders=list(orders))


def _edit(request: UserRequest, visit: Visit) -> HttpResponse:
    form = VisitForm(request.POST or None, start=Plan.of(visit))
    guard_against_stale(form)
    title = _("Change visit {visit}").format(visit=visit)
    return _page(
        request, form, title, reverse("visits:edit_outlook", args=[visit.pk]), visit.get_absolute_url()
    )


def _page(request: UserRequest, form: VisitForm, title: Text, outlook: str, back: str) -> HttpResponse:
    if form.is_valid() and (plan := form.plan()):
        try:
            return redirect(save_visit(plan=plan, user=request.user, offered=form.cleaned_data["offered"]))
        except InputError as error:
            form.add_error(None, str(error.text))
    context = {"title": title, "outlook": outlook, "back": back}
    return render(request, "calibrations/visits/form.html", context | _outlook(form))


def _outlook(form: VisitForm) -> dict[str, Any]:
    plan = form.plan()
    ticked = list(form.cleaned_data.get("offered", ())) if form.is_bound else []
    found = list(offers_for(plan)[: _MOST_OFFERS + 1]) if plan else []
    return {
        "form": form,
        "plan": plan,
        "clashes": clashes_and_gaps(plan) if plan else [],
        # A tick is not lost when another day or district no longer offers its instrument.
        "offers": list(dict.fromkeys([*found[:_MOST_OFFERS], *ticked])),
        "has_more_offers": len(found) > _MOST_OFFERS,
        "ticked": ticked,
    }

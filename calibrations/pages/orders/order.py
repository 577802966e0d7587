"""An order's page, with what is decided, started and downloaded there."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from calibrations.models import Job, Order, Sheet
from calibrations.orders import contract_review, deciding
from calibrations.orders.mail import contact_to_tell
from calibrations.orders.order_form import order_form_pdf
from calibrations.orders.progress import Line, lines_of, progress_of, with_progress
from calibrations.orders.starting import start_items
from calibrations.pages.jobs.frame import find_job
from calibrations.pages.jobs.starting import day_chosen
from calibrations.pages.orders.downloads import DOWNLOADS
from calibrations.pages.orders.forms import AcceptForm, EndForm
from calibrations.pages.orders.item_rows import ids_in
from instruments import panels
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.lab import audit
from weighlab.models import Role
from weighlab.text import InputError, Text, _
from weighlab.web.downloads import download

_ENTRIES_ON_A_PAGE = 25


@allow(*STAFF)
def of_job(request: UserRequest, pk: int) -> HttpResponse:
    return redirect(reverse("orders:order", args=[find_job(pk).order_id], query=request.GET))


@allow(*STAFF)
def order(request: UserRequest, pk: int) -> HttpResponseBase:
    """`?download=KIND&id=…` gives the documents of the ticked jobs."""
    shown = _find(pk)
    if "download" not in request.GET:
        return _page(request, shown)
    jobs = list(shown.jobs.filter(pk__in=ids_in(request.GET.getlist("id"))).order_by("id"))
    try:
        return _download(request, request.GET["download"], jobs)
    except InputError as error:
        return _back(request, shown, error)


@allow(*STAFF)
@require_POST
def accept(request: UserRequest, pk: int) -> HttpResponse:
    shown, form = _find(pk), AcceptForm(request.POST.copy())
    if form.is_valid():
        try:
            return _decided(
                request, deciding.accept_order(order=shown, user=request.user, **form.cleaned_data)
            )
        except InputError as error:
            if shown.state != Order.State.REQUESTED:
                return _back(request, shown, error)
            form.add_error("reason" if isinstance(error, deciding.LackUnexplained) else None, str(error.text))
            # The page comes back with the order as it is now, and with the review for the day that was typed.
            form.data["version"] = shown.version  # type: ignore[index]
    return _page(request, shown, form)


@allow(*STAFF)
def decline(request: UserRequest, pk: int) -> HttpResponse:
    return _end(request, _find(pk), deciding.decline_order, _("Decline the order"))


@allow(*STAFF)
def cancel(request: UserRequest, pk: int) -> HttpResponse:
    return _end(request, _find(pk), deciding.cancel_order, _("Cancel the order"))


@allow(Role.TECHNICIAN)
@require_POST
def start(request: UserRequest, pk: int) -> HttpResponse:
    shown = _find(pk)
    items = list(shown.items.filter(pk__in=ids_in(request.POST.getlist("item"))))
    try:
        job, *others = start_items(
            order=shown,
            items=items,
            user=request.user,
            like_last="like_last" in request.POST,
            worked_on=day_chosen(request),
        )
    except InputError as error:
        return _back(request, shown, error)
    if others or shown.items.count() > 1:
        return redirect(shown)
    return redirect("jobs:step", job.pk, Sheet.Phase.AS_FOUND, job.procedure.steps[0].id)


@allow(*STAFF)
def form_to_sign(request: UserRequest, pk: int) -> HttpResponseBase:
    shown = _find(pk)
    try:
        return form_response(shown)
    except InputError as error:
        return _back(request, shown, error)


def form_response(order: Order) -> HttpResponseBase:
    name = _("Order {number}").format(number=order)
    return download(order_form_pdf(order), f"{name}.pdf", inline=True)


@allow(*STAFF)
def trail(request: UserRequest, pk: int) -> HttpResponse:
    shown = _find(pk)
    entries = Paginator(audit.entries_about(shown), _ENTRIES_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"title": f"{shown} · {_('Audit trail')}", "order": shown, "entries": entries}
    return render(request, "calibrations/orders/trail.html", context)


def _find(pk: int) -> Order:
    return get_object_or_404(with_progress(Order.objects.select_related("customer", "decided_by")), pk=pk)


def _back(request: UserRequest, order: Order, error: InputError) -> HttpResponse:
    messages.error(request, str(error.text))
    return redirect(order)


def _page(request: UserRequest, order: Order, form: AcceptForm | None = None) -> HttpResponse:
    lines = lines_of(order)
    begun = [line for line in lines if line.job]
    standing = [line for line in begun if line.stands]
    ticked = [line for line in standing if line.certificate] or standing
    is_accepted = order.state == Order.State.ACCEPTED
    unstarted = [line for line in lines if line.may_start and (is_accepted or not line.job)]
    direct = _started_directly(order) if unstarted and order.state in Order.LIVE else {}
    context = {
        "title": _("Order {number}").format(number=order),
        "order": order,
        "progress": progress_of(order),
        "unstarted": [(line, direct.get((line.instrument.pk, line.work.procedure_id))) for line in unstarted],
        "may_start": is_accepted and request.user.is_technician,
        "may_cancel": is_accepted
        and all(line.job and line.job.state == Job.State.CANCELLED for line in begun),
        "rows": [(line.job, line.certificate, line in ticked, line.wishes) for line in begun],
        "downloads": [
            (key, kind, any(kind.is_ready(line.work) for line in begun)) for key, kind in DOWNLOADS.items()
        ],
        "panels": panels.rendered(request, order),
    }
    return render(request, "calibrations/orders/order.html", context | _review(order, lines, form))


def _started_directly(order: Order) -> dict[tuple[int, str], Job]:
    """By instrument and procedure: other orders' jobs that are open, or newer than this order."""
    jobs = Job.objects.filter(instrument__in=order.items.values("instrument"), amends=None).exclude(
        order=order
    )
    jobs = jobs.filter(Q(state__in=Job.OPEN) | Q(state=Job.State.ISSUED, created_at__gt=order.created_at))
    return {(job.instrument_id, job.procedure_id): job for job in jobs.order_by("id")}


def _review(order: Order, lines: list[Line], form: AcceptForm | None) -> dict[str, Any]:
    """As things stand, for the work that is still to be done. What was found on acceptance is the order's."""
    day = contract_review.day_of(order, form.cleaned_data.get("promised_on") if form else None)
    ahead = [line.item for line in lines if line.item and (not line.job or line.job.state == Job.State.DRAFT)]
    entries = contract_review.review(ahead, day) if ahead and order.state in Order.LIVE else []
    has_lacks = bool(contract_review.lacks(entries))
    form = form or AcceptForm(initial={"version": order.version, "promised_on": order.promised_on})
    if not has_lacks:
        del form.fields["reason"]
    return {
        "review": entries,
        "day": day,
        "has_lacks": has_lacks,
        "topics": contract_review.TOPICS,
        "form": form,
    }


def _end(request: UserRequest, order: Order, end: Callable[..., Order], title: Text) -> HttpResponse:
    form = EndForm(request.POST.copy() or None, initial={"version": order.version})
    if form.is_valid():
        try:
            return _decided(request, end(order=order, user=request.user, **form.cleaned_data))
        except InputError as error:
            form.add_error(None, str(error.text))
            # They have now been told, and what they typed stays.
            form.data["version"] = order.version  # type: ignore[index]
    context = {"title": f"{title} · {order}", "form": form, "submit": title, "back": order.get_absolute_url()}
    return render(request, "weighlab/form.html", context)


def _decided(request: UserRequest, order: Order) -> HttpResponse:
    if contact := contact_to_tell(order):
        message = _("{name} is told by e-mail. The portal shows it too.").format(name=contact)
    else:
        message = _(
            "The portal shows it. No e-mail goes out, so tell the customer if they do not use the portal."
        )
    messages.info(request, str(message))
    return redirect(order)


def _download(request: UserRequest, key: str, jobs: list[Job]) -> HttpResponseBase:
    if not (kind := DOWNLOADS.get(key)):
        raise Http404
    if not jobs:
        raise InputError(_("Tick at least one job."))
    if lacking := [job for job in jobs if not kind.is_ready(job)]:
        message = _("{kind}: there are none for {jobs}. Untick these jobs.")
        raise InputError(message.format(kind=kind.label, jobs=lacking))
    return kind.respond(request, jobs, f"{jobs[0].receipt_number} {kind.label}")

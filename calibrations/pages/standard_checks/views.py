"""Recording a check, its page, what is done to it, and the printed history."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from calibrations.pages.registry.reliance import PeriodForm
from calibrations.pages.standard_checks import forms as typed
from calibrations.pages.standard_checks.charts import chart_of
from calibrations.pages.standard_checks.doubt import work_in_doubt
from calibrations.printouts.standard_history import history_pdf
from calibrations.standard_checks import reviewing
from calibrations.standard_checks.corrections import lab_values
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.recording import Refused, record_check
from calibrations.standard_checks.rules import RULES
from calibrations.standard_checks.stated import accuracy_of
from calibrations.standard_checks.wording import numbers_of, title_of, worded
from instruments.models import Standard
from instruments.standard_changes import KEEPERS, is_keeper
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.text import InputError, Text, _
from weighlab.web.downloads import download

_FOLDER = "calibrations/standard_checks"


@allow(*STAFF)
def record(request: UserRequest, pk: int, rule_id: str) -> HttpResponse:
    """`?like=` names a check whose particulars are filled in."""
    standard = get_object_or_404(Standard, pk=pk)
    if not (rule := RULES.get(rule_id)):
        raise Http404
    unit = "°C" if standard.kind == Standard.Kind.THERMOMETER else "kg"
    initial, values = {"made_on": timezone.localdate(), "unit": unit}, lab_values()
    if (like := request.GET.get("like", "")).isdecimal():
        initial |= typed.initial_like(get_object_or_404(standard.checks, pk=like[:18]))
    form = typed.CheckForm(
        rule, request.POST or None, initial=initial, months=values.get(f"{rule.kind}_months")
    )
    if check := _done(
        form, lambda: record_check(standard=standard, measured=form.measurement(), user=request.user)
    ):
        return redirect(check)
    context = {
        "title": f"{rule.name} · {standard}",
        "standard": standard,
        "rule": rule,
        "rules": RULES.values(),
        "factor": values[rule.factor],
        "form": form,
        "stated": accuracy_of(standard),
        "items": standard.checks.standing().order_by("item").values_list("item", flat=True).distinct(),
    }
    return render(request, f"{_FOLDER}/record.html", context)


@allow(*STAFF)
def detail(request: UserRequest, pk: int) -> HttpResponse:
    check = get_object_or_404(Check.objects.select_related("standard"), pk=pk)
    series = Check.objects.standing().in_series_of(check)
    previous = series.before(check).last()
    context = {
        "title": title_of(check),
        "check": check,
        "words": worded(check),
        "numbers": list(numbers_of(check, previous)),
        "chart": chart_of(list(series)),
        "refusal_to_confirm": reviewing.refusal_to_confirm(check, request.user),
        "may_move_date": is_keeper(request.user) and check == series.last(),
        "again": reverse(
            "checks:record", args=[check.standard_id, typed.rule_after(check).id], query={"like": pk}
        ),
        "doubt": work_in_doubt(request, check) if check.is_failure else None,
    }
    return render(request, f"{_FOLDER}/detail.html", context)


@allow(*KEEPERS)
@require_POST
def confirm(request: UserRequest, pk: int) -> HttpResponse:
    check = get_object_or_404(Check, pk=pk)
    try:
        reviewing.confirm_check(check=check, user=request.user)
    except InputError as error:
        messages.error(request, str(error.text))
    return redirect(check)


@allow(*STAFF)
def void(request: UserRequest, pk: int) -> HttpResponse:
    check = get_object_or_404(Check, pk=pk)
    if refusal := reviewing.refusal_to_void(check, request.user):
        messages.error(request, str(refusal))
        return redirect(check)
    return _ask(
        request,
        check,
        typed.ReasonForm(request.POST or None),
        reviewing.void_check,
        intro=_("A voided check stays on record with your reason, and counts for nothing."),
        submit=_("Void the check"),
    )


@allow(*KEEPERS)
def next_date(request: UserRequest, pk: int) -> HttpResponse:
    check = get_object_or_404(Check, pk=pk)
    form = typed.NextDateForm(request.POST or None, initial={"next_on": check.next_on})
    return _ask(request, check, form, reviewing.move_next_date)


@allow(*STAFF)
def history(request: UserRequest, pk: int) -> HttpResponseBase:
    standard, period = get_object_or_404(Standard, pk=pk), PeriodForm(request.GET)
    if not period.is_valid():
        return redirect(f"{standard.get_absolute_url()}?{request.GET.urlencode()}#reliance")
    name = _("History of {standard}").format(standard=standard)
    return download(history_pdf(standard, **period.cleaned_data), f"{name}.pdf", inline=True)


def _ask(
    request: UserRequest, check: Check, form: forms.Form, service: Callable[..., None], **words: Text
) -> HttpResponse:
    _done(form, lambda: service(check=check, user=request.user, **form.cleaned_data))
    if form.is_valid():
        return redirect(check)
    page = {"title": title_of(check), "form": form, "back": check.get_absolute_url()}
    return render(request, "weighlab/form.html", page | words)


def _done(form: forms.Form, service: Callable[[], Any]) -> Any:
    """What the service gives for a valid form. Its refusal becomes the form's error."""
    try:
        return service() if form.is_valid() else None
    except Refused as error:
        form.add_error(error.field if error.field in form.fields else None, str(error.text))
    except InputError as error:
        form.add_error(None, str(error.text))
    return None

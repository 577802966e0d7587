"""The rules of the checks, whose values the manager can correct."""

from contextlib import nullcontext
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from calibrations.pages.standard_checks.forms import ReasonForm
from calibrations.standard_checks.corrections import correct_values, lab_values
from calibrations.standard_checks.rules import KINDS, RULES, VALUES
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.models import Lab
from weighlab.text import _
from weighlab.web.forms import NumberField, guard_against_stale


class _ValuesForm(ReasonForm):
    def __init__(self, *args: Any, is_open: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        for key, value in VALUES.items():
            label = _("{entry}: {field}").format(entry=KINDS[value.kind], field=value.label)
            widget = forms.TextInput({"class": "form-control form-control-sm", "aria-label": label})
            self.fields[key] = NumberField(
                label=str(label), positive=True, required=False, disabled=not is_open, widget=widget
            )

    def clean(self) -> dict[str, Any]:
        for key, value in VALUES.items():
            typed: Decimal | None = self.cleaned_data.get(key)
            if typed and value.whole and typed not in value.whole:
                message = _("This must be a whole number from {least} to {most}.")
                self.add_error(key, str(message.format(least=value.whole[0], most=value.whole[-1])))
        return self.cleaned_data


@allow(*STAFF)
def rules(request: UserRequest) -> HttpResponse:
    is_posted = request.method == "POST" and request.user.is_manager
    with transaction.atomic() if is_posted else nullcontext():
        if is_posted:
            Lab.locked()
        values = lab_values()
        form = _ValuesForm(
            request.POST if is_posted else None, initial=values, is_open=request.user.is_manager
        )
        guard_against_stale(form)
        if form.is_valid():
            typed = {key: form.cleaned_data[key] for key in VALUES}
            correct_values(values=typed, user=request.user, reason=form.cleaned_data["reason"])
            messages.success(request, str(_("Saved. Checks that are on record keep their outcomes.")))
            return redirect("checks:rules")
    kinds = [
        (
            name,
            [rule for rule in RULES.values() if rule.kind == kind],
            [
                (each, form[key], values.get(key) != each.shipped)
                for key, each in VALUES.items()
                if each.kind == kind
            ],
        )
        for kind, name in KINDS.items()
    ]
    context = {"title": _("Rules of the checks"), "form": form, "kinds": kinds}
    return render(request, "calibrations/standard_checks/rules.html", context)

"""The manager's form for the number of one of the lab's forms. The list is among the certificate settings."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations.controlled_forms.models import ControlledForm
from calibrations.controlled_forms.services import remove_controlled_form, save_controlled_form
from calibrations.procedures import PROCEDURES
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Lab, Role
from weighlab.web.forms import guard_against_stale


class NumberForm(forms.ModelForm):
    procedure_id = forms.ChoiceField(
        label=_("Procedure"),
        required=False,
        help_text=_("Choose one only if its form has another number than the rest."),
    )

    class Meta:
        model = ControlledForm
        fields = ["form", "procedure_id", "number", "revision"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field: Any = self.fields["procedure_id"]
        own = [(each.id, f"{each.designation} {each.title}") for each in PROCEDURES.values()]
        field.choices = [("", _("Every procedure")), *own]


@allow(Role.MANAGER)
@transaction.atomic
def controlled_form(request: UserRequest, pk: int | None = None) -> HttpResponse:
    back = reverse("certificates:settings") + "#form-numbers"
    if request.method == "POST":
        Lab.locked()
    entry = ControlledForm() if pk is None else get_object_or_404(ControlledForm, pk=pk)
    if pk and "remove" in request.POST:
        remove_controlled_form(entry=entry, user=request.user)
        messages.success(request, _("Removed. Issued certificates stay as they were."))
        return redirect(back)
    form = NumberForm(request.POST or None, instance=entry)
    if pk:
        guard_against_stale(form)
    if form.is_valid():
        save_controlled_form(entry=entry, user=request.user)
        messages.success(request, _("Saved. It applies to certificates issued from now on."))
        return redirect(back)
    context = {"form": form, "is_stored": bool(pk), "title": _("Controlled form numbers"), "back": back}
    return render(request, "calibrations/letterhead/form.html", context)

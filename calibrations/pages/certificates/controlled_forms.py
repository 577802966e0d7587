"""The manager's form for the number of one of the lab's forms. The list is among the certificate settings."""

from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calibrations.controlled_forms.models import ControlledForm
from calibrations.controlled_forms.services import remove_controlled_form, save_controlled_form
from calibrations.pages.changing_a_setting import edit_setting, open_setting
from calibrations.procedures import PROCEDURES
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Role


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
    form = NumberForm(request.POST or None, instance=open_setting(request, ControlledForm, pk))
    return edit_setting(
        request,
        form,
        lambda _values: save_controlled_form(entry=form.instance, user=request.user),
        remove_controlled_form,
        title=_("Controlled form numbers"),
        back=reverse("certificates:settings") + "#form-numbers",
    )

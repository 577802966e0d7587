from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calibrations.authority.models import Authorisation
from calibrations.pages.entries_field import EntriesField
from calibrations.procedures import PROCEDURES
from weighlab.models import User
from weighlab.web.forms import DayField


class PeriodForm(forms.ModelForm):
    valid_from = DayField(
        label=_("Valid from"), help_text=_("Work done before this day cannot be approved under it.")
    )
    valid_until = DayField(
        label=_("Valid until"), required=False, help_text=_("Leave it blank if it has no end.")
    )

    class Meta:
        model = Authorisation
        fields = ["valid_from", "valid_until", "document"]


class AuthorisingForm(PeriodForm):
    technicians = EntriesField(
        # Someone who has left may still have work to be approved or amended.
        User.objects.filter(is_technician=True).order_by("-is_active", "username"),
        label=_("Technicians"),
        widget=forms.CheckboxSelectMultiple,
    )
    procedure_ids = forms.MultipleChoiceField(label=_("Procedures"), widget=forms.CheckboxSelectMultiple)
    field_order = ["technicians", "procedure_ids"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field: Any = self.fields["procedure_ids"]
        field.choices = [(each.id, f"{each.designation} {each.title}") for each in PROCEDURES.values()]

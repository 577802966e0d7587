"""An order's particulars, and the decisions on it."""

from copy import copy

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calibrations.models import Order
from weighlab.web.forms import CountField, DayField


class RequestForm(forms.ModelForm):
    """What a customer may say."""

    class Meta:
        model = Order
        fields = ["contact_name", "contact_phone", "site", "note"]
        widgets = {"note": forms.Textarea({"rows": 2}), "contact_phone": forms.TelInput}
        help_texts = {"site": _("Left blank, it is where each instrument is used.")}


class OrderForm(RequestForm):
    received_on = DayField(label=_("Date of receipt"))
    promised_on = DayField(label=_("Promised for"), required=False)

    class Meta(RequestForm.Meta):
        fields = [*RequestForm.Meta.fields, "promised_on", "number", "received_on"]
        help_texts = RequestForm.Meta.help_texts | {"number": _("Left blank, one is made up from the date.")}


class _AsSeenForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)


class _DecisionForm(_AsSeenForm):
    reason = forms.CharField(
        label=_("How the lack will be met"),
        max_length=1000,
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("It stays in the lab. Approval still checks each job for itself."),
    )


class ChangeForm(OrderForm, _DecisionForm):
    def __init__(self, data: QueryDict | None, order: Order) -> None:
        super().__init__(data, instance=copy(order), initial={"version": order.version})
        if order.jobs.exists():
            del self.fields["number"], self.fields["received_on"]
        # The rest of what started work asks for is changed in its job.
        begun = order.items.in_hand().exclude(interval_months=None)
        self._intervals = {f"interval{item.pk}": item for item in begun.select_related("instrument")}
        for name, item in self._intervals.items():
            label = f"{_('Interval (months)')} · {item}"
            self.fields[name] = CountField(label=label, initial=item.interval_months, required=False)

    def clean(self) -> None:
        super().clean()
        values = self.cleaned_data
        values["intervals"] = {item.pk: values.pop(name, None) for name, item in self._intervals.items()}


class AcceptForm(_DecisionForm):
    promised_on = DayField(label=_("Promised for"), required=False)
    field_order = ["promised_on"]


class EndForm(_AsSeenForm):
    reason = forms.CharField(
        label=_("Reason"),
        max_length=1000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("The customer reads it."),
    )

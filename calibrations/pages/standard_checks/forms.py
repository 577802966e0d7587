from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.readings import UNITS, parse_quantity, parse_readings
from calibrations.standard_checks.recording import Measurement
from calibrations.standard_checks.rules import BASES, CHANGE, RANGE, SPREAD, Rule
from calibrations.standard_checks.wording import COVERAGE_FACTORS, NUMBERS, label_of
from weighlab.text import InputError
from weighlab.typed import parse_number, search_key
from weighlab.web.forms import DayField


class CheckForm(forms.Form):
    item = forms.CharField(
        label=_("Piece or point checked"),
        max_length=100,
        help_text=_("Such as “500 kg no. 3”. Checks under the same name share a control chart."),
        widget=forms.TextInput({"list": "items", "autocomplete": "off"}),
    )
    made_on = DayField(label=_("Day of the check"))
    unit = forms.ChoiceField(
        label=_("Unit of the check"),
        help_text=_("Of every number here, unless you type another after it: 25 g."),
        choices=[(unit, unit) for unit in UNITS],
    )
    readings = forms.CharField(
        label=_("Readings of the check"),
        help_text=_("One to a line, or with semicolons between. Their mean is the result."),
        max_length=5000,
        widget=forms.Textarea({"rows": 6}),
    )
    notes = forms.CharField(
        label=_("Means and conditions"),
        help_text=_("The check standard, the comparator or instrument, the other lab and its certificate."),
        max_length=1000,
        required=False,
        widget=forms.Textarea({"rows": 2}),
    )
    next_on = DayField(label=_("Next check"), required=False)
    is_last = forms.BooleanField(label=_("No further check is planned"), required=False)

    def __init__(self, rule: Rule, *args: Any, months: Decimal | None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.rule = rule
        for name in rule.asks:
            self.fields[name] = _field(rule, name)
        if rule is SPREAD:
            self.fields["readings"].help_text = _(
                "On an ordinary instrument. One to a line, or with semicolons between."
            )
        if months:
            self.fields["next_on"].help_text = _("If left empty, it follows from the lab's interval.")
        self.order_fields(["item", "made_on", "unit", "readings", *rule.asks])

    def clean_item(self) -> str:
        if not search_key(self.cleaned_data["item"]):
            raise forms.ValidationError(self.fields["item"].error_messages["required"])
        return self.cleaned_data["item"]

    def clean(self) -> dict[str, Any]:
        """The numbers are read last, once their unit is known."""
        data = self.cleaned_data
        for name in ("readings", *NUMBERS) if "unit" in data else ():
            try:
                if data.get(name):
                    data[name] = _parsed(name, data[name], data["unit"])
            except InputError as error:
                self.add_error(name, str(error.text))
            except forms.ValidationError as error:
                self.add_error(name, error)
        return data

    def measurement(self) -> Measurement:
        data = {name: value for name, value in self.cleaned_data.items() if name not in NUMBERS}
        numbers = {
            name: value for name, value in self.cleaned_data.items() if name in NUMBERS and value != ""
        }
        return Measurement(rule=self.rule, numbers=numbers, **data)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=500)


class NextDateForm(ReasonForm):
    next_on = DayField(
        label=_("Next check"), required=False, help_text=_("Leave it empty if no further check is planned.")
    )
    field_order = ["next_on"]


def rule_after(check: Check) -> Rule:
    """A new standard that has proved stable is checked like any other."""
    is_established = check.rule is RANGE and check.outcome == Outcome.PASSED and not check.voided_at
    return CHANGE if is_established else check.rule


def initial_like(check: Check) -> dict[str, Any]:
    """All of a voided check, to be corrected. Of any other, what the next in its series shares."""
    initial = {"item": check.item, "unit": check.unit, "basis": check.basis, **check.given}
    if check.voided_at:
        again = {name: getattr(check, name) for name in ("made_on", "notes", "next_on")}
        return initial | again | {"readings": "\n".join(check.readings), "is_last": not check.next_on}
    if check.rule is CHANGE and not check.is_failure:
        initial.pop("reference", None)
    return initial


def _field(rule: Rule, name: str) -> forms.Field:
    if name == "basis":
        choices = [(key, str(label)) for key, label in BASES.items()]
        return forms.ChoiceField(label=_("The limit is"), choices=choices)
    field = forms.CharField(label=str(label_of(rule, name)), initial="2" if name in COVERAGE_FACTORS else "")
    field.widget.attrs["autocomplete"] = "off"
    if (rule, name) == (CHANGE, "reference"):
        field.required = False
        field.help_text = _("Only if that check is not on record here.")
    return field


def _parsed(name: str, text: str, unit: str) -> Any:
    if name == "readings":
        return parse_readings(text, unit)
    number = parse_number(text) if name in COVERAGE_FACTORS else parse_quantity(text, unit)
    if name in COVERAGE_FACTORS and number < 1:
        raise forms.ValidationError(_("k must be at least 1."))
    if name != "reference" and number <= 0:
        raise forms.ValidationError(_("This must be above zero."))
    return number

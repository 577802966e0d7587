"""A selection as a page's address has it, and as people read it."""

from collections.abc import Iterable
from dataclasses import asdict, fields
from datetime import date, timedelta
from typing import Any

from dateutil.relativedelta import relativedelta
from django import forms
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calibrations.procedures import PROCEDURES
from calibrations.statistics.models import Tally
from calibrations.statistics.selection import Selection
from instruments.kinds import KINDS
from instruments.models import Customer
from weighlab.models import User
from weighlab.web.forms import DayField

GROUPINGS = {
    "procedure": _("By procedure"),
    "district": _("By district"),
    "customer": _("By customer"),
    "technician": _("By technician"),
}
NARROWINGS = {
    "procedure": _("Procedure"),
    "district": _("District"),
    "customer": _("Customer"),
    "technician": _("Technician"),
    "kind": _("Kind of instrument"),
}
# In an address, where an empty value means every district.
_NO_DISTRICT = "(none)"
_LARGEST_ID = 10**15


class SelectionForm(forms.Form):
    since = DayField(label=_("Issued from"), required=False)
    until = DayField(label=_("Issued up to"), required=False)
    procedure = forms.CharField(label=_("Procedure"), required=False, widget=forms.Select)
    district = forms.CharField(label=_("District"), required=False, widget=forms.Select, strip=False)
    technician = forms.IntegerField(
        label=_("Technician"), required=False, min_value=1, max_value=_LARGEST_ID, widget=forms.Select
    )
    customer = forms.IntegerField(
        label=_("Customer"), required=False, min_value=1, max_value=_LARGEST_ID, widget=forms.HiddenInput
    )
    kind = forms.CharField(label=_("Kind of instrument"), required=False, widget=forms.HiddenInput)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors:
            data["until"] = data["until"] or timezone.localdate()
            data["since"] = data["since"] or _twelve_months_to(data["until"])
            if data["since"] > data["until"]:
                self.add_error("until", _("The period ends before it begins."))
        return data

    def selection(self) -> Selection | None:
        """None if the address has errors, which the form then shows."""
        if not self.is_valid():
            return None
        chosen: Any = {field.name: self.cleaned_data[field.name] or None for field in fields(Selection)}
        if chosen["district"] == _NO_DISTRICT:
            chosen["district"] = ""
        if chosen["customer"]:
            chosen["customer"] = Customer.current_id(chosen["customer"])
        return Selection(**chosen)

    def offer_choices(self) -> None:
        """What is chosen is offered too, or its box would say "All" above figures that are narrowed."""
        has_worked = Exists(Tally.objects.filter(technician=OuterRef("pk")))
        technicians = User.objects.filter(Q(is_technician=True) | has_worked, is_customer=False)
        districts = Customer.objects.order_by("district").values_list("district", flat=True).distinct()
        offered: dict[str, dict[Any, object]] = {
            "procedure": names_of("procedure", PROCEDURES),
            "district": {
                each or _NO_DISTRICT: name for each, name in names_of("district", districts).items()
            },
            "technician": {str(each.pk): each.name for each in technicians.order_by("name")},
        }
        for name, choices in offered.items():
            if chosen := self[name].value():
                choices.setdefault(str(chosen), _("No district") if chosen == _NO_DISTRICT else chosen)
            self.fields[name].widget.choices = [("", _("All")), *choices.items()]


def query_of(selection: Selection) -> dict[str, Any]:
    chosen = {name: value for name, value in asdict(selection).items() if value is not None}
    return chosen | ({"district": _NO_DISTRICT} if selection.district == "" else {})


def address_of(route: str, selection: Selection, **more: str) -> str:
    return reverse(f"statistics:{route}", query=query_of(selection) | more)


def names_of(narrowing: str, values: Iterable[Any]) -> dict[Any, object]:
    """What people call these values of a selection's field."""
    match narrowing:
        case "procedure":
            return {each: PROCEDURES.get_or_stand_in(each).name for each in values}
        case "district":
            return {each: each or _("No district") for each in values}
        case "kind":
            return {each: KINDS[each].name if each in KINDS else each for each in values}
    ids = list(values)
    known = (Customer.objects if narrowing == "customer" else User.objects).in_bulk(ids)
    return {each: known[each].name if each in known else f"#{each}" for each in ids}


def narrowings_of(selection: Selection, apart_from: str = "") -> list[tuple[object, object]]:
    """The label and the name of each thing that it is narrowed to."""
    return [
        (label, names_of(narrowing, [value])[value])
        for narrowing, label in NARROWINGS.items()
        if narrowing != apart_from and (value := getattr(selection, narrowing)) is not None
    ]


def usual_periods() -> list[tuple[object, date, date]]:
    today, day = timezone.localdate(), timedelta(1)
    month, year = today.replace(day=1), today.replace(month=1, day=1)
    return [
        (_("This month"), month, today),
        (_("Last month"), (month - day).replace(day=1), month - day),
        (_("This year"), year, today),
        (_("Last year"), year.replace(year=year.year - 1), year - day),
        (_("The last twelve months"), _twelve_months_to(today), today),
    ]


def _twelve_months_to(day: date) -> date:
    return max(day.replace(day=1) - relativedelta(months=11), date(1900, 1, 1))

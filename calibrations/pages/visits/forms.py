import re
from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import Model, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calibrations.models import Order
from calibrations.pages.entries_field import EntriesField
from calibrations.visits.models import Visit
from calibrations.visits.plan import Plan
from calibrations.visits.planning import check_days
from calibrations.wizard.layout import entry_id
from instruments.models import Customer, Instrument, ReferenceVehicle, Standard
from weighlab.models import User
from weighlab.text import InputError
from weighlab.typed import quoted, search_key
from weighlab.web.forms import DayField

_MOST_ORDERS = 200
_MOST_VEHICLES = 30
_RECENTLY = timedelta(30)


class _Ticks(forms.MultipleChoiceField):
    """Entries to tick. Django's own field for them is not one that `guard_against_stale` can refill."""

    widget = forms.CheckboxSelectMultiple

    def __init__(self, label: Any, *, required: bool = False) -> None:
        super().__init__(label=label, required=required)

    def offer(self, entries: Iterable[Model], name: Callable[[Any], str] = str) -> None:
        self.entries = {str(entry.pk): entry for entry in entries}
        self.choices = [(pk, name(entry)) for pk, entry in self.entries.items()]

    def clean(self, value: Any) -> list[Model]:
        ticked = super().clean(value)
        return [entry for pk, entry in self.entries.items() if pk in ticked]


class VisitForm(forms.Form):
    first_day = DayField(label=_("First day"))
    last_day = DayField(label=_("Last day"), required=False, help_text=_("Leave it empty for a single day."))
    district = forms.ChoiceField(label=_("District"), required=False)
    orders = _Ticks(_("Orders"))
    crew = _Ticks(_("Crew"), required=True)
    vehicles = _Ticks(_("Test vehicles"))
    plates = forms.CharField(
        label=_("Other vehicles"),
        required=False,
        max_length=500,
        help_text=_("Their plates as in the registry, with commas between."),
    )
    standards = _Ticks(_("Weight sets and other standards"))
    note = forms.CharField(
        label=_("Notes for the crew"), required=False, max_length=1000, widget=forms.Textarea({"rows": 2})
    )
    # Drawn with the outlook. Only those that were ticked are ever fetched.
    offered = EntriesField(Instrument.objects.select_related("customer"), required=False)

    def __init__(self, data: Any, *, start: Plan) -> None:
        """What `start` has stays on offer, though it may be finished or out of use by now."""
        initial = {name: [each.pk for each in getattr(start, name)] for name in Visit.LISTS}
        last_day = start.last_day if start.last_day != start.first_day else None
        super().__init__(
            data,
            initial=initial
            | {
                "first_day": start.first_day,
                "last_day": last_day,
                "district": start.district,
                "note": start.note,
            },
        )
        self.start = start
        fields: dict[str, Any] = self.fields
        staff = Q(is_active=True, is_customer=False) | Q(pk__in=initial["crew"])
        fields["crew"].offer(User.objects.filter(staff).order_by("-is_technician", "username"))
        fields["vehicles"].offer(self._vehicles(), lambda each: f"{each} {each.description}")
        standards = Standard.objects.filter(Q(in_use=True) | Q(pk__in=initial["standards"]))
        fields["standards"].offer(standards.order_by("-kind", "serial"), _with_its_pieces)
        fields["orders"].offer(self._orders(), _with_its_customer)
        districts = Customer.objects.order_by("district").values_list("district", flat=True).distinct()
        fields["district"].choices = [
            (each, each or "—") for each in sorted({"", start.district, *districts})
        ]

    def _ticked(self, name: str) -> list[int]:
        return list(filter(None, map(entry_id, self[name].data or ()))) if self.is_bound else []

    def _vehicles(self) -> list[ReferenceVehicle]:
        """The registry gathers every truck that a job has borrowed. Those of the latest visits come first."""
        in_use = ReferenceVehicle.objects.filter(in_use=True)
        recent = in_use.filter(
            visits__in=Visit.objects.ending_from(timezone.localdate() - _RECENTLY)
        ).distinct()
        found = list(dict.fromkeys([*recent[:_MOST_VEHICLES], *in_use.order_by("id")[: _MOST_VEHICLES + 1]]))
        self.has_more_vehicles = len(found) > _MOST_VEHICLES
        ticked = ReferenceVehicle.objects.filter(pk__in=self._ticked("vehicles"))
        return sorted({*self.start.vehicles, *found[:_MOST_VEHICLES], *ticked}, key=str)

    def _orders(self) -> list[Order]:
        requested = Order.objects.filter(state=Order.State.REQUESTED)
        latest = [
            order
            for rows in (requested, Order.objects.unfinished())
            for order in rows.select_related("customer").order_by("-id")[:_MOST_ORDERS]
        ]
        self.has_older_orders = len(latest) >= _MOST_ORDERS
        # One that was ticked may have been finished since, or have come from its own page.
        further = Order.objects.filter(pk__in=self._ticked("orders")).select_related("customer")
        others = sorted(
            {*latest, *further}, key=lambda order: (order.customer.district, order.customer.name, order.pk)
        )
        return [*self.start.orders, *others]

    def clean_plates(self) -> list[ReferenceVehicle]:
        vehicles = []
        for plate in filter(str.strip, re.split("[,;，；、]", self.cleaned_data["plates"])):
            if not (vehicle := ReferenceVehicle.objects.filter(plate_key=search_key(plate)).first()):
                message = _("The registry has no vehicle “{plate}”.")
                raise forms.ValidationError(message.format(plate=quoted(plate.strip())))
            vehicles.append(vehicle)
        return vehicles

    def clean(self) -> None:
        first_day = self.cleaned_data.get("first_day")
        if first_day and (last_day := self.cleaned_data.get("last_day")):
            try:
                check_days(first_day, last_day)
            except InputError as error:
                self.add_error("last_day", str(error.text))

    def plan(self) -> Plan | None:
        """As far as the form is filled in. There is none without its days."""
        if not self.is_bound:
            return self.start
        if self.has_error("first_day") or self.has_error("last_day"):
            return None
        data = {name: value for name, value in self.cleaned_data.items() if name not in ("offered", "seen")}
        data["vehicles"] = list(dict.fromkeys([*data.get("vehicles", ()), *data.pop("plates", ())]))
        return Plan(
            **data | {"last_day": data["last_day"] or data["first_day"]}, visit_id=self.start.visit_id
        )


class OutingForm(forms.Form):
    standards = EntriesField(Standard.objects.all(), required=False)
    day = DayField(label=_("On the day"), initial=timezone.localdate)
    note = forms.CharField(label=_("Their condition"), required=False, max_length=200)


class CancelForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), required=False, max_length=200)


def _with_its_pieces(standard: Standard) -> str:
    about = [str(value) for _label, value in standard.characteristic_rows()]
    return f"{standard} · {about[0]}" if standard.kind == Standard.Kind.WEIGHTS and about else str(standard)


def _with_its_customer(order: Order) -> str:
    return " · ".join(filter(None, (order.customer.district, order.customer.name, order.number)))

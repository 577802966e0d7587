"""The part of an order's form that has a row for each instrument."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calibrations.jobs.starting import procedures_for
from calibrations.models import Job, Order, OrderItem
from calibrations.orders.items import MOST_AT_ONCE, statement_of, usual_procedure
from calibrations.orders.placing import check_work
from calibrations.procedures import Procedure
from calibrations.procedures.conformity import RULES
from calibrations.procedures.forms.conformity import cells_of
from calibrations.wizard.layout import entry_id
from instruments.models import Customer, Instrument
from instruments.tables import KeyFilter
from weighlab.text import InputError
from weighlab.web.forms import CountField

_STATEMENT = ("rule", "tolerance", "relative_tolerance")
# Each sends up to six fields, and Django refuses a request of more than 1,000.
_MOST_ROWS = 150


class ItemForm(forms.Form):
    """Only a ticked one is read. One that was left out of the request keeps its defaults.

    Its template writes the boxes itself, as the widgets of a hundred rows take half a second.
    """

    procedure_id = forms.ChoiceField(label=_("Procedure"), required=False)
    interval_months = CountField(label=_("Interval (months)"), required=False)
    rule = forms.ChoiceField(
        label=_("Statement of conformity"), choices=[("", _("No statement")), *RULES.items()], required=False
    )
    tolerance = forms.CharField(label=_("Tolerance ± (kg)"), max_length=30, required=False)
    relative_tolerance = forms.CharField(label=_("Or tolerance ± (%)"), max_length=30, required=False)

    def __init__(self, data: QueryDict | None, item: OrderItem, *, is_ticked: bool) -> None:
        self.item, self.instrument = item, item.instrument
        prefix = f"item{item.pk}" if item.pk else str(item.instrument_id)
        self.is_ticked = is_ticked if data is None else prefix in data.getlist("work")
        initial = {name: item.conformity.get(f"conformity.{name}") for name in _STATEMENT}
        initial |= {"procedure_id": item.procedure_id, "interval_months": item.interval_months}
        super().__init__(data if self.is_ticked else None, prefix=prefix, initial=initial)
        procedures = procedures_for(item.instrument)
        self.fields["procedure_id"].choices = [(each.id, _work(each)) for each in procedures]  # type: ignore[attr-defined]
        self.takes_wishes = not all(each.verification for each in procedures)

    @property
    def has_wishes(self) -> bool:
        return any(self[name].value() for name in ("interval_months", *_STATEMENT))

    def clean(self) -> None:
        values, item = self.cleaned_data, self.item
        if self.errors:
            return
        item.procedure_id = values["procedure_id"] or item.procedure_id
        item.interval_months = values["interval_months"]
        item.conformity = {f"conformity.{name}": values[name] for name in _STATEMENT if values[name]}
        try:
            item.conformity = cells_of(statement_of(item))
            check_work(item)
        except InputError as error:
            self.add_error(None, str(error.text))


def _work(procedure: Procedure) -> str:
    kind = _("Verification") if procedure.verification else _("Calibration")
    return f"{kind} · {procedure.name}"


class ItemRows:
    """An order's items that are not started, then the customer's other instruments, soonest due first.

    The ticked ones come before the rest, but after what a search has found.
    """

    def __init__(
        self,
        data: QueryDict | None,
        customer: Customer,
        *,
        order: Order | None = None,
        ticked: Collection[int] = (),
        search: str = "",
    ) -> None:
        offered = _instruments_of(customer)
        if order:
            offered = offered.exclude(order_items__order=order)
        named = ticked if data is None else ids_in(data.getlist("work"))
        found = list(
            KeyFilter("serial_key", "name_key", label="").filter(offered, search)[: MOST_AT_ONCE + 1]
        )
        own = list(order.items.filter(job=None).select_related("instrument")) if order else []
        chosen = list(offered.filter(pk__in=named)[:_MOST_ROWS])
        room = max(0, _MOST_ROWS - len(own) - len(chosen))
        others = [each for each in found[:MOST_AT_ONCE] if each not in chosen][:room]
        shown = others + chosen if search else chosen + others
        self.search, self.has_more = search, len(found) > MOST_AT_ONCE or not set(found) <= set(shown)
        self.forms = [ItemForm(data, item, is_ticked=True) for item in own] + [
            ItemForm(data, _item_for(each), is_ticked=each.pk in named and not each.ordered_in)
            for each in shown
            if procedures_for(each)
        ]
        sent = set(data.getlist("work")) if data else set()
        self.has_lost_one = bool(sent - {form.prefix for form in self.forms})

    def items(self) -> list[OrderItem]:
        return [form.item for form in self.forms if form.is_ticked]

    def are_valid(self) -> bool:
        return not any(form.errors for form in self.forms)


def ids_in(texts: list[str]) -> list[int]:
    return [pk for pk in map(entry_id, texts) if pk is not None]


def _instruments_of(customer: Customer) -> QuerySet[Any]:
    jobs = Job.objects.filter(instrument=OuterRef("pk")).exclude(state=Job.State.CANCELLED).order_by("-id")
    asked = OrderItem.objects.outstanding().filter(instrument=OuterRef("pk"))
    rows = Instrument.objects.filter(customer=customer, in_use=True).annotate(
        last_procedure=Subquery(jobs.values("procedure_id")[:1]),
        open_job=Subquery(jobs.filter(state__in=Job.OPEN).values("pk")[:1]),
        ordered_in=Subquery(asked.values("order__number")[:1]),
    )
    return rows.order_by(F("due_on").asc(nulls_last=True), "pk")


def _item_for(instrument: Any) -> OrderItem:
    return OrderItem(
        instrument=instrument, procedure_id=usual_procedure(instrument, instrument.last_procedure)
    )

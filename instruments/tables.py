"""The columns and filters of the registry's lists."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from instruments.credit_codes import named_or_coded
from instruments.kinds import KINDS
from instruments.models import Customer, Instrument, ReferenceVehicle, Standard
from instruments.models.instrument import ALARMS
from weighlab.typed import search_key

SOON = timedelta(days=30)


class KeyFilter(filters.CharFilter):
    """Finds the text inside any of these search keys."""

    def __init__(self, *keys: str, label: object) -> None:
        self.keys = keys
        super().__init__(label=label, max_length=200)

    def filter(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        if not text:
            return rows
        return rows.filter(Q(*((f"{key}__contains", search_key(text)) for key in self.keys), _connector=Q.OR))


def _choice(label: object, choices: Any, **options: Any) -> filters.ChoiceFilter:
    return filters.ChoiceFilter(label=label, choices=choices, empty_label=_("All"), **options)


def _in_use() -> filters.ChoiceFilter:
    return _choice(_("In use"), [("1", _("Yes")), ("0", _("No"))])


class CustomerFilter(filters.FilterSet):
    q = filters.CharFilter(label=_("Name or credit code"), max_length=200, method="matching")
    district = filters.CharFilter(lookup_expr="contains", label=_("District"), max_length=100)

    def matching(self, rows: QuerySet[Customer], name: str, text: str) -> QuerySet[Customer]:
        return rows.filter(named_or_coded(text))


class InstrumentFilter(filters.FilterSet):
    q = KeyFilter("serial_key", "name_key", label=_("Serial number or name"))
    customer = KeyFilter("customer__name_key", label=_("Customer"))
    district = filters.CharFilter("customer__district", "contains", label=_("District"), max_length=100)
    kind = _choice(_("Kind of instrument"), lambda: [(kind.id, str(kind.name)) for kind in KINDS.values()])
    due = _choice(
        _("Due date"),
        [("past", _("Overdue")), ("soon", _("Within 30 days")), *ALARMS.items()],
        method="falling_due",
    )
    compulsory = _choice(
        _("Compulsory verification"),
        [("1", _("Yes")), ("0", _("No")), ("unsaid", _("Not stated"))],
        method="marked",
    )
    in_use = _in_use()

    def marked(self, rows: QuerySet[Instrument], name: str, mark: str) -> QuerySet[Instrument]:
        return rows.filter(compulsory={"1": True, "0": False, "unsaid": None}[mark])

    def falling_due(self, rows: QuerySet[Instrument], name: str, when: str) -> QuerySet[Instrument]:
        if when in ALARMS:
            return rows.filter(alarm=when)
        today = timezone.localdate()
        return (
            rows.filter(due_on__lt=today)
            if when == "past"
            else rows.filter(due_on__range=(today, today + SOON))
        )


class _StandardSearch(KeyFilter):
    def filter(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        return rows.filter(pk__in=super().filter(Standard.objects.all(), text)) if text else rows


class StandardFilter(filters.FilterSet):
    q = _StandardSearch(
        "serial_key", "name_key", "certificates__number_key", label=_("Serial number, name or certificate")
    )
    kind = _choice(_("Kind of standard"), Standard.Kind.choices)
    in_use = _in_use()


class VehicleFilter(filters.FilterSet):
    q = KeyFilter("plate_key", label=_("Plate or car number"))
    type = _choice(_("Vehicle type"), ReferenceVehicle.Type.choices)
    in_use = _in_use()


_TAGGED = '<time>{}</time> <span class="tag {}">{}</span>'


def _deadline(day: date | None, *, past: object, soon: object) -> str:
    """The date, with one of the two words beside it when it calls for action."""
    if day is None:
        return "—"
    left = day - timezone.localdate()
    if left > SOON:
        return format_html("<time>{}</time>", day.isoformat())
    tone, word = ("bad", past) if left.days < 0 else ("warn", soon)
    return format_html(_TAGGED, day.isoformat(), tone, word)


def due_date(instrument: Instrument) -> str:
    return due_with_alarm(instrument.due_on, instrument.get_alarm_display())


def due_with_alarm(day: date | None, alarm: object) -> str:
    if alarm:
        return format_html(_TAGGED, day.isoformat() if day else "", "bad", alarm)
    return _deadline(day, past=_("Overdue"), soon=_("Due soon"))


def expiry_date(day: date | None) -> str:
    if day is None:
        return format_html('<span class="tag bad">{}</span>', _("No certificate in force"))
    return _deadline(day, past=_("Expired"), soon=_("Expires soon"))


class DeadlineColumn(tables.Column):
    def __init__(self, label: object, show: Callable[[Any], str]) -> None:
        self.show = show
        super().__init__(label, empty_values=(), attrs={"td": {"class": "text-nowrap"}})

    def render(self, record: Instrument | Standard) -> str:
        return (
            self.show(record)
            if record.in_use
            else format_html('<span class="tag">{}</span>', _("Not in use"))
        )


def _by_date(rows: QuerySet[Any], field: str, descending: bool) -> tuple[QuerySet[Any], bool]:
    """No date counts as the latest: the same order in both databases, and the one PostgreSQL's index has."""
    return rows.order_by(
        F(field).desc(nulls_first=True) if descending else F(field).asc(nulls_last=True)
    ), True


class CustomerTable(tables.Table):
    name = tables.Column(_("Customer name"), linkify=True)
    address = tables.Column(_("Address"), orderable=False)
    district = tables.Column(_("District"))
    contacts = tables.ManyToManyColumn(verbose_name=_("Contacts"))


class InstrumentTable(tables.Table):
    serial = tables.Column(_("Serial number"), linkify=True, order_by="serial_key")
    name = tables.Column(_("Instrument name"))
    kind = tables.Column(_("Kind of instrument"), accessor="definition__name", order_by="kind")
    customer = tables.Column(_("Customer"), linkify=True, order_by="customer__name")
    due_on = DeadlineColumn(_("Due date"), due_date)

    def render_name(self, record: Instrument) -> str:
        if not record.compulsory:
            return record.name
        return format_html('{} <span class="tag">{}</span>', record.name, _("Compulsory"))

    def order_due_on(self, queryset: QuerySet[Instrument], is_descending: bool) -> tuple[QuerySet[Any], bool]:
        return _by_date(queryset, "due_on", is_descending)


class StandardTable(tables.Table):
    serial = tables.Column(_("Serial number"), linkify=True, order_by="serial_key")
    name = tables.Column(_("Standard name"))
    kind = tables.Column(_("Kind of standard"))
    valid_until = DeadlineColumn(_("Valid until"), lambda standard: expiry_date(standard.valid_until))

    def order_valid_until(
        self, queryset: QuerySet[Standard], is_descending: bool
    ) -> tuple[QuerySet[Any], bool]:
        return _by_date(queryset, "valid_until", is_descending)


class VehicleTable(tables.Table):
    plate = tables.Column(_("Plate or car number"), linkify=True)
    type = tables.Column(_("Vehicle type"))
    typed_groups = tables.Column(_("Axles in each group"), orderable=False)
    description = tables.Column(_("Description"), orderable=False)
    in_use = tables.Column(_("In use"), orderable=False)

    def render_in_use(self, value: bool) -> object:
        return _("Yes") if value else _("No")

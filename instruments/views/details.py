from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from instruments import panels, rules
from instruments.facts import facts
from instruments.former_names import label_for
from instruments.models import Customer, Instrument, ReferenceVehicle, Standard
from instruments.models.entry import Mergeable
from instruments.models.standard import end_of_validity
from instruments.tables import InstrumentTable, due_date, expiry_date
from instruments.views.standing import courses_of
from weighlab.accounts.access import STAFF, allow
from weighlab.models import AuditEntry

SHOWN_INSTRUMENTS = 25
TRAIL_PAGE = 25


@allow(*STAFF)
def customer(request: HttpRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(Customer, pk=Customer.current_id(pk))
    owned = list(entry.instruments.order_by("-id")[: SHOWN_INSTRUMENTS + 1])
    table = InstrumentTable(owned[:SHOWN_INSTRUMENTS], orderable=False, exclude=["customer"])
    contacts = entry.contacts.select_related("user")
    return _page(
        request, "customer", entry, contacts=contacts, table=table, more=len(owned) > SHOWN_INSTRUMENTS
    )


@allow(*STAFF)
def instrument(request: HttpRequest, pk: int) -> HttpResponse:
    rows = Instrument.objects.select_related("customer", "previous__customer")
    entry = get_object_or_404(rows, pk=Instrument.current_id(pk))
    successors = entry.successors.select_related("customer")
    courses = courses_of(entry) if entry.in_use else []
    return _page(request, "instrument", entry, due=due_date(entry), courses=courses, successors=successors)


@allow(*STAFF)
def standard(request: HttpRequest, pk: int) -> HttpResponse:
    today = timezone.localdate()
    entry: Any = get_object_or_404(Standard.objects.annotate(valid_until=end_of_validity(today)), pk=pk)
    certificates = list(entry.certificates.all())
    in_force = next((each for each in certificates if each.valid_from <= today <= each.valid_until), None)
    expiry = expiry_date(entry.valid_until)
    return _page(request, "standard", entry, certificates=certificates, in_force=in_force, expiry=expiry)


@allow(*STAFF)
def vehicle(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, "vehicle", get_object_or_404(ReferenceVehicle, pk=pk))


def _trail(entry: Any) -> QuerySet[AuditEntry]:
    """With that of the entries that were merged into it."""
    ids = entry.ids_for(entry.pk) if isinstance(entry, Mergeable) else [entry.pk]
    about = AuditEntry.objects.filter(subject_type=entry._meta.label_lower, subject_id__in=map(str, ids))
    return about.order_by("-id")


def _page(request: HttpRequest, kind: str, entry: Any, **context: object) -> HttpResponse:
    common = {
        "title": str(entry),
        "entry": entry,
        "facts": [fact for key, fact in facts(entry).items() if key != "customer" and "." not in key],
        "edit_route": f"registry:edit_{kind}",
        "delete_route": f"registry:delete_{kind}" if rules.can_delete(entry) else "",
        "urgent_panels": panels.rendered(request, entry, urgent=True),
        "merge_route": f"registry:merge_{kind}" if isinstance(entry, Mergeable) else "",
        "former_names": entry.former_names.all() if isinstance(entry, Customer | Instrument) else (),
        "former_label": label_for(entry),
        "panels": panels.rendered(request, entry),
        "trail": Paginator(_trail(entry), TRAIL_PAGE).get_page(request.GET.get("trail")),
    }
    return render(request, f"instruments/{kind}.html", common | context)

"""A record file as a new draft."""

from datetime import date
from itertools import count
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Q
from django.dispatch import Signal
from django.utils import timezone

from calibrations.jobs import origin, receipts, verified_scales
from calibrations.jobs.starting import start_job
from calibrations.models import Job
from calibrations.procedures import PROCEDURES, Record
from calibrations.procedures.drafts.transcribe import spelled_out, transcribe, without_a_cell
from calibrations.procedures.forms.site import AIDS, aid_key
from calibrations.procedures.record import Standard as ListedStandard
from instruments import characteristics
from instruments.entries import save_entry
from instruments.former_names import customer_called, instrument_numbered
from instruments.models import Customer, Instrument, ReferenceVehicle, Standard
from weighlab import nesting
from weighlab.models import User
from weighlab.text import InputError, _
from weighlab.typed import search_key

# A job takes these from the registry and from this lab's settings, never from its cells.
_FROM_THE_LAB = {"format", "procedure", "customer", "item", "instrument", "standards", "deviations"}
_FROM_THE_LAB |= {"before_adjustment", "basis", "reporting", "components", "cmc", "corrections"}

# Sent with `job`.
record_imported = Signal()


@transaction.atomic
def import_record(
    *,
    record: Record,
    user: User,
    receipt_number: str = "",
    received_on: date | None = None,
    file_name: str = "",
) -> Job:
    """The instrument that the record names is found in the registry, or added to it."""
    instrument = named_instrument(record, user)
    _refuse_differences(record, instrument)
    layout = transcribe(record)
    if lost := without_a_cell(
        record, layout, apart_from={*_FROM_THE_LAB, *Standard.Kind.values, *layout.form.given}
    ):
        message = _("The wizard of this procedure has no place for: {places}. Nothing was imported.")
        raise InputError(message.format(places=lost[:5]))
    data = record.to_data()
    imported = {
        kind: _without_cells(data[kind], kind, layout.places) for kind in Standard.Kind.values if kind in data
    }
    # The scale as its own control instrument is no standard of the lab's.
    if layout.form.filled("control.integrated"):
        del imported["control"]
    latest = min(filter(None, (record.date, timezone.localdate())))
    item = receipts.waiting_item(instrument, record.procedure, receipt_number, received_on)
    # A record from before the order is not the work that it asks for.
    item = item if item and item.order.received_on <= latest else None
    imported = {kind: values for kind, values in imported.items() if values}
    # An aid may have no values, and must still not drop out of the list unnoticed.
    aids = [each.kind for each in record.standards if each.kind and aid_key(each.kind) in layout.places]
    imported = {kind: {} for kind in aids if kind in AIDS} | imported
    job = start_job(
        instrument=instrument,
        procedure_id=record.procedure,
        user=user,
        receipt_number=receipt_number,
        received_on=received_on or latest,
        item=item,
        cells={**layout.form.cells, **_known_standards(record, layout.places), **_known_vehicles(data)},
        imported=imported,
    )
    origin.note(job, origin.API if user.token_name else origin.IMPORTED, user.token_name or file_name)
    job.save(update_fields=["origin"])
    record_imported.send(Job, job=job)
    return job


def _without_cells(values: Any, kind: str, places: dict[str, Any]) -> Any:
    if isinstance(values, list):
        return values
    return {name: value for name, value in values.items() if f"{kind}.{name}" not in places}


def _known_standards(record: Record, places: dict[str, Any]) -> dict[str, str]:
    cells: dict[str, str] = {}
    rows = (f"standards.{row}._standard" for row in count())
    for standard in filter(None, map(_known_standard, record.standards)):
        own = aid_key(standard.kind)
        has_own_cell = standard.kind in AIDS and own in places and own not in cells
        cells[own if has_own_cell else next(rows)] = str(standard.pk)
    return cells


def _known_standard(listed: ListedStandard) -> Standard | None:
    """A scale that the lab verified goes by its certificate too, as other customers' may have its serial."""
    named = {"kind": listed.kind or "", "serial_key": search_key(listed.serial)}
    verified = verified_scales.lookup.instrument_passed_by(listed.certificate)
    serials = ("serial_key", "instrument__serial_key", "instrument__former_names__name_key")
    scale = Standard.with_verified_scales.filter(
        Q(*((key, named["serial_key"]) for key in serials), _connector=Q.OR),
        instrument__in=[verified] if verified else [],
        kind=named["kind"],
    ).first()
    return scale or Standard.objects.filter(**named).first()


def _known_vehicles(data: dict[str, Any]) -> dict[str, str]:
    """The registry's vehicles with the record's plates, where their axles agree with it too."""
    cells = {}
    for row, stated in enumerate(data.get("vehicles", ())):
        vehicle = ReferenceVehicle.objects.filter(plate_key=search_key(stated.get("plate", ""))).first()
        if vehicle and all(
            stated[key] == getattr(vehicle, key) for key in ("type", "groups", "axles") if key in stated
        ):
            cells[f"vehicles.{row}._vehicle"] = str(vehicle.pk)
    return cells


def stored_characteristics(record: Record) -> dict[str, Any]:
    stated = spelled_out(record).get("instrument", {})
    return {
        each.key: characteristics.parse(each, str(value))
        for each in PROCEDURES[record.procedure].kind.characteristics
        if (value := nesting.get(stated, each.key)) is not None
    }


def _refuse_differences(record: Record, instrument: Instrument) -> None:
    for key, value in stored_characteristics(record).items():
        registered = nesting.get(instrument.characteristics, key)
        if str(registered) != str(value):
            message = _(
                "instrument.{key}: the record has {value}, but the registry has {registered} for {name}."
            )
            raise InputError(
                message.format(key=key, value=value, registered=registered or "—", name=instrument)
            )


def named_instrument(record: Record, user: User) -> Instrument:
    if not (record.customer.name and record.item.serial):
        raise InputError(_("The record does not name its customer and serial number. Enter them here."))
    customer = customer_called(record.customer.name)
    if customer is None:
        customer = _added(Customer(name=record.customer.name, address=record.customer.address), user)
    kind = PROCEDURES[record.procedure].kind
    known = instrument_numbered(customer, kind.id, record.item.serial)
    return known or _added(
        Instrument(
            customer=customer,
            kind=kind.id,
            characteristics=nesting.nest(stored_characteristics(record)),
            **record.item.model_dump() | {"name": record.item.name or kind.name.zh},
        ),
        user,
    )


def _added(entry: Any, user: User) -> Any:
    for field in entry._meta.fields:
        if field.editable and field.max_length and len(getattr(entry, field.name)) > field.max_length:
            message = _("{field}: the text is longer than {count} characters.")
            raise InputError(message.format(field=field.verbose_name, count=field.max_length))
    try:
        save_entry(entry=entry, user=user)
    except IntegrityError:
        raise InputError(_("Someone has just added the same entry. Nothing was saved.")) from None
    return entry

"""Starting a job or its sheet after adjustment, with what can be taken over."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from calibrations.jobs import receipts, replacing, trail
from calibrations.jobs.evaluation import layout_of
from calibrations.jobs.replaced import REASON
from calibrations.jobs.usual_aids import with_usual_aids
from calibrations.jobs.workflow import Refused, locked, reason_for_change, touch
from calibrations.models import Job, Order, OrderItem, Sheet
from calibrations.procedures import PROCEDURES, Procedure
from calibrations.procedures.drafts.planning import over_presets
from calibrations.wizard.cells import Carry
from calibrations.wizard.layout import entry_id
from calibrations.wizard.page import Layout, Place
from instruments.models import Instrument
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import AuditEntry, Role, User
from weighlab.text import _

_OVER_AN_ADJUSTMENT: tuple[Carry, ...] = ("same job", "next job")
_OF_ANY_PROCEDURE = ("place", "standards.", "control.", "changeover.", "thermometer.", "vehicles.")


def procedures_for(instrument: Instrument) -> list[Procedure]:
    """The default comes first."""
    return [procedure for procedure in PROCEDURES.values() if procedure.kind.id == instrument.kind]


def last_job(instrument: Instrument) -> Job | None:
    return instrument.jobs.exclude(state=Job.State.CANCELLED).order_by("-id").first()


@transaction.atomic
def start_job(
    *,
    instrument: Instrument,
    procedure_id: str,
    user: User,
    receipt_number: str = "",
    received_on: date | None = None,
    worked_on: date | None = None,
    item: OrderItem | None = None,
    like: Job | None = None,
    cells: Mapping[str, str] | None = None,
    imported: dict[str, Any] | None = None,
) -> Job:
    """`like` gives its set-up but none of its readings. `cells` and `imported` come from a record file.

    Without an `item`, it is the work that an order waits for, or else joins or makes the receipt's order.
    """
    require(user, Role.TECHNICIAN)
    if procedure_id not in [procedure.id for procedure in procedures_for(instrument)]:
        raise Refused(_("That procedure is not for this kind of instrument."))
    if not instrument.in_use:
        raise Refused(_("The registry marks this instrument as no longer in use."))
    today = timezone.localdate()
    receipts.check_day_of_receipt(received_on or today)
    # Read afresh: the owner may have been corrected or merged since the instrument was read.
    owner = Instrument.with_merged.values_list("customer", flat=True).get(pk=instrument.pk)
    receipts.lock_orders_of(owner)
    item = item or receipts.waiting_item(instrument, procedure_id, receipt_number, received_on)
    if not item:
        receipt = (owner, receipt_number, received_on or today)
        receipts.check_number(*receipt)
        item = OrderItem(order=receipts.order_for(*receipt), instrument=instrument, procedure_id=procedure_id)
    order = item.order
    job = Job.objects.create(
        instrument=instrument,
        procedure_id=procedure_id,
        technician=user,
        order=order,
        received_on=order.received_on,
    )
    if not order.number:
        order.number = f"{job.received_on:%Y%m%d}-{job.pk}"
        order.save()
    job.receipt_number = receipt_number or order.number
    job.save()
    receipts.enter_job(item, job, user)
    job.authors.add(user)
    audit.log(
        user=user, subject=job, key="state", what=_("Job started"), new=f"{instrument}, {job.receipt_number}"
    )
    if cells is None:
        cells = {"place": instrument.location or instrument.customer.address}
        cells |= _fitting(job, with_usual_aids(_set_up_of(like, procedure_id) if like else {}, user))
        # What was agreed comes before the last job's place.
        if site := order.site or (order.source != Order.Source.JOB and instrument.location):
            cells["place"] = site
        if worked_on:
            cells["date"] = worked_on.isoformat()
    if not any(key.startswith("conformity.") for key in cells):
        # First, as the trail must show that it was agreed before an imported record's readings.
        cells = {**item.conformity, **cells}
    _add_sheet(job, Sheet.Phase.AS_FOUND, cells, user, imported or {})
    return job


@transaction.atomic
def add_adjustment(*, job: Job, user: User, version: int) -> Job:
    """The readings so far become those before adjustment, and a second sheet takes the ones after it."""
    require(user, Role.TECHNICIAN)
    job = locked(job, version=version, states=[Job.State.DRAFT])
    before, *after = job.sheets.all()
    if after:
        raise Refused(_("This job already has a sheet for after the adjustment."))
    audit.log(user=user, subject=job, what=_("Sheet after adjustment added"))
    carried = carried_cells(layout_of(before), _OVER_AN_ADJUSTMENT)
    after_it = _add_sheet(job, Sheet.Phase.AS_LEFT, carried, user, before.imported)
    after_it.carried = before.carried
    after_it.save(update_fields=["carried"])
    job.authors.add(user)
    touch(job)
    return job


@transaction.atomic
def remove_adjustment(*, job: Job, user: User, version: int) -> Job:
    require(user, Role.TECHNICIAN)
    job = locked(job, version=version, states=[Job.State.DRAFT])
    for sheet in job.sheets.filter(phase=Sheet.Phase.AS_LEFT):
        layout = layout_of(sheet)
        if key := next(_own_readings(sheet, layout), None):
            message = _("The sheet after adjustment holds readings, so it cannot be removed: {cell}.")
            raise Refused(message.format(cell=trail.label_of(sheet, layout, key)))
        replacing.settle(sheet, layout, known=user)
        sheet.delete()
        audit.log(user=user, subject=job, what=_("Sheet after adjustment removed"))
        job.authors.add(user)
        touch(job)
    return job


@transaction.atomic
def change_receipt(
    *, job: Job, user: User, version: int, receipt_number: str, received_on: date, reason: str = ""
) -> Job:
    require(user, Role.TECHNICIAN)
    receipts.lock_orders_of(job.order.customer_id)
    job = locked(job, version=version, states=[Job.State.DRAFT])
    reason = reason_for_change(job, reason)
    if received_on != job.received_on:
        receipts.check_day_of_receipt(received_on)
    receipts.check_number(job.order.customer_id, receipt_number, received_on)
    job.receipt_number, job.received_on = receipt_number, received_on
    audit.save(job, user=user, reason=reason)
    touch(job)
    receipts.follow_receipt(job, user)
    return job


def _own_readings(sheet: Sheet, layout: Layout) -> Iterator[str]:
    """The cells after adjustment that the first sheet does not hold too, such as a car weighed again."""
    carried, before = carried_cells(layout, _OVER_AN_ADJUSTMENT), sheet.other.cells if sheet.other else {}
    for key, text in sheet.cells.items():
        if key.startswith(REASON):
            continue  # The job keeps those.
        is_retyped = key in sheet.stamps and text != before.get(key)
        if text.strip() and (key not in carried or (is_retyped and layout.places[key].cell.type == "mass")):
            yield key


def _set_up_of(job: Job, procedure_id: str) -> dict[str, str]:
    """Without the standards and vehicles that have since been taken out of use, which no list offers.

    Loads, positions and methods are chosen to suit a procedure, so another one proposes its own.
    """
    layout = layout_of(job.sheets.all()[0])
    cells = carried_cells(layout, ["next job"])
    if job.procedure_id != procedure_id:
        cells = {key: text for key, text in cells.items() if key.startswith(_OF_ANY_PROCEDURE)}
    return {key: text for key, text in cells.items() if not is_retired(layout, key)}


def _fitting(job: Job, set_up: dict[str, str]) -> dict[str, str]:
    """The presets under the set-up, less each block that no longer fits: a scale may have fewer supports."""
    procedure, instrument = job.procedure, job.instrument.characteristics
    layout = layout_of(Sheet(job=job, cells=over_presets(procedure, instrument, set_up)))
    places = {key: layout.places[key] for key in set_up if key in layout.places}
    unfit = {
        place.block.id
        for key, place in places.items()
        if place.cell.options and set_up[key].strip() not in ("", *place.cell.options)
    }
    kept = {key: set_up[key] for key, place in places.items() if place.block.id not in unfit}
    return over_presets(procedure, instrument, kept)


def is_retired(layout: Layout, key: str) -> bool:
    if not (source := layout.places[key].cell.source):
        return False
    return trail.REGISTRY[source[0]].objects.filter(pk=entry_id(layout.form.text(key)), in_use=False).exists()


def carried_cells(layout: Layout, carries: Collection[Carry]) -> dict[str, str]:
    cells, places = layout.form.cells, layout.places
    return {key: text for key, text in cells.items() if key in places and _carries(places[key], carries)}


def _carries(place: Place, carries: Collection[Carry]) -> bool:
    repeats_a_voided_run = place.block.void and (place.row or 0) >= place.block.rows
    return place.cell.carry in carries and not repeats_a_voided_run


def _add_sheet(job: Job, phase: str, cells: Mapping[str, str], user: User, imported: dict[str, Any]) -> Sheet:
    sheet = job.sheets.create(phase=phase, cells=dict(cells), imported=imported)
    layout, blank = layout_of(sheet), {"old": "", "user": user.pk}
    AuditEntry.objects.bulk_create(
        entry
        for key, text in cells.items()
        for entry in trail.left_cell(sheet, layout, key, blank, text, known=user)
    )
    return sheet

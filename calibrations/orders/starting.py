"""Starting several jobs of one order, all or none."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from calibrations.jobs import receipts
from calibrations.jobs.starting import last_job, procedures_for, start_job
from calibrations.jobs.workflow import Refused
from calibrations.models import Job, Order, OrderItem
from calibrations.orders.deciding import locked
from calibrations.orders.items import check_count, naming
from instruments.models import Instrument
from weighlab.accounts.access import require
from weighlab.models import Role, User
from weighlab.text import _


@transaction.atomic
def start_items(
    *,
    order: Order,
    items: Sequence[OrderItem],
    user: User,
    like_last: bool = True,
    worked_on: date | None = None,
) -> list[Job]:
    """With all that the order holds. An item whose job was cancelled can be started again."""
    require(user, Role.TECHNICIAN)
    order = locked(order, version=None, states=[Order.State.ACCEPTED])
    chosen = list(order.items.filter(pk__in=[each.pk for each in items]).select_related("instrument", "job"))
    check_count(len(chosen))
    jobs = []
    for item in chosen:
        instrument = item.instrument
        with naming(instrument):
            if item.job and item.job.state != Job.State.CANCELLED:
                raise Refused(_("Its job {job} has already been started.").format(job=item.job))
            # A calibration may go along with a verification.
            _refuse_if_open(instrument.jobs.filter(procedure_id=item.procedure_id))
            like = last_job(instrument) if like_last else None
            jobs.append(
                start_job(
                    instrument=instrument,
                    procedure_id=item.procedure_id,
                    user=user,
                    worked_on=worked_on,
                    item=item,
                    like=like,
                )
            )
    return jobs


@transaction.atomic
def start_jobs(
    *,
    instruments: Sequence[Instrument],
    user: User,
    procedure_ids: Mapping[str, str] | None = None,
    receipt_number: str = "",
    received_on: date | None = None,
    worked_on: date | None = None,
    like_last: bool = False,
) -> list[Job]:
    """Without an order in hand. `procedure_ids` is by kind of instrument. Another kind gets its default.

    Work that an order waits for goes to that order, and all the rest shares one.
    """
    require(user, Role.TECHNICIAN)
    check_count(len(instruments))
    # Locked, so that a double click starts them once.
    receipts.lock_orders_of(instruments[0].customer_id)
    rows = Instrument.objects.select_for_update(no_key=True).filter(pk__in=[each.pk for each in instruments])
    chosen = list(rows.order_by("id"))
    if len({each.customer_id for each in chosen}) != 1:
        raise Refused(_("A receipt is for one customer. Tick the instruments of one at a time."))
    jobs, number = [], receipt_number
    for instrument in chosen:
        with naming(instrument):
            procedure_id = _procedure_id(instrument, procedure_ids or {})
            _refuse_if_open(instrument.jobs.all())
            item = receipts.waiting_item(instrument, procedure_id, receipt_number, received_on)
            job = start_job(
                instrument=instrument,
                procedure_id=procedure_id,
                user=user,
                receipt_number="" if item else number,
                received_on=received_on,
                worked_on=worked_on,
                item=item,
                like=last_job(instrument) if like_last else None,
            )
        number = number if item else job.receipt_number
        jobs.append(job)
    return jobs


def _refuse_if_open(jobs: QuerySet[Job]) -> None:
    if other := jobs.filter(state__in=Job.OPEN).first():
        raise Refused(_("It already has the open job {job}.").format(job=other))


def _procedure_id(instrument: Instrument, chosen: Mapping[str, str]) -> str:
    if not (procedures := procedures_for(instrument)):
        raise Refused(_("No installed procedure is for this kind of instrument."))
    return chosen.get(instrument.kind, procedures[0].id)

"""Starting a job and following it. Readings, submitting, checking and approving stay with the pages."""

from datetime import date, datetime
from typing import Any, Literal

from django.db.models import F, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import BaseModel, Field

from calibrations import models
from calibrations.api.access import operation
from calibrations.api.errors import blaming, invalid
from calibrations.api.lists import ListQuery, list_of
from calibrations.api.merged import affected_by_merges
from calibrations.api.openapi import refer_to
from calibrations.api.records import checked_record
from calibrations.api.retries import create_once, key_header
from calibrations.api.storing import referred_to
from calibrations.api.values import Body, Day, Id, Line, column, example, optional
from calibrations.jobs import receipts, starting
from calibrations.jobs.importing import import_record
from instruments.models import Instrument
from weighlab.accounts.access import STAFF, UserRequest
from weighlab.models import Role, User
from weighlab.text import InputError, _

router = Router(tags=["jobs"])

_State = Literal[*models.Job.State.values]  # type: ignore[valid-type]
_KEY = key_header(required=True)


class NewJob(Body):
    """Give either `instrument`, for an empty job, or `record`."""

    model_config = example(instrument=1, receipt_number="WT-0815")

    instrument: Id = optional("The id of the instrument.")
    procedure: Line = optional(
        "With `instrument`: the id of one of `procedures/`. By default the first for the instrument's kind."
    )
    like_last: bool = optional(
        "With `instrument`: copy the standards, vehicles and loads of its last job, but no readings."
    )
    record: dict[str, Any] = optional(
        "A record, whose readings become the job's. Its customer and instrument are found in the registry by "
        "name and serial number, or added. The lab's own settings apply in place of the record's.",
        json_schema_extra=refer_to("Record"),
    )
    receipt_number: Line = column(
        models.Job,
        "receipt_number",
        "By default that of an order which waits for this work, or else one made up from the date.",
    )
    received_on: Day = optional(
        "The day of receipt. By default today, or a record's date if that is earlier."
    )


class Job(BaseModel):
    id: int = Field(description="Its id, which never changes.")
    instrument: int = Field(description="The id of the instrument.")
    customer: int = Field(description="The id of the instrument's owner.")
    procedure: str = Field(description="The id of the procedure.")
    order: int = Field(description="The id of its order.")
    receipt_number: str = Field(description="The lab's number for the order. Several jobs may share one.")
    received_on: date = Field(description="The day of receipt.")
    state: _State = Field(description="A job under review may go back to `draft`. The last two are final.")
    technician: str = Field(description="The name of the technician.")
    amends: int | None = Field(description="The id of the job whose certificate this one is to replace.")
    certificate: int | None = Field(description="The id of its certificate, once it is issued.")
    created_at: datetime = Field(description="When it was started.")
    changed_at: datetime = Field(description="When its state, receipt or readings last changed.")


class JobQuery(ListQuery):
    lookups = {
        "state": "state",
        "customer": "instrument__customer",
        "instrument": "instrument",
        "procedure": "procedure_id",
        "order": "order",
        "receipt_number": "receipt_number",
    }

    state: _State = optional("Only those in this state.")
    customer: Id = optional("Only those of the customer with this id.")
    instrument: Id = optional("Only those of the instrument with this id.")
    procedure: str = optional("Only those under this procedure.", max_length=40)
    order: Id = optional("Only those of the order with this id.")
    receipt_number: str = optional("Only those with exactly this receipt number.", max_length=50)


@operation(router, "GET", "/jobs/", name="jobs", roles=STAFF, response=list_of(Job))
def list_jobs(request: UserRequest, query: Query[JobQuery]) -> Any:
    rows = _rows()
    if since := query.changed_since:
        moved = affected_by_merges(since, customer="instrument__customer", instrument="instrument")
        rows = rows.filter(Q(changed_at__gte=since) | moved)
    return query.page(rows, _show)


@operation(router, "POST", "/jobs/", name="jobs", roles=(Role.TECHNICIAN,), response={201: Job})
def start_job(request: UserRequest, response: HttpResponse, body: NewJob, key: str = _KEY) -> Any:
    """The job is a draft. Nothing else tells a retry from a second job, so `Idempotency-Key` is required."""
    if body.received_on:
        with blaming("received_on"):
            receipts.check_day_of_receipt(body.received_on)
    start = _start_empty if body.record is None else _start_from_record
    return _show(create_once(request, response, key, _rows(), lambda: start(body, request.user)))


@operation(router, "GET", "/jobs/{int:id}/", name="job", roles=STAFF, response=Job)
def get_job(request: UserRequest, id: int) -> Any:
    return _show(get_object_or_404(_rows(), pk=id))


def _start_empty(body: NewJob, user: User) -> models.Job:
    if body.instrument is None:
        raise invalid("instrument", _("Give either an instrument or a record."))
    instrument = referred_to(Instrument, "instrument", body.instrument)
    fitting = [procedure.id for procedure in starting.procedures_for(instrument)]
    if not fitting:
        raise invalid("instrument", _("No installed procedure is for this kind of instrument."))
    if body.procedure not in (None, *fitting):
        raise invalid("procedure", _("This must be one of: {options}.").format(options=fitting))
    return starting.start_job(
        instrument=instrument,
        procedure_id=body.procedure or fitting[0],
        user=user,
        receipt_number=body.receipt_number,
        received_on=body.received_on,
        like=starting.last_job(instrument) if body.like_last else None,
    )


def _start_from_record(body: NewJob, user: User) -> models.Job:
    for name in ("instrument", "procedure", "like_last"):
        if name in body.model_fields_set:
            raise invalid(name, _("Leave this out where a record is given."))
    try:
        return import_record(
            record=checked_record(body.record, "record"),
            user=user,
            receipt_number=body.receipt_number,
            received_on=body.received_on,
        )
    except InputError as error:
        raise invalid("record", error.text) from None


def _rows() -> QuerySet[Any]:
    return models.Job.objects.select_related("instrument", "technician").annotate(issued_as=F("certificate"))


def _show(job: Any) -> Job:
    return Job(
        id=job.pk,
        instrument=job.instrument_id,
        customer=job.instrument.customer_id,
        procedure=job.procedure_id,
        order=job.order_id,
        receipt_number=job.receipt_number,
        received_on=job.received_on,
        state=job.state,
        technician=job.technician.name,
        amends=job.amends_id,
        certificate=job.issued_as,
        created_at=job.created_at,
        changed_at=job.changed_at,
    )

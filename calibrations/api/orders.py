"""Reading orders, and placing one. Accepting it stays with the pages, where the contract review is shown."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import BaseModel, Field

from calibrations import models
from calibrations.api import visible
from calibrations.api.access import operation
from calibrations.api.errors import Problem, Refusal, blaming
from calibrations.api.lists import ListQuery, list_of
from calibrations.api.retries import create_once, key_header
from calibrations.api.storing import referred_to
from calibrations.api.values import Body, Day, Id, Line, column, example, optional
from calibrations.certificates.models import Withdrawal
from calibrations.jobs.receipts import check_day_of_receipt
from calibrations.jobs.starting import last_job
from calibrations.orders import placing
from calibrations.orders.deciding import check_promise
from calibrations.orders.items import MOST_AT_ONCE, statement_of, usual_procedure
from calibrations.orders.progress import Stage, progress_of, with_progress
from calibrations.procedures.conformity import Conformity
from calibrations.procedures.forms.conformity import cells_of
from instruments.models import Customer, Instrument
from weighlab.accounts.access import EVERYONE, STAFF, UserRequest
from weighlab.models import User
from weighlab.text import InputError, _

router = Router(tags=["orders"])

_State = Literal[*models.Order.State.values]  # type: ignore[valid-type]
_Stage = Literal[*Stage.values]  # type: ignore[valid-type]
_AS_STORED = (
    "id", "received_on", "state", "contact_name", "contact_phone", "site", "note", "promised_on", "created_at"
)  # fmt: skip
_KEY = key_header(required=True)
_INTERVAL = "The interval that the customer asks for, in months. Only for a calibration."
_CONFORMITY = "The statement of conformity that they ask for, as in a record. Only for a calibration."


class NewOrderItem(Body):
    instrument: Id = Field(description="The id of one of the customer's instruments.")
    procedure: Line = optional(
        "One of `procedures/`. By default one for the work that falls due first, and that of its last job."
    )
    interval_months: Annotated[int, Field(ge=1, le=placing.LONGEST_INTERVAL)] = optional(_INTERVAL)
    conformity: Conformity = optional(_CONFORMITY)


class NewOrder(Body):
    model_config = example(customer=1, receipt_number="WT-0815", items=[{"instrument": 1}])

    customer: Id = Field(description="The id of the customer.")
    items: list[NewOrderItem] = Field(
        min_length=1, max_length=MOST_AT_ONCE, description="The work asked for."
    )
    receipt_number: Line = column(models.Order, "number", "By default one is made up from the date.")
    received_on: Day = optional("The day of receipt. By default today.")
    contact_name: Line = column(
        models.Order, "contact_name", "A contact of this name is told of the decision."
    )
    contact_phone: Line = column(models.Order, "contact_phone", "The contact's telephone.")
    site: Line = column(models.Order, "site", "Where the work is done. By default where each is used.")
    note: Line = column(models.Order, "note", "The customer's further wishes.")
    promised_on: Day = optional("The day for which the work is promised.")


class OrderItem(BaseModel):
    instrument: int = Field(description="The id of the instrument.")
    procedure: str = Field(description="The id of the procedure.")
    interval_months: int | None = Field(description=_INTERVAL)
    conformity: dict[str, Any] | None = Field(description=_CONFORMITY)
    job: int | None = Field(description="The id of its job, once that is started.")


class Order(BaseModel):
    id: int = Field(description="Its id, which never changes.")
    customer: int = Field(description="The id of the customer.")
    receipt_number: str = Field(description="Its number, which its jobs bear.")
    received_on: date = Field(description="The day of receipt.")
    state: _State = Field(description="What was decided. The last two are final.")
    stage: _Stage = Field(description="How far it has come, by its state, its jobs and its certificates.")
    reason: str = Field(description="Why it was declined or cancelled.")
    contact_name: str = Field(description="The customer's contact.")
    contact_phone: str = Field(description="The contact's telephone.")
    site: str = Field(description="Where the work is done. Blank for where each instrument is used.")
    note: str = Field(description="The customer's further wishes.")
    promised_on: date | None = Field(description="The day for which the work is promised.")
    items: list[OrderItem] = Field(description="The work, an instrument at a time.")
    created_at: datetime = Field(description="When it was placed.")


class OrderQuery(ListQuery):
    lookups = {"state": "state", "customer": "customer", "receipt_number": "number"}

    state: _State = optional("Only those in this state.")
    customer: Id = optional("Only those of the customer with this id.")
    receipt_number: str = optional("Only those with exactly this receipt number.", max_length=50)


@operation(router, "GET", "/orders/", name="orders", roles=EVERYONE, response=list_of(Order))
def list_orders(request: UserRequest, query: Query[OrderQuery]) -> Any:
    """An order counts as changed when one of its jobs has, or one of its certificates was withdrawn."""
    rows = _rows(request)
    if since := query.changed_since:
        of_jobs = models.Job.objects.filter(changed_at__gte=since).values("order")
        withdrawn = Withdrawal.objects.filter(at__gte=since).values("certificate__job__order")
        rows = rows.filter(Q(changed_at__gte=since) | Q(pk__in=of_jobs) | Q(pk__in=withdrawn))
    return query.page(rows, _show)


@operation(router, "POST", "/orders/", name="orders", roles=STAFF, response={201: Order})
def place_order(request: UserRequest, response: HttpResponse, body: NewOrder, key: str = _KEY) -> Any:
    """It waits as `requested` until the lab accepts it. `Idempotency-Key` is required."""
    return _show(create_once(request, response, key, _rows(request), lambda: _place(body, request.user)))


@operation(router, "GET", "/orders/{int:id}/", name="order", roles=EVERYONE, response=Order)
def get_order(request: UserRequest, id: int) -> Any:
    return _show(get_object_or_404(_rows(request), pk=id))


def _place(body: NewOrder, user: User) -> models.Order:
    customer = referred_to(Customer, "customer", body.customer)
    fields = body.model_dump(exclude={"customer", "items", "receipt_number"}, exclude_none=True)
    draft = models.Order(**fields)
    with blaming("received_on"):
        check_day_of_receipt(draft.received_on)
    with blaming("promised_on"):
        check_promise(draft)
    items = [_item(each, index, customer) for index, each in enumerate(body.items)]
    return placing.place_order(
        customer=customer, items=items, user=user, number=body.receipt_number, **fields
    )


def _item(asked: NewOrderItem, index: int, customer: Customer) -> models.OrderItem:
    try:
        if not (
            instrument := customer.instruments.filter(pk=Instrument.current_id(asked.instrument)).first()
        ):
            raise InputError(_("It is not this customer's instrument."))
        last = last_job(instrument)
        item = models.OrderItem(
            instrument=instrument,
            procedure_id=asked.procedure or usual_procedure(instrument, last.procedure_id if last else None),
            interval_months=asked.interval_months,
            conformity=cells_of(asked.conformity or Conformity()),
        )
        placing.check_work(item)
    except InputError as error:
        raise Refusal(422, Problem(("items", index), error.text)) from None
    return item


def _rows(request: UserRequest) -> QuerySet[Any]:
    return with_progress(visible.orders(request)).prefetch_related("items")


def _show(order: Any) -> Order:
    return Order(
        **{name: getattr(order, name) for name in _AS_STORED},
        customer=order.customer_id,
        receipt_number=order.number,
        stage=progress_of(order).stage.value,
        reason=order.reason_given,
        items=[
            OrderItem(
                instrument=item.instrument_id,
                procedure=item.procedure_id,
                interval_months=item.interval_months,
                conformity=statement_of(item).to_data() or None,
                job=item.job_id,
            )
            for item in order.items.all()
        ],
    )

"""How far an order has come. Nothing of it is stored: it follows from the order's items and jobs."""

from dataclasses import dataclass
from typing import Any

from django.db import models
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from calibrations.certificates.models import Certificate, Withdrawal
from calibrations.certificates.restored.models import BroughtBack
from calibrations.models import Job, Order, OrderItem
from calibrations.orders.items import wishes_of
from instruments.models import Instrument
from weighlab.text import Text


class Stage(models.TextChoices):
    REQUESTED = "requested", Order.State.REQUESTED.label
    ACCEPTED = "accepted", Order.State.ACCEPTED.label
    IN_HAND = "in-hand", pgettext_lazy("order", "In hand")
    DONE = "done", pgettext_lazy("order", "Done")
    WITHDRAWN = "withdrawn", pgettext_lazy("order", "Certificate withdrawn")
    DECLINED = "declined", Order.State.DECLINED.label
    CANCELLED = "cancelled", Order.State.CANCELLED.label


def with_progress(orders: QuerySet[Order]) -> QuerySet[Any]:
    """Adds what `progress_of` reads."""
    items = OrderItem.objects.filter(order=OuterRef("pk")).order_by().values("order")

    def count(rows: QuerySet[Any]) -> Coalesce:
        return Coalesce(Subquery(rows.annotate(count=Count("pk")).values("count")), 0)

    # An amendment has no item of its own, so certificates are found by the work that they are of.
    of_the_work = _certificates().filter(
        job__order=OuterRef("order"), job__instrument=OuterRef("instrument"), work=OuterRef("procedure_id")
    )
    fallen = _unreplaced(of_the_work.filter(withdrawal__isnull=False))
    finished = items.filter(job__state=Job.State.ISSUED)
    return orders.annotate(
        waiting=count(items.filter(job=None)),
        begun=count(items.filter(job__state__in=Job.OPEN)),
        finished=count(finished),
        withdrawn=count(finished.filter(Exists(fallen), ~Exists(of_the_work.valid()))),
        has_open_job=Exists(Job.objects.filter(order=OuterRef("pk"), state__in=Job.OPEN)),
    )


def ids_with_work_to_redo() -> QuerySet[Any, Any]:
    """Found from the withdrawals. A later job's certificate makes one good, even in another order."""
    successors = (
        _certificates()
        .valid()
        .filter(
            Q(job__order=OuterRef("job__order")) | Q(job__pk__gt=OuterRef("job")),
            job__instrument=OuterRef("job__instrument"),
            work=OuterRef("procedure_id"),
        )
    )
    fallen = _unreplaced(Certificate.objects.filter(pk__in=Withdrawal.objects.values("certificate")))
    left = fallen.filter(~Exists(successors), job__instrument__in_use=True)
    # Read here, so that a list's count and its page do not both go through every withdrawal.
    return Order.objects.filter(pk__in=list(left.values_list("job__order", flat=True))).values("pk")


def _certificates() -> Any:
    """Filter by `work`. By the procedure's own column, SQLite reads every certificate of the procedure."""
    return Certificate.objects.alias(work=Cast("procedure_id", models.TextField()))


def _unreplaced(certificates: QuerySet[Certificate]) -> QuerySet[Certificate]:
    """An amendment that was brought back after a restore names only the number that it replaces."""
    return certificates.filter(replacement=None).exclude(number__in=BroughtBack.objects.values("replaces"))


@dataclass(frozen=True)
class Progress:
    stage: Stage
    issued: int
    total: int
    is_late: bool


def progress_of(order: Any) -> Progress:
    """`order` comes from `with_progress`. An instrument whose job was cancelled no longer counts."""
    issued, total = order.finished - order.withdrawn, order.waiting + order.begun + order.finished
    if order.state != Order.State.ACCEPTED:
        stage = Stage(order.state)
    elif order.has_open_job or (order.waiting and order.finished):
        stage = Stage.IN_HAND
    elif order.waiting:
        stage = Stage.ACCEPTED
    else:
        stage = Stage.WITHDRAWN if order.withdrawn else Stage.DONE if issued else Stage.CANCELLED
    is_due = order.promised_on is not None and order.promised_on < timezone.localdate()
    is_late = is_due and stage in (Stage.ACCEPTED, Stage.IN_HAND) and issued < total
    return Progress(stage, issued, total, is_late)


@dataclass(frozen=True)
class Line:
    """An item, with its job once it has one. An amendment is a line without an item."""

    item: OrderItem | None
    job: Job | None = None
    certificate: Certificate | None = None

    @property
    def work(self) -> Any:
        return self.job or self.item

    @property
    def instrument(self) -> Instrument:
        return self.work.instrument

    @property
    def wishes(self) -> list[Text]:
        return wishes_of(self.item) if self.item else []

    @property
    def may_start(self) -> bool:
        return bool(self.item) and (self.job is None or self.job.state == Job.State.CANCELLED)

    @property
    def stands(self) -> bool:
        """Whether it has a job that is open, or a certificate that is neither replaced nor withdrawn."""
        if self.certificate:
            return self.certificate.status == Certificate.Status.VALID
        return self.job is not None and self.job.state in Job.OPEN


def lines_of(order: Order) -> list[Line]:
    """The jobs in the order in which they were started, and then the work that waits."""
    items = list(order.items.select_related("instrument"))
    of_job = {item.job_id: item for item in items}
    jobs = order.jobs.select_related("instrument", "technician").order_by("id")
    certificates = {each.job_id: each for each in Certificate.objects.listed().filter(job__order=order)}
    begun = [Line(of_job.get(job.pk), job, certificates.get(job.pk)) for job in jobs]
    return begun + [Line(item) for item in items if not item.job_id]

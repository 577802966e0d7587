"""Where a visit does not fit its work. These take a look into each order, so the calendar does not ask."""

from collections.abc import Iterator

from django.db.models import Q
from django.utils import timezone

from calibrations.authority.technicians import authorised_technicians
from calibrations.models import Job, Order, OrderItem, Sheet
from calibrations.procedures import PROCEDURES
from calibrations.visits.clashes import Clash, clashes_of
from calibrations.visits.plan import Plan
from calibrations.visits.preparing import CARRIED
from calibrations.wizard.layout import entry_id
from instruments.models import Standard
from weighlab.text import _


def clashes_and_gaps(plan: Plan) -> list[Clash]:
    """The grave ones first."""
    if plan.last_day < timezone.localdate():
        return []
    found = [*clashes_of([plan])[0], *_nobody_authorised(plan), *_left_at_home(plan)]
    return sorted(found, key=lambda clash: not clash.is_grave)


def _nobody_authorised(plan: Plan) -> Iterator[Clash]:
    to_do = Q(job=None, order__state__in=Order.LIVE) | Q(job__state=Job.State.DRAFT)
    ids = OrderItem.objects.filter(to_do, order__in=plan.orders).values_list("procedure_id", flat=True)
    for procedure_id in sorted(set(ids)) if plan.crew else ():
        for day in sorted({plan.first_day, plan.last_day}):
            if set(plan.crew).isdisjoint(authorised_technicians(procedure_id, day)):
                message = _("Nobody in the crew is a technician who may work to {procedure} on {day}.")
                yield Clash(message.format(procedure=PROCEDURES.get_or_stand_in(procedure_id).name, day=day))
                break


def _left_at_home(plan: Plan) -> Iterator[Clash]:
    others = Standard.objects.filter(kind__in=CARRIED).exclude(pk__in=[each.pk for each in plan.standards])
    at_home = others.in_bulk()
    drafts = Sheet.objects.filter(job__order__in=plan.orders, job__state=Job.State.DRAFT, job__amends=None)
    latest = {sheet.job: sheet for sheet in drafts.select_related("job").order_by("job", "phase")}
    for job, sheet in latest.items():
        named = (entry_id(text.strip()) for key, text in sheet.cells.items() if key.endswith("._standard"))
        if left := [str(at_home[pk]) for pk in named if pk in at_home]:
            message = _("Job {job} names {names}, which this visit does not take.")
            yield Clash(message.format(job=job, names=left), job.get_absolute_url())

"""Starting several jobs of one order, all or none."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction

from calibrations.jobs.starting import last_job, procedures_for, start_job
from calibrations.jobs.workflow import Refused
from calibrations.models import Job
from instruments.models import Instrument
from weighlab.accounts.access import require
from weighlab.models import Role, User
from weighlab.text import _

MOST_JOBS = 100


@transaction.atomic
def start_jobs(
    *,
    instruments: Sequence[Instrument],
    user: User,
    procedure_ids: Mapping[str, str] | None = None,
    receipt_number: str = "",
    received_on: date | None = None,
    like_last: bool = False,
) -> list[Job]:
    """All of them or none. `procedure_ids` is by kind of instrument. Another kind gets its default."""
    require(user, Role.TECHNICIAN)
    # Locked, so that a double click starts them once.
    rows = Instrument.objects.select_for_update(no_key=True).filter(pk__in=[each.pk for each in instruments])
    chosen = list(rows.order_by("id"))
    if not 1 <= len(chosen) <= MOST_JOBS:
        raise Refused(_("Tick from 1 to {most} instruments.").format(most=MOST_JOBS))
    if len({each.customer_id for each in chosen}) > 1:
        raise Refused(_("A receipt is for one customer. Tick the instruments of one at a time."))
    jobs: list[Job] = []
    for instrument in chosen:
        try:
            job = start_job(
                instrument=instrument,
                procedure_id=_procedure_id(instrument, procedure_ids or {}),
                user=user,
                receipt_number=jobs[0].receipt_number if jobs else receipt_number,
                received_on=jobs[0].received_on if jobs else received_on,
                like=last_job(instrument) if like_last else None,
            )
            if other := instrument.jobs.filter(state__in=Job.OPEN).exclude(pk=job.pk).first():
                raise Refused(_("It already has the open job {job}.").format(job=other))
        except Refused as refusal:
            raise Refused(_("{place}: {cause}").format(place=instrument, cause=refusal.text)) from None
        jobs.append(job)
    return jobs


def _procedure_id(instrument: Instrument, chosen: Mapping[str, str]) -> str:
    if not (procedures := procedures_for(instrument)):
        raise Refused(_("No installed procedure is for this kind of instrument."))
    return chosen.get(instrument.kind, procedures[0].id)

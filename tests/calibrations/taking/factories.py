"""Like instruments and their jobs, for tests."""

from itertools import count

from calibrations.jobs.starting import start_job
from calibrations.models import Job
from calibrations.taking.offers import Taking
from calibrations.taking.services import take_from_job
from instruments.copying import copy_instrument
from tests.calibrations.jobs.factories import cells_of, type_cells

_serials = count(1)


def fresh(job):
    return Job.objects.get(pk=job.pk)


def like_job(job, user):
    """A new job under the same receipt, for a copy of this job's instrument."""
    [copy] = copy_instrument(instrument=job.instrument, serials=[f"COPY-{next(_serials)}"], user=user)
    receipt = {"receipt_number": job.receipt_number, "received_on": job.received_on}
    return start_job(instrument=copy, procedure_id=job.procedure_id, user=user, **receipt)


def take(job, source, user, wanted=None):
    """Without `wanted`, all that the other job offers. Gives what was left out."""
    wanted = Taking(fresh(job).sheets.get(), fresh(source)).ids if wanted is None else wanted
    return take_from_job(job=job, source=fresh(source), user=user, version=None, wanted=wanted)


def type_the_rest(job, source, user):
    """Type in each cell of the other job that this one lacks."""
    present = cells_of(job)
    return type_cells(job, user, {key: text for key, text in cells_of(source).items() if key not in present})

"""Jobs as a technician would have typed them, and their stories."""

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.jobs import workflow
from calibrations.jobs.replaced import questions
from calibrations.jobs.saving import Change, open_sheet, save_cells
from calibrations.models import Job
from instruments.entries import save_entry
from instruments.models import Instrument, StandardCertificate
from tests.calibrations.jobs.factories import draft_job, example

# A truck scale's indication at 10 t, where the limit is 10 kg.
READING = "static.weighing.1.up.I"


def typed_job(record, technician, instrument=None):
    job = draft_job(record, technician, instrument)
    Job.objects.filter(pk=job.pk).update(origin=[["typed", ""]])
    return Job.objects.get(pk=job.pk)


def truck_scale(indication=10000, serial="S1"):
    record = example("jjg539-2016")
    record["static"]["weighing"][1]["up"]["I"] = indication
    record["item"]["serial"] = serial
    return record


def fails_in_class_1():
    """One run is 100 kg out: the limit is 80 kg in class 1, and 160 kg in class 2."""
    record = example("jjg907-2006")
    record["vehicles"][0]["runs"][2]["groups"] = [5640, 10460]
    return record


def set_class(job, grade, user):
    job.instrument.refresh_from_db()
    job.instrument.characteristics["class"] = grade
    save_entry(entry=job.instrument, user=user)


def registered_again(instrument, serial, user, **changes):
    values = {key: value for key, value in (instrument.characteristics | changes).items() if value}
    entry = Instrument(
        customer=instrument.customer, kind=instrument.kind, serial=serial, characteristics=values
    )
    save_entry(entry=entry, user=user)
    return entry


def of_the_weights():
    return StandardCertificate.objects.filter(standard__kind="weights")


def now(job):
    return Job.objects.get(pk=job.pk)


def send(job, user, *typed, left=True, tab="tab"):
    """One request, of changes that each have the tab's time in seconds, a key and a text."""
    sheet = open_sheet(job.pk, "as-found")
    changes = [
        Change(key=key, value=text, base=sheet.cells.get(key, ""), tab=tab, sequence=1000 * at, left=left)
        for at, key, text in typed
    ]
    save_cells(sheet=sheet, user=user, changes=changes)


def send_back(job, reviewer):
    return workflow.return_job(job=job, user=reviewer, version=now(job).version, comments="Look again")


def cancel(job, technician, reason="Rain"):
    return workflow.cancel_job(job=job, user=technician, version=now(job).version, reason=reason)


def asked(job, phase="as-found"):
    return questions(open_sheet(job.pk, phase))


def told(job):
    """The topic and the level of each point, in order."""
    return [(point["topic"], point["level"]) for point in take_snapshot(job).story]


def words(job, topic):
    points = (point for point in take_snapshot(job).story if point["topic"] == topic)
    return "\n".join(text["en"] for point in points for text in (point["heading"], *point["lines"]))

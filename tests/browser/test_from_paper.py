from django.utils import timezone
from playwright.sync_api import expect

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.documents.rendering import raw_record_html
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.starting import start_job
from tests.calibrations.jobs.factories import cells_of


def test_the_last_step_marks_a_job_as_transcribed(wizard, job):
    wizard.open(job, "finish").cell("_transcribed").check()
    wizard.saved()
    assert "由纸质记录转录" in raw_record_html(take_snapshot(job))


def test_the_day_of_the_work_is_asked_for_and_today_takes_one_press(wizard, job, technician):
    job = start_job(instrument=job.instrument, procedure_id=job.procedure_id, user=technician)
    assert wizard.open(job, "site").focused == "date"
    expect(wizard.cell("date")).to_have_value("")
    assert any("the date of the work" in each.en for each in evaluate_job(job)[0].obstacles)

    wizard.today().saved()
    assert cells_of(job)["date"] == timezone.localdate().isoformat()
    assert wizard.focused == "environment.temperature_start"

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from calibrations.jobs import workflow
from calibrations.jobs.saving import Change, open_sheet, save_cells
from calibrations.jobs.starting import add_adjustment, remove_adjustment
from calibrations.jobs.trail import changes_since_return
from calibrations.jobs.workflow import NotReady, ReasonNeeded, Refused
from instruments.entries import delete_entry
from instruments.models import StandardCertificate
from tests.calibrations.certificates.factories import approve
from tests.calibrations.jobs.factories import (
    cells_of,
    draft_job,
    example,
    new_job,
    submit,
    submitted_job,
    type_cells,
)
from tests.instruments.factories import make_vehicle, make_weights
from tests.people import logged_in, make_user
from weighlab.lab import audit
from weighlab.text import InputError

RUN = "vehicles.0.runs.0.mass"


def obstacles(job, technician):
    with pytest.raises(NotReady) as refusal:
        workflow.submit_job(job=job, user=technician, version=job.version)
    return [obstacle.en for obstacle in refusal.value.obstacles]


def returned(job, reviewer):
    return workflow.return_job(job=job, user=reviewer, version=job.version, comments="See run 1")


@pytest.mark.parametrize(("days_left", "blocks"), [(0, False), (-1, True)])
def test_a_standard_must_be_valid_on_the_day_of_the_work(technician, days_left, blocks):
    worked = timezone.localdate() - timedelta(30)
    job = draft_job(example() | {"date": str(worked)}, technician)
    job = type_cells(job, technician, {"date": f"{worked:%Y年%m月%d日}"})
    StandardCertificate.objects.update(valid_until=worked + timedelta(days_left))

    if blocks:
        assert f"so not on {worked}" in obstacles(job, technician)[0]
    else:
        assert submit(job, technician).state == "submitted"


@pytest.mark.parametrize(
    ("cells", "obstacle"),
    [
        ({"checks.braking": ""}, "The check “Braking trial” has not been made."),
        ({RUN: "1,00"}, "Uncoupled runs › Vehicle empty › row 1 › Indication: The comma in “1,00”"),
        ({RUN: ""}, "A reason is needed: Vehicle empty: 9 runs count"),
    ],
)
def test_what_blocks_submission_is_named(technician, cells, obstacle):
    job = type_cells(draft_job("jjf1247-2010", technician), technician, cells)

    assert obstacles(job, technician)[0].startswith(obstacle)


def test_an_instrument_outside_its_limits_can_be_submitted(technician):
    job = type_cells(draft_job("jjf1247-2010", technician), technician, {RUN: "1200"})

    assert workflow.submit_job(job=job, user=technician, version=job.version).state == "submitted"


def test_a_stale_version_is_refused(technician):
    job = draft_job("jjf1247-2010", technician)
    type_cells(job, technician, {RUN: "1010"})

    with pytest.raises(Refused, match="has changed since"):
        workflow.submit_job(job=job, user=technician, version=job.version)


def test_a_submitted_job_takes_no_readings(technician):
    with pytest.raises(Refused, match="no longer a draft"):
        type_cells(submitted_job("jjf1247-2010", technician), technician, {RUN: "1010"}, reason="late")


def test_nobody_who_entered_a_reading_may_review(technician, reviewer):
    both = make_user("both", "technician", "reviewer")
    job = draft_job("jjf1247-2010", technician)
    assert workflow.refusal_to_review(job, both) is None

    type_cells(job, both, {RUN: "1010"})

    assert "You entered readings" in workflow.refusal_to_review(job, both).en
    assert "Only a reviewer" in workflow.refusal_to_review(job, technician).en
    assert workflow.refusal_to_review(job, reviewer) is None


def test_changes_after_a_return_need_a_reason_and_are_shown_to_the_reviewer(technician, reviewer):
    job = returned(submitted_job("jjf1247-2010", technician), reviewer)
    with pytest.raises(ReasonNeeded):
        type_cells(job, technician, {RUN: "1010"}, reason=" ")

    type_cells(job, technician, {RUN: "1010", "environment.humidity": "60"}, reason="Misread")
    type_cells(job, technician, {RUN: "1020", "environment.humidity": "56"}, reason="From the printout")

    (change,) = changes_since_return(job)
    assert (change.old, change.new, change.reasons) == ("1000", "1020", ["Misread", "From the printout"])
    assert changes_since_return(returned(submit(job, technician), reviewer)) == []


def test_each_change_of_state_is_audited_with_its_reason(technician, reviewer, manager):
    job = submit(returned(submitted_job("jjf1247-2010", technician), reviewer), technician)
    job = workflow.take_back_job(job=job, user=technician, version=job.version, reason="Forgot a run")
    workflow.cancel_job(job=job, user=manager, version=job.version, reason="Scale scrapped")

    entries = audit.entries_about(job).filter(key="state").order_by("id")[1:]
    assert [(entry.user, entry.new["en"], entry.reason) for entry in entries] == [
        (technician, "Submitted", ""),
        (reviewer, "Draft", "See run 1"),
        (technician, "Submitted", ""),
        (technician, "Draft", "Forgot a run"),
        (manager, "Cancelled", "Scale scrapped"),
    ]
    assert cells_of(job)[RUN] == "1000"


def test_a_return_needs_comments(technician, reviewer):
    job = submitted_job("jjf1247-2010", technician)

    with pytest.raises(Refused, match="Give a reason"):
        workflow.return_job(job=job, user=reviewer, version=job.version, comments=" ")


def test_a_technician_cannot_cancel_someone_elses_job(technician):
    job = new_job("jjf1247-2010", technician)

    with pytest.raises(PermissionDenied):
        workflow.cancel_job(job=job, user=make_user("other", "technician"), version=job.version, reason="x")


def test_a_refused_form_keeps_the_reason_and_works_the_second_time(technician):
    job, client = new_job("jjf1247-2010", technician), logged_in(technician)
    type_cells(job, technician, {RUN: "1010"})

    page = client.post(f"/jobs/{job.pk}/cancel/", {"version": job.version, "reason": "Rained off"})
    assert "has changed since" in page.text
    client.post(f"/jobs/{job.pk}/cancel/", page.context["form"].data.dict())

    assert job.remarks.get().text == "Rained off"


def test_a_cell_that_was_never_left_is_audited_when_the_job_is_cancelled(technician):
    job = draft_job("jjf1247-2010", technician)
    typing = Change(key=RUN, value="1010", base="1000", left=False)
    job = save_cells(sheet=open_sheet(job.pk, "as-found"), user=technician, changes=[typing]).sheet.job

    workflow.cancel_job(job=job, user=technician, version=job.version, reason="Rained off")

    entry = audit.entries_about(job).filter(key__endswith=RUN).first()
    assert (entry.old, entry.new) == ("1000", "1010")


def test_a_reading_that_was_being_cleared_is_audited_when_its_sheet_is_removed(technician):
    job = draft_job("jjf1247-2010", technician)
    add_adjustment(job=job, user=technician, version=job.version)
    type_cells(job, technician, {RUN: "1010"}, phase="as-left")
    typing = Change(key=RUN, value="", base="1010", left=False)
    job = save_cells(sheet=open_sheet(job.pk, "as-left"), user=technician, changes=[typing]).sheet.job

    remove_adjustment(job=job, user=technician, version=job.version)

    entry = audit.entries_about(job).filter(key=f"cell:as-left:{RUN}").first()
    assert (entry.old, entry.new) == ("1010", "")


def test_a_receipt_changed_after_a_return_needs_a_reason_and_is_shown_to_the_reviewer(technician, reviewer):
    job, client = returned(submitted_job("jjf1247-2010", technician), reviewer), logged_in(technician)
    typed = {"version": job.version, "receipt_number": "R-2", "received_on": job.received_on}

    assert "Give the reason" in client.post(f"/jobs/{job.pk}/receipt/", typed).text
    client.post(f"/jobs/{job.pk}/receipt/", typed | {"reason": "Misread"})

    (change,) = changes_since_return(job)
    assert (change.old, change.new, change.reasons) == (job.receipt_number, "R-2", ["Misread"])


@pytest.mark.parametrize("page", ["", "sheets/as-found/", "sheets/as-found/steps/"])
def test_a_job_number_beyond_any_database_is_not_found(technician, page):
    assert logged_in(technician).get(f"/jobs/{10**30}/{page}").status_code == 404


def test_whoever_removes_the_sheet_after_an_adjustment_may_not_review(technician):
    job, both = draft_job("jjf1247-2010", technician), make_user("both", "technician", "reviewer")
    job = add_adjustment(job=job, user=technician, version=job.version)

    remove_adjustment(job=job, user=both, version=job.version)

    assert "You entered readings" in workflow.refusal_to_review(job, both).en


def test_only_someone_who_typed_in_the_job_becomes_its_technician_by_submitting(technician):
    other = make_user("other", "technician")

    assert submit(draft_job("jjf1247-2010", technician), other).technician == technician
    typed = type_cells(draft_job("jjf1247-2010", technician), other, {RUN: "1010"})
    assert submit(typed, other).technician == other


@pytest.mark.usefixtures("unprinted")
def test_an_amendment_keeps_the_technician_who_did_the_work(technician, reviewer):
    job, clerk = submitted_job("jjf1247-2010", technician), make_user("clerk", "technician")
    approve(job, reviewer)

    amendment = workflow.start_amendment(job=job, user=clerk, reason="Wrong place")
    amendment = submit(type_cells(amendment, clerk, {"place": "二号井"}, reason="Wrong place"), clerk)

    assert amendment.technician == technician
    assert set(amendment.authors.all()) == {technician, clerk}


def test_work_before_its_receipt_blocks_submission_and_the_wizard_says_so(technician):
    job, today = draft_job("jjf1247-2010", technician), timezone.localdate()
    job = type_cells(job, technician, {"date": str(today - timedelta(1))})

    (obstacle,) = obstacles(job, technician)

    assert obstacle.startswith(f"The work, {today - timedelta(1)}, is dated before its receipt, {today}")
    notices = logged_in(technician).get(f"/jobs/{job.pk}/sheets/as-found/").json()["notices"]
    assert {"level": "error", "text": obstacle, "step": "finish", "cell": None} in notices


def test_a_car_weighed_again_keeps_the_sheet_after_adjustment(technician):
    job = draft_job("jjf1247-2010", technician)
    job = add_adjustment(job=job, user=technician, version=job.version)
    job = type_cells(job, technician, {"vehicles.2.reference.weighings.0.P": "5004"}, phase="as-left")

    with pytest.raises(Refused, match=r"cannot be removed: .*Vehicle full"):
        remove_adjustment(job=job, user=technician, version=job.version)


@pytest.mark.parametrize("kind", ["standard", "vehicle"])
def test_what_a_job_names_cannot_be_deleted_from_the_registry(technician, kind):
    make = {"standard": make_weights, "vehicle": make_vehicle}[kind]
    job, used, unused = new_job("jjf1247-2010", technician), make(), make()
    type_cells(job, technician, {f"{kind}s.0._{kind}": str(used.pk)})

    delete_entry(entry=unused, user=technician)
    with pytest.raises(InputError, match=f"Job {job} uses this entry"):
        delete_entry(entry=used, user=technician)

    assert type(used).objects.filter(pk=used.pk).exists()

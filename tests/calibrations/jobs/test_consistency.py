from datetime import timedelta

import pytest
from django.utils import timezone

from calibrations.jobs import workflow
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.starting import add_adjustment
from instruments.models import Customer
from tests.calibrations.certificates.factories import issued, small_record
from tests.calibrations.jobs.factories import draft_job, example, type_cells
from tests.calibrations.review.factories import page_of, text_of
from tests.people import logged_in

WEIGHING = "vehicles.2.reference.weighings.0.P"


def days_ago(count):
    return str(timezone.localdate() - timedelta(count))


@pytest.fixture
def adjusted(technician):
    job = draft_job(example() | {"date": days_ago(2)}, technician)
    return add_adjustment(job=job, user=technician, version=job.version)


@pytest.mark.parametrize(
    ("before", "after", "obstacle"),
    [(1, 1, None), (1, 0, None), (0, 1, "is dated earlier than that before it"), (0, -1, "has not come yet")],
)
def test_the_dates_of_the_two_sheets_must_be_possible(adjusted, technician, before, after, obstacle):
    type_cells(adjusted, technician, {"date": days_ago(before)})
    job = type_cells(adjusted, technician, {"date": days_ago(after)}, phase="as-left")

    found = [each.en for sheet in evaluate_job(job) for each in sheet.job_obstacles()]

    assert [obstacle in each for each in found] == [True] * bool(obstacle)


def test_a_reference_that_differs_on_one_sheet_is_pointed_out_on_the_other(adjusted, technician, reviewer):
    assert not evaluate_job(adjusted)[1].hints
    type_cells(adjusted, technician, {WEIGHING: "5002"}, phase="as-left")
    job = type_cells(adjusted, technician, {WEIGHING: "4980"})

    notices = logged_in(technician).get(f"/jobs/{job.pk}/sheets/as-left/").json()["notices"]

    (hint,) = (each["text"] for each in notices if each["cell"] == WEIGHING)
    assert "but 4980 on the other sheet" in hint
    assert hint in text_of(page_of(job, reviewer))


def test_an_amended_address_that_was_also_the_place_is_pointed_out(technician, reviewer, unprinted):
    record = small_record(customer={"name": "甲矿", "address": "甲路 1 号"}, place="甲路 1 号")
    job = workflow.start_amendment(
        job=issued(record, technician, reviewer).job, user=technician, reason="地址有误"
    )
    assert "former address" not in text_of(page_of(job, reviewer))

    Customer.objects.update(address="甲路 7 号")

    assert "still the customer's former address" in text_of(page_of(job, reviewer))

"""A reference mass that another job weighed: when it is carried over, and for how long that is claimed."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.story.models import Fingerprint
from calibrations.jobs import workflow
from calibrations.jobs.starting import add_adjustment
from calibrations.jobs.workflow import Refused
from instruments.models import Standard
from tests.calibrations.certificates.factories import amended, approve
from tests.calibrations.jobs.factories import cells_of, draft_job, submit, type_cells
from tests.calibrations.taking.factories import fresh, like_job, take, type_the_rest
from tests.instruments.factories import make_control, make_vehicle
from tests.people import logged_in, make_user

pytestmark = pytest.mark.usefixtures("unprinted")
MASS = "vehicles.0.reference.mass"
YESTERDAY = str(timezone.localdate() - timedelta(1))


@pytest.fixture
def source(technician):
    return draft_job("jjf1212-2023", technician)


@pytest.fixture
def job(source, technician):
    job = like_job(source, technician)
    take(job, source, technician, ["place", "standards", "vehicles", "vehicles.0"])
    return type_the_rest(job, source, technician)


def claimed(job):
    return [(each["path"], each["job"]) for each in take_snapshot(job).carried]


def obstacles(job):
    return " ".join(each.en for each in take_snapshot(job).obstacles if "carried over" in each.en)


def test_the_raw_record_names_the_job_and_so_does_an_amendments(job, source, technician, reviewer):
    certificate = approve(submit(job, technician), reviewer)
    for each in (certificate, amended(certificate, technician, reviewer)):
        [frozen] = each.snapshot["carried"]
        assert (frozen["job"], frozen["weighed_on"]) == (source.pk, cells_of(source)["date"])
        assert (
            f"任务 #{source.pk}（接收编号 {source.receipt_number}，{source.instrument}）"
            in each.raw_record_pdf.decode()
        )
        assert "沿用" not in each.pdf.decode()
    assert "carried" not in take_snapshot(source).data


def test_a_job_with_no_day_yet_takes_todays_weighing_with_its_day_and_no_older_one(source, technician):
    wanted = ["standards", "vehicles", "vehicles.0"]
    take(job := like_job(source, technician), source, technician, wanted)
    assert (cells_of(job)["date"], claimed(job)) == (cells_of(source)["date"], [("vehicles.0", source.pk)])
    type_cells(source, technician, {"date": YESTERDAY})
    with pytest.raises(Refused, match="First enter the date"):
        take(like_job(source, technician), source, technician, wanted)


def test_a_changed_copy_is_no_longer_claimed_but_a_slip_that_is_undone_is(job, source, technician):
    mass, digest = cells_of(job)[MASS], take_snapshot(job).digest
    type_cells(job, technician, {MASS: "48020"})
    assert claimed(job) == []
    assert any("was then changed" in hint.en for hint in take_snapshot(job).hints)
    type_cells(job, technician, {MASS: mass})
    assert (claimed(job), take_snapshot(job).digest) == ([("vehicles.0", source.pk)], digest)


def test_the_same_mass_typed_after_clearing_is_the_jobs_own(job, technician):
    mass = cells_of(job)[MASS]
    type_cells(job, technician, {MASS: ""})
    type_cells(job, technician, {MASS: mass})
    assert (claimed(job), take_snapshot(job).hints) == ([], [])


def test_a_copy_stops_the_job_where_it_is_no_longer_true(job, technician):
    control = str(make_control(max=100000).pk)
    for key, text, cause in [
        ("date", YESTERDAY, "not the day of this work"),
        ("vehicles.0.plate", "别的车", "another vehicle"),
        ("standards.0._standard", control, "another control instrument"),
        ("control.reading", "direct", "another method"),
    ]:
        before = cells_of(job)[key]
        assert cause in obstacles(type_cells(job, technician, {key: text}))
        assert obstacles(type_cells(job, technician, {key: before})) == ""


def test_a_correction_of_the_original_stops_the_copy_until_it_is_carried_again(job, source, technician):
    type_cells(source, technician, {MASS: "48020"})
    assert "has been changed since" in obstacles(job)
    take(job, source, technician, ["vehicles.0"])
    assert (cells_of(job)[MASS], obstacles(job)) == ("48020", "")


def test_an_issued_amendment_of_the_original_counts_too(job, source, technician, reviewer):
    approve(submit(source, technician), reviewer)
    amendment = workflow.start_amendment(job=source, user=technician, reason="抄录有误")
    type_cells(amendment, technician, {MASS: "48020"}, reason="抄录有误")
    assert obstacles(job) == ""
    approve(submit(amendment, technician), reviewer)
    assert "has been changed since" in obstacles(job)


def test_the_reviewer_is_told_if_the_job_that_weighed_was_given_up(job, source, technician):
    workflow.cancel_job(job=source, user=technician, version=source.version, reason="车辆加过油")
    assert ["has since been cancelled" in hint.en for hint in take_snapshot(job).hints] == [True]


def test_a_copy_of_a_copy_names_the_job_that_weighed(job, source, technician):
    third = like_job(source, technician)
    take(third, job, technician)
    assert claimed(third) == [("vehicles.0", source.pk), ("vehicles.1", job.pk)]


def test_the_sheet_after_an_adjustment_keeps_the_claim(job, source, technician):
    add_adjustment(job=job, user=technician, version=job.version)
    assert claimed(job) == [("vehicles.0", source.pk)] * 2


@pytest.mark.parametrize(
    ("cells", "wanted", "cause"),
    [
        ({"date": YESTERDAY}, ["standards", "vehicles"], "not the day of this work"),
        ({}, ["standards"], "does not have that vehicle"),
        ({}, ["vehicles"], "another control instrument"),
    ],
)
def test_it_is_carried_only_on_its_day_with_its_vehicle_and_control(source, technician, cells, wanted, cause):
    job = type_cells(like_job(source, technician), technician, cells)
    with pytest.raises(Refused, match=cause):
        take(job, source, technician, [*wanted, "vehicles.0"])
    assert MASS not in cells_of(job)


def test_a_vehicle_from_the_registry_is_found_in_another_row_whatever_plate_was_typed(source, technician):
    lorry = str(make_vehicle("other", (1, 2, 3)).pk)
    type_cells(source, technician, {"vehicles.0._vehicle": lorry})
    cells = {"vehicles.3._vehicle": lorry, "vehicles.3.name": cells_of(source)["vehicles.0.name"]}
    job = type_cells(like_job(source, technician), technician, cells)
    take(job, source, technician, ["standards", "vehicles.0"])
    assert cells_of(job)["vehicles.3.reference.mass"] == cells_of(source)[MASS]
    assert (claimed(job), obstacles(job)) == ([("vehicles.3", source.pk)], "")


def test_a_jobs_own_weighing_is_never_replaced(job, source, technician):
    with pytest.raises(Refused, match="readings of its own"):
        take(job, source, technician, ["vehicles.1"])


def test_whoever_weighed_it_cannot_review_the_copy(source, technician):
    weigher = make_user("both", "technician", "reviewer")
    type_cells(source, weigher, {MASS: "48020"})
    job = like_job(source, technician)
    take(job, source, technician)
    assert "You entered readings" in workflow.refusal_to_review(fresh(job), weigher).en


def test_nor_can_they_once_another_has_corrected_it(source, technician, reviewer):
    weigher = make_user("both", "technician", "reviewer")
    issued = approve(submit(type_cells(source, weigher, {MASS: "48020"}), technician), reviewer).job
    amendment = workflow.start_amendment(job=issued, user=technician, reason="抄错")
    type_cells(amendment, technician, {MASS: "48030"}, reason="抄错")
    job = like_job(source, technician)
    take(job, amendment, technician)
    assert set(job.authors.all()) == {technician, weigher}


def test_a_doubt_that_arose_since_the_opening_is_shown_before_approving_together(
    job, source, technician, reviewer
):
    # With the example's runs in both jobs, the story would tell of the source, and move the digest.
    Fingerprint.objects.filter(job=source).delete()
    client = logged_in(reviewer)
    client.get(reverse("jobs:review", args=[submit(job, technician).pk]))
    workflow.cancel_job(job=source, user=technician, version=fresh(source).version, reason="控制衡器有故障")
    Standard.objects.update(in_use=False)
    Fingerprint.objects.filter(job=source).delete()

    page = client.get(reverse("jobs:opened"))

    (row,) = page.context["rows"]
    assert "has been taken out of use" in row["refusal"].en
    assert "has since been cancelled" in page.text
    assert "as no longer in use" in page.text

import pytest
from django.urls import reverse

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.jobs.starting import add_adjustment
from calibrations.jobs.workflow import Refused, start_amendment
from calibrations.letterhead import services
from calibrations.letterhead.models import MeasurementStandard
from calibrations.models import Job
from tests.calibrations.certificates.factories import approve, confirm_tables, issued, small_record
from tests.calibrations.jobs.factories import draft_job, submit, submitted_job, type_cells
from tests.calibrations.letterhead.factories import day, make_standard
from tests.people import logged_in

pytestmark = pytest.mark.usefixtures("unprinted")
RAIL = "jjg781-2002"


def review_page(user, job):
    return logged_in(user).get(reverse("jobs:review", args=[job.pk])).text


def tasks(manager):
    listed = logged_in(manager).get("/").context["tasks"]
    return [task.action for task in listed if "measurement standard" in task.action]


def test_it_is_printed_and_frozen(job, reviewer, manager):
    standard = make_standard(manager)
    make_standard(manager, RAIL, name="别的装置")
    certificate = approve(job, reviewer)
    printed = certificate.pdf.decode()
    for text in (
        "2.1　计量标准",
        "示例检定装置",
        "(1～100) t",
        "M₁₂ 等级",
        "示量标证字第 1 号",
        str(day(100)),
    ):
        assert text in printed
    assert "别的装置" not in printed
    services.remove_entry(entry=standard, user=manager)
    assert "示量标证字第 1 号" in review_page(reviewer, job)


@pytest.mark.parametrize(("first", "last"), [(-100, 0), (0, 100)])
def test_its_first_and_last_day_count(first, last, job, reviewer, manager):
    make_standard(manager, first=first, last=last)
    assert approve(job, reviewer).counter == 1


@pytest.mark.parametrize("periods", [[(-100, -1)], [(1, 100)], [(-100, -1), (1, 100)]])
def test_a_day_outside_its_validity_blocks_approval(periods, job, reviewer, manager):
    for first, last in periods:
        make_standard(manager, first=first, last=last)
    with pytest.raises(Refused, match=f"not valid on the day of the work, {day(0)}"):
        approve(job, reviewer)
    assert "Enter the measurement standard that covers this work" in review_page(reviewer, job)


def test_the_day_of_the_work_decides_and_not_that_of_approval(technician, reviewer, manager):
    make_standard(manager, last=-3, certificate="旧证")
    make_standard(manager, first=-2, certificate="新证")
    printed = issued(small_record(date=str(day(-3))), technician, reviewer).pdf.decode()
    assert ("旧证" in printed, "新证" in printed) == (True, False)


def test_both_sheets_must_be_covered(technician, reviewer, manager):
    job = draft_job(small_record(date=str(day(-3))), technician)
    before = job.sheets.get().cells
    job = add_adjustment(job=job, user=technician, version=job.version)
    job = submit(type_cells(job, technician, before | {"date": str(day(0))}, phase="as-left"), technician)
    make_standard(manager, first=-2, certificate="新证")
    with pytest.raises(Refused, match=f"day of the work, {day(-3)}"):
        approve(job, reviewer)
    make_standard(manager, last=-3, certificate="旧证")
    printed = approve(job, reviewer).pdf.decode()
    assert printed.index("旧证") < printed.index("新证")


def test_only_what_is_printed_moves_the_digest(job, manager):
    empty = take_snapshot(job)
    assert "letterhead" not in empty.data
    make_standard(manager)
    entered = take_snapshot(job).digest
    make_standard(manager, first=101, last=900)
    assert empty.digest != entered == take_snapshot(job).digest


def test_a_verification_needs_one(technician, reviewer, manager):
    job = submitted_job(RAIL, technician)
    confirm_tables(RAIL)
    MeasurementStandard.objects.all().delete()
    with pytest.raises(Refused, match="needs a measurement standard, and none is entered for JJG 781"):
        approve(job, reviewer)
    assert "Enter the measurement standard for JJG 781—2002" in tasks(manager)

    first = make_standard(manager, RAIL)
    certificate = approve(job, reviewer)
    assert not Job.objects.filter(state__in=Job.OPEN)
    services.remove_entry(entry=first, user=manager)
    assert tasks(manager) == ["Enter the measurement standard for JJG 781—2002"]

    make_standard(manager, RAIL, last=30)
    assert tasks(manager) == ["Enter the renewal of the measurement standard for JJG 781—2002"]
    make_standard(manager, RAIL, first=31, last=900)
    assert tasks(manager) == []
    amendment = submit(start_amendment(job=certificate.job, user=technician, reason="补充"), technician)
    page = logged_in(reviewer).get(reverse("jobs:review", args=[amendment.pk]))
    assert [label for label, _was, _now in page.context["amended"]] == ["Measurement standard"]


def test_a_calibration_does_not_ask(job, reviewer):
    assert "measurement standard" not in review_page(reviewer, job)


def test_the_manager_enters_renews_corrects_and_removes_it(manager):
    client, new = logged_in(manager), reverse("letterhead:new_standard", args=[RAIL])
    values = {"name": "轨道衡检定装置", "range": "100 t", "accuracy": "M1", "certificate": "第 7 号"}
    values |= {"valid_from": "2020/1/5", "valid_until": "2025-01-04"}
    for key, bad in {
        "valid_until": "2019-01-01",
        "valid_from": "2020-02-30",
        "name": "甲\u202e",
        "range": " ",
    }.items():
        assert list(client.post(new, values | {key: bad}).context["form"].errors) == [key]
    page = client.post(new, values, follow=True).text
    assert "轨道衡检定装置 · 100 t · M₁ · 第 7 号 · 2020-01-05～2025-01-04" in page
    renewal = client.get(new).context["form"]
    assert (renewal["name"].value(), renewal["valid_until"].value()) == ("轨道衡检定装置", "")

    standard = MeasurementStandard.objects.get()
    address = reverse("letterhead:standard", args=[RAIL, standard.pk])
    values["seen"] = client.get(address).context["form"]["seen"].value()
    assert client.post(address, values | {"range": "120 t"}).status_code == 302
    assert "Someone changed this entry" in client.post(address, values | {"accuracy": "M2"}).text
    assert client.get(reverse("letterhead:standard", args=["test-load", standard.pk])).status_code == 404
    page = client.post(address, {"remove": "1"}, follow=True)
    assert "Not yet entered" in page.text
    changes = [(bool(entry.old), bool(entry.new)) for entry in page.context["entries"]]
    assert changes == [(True, False), (True, True), (False, True)]

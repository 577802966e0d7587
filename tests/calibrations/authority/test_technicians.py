"""A job's technician must have been authorised on the day of the work."""

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from calibrations.authority import services
from calibrations.authority.models import Authorisation
from calibrations.authority.technicians import authorised_technicians
from calibrations.jobs.starting import add_adjustment
from calibrations.jobs.workflow import Refused
from calibrations.models import ProcedureSettings
from tests.calibrations.authority.factories import authorise
from tests.calibrations.certificates.factories import approve, small_record
from tests.calibrations.jobs.factories import draft_job, submit, type_cells
from tests.calibrations.letterhead.factories import day
from tests.people import logged_in, make_user
from weighlab.lab.audit import entries_about
from weighlab.models import User
from weighlab.text import InputError

pytestmark = pytest.mark.usefixtures("unprinted")


def tasks(manager):
    listed = logged_in(manager).get("/").context["tasks"]
    return [task.action for task in listed if "authoris" in task.action]


def test_who_is_authorised_on_a_day(technician, manager):
    other = make_user("other", "technician")
    assert authorised_technicians("test-load", day(0)) == [other, technician]
    authorise(manager, technician, first=-5, last=5), authorise(manager, other, first=5)
    assert [authorised_technicians("test-load", day(days)) for days in (-6, -5, 5, 6)] == [
        [],
        [technician],
        [other, technician],
        [other],
    ]
    User.objects.filter(pk=other.pk).update(is_active=False)
    assert authorised_technicians("cg18-4", day(0)) == [technician]


def test_a_lab_with_none_for_the_procedure_is_asked_and_not_stopped(job, technician, reviewer, manager):
    authorise(manager, technician, "cg18-4")
    page = logged_in(manager).get(reverse("jobs:review", args=[job.pk])).text
    assert f"{reverse('authorisations:new')}?procedure=test-load" in page
    assert approve(job, reviewer).counter == 1
    assert tasks(manager) == ["Enter which technicians are authorised"]
    authorise(manager, technician, last=30)
    assert tasks(manager) == ["Renew the authorisation of 校准员甲"]
    authorise(manager, technician, first=31)
    assert tasks(manager) == []


def test_every_day_of_the_work_counts_and_not_that_of_approval(technician, reviewer, manager):
    job = draft_job(small_record(date=str(day(-5))), technician)
    before = job.sheets.get().cells
    job = add_adjustment(job=job, user=technician, version=job.version)
    job = submit(type_cells(job, technician, before | {"date": str(day(-2))}, phase="as-left"), technician)
    authorise(manager, make_user("other", "technician")), authorise(manager, technician, "cg18-4")
    with pytest.raises(Refused, match=f"校准员甲 has no authorisation for .* on {day(-5)}"):
        approve(job, reviewer)
    authorise(manager, technician, last=-3)
    with pytest.raises(Refused, match=f"on {day(-2)}, only for {day(-100)}～{day(-3)}"):
        approve(job, reviewer)
    authorise(manager, technician, first=-2, last=-2)
    User.objects.filter(pk=technician.pk).update(is_active=False)
    assert approve(job, reviewer).counter == 1


@pytest.mark.parametrize(("first", "last"), [(-9, -5), (5, None), (0, 1), (-9, None)])
def test_periods_cannot_overlap(first, last, technician, manager):
    authorise(manager, technician, first=-5, last=5)
    with pytest.raises(InputError, match="already authorised"):
        authorise(manager, technician, first=first, last=last)


def test_only_the_manager_keeps_them(technician, manager):
    entry = authorise(manager, technician)
    with pytest.raises(PermissionDenied):
        authorise(technician, technician, "cg18-4")
    with pytest.raises(PermissionDenied):
        services.change_authorisation(entry=entry, user=technician)
    with pytest.raises(PermissionDenied):
        services.remove_authorisation(entry=entry, user=technician)


def test_the_manager_enters_many_at_once_then_ends_one_and_removes_it(technician, manager):
    client, new, other = logged_in(manager), reverse("authorisations:new"), make_user("other", "technician")
    authorise(manager, other, "cg18-4")
    values = {"technicians": [technician.pk, other.pk], "procedure_ids": ["test-load", "cg18-4"]}
    values |= {"valid_from": "2020/1/5", "document": "<b>授 1 号"}
    assert "other is already authorised for" in client.post(new, values).text
    assert "cannot end before" in client.post(new, values | {"valid_until": "2019-01-01"}).text
    assert "not one of the available choices" in client.post(new, values | {"technicians": 10**30}).text
    assert Authorisation.objects.count() == 1
    Authorisation.objects.all().delete()
    page = client.post(new, values, follow=True).text
    assert page.count("&lt;b&gt;授 1 号") == page.count("In force") == 4

    entry = Authorisation.objects.get(technician=technician, procedure_id="test-load")
    address = reverse("authorisations:change", args=[entry.pk])
    assert address in page
    assert address not in logged_in(technician).get(reverse("authorisations:list")).text
    assert client.get(reverse("authorisations:list"), {"export": "xlsx"}).status_code == 200
    assert "every technician may work under it" in client.get(address).text
    values["seen"] = client.get(address).context["form"]["seen"].value()
    assert client.post(address, values | {"valid_until": "2021-01-04"}).status_code == 302
    assert "Someone changed this entry" in client.post(address, values).text
    client.post(address, {"remove": "1"})
    removed, ended = entries_about(ProcedureSettings(pk="test-load"))[:2]
    assert ended.old == "校准员甲 · 2020-01-05～ · <b>授 1 号"
    assert (ended.new, removed.old, removed.new) == (
        *["校准员甲 · 2020-01-05～2021-01-04 · <b>授 1 号"] * 2,
        "",
    )


def test_a_technician_is_told_before_starting(job, technician, manager):
    def page():
        return logged_in(technician).get(reverse("jobs:new"), {"instrument": job.instrument_id}).text

    assert "could not be approved" not in page()
    authorise(manager, technician, last=-1)
    assert "could not be approved. 校准员甲 has no authorisation" in page()

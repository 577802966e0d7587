"""What is refused or pointed out about the signing itself: by whom, when, and with which address."""

import pytest
from django.urls import reverse

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.models import Certificate
from calibrations.jobs.workflow import Refused
from calibrations.lab_settings.procedure_settings import set_signatories
from tests.calibrations.certificates.factories import approve, check, confirm_tables, issued, small_record
from tests.calibrations.jobs.factories import example, submitted_job
from tests.calibrations.letterhead.factories import day
from tests.people import PASSWORD, logged_in, make_user
from weighlab.models import Lab

pytestmark = pytest.mark.usefixtures("unprinted")
LOOPBACK = "http://127.0.0.1:8000"
RAIL = "jjg781-2002"


def review_page(user, job):
    return logged_in(user).get(reverse("jobs:review", args=[job.pk])).text


def tasks(manager):
    return [task.action for task in logged_in(manager).get("/").context["tasks"]]


@pytest.mark.parametrize("has_issued", [False, True])
def test_a_lab_cannot_begin_to_issue_with_a_loopback_address(has_issued, job, technician, reviewer, manager):
    if has_issued:
        issued(small_record(), technician, reviewer)
    Lab.objects.update(public_url=LOOPBACK)
    with pytest.raises(Refused, match="means “this computer”"):
        approve(job, reviewer)
    assert "Change the public address" in tasks(manager)
    assert review_page(reviewer, job).count("this computer") == 1


def test_the_sample_lab_may_and_so_may_one_that_already_did(job, technician, reviewer, manager, settings):
    Lab.objects.update(public_url=LOOPBACK)
    settings.DEMO = True
    issued(small_record(), technician, reviewer)
    settings.DEMO = False
    assert "this computer" in review_page(reviewer, job)
    assert "Change the public address" not in tasks(manager)
    assert approve(job, reviewer).counter == 2


def test_one_who_would_check_and_approve_is_told_of_both_lines(job, technician, reviewer):
    other = make_user("other", "reviewer")

    def told():
        return [user for user in (technician, reviewer, other) if "on both lines" in review_page(user, job)]

    assert told() == [reviewer, other]
    check(job, reviewer)
    assert told() == [reviewer]


def test_a_verification_that_has_run_out_is_pointed_out(technician, reviewer):
    confirm_tables(RAIL)
    old, recent = (submitted_job(example(RAIL) | {"date": str(day(n))}, technician) for n in (-400, -300))
    assert f"ran out on {take_snapshot(old).valid_until}" in review_page(reviewer, old)
    assert "ran out" not in review_page(reviewer, recent)


@pytest.mark.parametrize("change", [{"is_reviewer": "on"}, {"is_technician": "on", "is_active": "on"}])
def test_losing_the_only_signatory_is_pointed_out(change, job, reviewer, manager):
    client, other = logged_in(manager), make_user("other", "reviewer")
    address = reverse("lab:user", args=[reviewer.pk])
    assert "Nobody else may approve" not in client.get(address).text
    set_signatories(procedure_id=RAIL, user=manager, signatories=[reviewer])
    set_signatories(procedure_id="test-load", user=manager, signatories=[reviewer])
    set_signatories(procedure_id="cg18-4", user=manager, signatories=[reviewer, other])
    page = client.get(address)
    assert "Nobody else may approve under JJG 781—2002, Test loads of a scale." in page.text

    values = {"name": reviewer.name, "username": "reviewer", "seen": page.context["form"]["seen"].value()}
    page = client.post(address, values | change, follow=True)
    assert "Nobody can now approve under JJG 781—2002, Test loads of a scale: only 核验员乙" in page.text
    assert "Choose who may approve under JJG 781—2002" in tasks(manager)
    assert "Nobody who may approve under this procedure is still" in review_page(other, job)


def test_the_only_reviewer_is_the_only_signatory(reviewer, manager):
    assert "Nobody else may approve" in logged_in(manager).get(reverse("lab:user", args=[reviewer.pk])).text


def test_a_second_approver_is_told_who_signed(job, reviewer):
    other = make_user("other", "reviewer")
    form = {"digest": take_snapshot(job).digest, "password": PASSWORD}
    first, again, second = (
        logged_in(user).post(reverse("certificates:approve", args=[job.pk]), form, follow=True).text
        for user in (reviewer, reviewer, other)
    )
    number = Certificate.objects.get().number
    assert [f"{number} has been issued" in page for page in (first, again, second)] == [True, True, False]
    assert f"核验员乙 has already approved this job and signed {number}" in second

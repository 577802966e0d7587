import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from calibrations.certificates.approval.checking import check_job
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.jobs import workflow
from calibrations.models import Job, ProcedureSettings
from instruments.models import Customer
from tests.calibrations.certificates.factories import approve, confirm_tables
from tests.calibrations.jobs.factories import submitted_job
from tests.calibrations.review.factories import page_of, text_of
from tests.people import PASSWORD, logged_in
from weighlab.lab import audit


def check(job, user, **seen):
    job.refresh_from_db()
    return check_job(
        job=job, user=user, **{"version": job.version, "digest": take_snapshot(job).digest} | seen
    )


def send(route, page, user, **typed):
    job = page.context["job"]
    seen = {"version": job.version, "digest": page.context["digest"]}
    return logged_in(user).post(reverse(route, args=[job.pk]), seen | typed, follow=True)


def offered(job, user):
    page = page_of(job, user).text
    routes = ("jobs:check", "certificates:approve", "jobs:return")
    return [route.split(":")[1] for route in routes if f'action="{reverse(route, args=[job.pk])}"' in page]


def test_who_is_offered_what(job, technician, reviewer, manager):
    assert offered(job, reviewer) == ["check", "approve", "return"]
    assert offered(job, technician) == offered(job, manager) == []
    job.authors.add(reviewer)
    assert offered(job, reviewer) == ["return"]
    assert "someone else must check and approve it" in text_of(page_of(job, reviewer))


def test_two_reviewers_check_and_then_approve(job, reviewer, second_reviewer, unprinted):
    assert offered(job, reviewer) == ["check", "return"]
    assert "Checked by 核验员乙." in text_of(send("jobs:check", page_of(job, reviewer), reviewer))
    assert offered(job, reviewer) == ["return"]
    assert offered(job, second_reviewer) == ["approve", "return"]
    send("certificates:approve", page_of(job, second_reviewer), second_reviewer, password=PASSWORD)
    assert "Checked by 核验员乙 Approved by 批准人丁" in text_of(page_of(job, reviewer))
    assert offered(job, reviewer) == []


def test_a_check_that_has_lapsed_is_made_again(job, reviewer, second_reviewer):
    check(job, reviewer)
    Customer.objects.update(name="Renamed")
    assert "The check by 核验员乙 has lapsed." in text_of(page_of(job, second_reviewer))
    assert offered(job, second_reviewer) == ["check", "return"]
    check(job, reviewer)
    assert audit.entries_about(job).first().what["en"] == "Checked again"
    assert offered(job, second_reviewer) == ["approve", "return"]


def test_the_only_signatory_is_freed_by_another_s_check(job, reviewer, second_reviewer, unprinted):
    ProcedureSettings.of(job.procedure_id).signatories.add(reviewer)
    check(job, reviewer)
    assert offered(job, second_reviewer) == ["check", "return"]
    check(job, second_reviewer)
    assert approve(job, reviewer).snapshot["issue"]["checker"]["name"] == "批准人丁"


def test_what_a_check_refuses(job, technician, reviewer):
    with pytest.raises(PermissionDenied):
        check(job, technician)
    with pytest.raises(workflow.Refused, match="has changed"):
        check(job, reviewer, version=job.version - 1)
    job.authors.add(reviewer)
    with pytest.raises(workflow.Refused, match="You entered readings"):
        check(job, reviewer)
    job.authors.remove(reviewer)
    checked = check(job, reviewer)
    with pytest.raises(workflow.Refused, match="already checked"):
        check(job, reviewer)
    workflow.take_back_job(job=job, user=technician, version=checked.version, reason="A slip")
    with pytest.raises(workflow.Refused, match="cannot be done now"):
        check(job, reviewer)


@pytest.mark.parametrize("typed", [{}, {"version": "x"}, {"digest": ""}])
def test_a_page_that_is_out_of_date_checks_nothing(job, reviewer, typed):
    page = page_of(job, reviewer)
    Customer.objects.update(name="Renamed")
    assert "Look at it again." in send("jobs:check", page, reviewer, **typed).text
    assert Job.objects.get().state == Job.State.SUBMITTED


def test_the_page_links_to_all_that_the_manager_must_mend(technician, reviewer, manager, lab):
    job = submitted_job("jjg781-2002", technician)
    lab.public_url = ""
    lab.save()
    page = page_of(job, reviewer)
    assert "must first enter the public address" in page.text
    addresses = [address for _label, address in page.context["decision"].remedies]
    assert addresses == [reverse("lab:profile"), *[reverse("procedures:detail", args=["jjg781-2002"])] * 2]
    assert all(f'<li><a href="{address}">' in page_of(job, manager).text for address in addresses)
    lab.public_url = "https://lab.example"
    lab.save()
    confirm_tables(job.procedure_id)
    assert "approve" in offered(job, reviewer)


def test_a_job_is_returned_with_comments(job, reviewer):
    response = send("jobs:return", page_of(job, reviewer), reviewer, comments="Weigh it again")
    assert "Weigh it again" in response.text
    assert Job.objects.get().is_returned


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"comments": "Look at </textarea> run 3", "version": 0}, "Look at it again."),
        ({"comments": "Look at run 3", "version": ""}, "Look at it again."),
        ({"comments": "长" * 5001}, "at most 5000 characters"),
        ({"comments": " "}, "Give a reason."),
    ],
)
def test_a_refused_return_keeps_the_comments(job, reviewer, typed, cause):
    text = text_of(send("jobs:return", page_of(job, reviewer), reviewer, **typed))
    assert cause in text
    assert typed["comments"] in text
    assert Job.objects.get().state == Job.State.SUBMITTED


def test_comments_outlive_a_job_that_was_taken_back(job, technician, reviewer):
    page = page_of(job, reviewer)
    workflow.take_back_job(job=job, user=technician, version=job.version, reason="A slip")
    text = text_of(send("jobs:return", page, reviewer, comments="Look at run 3"))
    assert "cannot be done now" in text
    assert "Look at run 3" in text
    assert "Return with comments" not in text

"""Going from one waiting job to the next, approving them with one password, and downloading them."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from django.urls import reverse

from calibrations import openings
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.models import Certificate
from calibrations.jobs import workflow
from calibrations.models import Job
from instruments.models import Instrument
from tests.calibrations.certificates.factories import approve, check, small_record
from tests.calibrations.jobs.factories import submit, submitted_job
from tests.calibrations.taking.factories import fresh, like_job, type_the_rest
from tests.people import PASSWORD, logged_in, make_user
from weighlab.models import Lab

pytestmark = pytest.mark.usefixtures("unprinted")
OPENED = reverse("jobs:opened")


@pytest.fixture
def jobs(technician, reviewer):
    first = submitted_job(small_record(), technician)
    others = (type_the_rest(like_job(first, technician), first, technician) for _ in range(2))
    return [first, *(submit(job, technician) for job in others)]


def open_all(client, jobs):
    """Gives the values of the ticks that the reviewer is then offered."""
    for job in jobs:
        client.get(reverse("jobs:review", args=[job.pk]))
    return [row["value"] for row in client.get(OPENED).context["rows"]]


def said(answer):
    """From the page as it is loaded again, which must still know."""
    page = answer.client.get(answer["Location"])
    return [each.refusal["en"] if each.refusal else "done" for each in page.context["outcomes"]]


def test_the_next_job_is_one_that_was_not_opened(jobs, reviewer, technician):
    client, visited, next_id = logged_in(reviewer), [], jobs[1].pk
    while next_id:
        visited.append(next_id)
        next_id = client.get(reverse("jobs:review", args=[next_id])).context["next_id"]
    assert visited == [jobs[1].pk, jobs[0].pk, jobs[2].pk]
    assert 'id="queue"' not in logged_in(technician).get(reverse("jobs:review", args=[jobs[0].pk])).text


def test_approving_or_returning_one_job_leads_on_to_the_next(jobs, reviewer):
    client = logged_in(reviewer)
    sent = {"digest": take_snapshot(jobs[0]).digest, "password": PASSWORD}
    approved = client.post(reverse("certificates:approve", args=[jobs[0].pk]), sent, follow=True)
    sent = {"version": jobs[1].version, "comments": "请核对"}
    returned = client.post(reverse("jobs:return", args=[jobs[1].pk]), sent, follow=True)
    assert [page.context["next_id"] for page in (approved, returned)] == [jobs[1].pk, jobs[2].pk]


def test_a_note_that_is_true_of_every_job_is_not_amber(technician, reviewer):
    job, client = submitted_job("jjf1212-2008", technician), logged_in(reviewer)
    open_all(client, [job])
    assert f'class="notice note">{job.procedure.notice}' in client.get(OPENED).text


def test_a_wrong_password_issues_nothing_and_ticks_nothing_again(jobs, reviewer):
    client = logged_in(reviewer)
    ticks = open_all(client, jobs)
    page = client.post(OPENED, {"job": ticks[1:], "password": "wrong"})
    assert not Certificate.objects.exists()
    assert [row["is_ticked"] for row in page.context["rows"]] == [False, True, True]


def test_one_that_changed_is_refused_and_stops_no_other(jobs, reviewer):
    client = logged_in(reviewer)
    sent = {"job": open_all(client, jobs), "password": PASSWORD}
    Instrument.objects.filter(pk=jobs[1].instrument_id).update(manufacturer="改过")

    for _twice in range(2):
        first, second, third = said(client.post(OPENED, sent))
        assert (first, "has changed" in second, third) == ("done", True, "done")

    assert list(Certificate.objects.order_by("counter").values_list("job", "counter")) == [
        (jobs[0].pk, 1),
        (jobs[2].pk, 2),
    ]
    assert said(client.post(OPENED, sent | {"job": open_all(client, [jobs[1]])})) == ["done"]


def test_a_failure_on_the_server_stops_no_other(jobs, reviewer, monkeypatch):
    def fail_first(*, job, **arguments):
        if job == jobs[0]:
            raise OSError
        return real(job=job, **arguments)

    real, client = openings.approve_job, logged_in(reviewer)
    monkeypatch.setattr(openings, "approve_job", fail_first)
    first, *others = said(client.post(OPENED, {"job": open_all(client, jobs), "password": PASSWORD}))
    assert ("failed on the server" in first, others) == (True, ["done", "done"])


def test_only_what_this_reviewer_opened_since_its_submission_is_approved(jobs, reviewer, technician):
    open_all(logged_in(make_user("other", "reviewer")), jobs)
    client = logged_in(reviewer)
    open_all(client, jobs[1:])
    workflow.take_back_job(job=jobs[1], user=technician, version=jobs[1].version, reason="再看看")
    submit(jobs[1], technician)
    Instrument.objects.filter(pk=jobs[2].instrument_id).update(manufacturer="改过")
    true_digests = [f"{job.pk}:{take_snapshot(job).digest}" for job in jobs]

    outcomes = said(client.post(OPENED, {"job": true_digests, "password": PASSWORD}))

    assert ["not opened" in each for each in outcomes] == [True, True, False]
    assert not Certificate.objects.exists()


def test_with_two_reviewers_one_checks_them_all_and_the_other_approves(jobs, reviewer):
    Lab.objects.update(two_reviewers=True)
    checker, approver = logged_in(make_user("other", "reviewer")), logged_in(reviewer)
    ticks = open_all(checker, jobs)
    assert all(
        "two reviewers" in each for each in said(checker.post(OPENED, {"job": ticks, "password": PASSWORD}))
    )
    assert said(checker.post(OPENED, {"job": ticks, "check": "1"})) == ["done"] * 3
    assert {fresh(job).state for job in jobs} == {Job.State.CHECKED}
    assert (
        said(approver.post(OPENED, {"job": open_all(approver, jobs), "password": PASSWORD})) == ["done"] * 3
    )


def test_checking_together_takes_over_no_colleagues_check(jobs, reviewer):
    colleague = make_user("other", "reviewer")
    check(jobs[0], colleague)
    client = logged_in(reviewer)
    first, *others = said(client.post(OPENED, {"job": open_all(client, jobs), "check": "1"}))
    assert (first, others) == (f"{colleague.name} has already checked this job.", ["done", "done"])
    assert [fresh(job).checked_by for job in jobs] == [colleague, reviewer, reviewer]


def test_an_orders_documents_come_together_and_a_missing_one_is_named(jobs, reviewer, technician):
    certificates = [approve(job, reviewer) for job in jobs[:2]]
    client, address = logged_in(technician), reverse("orders:of_job", args=[jobs[2].pk])
    ticked = [
        job.pk
        for job, _certificate, is_ticked, _wishes in client.get(address, follow=True).context["rows"]
        if is_ticked
    ]

    def get(kind, ids=ticked):
        return client.get(address, {"download": kind, "id": ids}, follow=True)

    for kind, content in (("certificates", "pdf"), ("raw-records", "raw_record_pdf")):
        archive = ZipFile(BytesIO(get(kind).getvalue()))
        files = [archive.read(name) for name in archive.namelist() if name.endswith(".pdf")]
        assert files == [getattr(each, content) for each in certificates]
    assert {each for each, is_ticked, _why in get("labels").context["rows"] if is_ticked} == set(certificates)
    assert f"there are none for {jobs[2]}" in get("certificates", [job.pk for job in jobs]).text
    assert "Tick at least one" in get("certificates", []).text

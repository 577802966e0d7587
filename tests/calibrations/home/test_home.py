import pytest
from django.utils import timezone

from calibrations.models import ProcedureSettings, Remark
from tests.calibrations.authority.factories import authorise
from tests.calibrations.home.rows import certificate_row, day, due_in, job_row
from tests.instruments.factories import make_certificate, make_contact, make_weights
from tests.people import logged_in, make_user


def listed(user, name):
    return logged_in(user).get("/").context[name].rows


def tasks(manager):
    return [task.action for task in logged_in(manager).get("/").context["tasks"]]


def test_a_customer_is_sent_to_the_portal(lab):
    assert logged_in(make_contact(login=True).user).get("/").url == "/portal/"


def test_an_empty_page_says_what_to_do(technician, reviewer):
    assert "Press “New job”" in logged_in(technician).get("/").text
    page = logged_in(reviewer).get("/").text
    assert "No job is waiting for your review" in page
    assert "New job" not in page


def test_a_technician_sees_the_jobs_they_worked_on(technician):
    other = make_user("other", "technician")
    mine, helped = job_row(technician), job_row(other, authors=[technician])
    sent = job_row(technician, "submitted")
    job_row(other), job_row(technician, "cancelled"), job_row(technician, "issued")
    assert listed(technician, "drafts") == [helped, mine]
    assert listed(technician, "submitted") == [sent]


def test_a_returned_job_shows_the_latest_comment_as_text(technician, reviewer):
    job = job_row(technician, returned_at=timezone.now())
    for text in ("旧意见", "<b>核对</b>"):
        Remark.objects.create(job=job, author=reviewer, text=text)
    page = logged_in(technician).get("/")
    assert (page.context["returned"].rows, page.context["drafts"].rows) == ([job], [])
    assert "&lt;b&gt;核对" in page.text
    assert "旧意见" not in page.text


def test_nobody_is_asked_to_review_their_own_readings(technician):
    both = make_user("both", "technician", "reviewer")
    waiting = job_row(technician, "submitted")
    job_row(technician, "submitted", authors=[both]), job_row(both, "submitted"), job_row(technician)
    assert listed(both, "to_review") == [waiting]


def test_a_checked_job_waits_for_those_who_may_approve_it(lab, technician, reviewer):
    second, third = make_user("second", "reviewer"), make_user("third", "reviewer")
    job = job_row(technician, "checked", checked_by=reviewer)

    def waits_for():
        return [user for user in (reviewer, second, third) if listed(user, "to_review") == [job]]

    assert waits_for() == [reviewer, second, third]
    lab.two_reviewers = True
    lab.save()
    assert waits_for() == [second, third]
    ProcedureSettings.objects.create(pk=job.procedure_id).signatories.set([reviewer, third])
    assert waits_for() == [third]
    unchecked = job_row(technician, "submitted")
    assert listed(second, "to_review") == [unchecked]


def test_instruments_fall_due_within_thirty_days(technician, reviewer):
    long_ago, yesterday, today, last, _later = (due_in(days) for days in (-200, -1, 0, 30, 31))
    due_in(5, in_use=False)
    job = job_row(technician, "submitted", instrument=last)
    page = logged_in(technician).get("/")
    assert page.context["due"].rows == [today, last]
    assert page.context["overdue"].rows == [yesterday, long_ago]
    assert f'?instrument={today.pk}"' in page.text
    assert f'?instrument={last.pk}"' not in page.text
    assert f"In hand: #{job.pk}" in page.text
    assert "?instrument=" not in logged_in(reviewer).get("/").text


def test_a_standard_expires_with_its_last_certificate(technician):
    soon, expired, renewed = (make_weights(valid_until=day(days)) for days in (30, -1, 3))
    make_certificate(renewed, valid_from=day(4), valid_until=day(369))
    make_weights(valid_until=day(31)), make_weights(valid_until=day(3), in_use=False)
    assert listed(technician, "expiring") == [expired, soon]


def test_a_manager_is_led_to_the_first_certificate(lab, manager):
    lab.public_url = ""
    lab.save()
    first = {"Enter the public address", "Add the lab's standards", "Add a technician", "Add a reviewer"}
    assert first | {"Confirm the tables of JJG 907—2006", "Upload the lab's seal"} <= set(tasks(manager))
    client = logged_in(manager)
    assert {client.get(task.address).status_code for task in client.get("/").context["tasks"]} == {200}

    lab.public_url = "https://lab.example"
    lab.save()
    make_weights()
    certificate_row(both := make_user("both", "technician", "reviewer"))
    authorise(manager, both, "jjf1247-2010"), authorise(manager, both, "jjg907-2006")
    assert tasks(manager) == ["Add a reviewer"]
    make_user("reviewer", "reviewer")
    assert tasks(manager) == []
    job_row(both, procedure_id="jjg907-2006")
    assert tasks(manager) == [
        "Enter the measurement standard for JJG 907—2006",
        "Confirm the tables of JJG 907—2006",
    ]
    assert tasks(both) == []


@pytest.mark.parametrize("size", [1, 27])
def test_the_queries_do_not_grow(size, technician, django_assert_num_queries):
    everything = make_user("everything", "technician", "reviewer", "manager")
    for _ in range(size):
        job_row(everything, instrument=due_in(3)), job_row(everything, returned_at=timezone.now())
        job_row(everything, "submitted"), job_row(technician, "submitted", instrument=due_in(-3))
        make_weights(valid_until=day(3))
    client = logged_in(everything)
    with django_assert_num_queries(33) as queries:
        page = client.get("/")
    assert not any("COUNT(" in query["sql"] for query in queries)
    assert page.text.count("See the whole list") == (7 if size > 1 else 0)

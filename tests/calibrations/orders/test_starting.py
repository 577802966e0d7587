"""Copying an instrument, and starting many jobs under one receipt."""

import pytest
from django.urls import reverse

from calibrations.jobs.workflow import Refused
from calibrations.models import Job
from calibrations.orders.starting import start_jobs
from instruments.models import Instrument
from tests.calibrations.certificates.factories import issued, small_record
from tests.calibrations.jobs.factories import cells_of
from tests.instruments.factories import make_instrument
from tests.people import logged_in

pytestmark = pytest.mark.usefixtures("unprinted")


def test_copies_have_the_description_and_none_of_the_history(technician, reviewer):
    original = make_instrument("test-loads", {"count": 1}, model="ZH", location="车间", interval_months=12)
    first = issued(small_record(), technician, reviewer, original).job
    client = logged_in(technician)
    sent = {"serials": "007\r\n\r\n A 8，009\t", "same_place": "on"}

    page = client.post(reverse("registry:copy_instrument", args=[original.pk]), sent, follow=True)

    copies = Instrument.objects.exclude(pk=original.pk).order_by("id")
    assert [each.serial for each in copies] == ["007", "A 8", "009"]
    described = ("customer", "kind", "name", "model", "location", "interval_months", "characteristics")
    assert (
        list(copies.values_list(*described))
        == [Instrument.objects.values_list(*described).get(pk=original.pk)] * 3
    )
    assert set(copies.values_list("due_on", "has_certificates")) == {(None, False)}

    ticked = [instrument.pk for instrument, _due, is_ticked in page.context["rows"] if is_ticked]
    sent = {
        "instrument": ticked,
        "received_on": "2025-01-02",
        "procedure-test-loads": "test-load",
        "like_last": "on",
    }
    address = page.redirect_chain[-1][0]
    jobs = [row[0] for row in client.post(address, sent, follow=True).context["rows"]]
    assert [job.instrument for job in jobs] == [original, *copies]
    assert {job.receipt_number for job in jobs} == {f"20250102-{jobs[0].pk}"}
    assert cells_of(jobs[0])["standards.0._standard"] == cells_of(first)["standards.0._standard"]
    assert "already has the open job" in client.post(address, sent).text
    assert Job.objects.count() == 5


@pytest.mark.parametrize(
    ("serials", "cause"),
    [
        ("B1\nsn 1", "already in the registry"),
        ("B1\nb-1", "repeats"),
        ("B1\n--", "no serial number"),
        (",", "from 1 to"),
    ],
)
def test_one_bad_serial_number_adds_no_copy(serials, cause, technician):
    original = make_instrument("test-loads", serial="SN-1")
    page = logged_in(technician).post(
        reverse("registry:copy_instrument", args=[original.pk]), {"serials": serials}
    )
    assert cause in page.text
    assert Instrument.objects.count() == 1


def test_several_jobs_start_whole_or_not_at_all(technician):
    first = make_instrument("test-loads")
    retired = make_instrument("test-loads", customer=first.customer, in_use=False)
    for other, cause in ((retired, retired.serial), (make_instrument("test-loads"), "one customer")):
        with pytest.raises(Refused, match=cause):
            start_jobs(instruments=[first, other], user=technician)
    assert not Job.objects.exists()


def test_a_receipt_number_used_for_another_customer_is_another_order(technician):
    ours, _theirs = (
        start_jobs(instruments=[make_instrument("test-loads")], user=technician, receipt_number="R1")
        for _ in "12"
    )
    assert list(ours[0].order.jobs.all()) == ours

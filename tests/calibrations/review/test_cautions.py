"""What is said before a job is started or approved, and stops neither."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calibrations.lab_settings.notices import notices_of
from calibrations.models import ProcedureSettings
from calibrations.procedures import PROCEDURES
from tests.calibrations.certificates.factories import confirm_tables, small_record
from tests.calibrations.jobs.factories import example, submitted_job
from tests.people import logged_in
from weighlab.lab.public_address import warning_about
from weighlab.models import Lab

RAIL = "jjg781-2002"


@pytest.mark.parametrize(
    ("hosts", "words"),
    [
        ("localhost LOCALHOST.:8000 lab.localhost 127.0.0.1 127.8.8.8 0.0.0.0 [::1]:80", "this computer"),
        ("[::ffff:127.0.0.1]", "this computer"),
        (
            "10.0.0.5 172.31.0.1 192.168.1.20:8000 100.64.0.1 169.254.3.3 [fd00::1] [fe80::1]",
            "private network",
        ),
        ("server lab.local lab.lan lab.internal lab.home.arpa", "private network"),
    ],
)
def test_an_address_that_customers_cannot_reach(hosts, words):
    assert [host for host in hosts.split() if words not in str(warning_about(f"http://{host}"))] == []


@pytest.mark.parametrize("host", ["lab.example", "localhost.example", "10.example", "172.32.0.1", ""])
def test_any_other_address_passes(host):
    assert warning_about(host and f"https://{host}") is None


def test_the_profile_and_the_review_page_warn_of_it(technician, reviewer, manager):
    review = reverse("jobs:review", args=[submitted_job(small_record(), technician).pk])

    def pages():
        return logged_in(manager).get(reverse("lab:profile")).text, logged_in(reviewer).get(review).text

    assert not any("private network" in page for page in pages())
    Lab.objects.update(public_url="http://192.168.1.20:8000")
    assert all("private network" in page for page in pages())
    assert "Check, approve and issue" in pages()[1]


def test_a_replaced_edition_and_unchecked_values_are_named_at_the_start_and_at_approval(technician, reviewer):
    job, client = submitted_job(RAIL, technician), logged_in(technician)
    file = SimpleUploadedFile("record.json", json.dumps(example(RAIL)).encode())
    pages = [
        client.get(f"{reverse('jobs:new')}?instrument={job.instrument_id}"),
        client.post(reverse("jobs:import"), {"file": file}, follow=True),
        logged_in(reviewer).get(reverse("jobs:review", args=[job.pk])),
    ]
    table = next(table for table in PROCEDURES[RAIL].tables if table.unchecked)
    for page in pages:
        assert all(text in page.text for text in ("has replaced this", "marked unchecked", table.title.en))
    assert "&lt;span" not in pages[0].text
    confirm_tables(RAIL)
    assert notices_of(RAIL) == [PROCEDURES[RAIL].notice]


@pytest.mark.parametrize("procedure_id", ["jjg539-2016", "jjg907-2006", "cg18-4", "jjf1212-2023"])
def test_a_job_says_nothing_of_unchecked_values_once_they_are_confirmed(procedure_id, manager):
    assert "marked unchecked" in notices_of(procedure_id)[-1].en

    digest = ProcedureSettings.of(procedure_id).tables_digest
    address = reverse("procedures:confirm", args=[procedure_id])
    page = logged_in(manager).post(address, {"digest": digest}, follow=True)

    assert notices_of(procedure_id) == []
    assert "Tables confirmed" in page.text and "Unchecked" in page.text

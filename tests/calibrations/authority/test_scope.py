"""The work must lie within the range of the measurement standard."""

from decimal import Decimal

import pytest
from django.urls import reverse

from calibrations.authority.scope import lack_of_authority, loads_of
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.jobs.workflow import Refused
from calibrations.letterhead.models import MeasurementStandard
from calibrations.letterhead.ranges import stated_bounds
from calibrations.procedures import PROCEDURES, evaluate, read_record
from instruments.models import Instrument
from tests.calibrations.certificates.factories import approve, confirm_tables
from tests.calibrations.jobs.factories import example, submitted_job
from tests.calibrations.letterhead.factories import day, make_standard
from tests.people import logged_in

TRUCK = "jjg539-2016"


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("(0.02～100) t", (20, 100_000)),
        ("（20～6 000）kg", (20, 6000)),
        ("500 g~150t", (Decimal("0.5"), 150_000)),
        ("(20 kg-100 t)", (20, 100_000)),
        ("1至100吨", (1000, 100_000)),
        ("≤ 100 t", (None, 100_000)),
        ("100 t", (None, 100_000)),
        ("1～100", None),
        ("1,5～100 t", None),
        ("≥ 100 t", None),
        ("整车 (1～100) t，轴载 (1～30) t", None),
    ],
)
def test_only_a_plain_range_is_read(text, bounds):
    assert stated_bounds(text) == bounds


@pytest.mark.parametrize(
    ("name", "ends"),
    [
        (TRUCK, (400, 100_000)),  # Its ballast came to 100,002 kg.
        ("jjg781-2002", (18_000, 100_000)),  # Loaded to 82 t, and verified to Max.
        ("jjf1247-2010", (40, 5000)),  # Its train weighs 8.5 t.
        ("cg18-4", (5000, 30_000)),  # Its first point is the empty platform.
        ("test-load", (2500, 2500)),
    ],
)
def test_the_loads_that_a_certificate_speaks_for(name, ends):
    record = read_record(example(name))
    loads = loads_of(record, evaluate(record))
    assert (min(loads), max(loads)) == ends


@pytest.mark.usefixtures("unprinted")
def test_a_verification_is_approved_only_within_both_bounds(technician, reviewer, manager):
    job = submitted_job(TRUCK, technician)
    make_standard(manager, TRUCK)
    confirm_tables(TRUCK)
    digest = take_snapshot(job).digest
    for least, greatest, words in [
        (400, 99_999, "up to 100000 kg, but .* ends at 99999 kg"),
        (401, 100_000, "down to 400 kg, but .* starts at 401 kg"),
        (None, None, "down to 400 kg, but .* starts at 1000 kg"),  # From its text, (1～100) t.
    ]:
        MeasurementStandard.objects.update(least_load=least, greatest_load=greatest)
        with pytest.raises(Refused, match=words):
            approve(job, reviewer)
    MeasurementStandard.objects.update(least_load=400, greatest_load=100_000)
    assert approve(job, reviewer).digest == digest


def test_a_calibration_is_held_to_the_standard_of_its_day(job, reviewer, manager):
    make_standard(manager, last=0, greatest_load=2000)
    make_standard(manager, first=1, greatest_load=5000)
    with pytest.raises(Refused, match="up to 2500 kg"):
        approve(job, reviewer)


def test_work_is_judged_before_it_is_taken_on(manager):
    def lack(procedure_id, maximum, days=0):
        scale = Instrument(kind="truck-scale", characteristics={"max": str(maximum), "min": "400"})
        return str(lack_of_authority(PROCEDURES[procedure_id], scale, day(days)) or "")

    assert "none is entered" in lack(TRUCK, 60_000)
    assert lack("cg18-4", 150_000) == ""
    make_standard(manager, TRUCK), make_standard(manager, "cg18-4", least_load=1000)
    assert lack(TRUCK, 100_000) == lack("cg18-4", 100_000) == ""
    assert "up to 150000 kg" in lack(TRUCK, 150_000)
    assert "up to 150000 kg" in lack("cg18-4", 150_000)
    assert "not valid on the day" in lack(TRUCK, 60_000, days=101)


def test_missing_bounds_are_asked_for_and_stop_nothing(job, reviewer, manager):
    standard = make_standard(manager, range="见考核证书", greatest_load=None)
    client, form = logged_in(manager), reverse("letterhead:standard", args=["test-load", standard.pk])
    review = reverse("jobs:review", args=[job.pk])
    assert form in client.get("/").text
    assert form in client.get(review).text
    page = logged_in(reviewer).get(review).text
    assert "nothing has checked that this work lies within 见考核证书" in page
    assert "Check, approve and issue" in page

    values = {field.name: field.value() for field in client.get(form).context["form"]}
    assert list(client.post(form, values).context["form"].errors) == ["greatest_load"]
    page = client.post(form, values | {"greatest_load": "5 t"}, follow=True)
    assert page.context["entries"][0].new.endswith("0 kg～5000 kg")
    assert MeasurementStandard.objects.get().range == "见考核证书"
    assert form not in client.get("/").text + client.get(review).text


def test_the_form_reads_the_bounds_from_the_text_and_refuses_others(manager):
    client, new = logged_in(manager), reverse("letterhead:new_standard", args=[TRUCK])
    values = {"name": "装置", "range": "(0.02～100) t", "accuracy": "M1", "certificate": "第 7 号"}
    values |= {"valid_from": "2020-01-05", "valid_until": "2025-01-04"}
    for bad, words in [
        ({"greatest_load": "100"}, "says 100000 kg"),
        ({"least_load": "2 t"}, "says 20 kg"),
        ({"greatest_load": "很大"}, "not a number"),
        ({"range": "(100～1) t"}, "must lie above"),
        ({"range": "见附页", "least_load": "-1", "greatest_load": "5"}, "below zero"),
        ({"range": "见附页", "greatest_load": "1e11"}, "digits"),
    ]:
        assert words in client.post(new, values | bad).context["form"].errors.as_text()
    client.post(new, values)
    assert MeasurementStandard.objects.values_list("least_load", "greatest_load").get() == (20, 100_000)

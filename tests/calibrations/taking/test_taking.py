"""What a job takes from another, and what it never does."""

import re

import pytest
from django.urls import reverse

from calibrations import pdf
from calibrations.certificates.corrections import withdraw_certificate
from calibrations.jobs.evaluation import evaluate_job, layout_of
from calibrations.jobs.workflow import Refused
from calibrations.models import Sheet
from calibrations.procedures import PROCEDURES
from calibrations.taking.offers import Taking
from instruments.models import Instrument, Standard
from tests.calibrations.certificates.factories import amended, issued
from tests.calibrations.jobs.factories import cells_of, draft_job, new_job, type_cells
from tests.calibrations.taking.factories import fresh, like_job, take, type_the_rest
from tests.instruments.factories import make_weights
from tests.people import logged_in
from weighlab.lab import audit

EXAMPLES = [
    f"{procedure.id}/{name}"
    for procedure in PROCEDURES.values()
    for name in procedure.examples()
    if name.startswith("complete")
]
# Written out here, so that a procedure which marks a reading as set-up fails. Each is chosen before a test.
SET_UP = re.compile(
    r"""place | unit | use | usual_load | scale_mpe | (standards\.\d+|changeover|thermometer)\._standard
    | gravity\.(site|latitude|altitude)
    | control\.(reading|integrated) | train\.(locomotive|vehicles\.\d+) | loads\.\d+\.(name|nominal|scale_mpe)
    | static\.(reading|step|no_tare_device|zero_tracking(\.\w+)?|tare\.tare|eccentricity_(by|tracking))
    | in_use\.(temperature_coefficient|temperature_range|tolerance|safety_factor)
    | (static|vehicles)\..*\.(load|pieces|position|pair|direction|with_wagon|unknown_mass|lane|plus_weights)
    | vehicles\.\d+\.(name|plate|type|groups|axles|_vehicle|_way|_recorded|_rough_mass)""",
    re.VERBOSE,
)
REFERENCE_MASS = re.compile(r"vehicles\.\d+\.reference\.(mass|groups\.\d+|weighings\.\d+\.(I|added|P))")


def test_every_procedure_has_an_example_here():
    assert {name.partition("/")[0] for name in EXAMPLES} == set(PROCEDURES)


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_reading_but_a_reference_mass_is_ever_copied(name, technician):
    source = draft_job(name, technician)
    job = type_cells(like_job(source, technician), technician, {"date": cells_of(source)["date"]})
    at_the_start = cells_of(job)

    def copied():
        return {key for key, text in cells_of(job).items() if text and at_the_start.get(key) != text}

    take(job, source, technician)
    assert [key for key in copied() if not (SET_UP.fullmatch(key) or REFERENCE_MASS.fullmatch(key))] == []
    assert not evaluate_job(fresh(job))[0].evaluation.results
    missing = {key for key in cells_of(source) if SET_UP.fullmatch(key)} - cells_of(job).keys()
    # An eleventh run only repeated a voided one.
    assert [key for key in missing if not key.endswith(".runs.10.lane")] == []

    # The example leaves some cells empty, and they must not be copied either.
    layout = layout_of(source.sheets.get())
    marked = [
        key
        for key, place in layout.places.items()
        if place.cell.carry == "next job" and not place.cell.individual
    ]
    assert [key for key in marked if not SET_UP.fullmatch(key)] == []

    type_the_rest(job, source, technician)
    ours, theirs = (evaluate_job(fresh(each))[0].evaluation.to_data()["results"] for each in (job, source))
    assert ours == theirs


@pytest.mark.parametrize(
    ("name", "cells"),
    [("jjf1247-2010/complete-axle", {}), ("jjf1247-2010", {"control.integrated": "yes"})],
)
def test_a_mass_that_the_scale_under_test_gave_is_not_offered(name, cells, technician):
    source = type_cells(draft_job(name, technician), technician, cells)
    job = like_job(source, technician)
    assert any(".reference." in key for key in cells_of(source))
    assert Taking(job.sheets.get(), source).ids == ["place", "standards", "vehicles", "plan"]
    with pytest.raises(Refused):
        take(job, source, technician, ["vehicles", "vehicles.0"])


@pytest.fixture
def source(technician):
    return draft_job("jjf1247-2010", technician)


@pytest.fixture
def job(source, technician):
    return like_job(source, technician)


def test_loads_are_only_for_a_like_instrument(job, source, technician):
    Instrument.objects.filter(pk=job.instrument_id).update(model="Another")
    before = cells_of(job)
    with pytest.raises(Refused, match="another model"):
        take(job, source, technician)
    assert cells_of(job) == before
    take(job, source, technician, ["standards", "vehicles", "vehicles.0"])


def test_another_procedure_gives_only_the_standards_that_fit(source, technician):
    job = new_job("jjf1212-2023", technician)
    left_out = take(job, source, technician, ["standards"])
    [sheet] = evaluate_job(fresh(job))
    assert [each.kind for each in sheet.record.standards] == ["control"]
    assert left_out
    assert all("砝码" in name for name in left_out)
    with pytest.raises(Refused, match="another procedure"):
        take(job, source, technician, ["vehicles"])


def test_a_standard_that_is_out_of_use_is_left_out_and_named(job, source, technician):
    retired = Standard.objects.filter(kind="weights").first()
    Standard.objects.filter(pk=retired.pk).update(in_use=False)
    assert take(job, source, technician, ["standards"]) == [str(retired)]
    assert retired.pk not in evaluate_job(fresh(job))[0].standard_ids


@pytest.mark.parametrize(
    ("typed", "refused", "allowed"),
    [
        ({"static.weighing.0.load": "7", "static.weighing.0.up.I": "7"}, "plan", "vehicles"),
        ({"vehicles.0.plate": "别的车", "vehicles.0.runs.0.mass": "900"}, "vehicles", "standards"),
    ],
)
def test_readings_never_get_another_load_or_vehicle(job, source, technician, typed, refused, allowed):
    type_cells(job, technician, typed)
    with pytest.raises(Refused, match="already has readings"):
        take(job, source, technician, [refused])
    take(job, source, technician, [allowed])
    assert typed.items() <= cells_of(job).items()


def test_a_list_is_replaced_whole_and_each_change_is_audited(job, source, technician):
    type_cells(job, technician, {"vehicles.5.name": "多余的车"})
    take(job, source, technician, ["vehicles"])
    assert cells_of(job)["vehicles.5.name"] == ""
    entries = audit.entries_about(job)
    assert entries.filter(key="cell:as-found:vehicles.5.name").first().old == "多余的车"
    assert str(source) in entries.get(key="taken").what["en"]


def test_the_page_gives_other_drafts_the_same_each_with_its_own_outcome(job, source, technician):
    third, busy = like_job(source, technician), like_job(source, technician)
    type_cells(busy, technician, {"static.weighing.0.load": "7", "static.weighing.0.up.I": "7"})
    client, address = logged_in(technician), reverse("jobs:take", args=[job.pk]) + f"?source={source.pk}"
    page = client.get(address)
    assert page.context["ticked"] == ["place", "standards", "vehicles", "plan"]
    sent = {"wanted": page.context["ticked"], "also": [busy.pk, third.pk], "version": job.version}

    assert "has changed" in client.post(address, sent | {"source_version": source.version + 1}).text
    answer = client.post(address, sent | {"source_version": source.version}, follow=True)

    assert f"Job {busy} took nothing" in answer.text
    assert cells_of(job) == cells_of(third)
    assert "standards.0._standard" in cells_of(third).keys() - cells_of(busy).keys()
    assert not any(Sheet.objects.values_list("carried", flat=True))
    assert "no job with this number" in client.get(address + "x").text


def test_a_draft_that_was_not_shown_keeps_the_standards_that_its_readings_were_taken_with(
    job, source, technician
):
    own = {"standards.0._standard": str(make_weights().pk)}
    begun, not_begun = (type_cells(like_job(source, technician), technician, own) for _ in range(2))
    type_cells(begun, technician, {"static.weighing.0.load": "7", "static.weighing.0.up.I": "7"})
    address = reverse("jobs:take", args=[job.pk]) + f"?source={source.pk}"
    sent = {"wanted": "standards", "also": [begun.pk, not_begun.pk], "version": job.version}

    answer = logged_in(technician).post(address, sent | {"source_version": source.version}, follow=True)

    assert f"Job {begun} took nothing. Standards used: It has readings already" in answer.text
    assert [own.items() <= cells_of(each).items() for each in (begun, not_begun)] == [True, False]


def test_the_place_is_not_ticked_for_an_instrument_that_stands_elsewhere(job, source, technician):
    Instrument.objects.filter(pk=job.instrument_id).update(location="二号井口")
    page = logged_in(technician).get(reverse("jobs:take", args=[job.pk]), {"source": source.pk})
    assert page.context["ticked"] == ["standards", "vehicles", "plan"]


def test_a_job_whose_certificate_has_fallen_is_not_suggested(technician, reviewer, manager, monkeypatch):
    monkeypatch.setattr(pdf, "render", lambda order, font=None: order.html.encode())
    replaced, withdrawn = (issued("test-load", technician, reviewer) for _ in range(2))
    replacement = amended(replaced, technician, reviewer)
    withdraw_certificate(certificate=withdrawn, user=manager, reason="读数有误")
    draft, job = (new_job("test-load", technician) for _ in range(2))

    page = logged_in(technician).get(reverse("jobs:take", args=[job.pk]))

    assert page.context["suggested"] == [draft, replacement.job]

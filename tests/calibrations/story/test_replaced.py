import pytest

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.documents.rendering import raw_record_html
from calibrations.jobs import replacing, workflow
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.replaced import SLIP
from calibrations.jobs.saving import Change, open_sheet, save_cells
from calibrations.jobs.starting import add_adjustment, remove_adjustment
from calibrations.models import ProcedureSettings
from tests.calibrations.certificates.factories import approve, confirm_tables, failing_record, small_record
from tests.calibrations.jobs.factories import cells_of, submit, type_cells
from tests.calibrations.story.factories import (
    READING,
    asked,
    now,
    send,
    send_back,
    told,
    truck_scale,
    typed_job,
    words,
)

ROW = "static.weighing.1"


@pytest.mark.usefixtures("unprinted")
def test_a_replaced_failure_needs_a_reason_and_stands_in_the_raw_record(technician, reviewer):
    job = type_cells(typed_job(truck_scale(10060), technician), technician, {READING: "10000"})
    with pytest.raises(workflow.NotReady) as refusal:
        workflow.submit_job(job=job, user=technician, version=job.version)
    assert "10060 → 10000" in refusal.value.obstacles[0].en
    (question,) = asked(job)
    assert (question["slip"], "error of 62 kg" in question["finding"]) == ("", True)

    job = submit(type_cells(job, technician, {question["key"]: "砝码压在秤台边上"}), technician)
    assert told(job) == [("replaced", "grave")]
    assert "砝码压在秤台边上" in words(job, "replaced")
    confirm_tables(job.procedure_id)
    certificate = approve(job, reviewer)
    assert all(text in certificate.raw_record_pdf.decode() for text in ("10060", "砝码压在秤台边上", "62 kg"))
    assert "10060" not in certificate.pdf.decode()

    amendment = workflow.start_amendment(job=job, user=technician, reason="Address")
    assert asked(amendment) == []
    assert ("replaced", "grave") in told(amendment)
    assert "砝码压在秤台边上" in raw_record_html(take_snapshot(amendment))


@pytest.mark.parametrize(
    "cells",
    [
        {READING: ""},
        {READING: "10040"},
        {READING: "x"},
        {f"{ROW}.up.added": ""},
        {f"{ROW}.load": "10060", f"{ROW}.down.I": "10060"},
        {f"{ROW}.load": ""},
    ],
    ids=str,
)
def test_every_way_of_taking_a_failure_away_is_asked_about(technician, cells):
    unseen, seen = (typed_job(truck_scale(10060, serial), technician) for serial in "AB")
    evaluate_job(seen)
    assert [len(asked(type_cells(job, technician, cells))) for job in (unseen, seen)] == [1, 1]


def test_a_reading_that_a_corrected_table_puts_outside_is_asked_about(technician):
    job = typed_job(truck_scale(10000), technician)
    evaluate_job(job)
    ProcedureSettings.objects.create(pk=job.procedure_id, corrections={"static_limits.III.first": "0.05"})

    assert len(asked(type_cells(job, technician, {READING: "9980"}))) == 1


def test_a_reference_mass_that_turns_runs_into_passes_is_asked_about(technician):
    job = typed_job("jjf1247-2010", technician)
    key = "vehicles.2.reference.weighings.0.P"
    right = cells_of(job)[key]
    assert asked(type_cells(job, technician, {key: "6500"})) == []
    (question,) = asked(type_cells(job, technician, {key: right}))
    assert f"6500 → {right}" in question["changes"][0]


def test_so_is_a_kind_of_verification_that_doubles_the_limit(technician):
    job = typed_job(truck_scale(), technician)
    type_cells(job, technician, {f"{ROW}.up.added": "18", READING: "10020"})
    assert asked(job) == []
    (question,) = asked(type_cells(job, technician, {"verification": "in-service"}))
    assert "error of 12 kg" in question["finding"]


@pytest.mark.parametrize(
    ("key", "blank", "text"),
    [
        (READING, f"{ROW}.substitutions", "1"),
        ("static.repeatability.0.readings.0.I", "static.repeatability.0.unknown_mass", "yes"),
    ],
)
def test_so_is_a_blank_setting_that_is_filled_in_to_hide_a_failure(technician, key, blank, text):
    job = typed_job(truck_scale(), technician)
    type_cells(job, technician, {key: str(int(cells_of(job)[key]) + 100)})
    (question,) = asked(type_cells(job, technician, {blank: text}))
    assert "— → " in question["changes"][0]


def left_blank(job, key):
    job.sheets.update(cells=cells_of(job) | {key: ""})
    return job


def test_the_kind_of_verification_may_be_chosen_after_the_readings(technician):
    job = left_blank(typed_job(truck_scale(), technician), "verification")
    type_cells(job, technician, {f"{ROW}.up.I": "10020", f"{ROW}.up.added": "16"})
    assert told(type_cells(job, technician, {"verification": "in-service"})) == []


def test_a_small_load_may_be_typed_after_its_reading_unless_it_hides_a_likely_error(technician):
    key = "static.zero.load"
    job = left_blank(typed_job(truck_scale(), technician), key)
    assert told(type_cells(job, technician, {key: "200"})) == []
    # An error of one interval, which is four times the limit.
    job.sheets.update(cells=cells_of(job) | {key: "", "static.zero.reading.I": "20"})
    assert told(type_cells(job, technician, {key: "20"})) == [("replaced", "grave")]


def test_a_result_outside_the_agreed_tolerance_counts(technician):
    job = typed_job(small_record(conformity={"rule": "simple", "tolerance": "0.01"}), technician)
    (question,) = asked(type_cells(job, technician, {"conformity.tolerance": "50"}))
    assert "Does not conform" in question["finding"]


def test_what_takes_no_failure_away_is_not(technician):
    job = typed_job(truck_scale(10060), technician)
    others = {"static.weighing.2.up.added": "8", "environment.humidity": "60", "place": "Gate"}
    assert asked(type_cells(job, technician, others | {READING: " 10060"})) == []


def test_half_a_number_is_no_reading(technician):
    job = typed_job(truck_scale(), technician)
    send(job, technician, (1, READING, "100"), left=False)
    send(job, technician, (2, "place", "Gate"), (3, "static.weighing.2.up.added", "8"))
    send(job, technician, (4, READING, "10000"))
    assert now(job).replaced == []


def test_a_row_cleared_and_typed_again_has_one_reason_and_shows_the_new_reading(technician):
    job = typed_job(truck_scale(10060), technician)
    for key in (READING, f"{ROW}.up.added", f"{ROW}.load"):
        type_cells(job, technician, {key: ""})
    type_cells(job, technician, {f"{ROW}.load": "10000", READING: "10000", f"{ROW}.up.added": "8"})
    (question,) = asked(job)
    assert question["changes"][0].endswith("10060 → 10000")


@pytest.mark.parametrize(
    ("old", "seconds", "is_offered", "point"),
    [
        ("1000", 5, True, ("slips", "note")),
        ("100000", 5, True, ("slips", "note")),
        ("1000", 600, True, ("replaced", "grave")),
        ("10060", 5, True, ("replaced", "grave")),
        ("10300", 5, True, ("replaced", "grave")),
        ("10060", 600, False, ("replaced", "grave")),
    ],
)
def test_only_a_slip_mended_at_once_is_quiet(technician, old, seconds, is_offered, point):
    """Both values come in one request, as they do after a time offline. It arrives twice."""
    job = typed_job(truck_scale(), technician)
    for _attempt in range(2):
        send(job, technician, (1, READING, old), (1 + seconds, READING, "10000"))
    (question,) = asked(job)
    assert bool(question["slip"]) is is_offered
    type_cells(job, technician, {question["key"]: SLIP.zh})
    assert told(job) == [point]
    assert [change.old for change in take_snapshot(job).corrected] == [old]


@pytest.mark.parametrize(("load_comes_last", "questions"), [(True, 1), (False, 0)])
def test_offline_a_load_is_judged_with_the_readings_typed_before_it(technician, load_comes_last, questions):
    job = type_cells(typed_job(truck_scale(), technician), technician, {READING: "", f"{ROW}.down.I": ""})
    typed = [(READING, "9000"), (f"{ROW}.load", "9000")][:: 1 if load_comes_last else -1]
    send(job, technician, *((at, *each) for at, each in enumerate([("place", "Gate"), *typed], 1)))
    assert len(asked(job)) == questions


def test_a_detour_over_a_wild_value_makes_no_slip(technician):
    job = typed_job(truck_scale(), technician)
    for at, text in enumerate(["10300", "1", "10000"], 1):
        send(job, technician, (at, READING, text))
        type_cells(job, technician, {question["key"]: SLIP.zh for question in asked(job)})
    assert told(job) == [("replaced", "grave"), ("slips", "note")]
    assert "10300" in words(job, "replaced")


def test_a_cell_that_was_never_left_is_asked_about_at_the_submission(technician):
    job = typed_job(truck_scale(10060), technician)
    send(job, technician, (1, READING, "10000"), left=False)
    with pytest.raises(workflow.NotReady):
        workflow.submit_job(job=job, user=technician, version=now(job).version)
    assert len(asked(job)) == 1
    assert told(submit(job, technician)) == [("replaced", "grave")]


def test_a_failure_from_another_device_that_loses_a_conflict_counts(technician):
    job = typed_job(truck_scale(), technician)
    offered = Change(key=READING, value="10060", base="", tab="other", sequence=1)
    kept = Change(key=READING, value="10000", base="10000", settles=f"{technician.pk}/other/1")
    for change in (offered, kept):
        save_cells(sheet=open_sheet(job.pk, "as-found"), user=technician, changes=[change])
    assert asked(job)[0]["changes"][0].endswith("10060 → 10000")


def test_voiding_has_its_own_reason_and_clearing_the_voided_run_needs_one(technician):
    job, run = typed_job(failing_record(), technician), "vehicles.0.runs.2"
    type_cells(job, technician, {f"{run}.void": "Braked"})
    assert (asked(job), told(job)) == ([], [("voided", "warning")])
    type_cells(job, technician, {key: "" for key in cells_of(job) if key.startswith(f"{run}.")})
    assert "5880 → —" in " ".join(asked(job)[0]["changes"])


def test_removing_the_sheet_after_adjustment_forgets_nothing(technician):
    job = typed_job(truck_scale(), technician)
    add_adjustment(job=job, user=technician, version=job.version)
    reading = {READING: "10060", f"{ROW}.up.added": "8"}
    type_cells(job, technician, reading, phase="as-left")
    job = type_cells(job, technician, dict.fromkeys(reading, ""), phase="as-left")
    assert (len(asked(job)), len(asked(job, "as-left"))) == (0, 1)
    remove_adjustment(job=job, user=technician, version=job.version)
    assert len(asked(job)) == 1


def test_after_a_return_the_reason_for_the_change_serves(technician, reviewer):
    job = send_back(submit(typed_job(truck_scale(10060), technician), technician), reviewer)
    type_cells(job, technician, {READING: "10000"}, reason="Misread")
    assert asked(job) == []
    assert told(job) == [("verdict", "grave"), ("replaced", "grave"), ("changed", "warning")]
    assert [(change.old, change.reason) for change in take_snapshot(job).corrected] == [("10060", "Misread")]


@pytest.mark.parametrize("indication", [10000, 10060])
def test_an_ordinary_save_evaluates_nothing_more(technician, monkeypatch, indication):
    job, evaluated = typed_job(truck_scale(indication), technician), []
    take_snapshot(job)
    monkeypatch.setattr(replacing, "evaluate_sheet", lambda *sheet: evaluated.append(sheet))
    type_cells(job, technician, {"static.weighing.2.up.added": "8"})
    type_cells(job, technician, {"static.weighing.4.down.I": "100000"})
    assert evaluated == []


def test_a_save_stands_though_the_former_readings_cannot_be_judged(technician, monkeypatch, caplog):
    job = typed_job(truck_scale(10060), technician)
    monkeypatch.setattr(replacing, "evaluate_sheet", lambda *sheet: 1 / 0)
    assert cells_of(type_cells(job, technician, {READING: "10000"}))[READING] == "10000"
    assert "could not be judged" in caplog.text


@pytest.mark.parametrize(("tolerance", "questions"), [("0.15", 1), ("0.19", 0)])
def test_an_undecided_result_counts_if_it_is_beyond_its_tolerance(technician, tolerance, questions):
    record = small_record(conformity={"rule": "jjf1094", "tolerance": tolerance})
    record["loads"][0]["readings"] = ["2500.13"] * 3
    job = typed_job(record, technician)
    assert [each.decision.outcome for each in evaluate_job(job)[0].evaluation.decided] == ["undecided"]
    assert len(asked(type_cells(job, technician, {"loads.0.readings.0": "2500.0"}))) == questions


def test_a_shown_total_outside_its_limit_counts_though_its_groups_are_within(technician):
    job, key = typed_job("jjg907-2006", technician), "vehicles.0.runs.2.mass"
    type_cells(job, technician, {key: "17000"})
    (question,) = asked(type_cells(job, technician, {key: ""}))
    assert "the total of 17000 kg is outside the limit" in question["finding"]

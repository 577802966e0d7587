"""What may be left out after a failed item or before an adjustment, and what may not."""

import pytest

from calibrations.procedures import evaluate
from tests.calibrations.procedures.records import (
    LOADS,
    MINE,
    MINE_AXLE,
    RAIL,
    ROAD,
    WEIGHER_2008,
    changed,
    findings,
    new_findings,
    varied,
)

FAILED = {"checks.markings": False}
BEFORE = {"before_adjustment": True}
STOPPED = ("warning", "stopped-early", "before_adjustment")
OUT_OF_TOLERANCE = {"static.weighing.1.up": 1010}


@pytest.mark.parametrize(
    ("record", "path"),
    [
        (ROAD, "static.reading"),
        (ROAD, "control.reading"),
        (ROAD, "control.class"),
        (ROAD, "vehicles.0.type"),
        (ROAD, "vehicles.0.reference.groups.1"),
        (ROAD, "vehicles.0.runs.3.groups.1"),
        (RAIL, "wagon.relative_mpe"),
        (RAIL, "static.repeatability.1.load"),
        (RAIL, "static.repeatability.1.readings.0.added"),
        (RAIL, "static.discrimination.0.after"),
    ],
)
def test_a_failure_excuses_nothing_that_a_reading_depends_on(record, path):
    evaluation = varied(record, FAILED | {path: None})
    assert evaluation.verdict == "fail"
    assert findings(evaluation, "error") == {("error", "missing", path)}


@pytest.mark.parametrize(("ran", "level"), [(False, "note"), (True, "error")])
def test_a_failed_scale_blocks_its_notice_only_if_runs_rest_on_its_weighings(ran, level):
    changes = {"control": {"integrated": True, "reading": "changeover"}, "vehicles.0.runs": []}
    changes |= {"static.repeatability.0.readings.4": 30022} | ({} if ran else {"vehicles.1.runs": []})
    evaluation = varied(ROAD, changes)
    assert (level, "control-fails", "control") in findings(evaluation)
    assert (evaluation.verdict, evaluation.blocked) == ("fail", ran)


def test_a_scale_found_out_of_tolerance_may_be_adjusted_at_once():
    cars = [{"name": car["name"], "axles": 2} for car in MINE_AXLE["vehicles"]]
    changes = {"vehicles": cars, "train": None, "tilt_degrees": None, "checks.braking": None}
    record = changed(MINE_AXLE, OUT_OF_TOLERANCE | changes | {"control.integrated": True})
    assert evaluate(record).blocked
    evaluation = varied(record, BEFORE)
    assert findings(evaluation, "error", "warning") == {STOPPED}
    assert evaluation.results["static/1000"].within is False


def test_runs_before_adjustment_on_a_failing_control_instrument_need_a_reason():
    assert ("error", "control-fails", "control") in findings(varied(MINE_AXLE, OUT_OF_TOLERANCE))
    found = findings(varied(MINE_AXLE, OUT_OF_TOLERANCE | BEFORE), "error", "warning")
    assert found - findings(evaluate(MINE_AXLE)) == {("warning", "control-adjusted", "control")}


def test_a_budget_left_incomplete_before_adjustment_is_a_deviation():
    found = new_findings(MINE_AXLE, BEFORE | {"static.repeatability": []})
    assert found == {STOPPED, ("warning", "no-repeatability", "static.repeatability")}


@pytest.mark.parametrize(
    ("record", "path"),
    [
        (MINE, "tilt_degrees"),
        (MINE, "date"),
        (MINE, "vehicles.0.reference"),
        (MINE, "vehicles.0.axles"),
        (WEIGHER_2008, "instrument.d"),
        (LOADS, "device.d"),
    ],
)
def test_an_adjustment_excuses_nothing_that_a_reading_depends_on(record, path):
    assert ("error", "missing", path) in findings(varied(record, BEFORE | {path: None}))


def test_a_record_from_before_adjustment_needs_a_result_and_may_be_complete():
    assert varied(WEIGHER_2008, BEFORE | {"static": None, "vehicles": []}).blocked
    assert not new_findings(WEIGHER_2008, BEFORE)

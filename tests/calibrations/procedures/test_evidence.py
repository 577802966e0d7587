"""Readings that cannot have been made, or that contradict each other, give neither a pass nor a failure."""

import pytest

from calibrations.procedures import evaluate
from tests.calibrations.procedures.records import (
    EXAMPLES,
    MINE_AXLE,
    RAIL,
    ROAD,
    changed,
    components,
    findings,
    new_findings,
    varied,
)
from weighlab import nesting

TRUCK = EXAMPLES["jjg539-2016", "complete"]
GUIDE = EXAMPLES["cg18-4", "complete"]
AT_MAX = "static.discrimination.2"


def errors(evaluation):
    return {(code, where) for _level, code, where in findings(evaluation, "error")}


def in_whole_intervals(record):
    """Read by the extended indication in name, and directly in fact. The zero keeps its changeover point."""
    added = (path for path, _value in nesting.leaves(record["static"], "static") if path.endswith(".added"))
    return changed(
        record, {path: None for path in added if ".zero." not in path} | {"static.reading": "fine"}
    )


@pytest.mark.parametrize(
    ("record", "cell", "value"),
    [
        (TRUCK, "static.weighing.1.up.I", 10030),
        (TRUCK, "static.weighing.1.up.I", 10002),
        (TRUCK, "static.discrimination.0.after", 402),
        (RAIL, "static.repeatability.0.readings.0.I", 18090),
        (ROAD, "static.weighing.1.up.I", 10070),
    ],
)
def test_an_indication_between_two_intervals_is_an_error(record, cell, value):
    evaluation = varied(record, {cell: value})
    assert (evaluation.verdict, evaluation.failed, errors(evaluation)) == (None, [], {("not-multiple", cell)})


def test_several_speak_against_the_registrys_e():
    evaluation = varied(TRUCK, {"instrument.d": 50, "instrument.min": 1000})
    (doubt,) = (each for each in evaluation.findings if each.code == "interval-in-doubt")

    assert (evaluation.verdict, evaluation.failed) == (None, [])
    assert "The registry's e may be wrong" in doubt.message.en


def test_what_takes_no_reading_still_fails():
    evaluation = varied(TRUCK, {"static.weighing.1.up.I": 10030, "checks.seals": False})
    assert ([item.id for item in evaluation.failed], evaluation.blocked) == (["seals"], True)


@pytest.mark.parametrize("record", [TRUCK, changed(ROAD, {"static.repeatability.0.readings": [30000] * 3})])
def test_a_finer_display_that_shows_only_whole_intervals_gives_no_verdict(record):
    evaluation = evaluate(in_whole_intervals(record))
    assert (evaluation.verdict, errors(evaluation)) == (None, {("read-directly", "static.reading")})


def test_one_reading_in_between_shows_that_it_was_finer():
    assert varied(in_whole_intervals(TRUCK), {"static.weighing.1.up.I": 10002}).verdict == "pass"


@pytest.mark.parametrize(
    ("loads", "readings", "is_direct"),
    [((400, 10000, 40000), 2, True), ((400, 10000, 40000), 1, False), ((400, 10000), 9, False)],
)
def test_it_takes_eight_readings_at_three_loads(loads, readings, is_direct):
    static = {
        "reading": "fine",
        "weighing": [{"load": load, "up": load, "down": load} for load in loads],
        "repeatability": [{"load": 400, "readings": [400] * readings}],
    }
    assert (("read-directly", "static.reading") in errors(varied(TRUCK, {"static": static}))) == is_direct


def test_in_a_calibration_it_is_a_step_of_d_and_the_deviation_of_direct_reading():
    evaluation = evaluate(in_whole_intervals(MINE_AXLE))

    assert components(evaluation.results["static/1000"])["resolution"] == pytest.approx(2 / 12**0.5)
    assert ("warning", "method", "static.reading") in findings(evaluation)


def shows(shown, load=100000, **more):
    return {AT_MAX: {"load": load, "before": shown, "after": shown + 20, **more}}


@pytest.mark.parametrize(
    ("shown", "agrees"), [(100900, False), (100100, False), (100080, True), (99940, True), (99920, False)]
)
def test_a_discrimination_test_must_agree_with_the_weighing_test(shown, agrees):
    # The weighing test has +14 kg there, and the limit, the extra load and d make 78 kg.
    evaluation = varied(TRUCK, shows(shown))

    assert evaluation.verdict == ("pass" if agrees else None)
    assert errors(evaluation) == (set() if agrees else {("tests-disagree", f"{AT_MAX}.before")})


def test_a_slip_in_the_weighing_test_that_it_contradicts_fails_nothing():
    evaluation = varied(TRUCK, {"static.weighing.4.up.I": 100200})
    assert (evaluation.verdict, evaluation.failed) == (None, [])


@pytest.mark.parametrize(
    ("weighing", "trial", "load"),
    [
        ({"static.weighing.4.up": 97016}, shows(97020), 97000),
        ({"static.weighing.4.up": 97016}, shows(100020), 100000),
        ({"static.weighing.4.up": 96016, "static.weighing.4.on_ballast": 49000}, shows(96020), 96000),
        ({"static.weighing.4.up": 97016}, shows(95020, on_ballast=48000), 95000),
    ],
)
def test_on_ballast_its_load_is_whichever_was_meant(weighing, trial, load):
    evaluation = varied(TRUCK, {"static.substitution.steps.0.ballast": 47006} | weighing | trial)

    assert (evaluation.verdict, evaluation.findings) == ("pass", [])
    assert evaluation.tests.discrimination[2].load == load


@pytest.mark.parametrize(
    ("changes", "item"),
    [
        ({"static.weighing": [{"load": 10000, "up": 10100}], "static.substitution": None,
          "static.repeatability": None,
          "static.discrimination": [{"load": 50000, "before": 50500, "after": 50520}]},
         "weighing"),
        ({"static.repeatability.0.readings": [49970, 50000, 50030]} | shows(100120), "repeatability"),
    ],
)  # fmt: skip
def test_a_scale_that_is_bad_enough_to_explain_the_difference_is_failed(changes, item):
    evaluation = varied(TRUCK, changes)
    assert ([each.id for each in evaluation.failed], evaluation.blocked) == ([item], False)


def curve(*errors):
    rows = [{"load": 2000 * row, "up": 2000 * row + error} for row, error in enumerate(errors)]
    return {"static.weighing": rows, "static.substitution": None}


def slips(evaluation):
    return [each.where for each in evaluation.findings if each.code == "slip-line"]


@pytest.mark.parametrize("row", range(6))
def test_a_slip_in_a_calibration_is_noted_at_its_own_cell_only(row):
    errors = [2 * each + 495 * (each == row) for each in range(6)]
    assert slips(varied(GUIDE, curve(*errors))) == [f"static.weighing.{row}.up"]


@pytest.mark.parametrize(
    ("errors", "found"),
    [((0, 100, 200, 300, 401), []), ((0, 0, 0, 0, 50), []), ((0, 0, 0, 0, 51), ["static.weighing.4.up"])],
)
def test_a_straight_line_and_five_intervals_off_it_are_no_slip(errors, found):
    assert slips(varied(GUIDE, curve(*errors))) == found


def test_so_is_one_while_unloading():
    cell = "static.weighing.1.down.I"
    assert ("note", "slip-line", cell) in new_findings(MINE_AXLE, {cell: 1020})

from datetime import date

import pytest

from calibrations.procedures import PROCEDURES, expiry_date, read_record
from calibrations.procedures.jjg781 import proposals
from tests.calibrations.procedures.records import RAIL, changed, findings, new_findings, varied


@pytest.mark.parametrize(
    ("changes", "items"),
    [
        ({"static.repeatability.0.readings": [18020, 18010, 18010]}, []),
        ({"static.repeatability.0.readings": [18022, 18010, 18010]}, ["weighing"]),
        ({"static.repeatability.0.readings": [18022, 18010, 18010], "verification": "in-service"}, []),
        ({"static.repeatability.0.readings": [17990, 18010, 18000]}, []),
        ({"static.repeatability.0.readings": [17990, 18012, 18000]}, ["repeatability"]),
        ({"static.zero.reading.added": 5}, []),
        ({"static.zero.reading.added": 4}, ["zero"]),
        ({"static.zero.reading.added": 4, "corrections": {"accuracy.zero": 0.3}}, []),
        ({"static.eccentricity.5.reading": 23980}, []),
        ({"static.eccentricity.5.reading": 23978}, ["eccentricity"]),
        ({"static.discrimination.1.after": 40000}, ["discrimination"]),
        ({"checks.markings": False}, ["markings"]),
    ],
)
def test_each_item_passes_on_its_limit_and_fails_past_it(changes, items):
    evaluation = varied(RAIL, changes)
    assert (evaluation.verdict, [item.id for item in evaluation.failed]) == (
        "fail" if items else "pass",
        items,
    )
    assert not evaluation.blocked


def test_one_bad_weighing_puts_a_result_outside_though_its_mean_is_within():
    result = varied(RAIL, {"static.repeatability.0.readings": [18022, 18010, 18010]}).results["static/18000"]
    assert (result.error, result.limit, result.within) == (14, 20, False)


@pytest.mark.parametrize(
    ("changes", "finding"),
    [
        ({"static.eccentricity.5": {}}, ("error", "missing", "static.eccentricity")),
        ({"static.discrimination": []}, ("error", "missing", "static.discrimination")),
        ({"wagon.relative_mpe": None}, ("error", "missing", "wagon.relative_mpe")),
        ({"wagon.relative_mpe": 0.00016}, ("error", "weights-too-coarse", "static.repeatability.2.load")),
        ({"standards.1.kind": "weights"}, ("error", "no-wagon-standard", "standards")),
        ({"static.repeatability.1": {}}, ("error", "too-few", "static.repeatability")),
        ({"static.repeatability.0.readings": [17996, 18000, 18004]},
         ("warning", "uncertainty-too-large", "static.repeatability.0")),
    ],
)  # fmt: skip
def test_one_change_gives_one_finding(changes, finding):
    assert new_findings(RAIL, changes) == {finding}


def test_the_work_may_stop_at_the_first_bad_weighing():
    changes = {"static.repeatability": [{"load": 18000, "readings": [18040]}], "static.discrimination": []}
    evaluation = varied(RAIL, changes)
    assert (evaluation.verdict, evaluation.blocked) == ("fail", False)
    assert ("note", "no-repeatability", "static.repeatability") in findings(evaluation)


@pytest.mark.parametrize(
    ("day", "months", "last"),
    [
        (date(2026, 10, 22), 12, date(2027, 10, 21)),
        (date(2026, 1, 1), 12, date(2026, 12, 31)),
        (date(2028, 2, 29), 12, date(2029, 2, 28)),
        (date(2027, 3, 1), 12, date(2028, 2, 29)),
        (date(2026, 8, 31), 6, date(2027, 2, 28)),
    ],
)
def test_a_certificate_is_valid_to_the_day_before_the_anniversary(day, months, last):
    assert expiry_date(day, months) == last


def test_the_validity_can_be_corrected_and_a_calibration_has_none():
    record = read_record(changed(RAIL, {"corrections": {"validity.months": 6}}))
    assert PROCEDURES["jjg781-2002"].expiry(record.date) == date(2027, 10, 21)
    assert PROCEDURES["jjg781-2002"].expiry(record.date, record.corrections) == date(2027, 4, 21)
    assert PROCEDURES["jjf1247-2010"].expiry(record.date) is None


def test_proposals():
    record = read_record(RAIL)
    assert proposals.weighing_points(record) == [(18000, False), (40000, False), (82060, True)]
    assert proposals.eccentricity_positions(record)[3:5] == [(4, "forward"), (4, "back")]


def test_a_point_beyond_the_weights_is_proposed_with_the_wagon():
    record = read_record(changed(RAIL, {"weights.0.count": 15}))
    assert proposals.weighing_points(record) == [(18000, False), (38060, True)]


def test_a_discrimination_load_above_max_is_a_note():
    row = {"load": 180000, "before": 180000, "after": 180020}
    found = new_findings(RAIL, {"static.discrimination.0": row})
    assert found == {("note", "above-max", "static.discrimination.0.load")}


def test_an_eccentricity_test_needs_a_load():
    row = {"pair": 1, "direction": "forward", "load": 0, "reading": 0}
    evaluation = varied(RAIL, {"static.eccentricity.0": row})
    assert evaluation.verdict is None
    assert findings(evaluation) == {("error", "no-load", "static.eccentricity.0.load")}


def test_the_range_is_shown_with_the_limit_that_judged_it():
    figures = varied(RAIL, {"corrections": {"other_items.repeatability": "0.5"}}).figures
    assert [figures[f"static.repeatability.1.{name}"] for name in ("limit", "range_limit")] == ["20", "10"]

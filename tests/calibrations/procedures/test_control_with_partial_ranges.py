"""A control instrument of 30/60 t and 10/20 kg: each load takes the limit and the step of its own range."""

import math

import pytest

from calibrations.procedures import PROCEDURES, evaluate

CONTROL = {"class": "III", "max": 60000, "e": 20, "range1": {"max": 30000, "d": 10}, "reading": "changeover"}


def weighed(reference, control=CONTROL):
    record = PROCEDURES["jjf1212-2023"].examples()["complete-2023"]
    vehicle = {"name": "A", "type": "other", "groups": [1, 2], "reference": reference}
    vehicle["runs"] = [reference["mass"] + step for step in (0, 20) * 5]
    return evaluate(record | {"control": control, "vehicles": [vehicle]})


@pytest.mark.parametrize(
    ("load", "mpe", "e"),
    [
        (5000, 5, 10),
        (5010, 10, 10),
        (20000, 10, 10),
        (20010, 15, 10),
        (30000, 15, 10),
        (30020, 20, 20),
        (40020, 30, 20),
    ],
)
def test_limit_and_step(load, mpe, e):
    used = {part.name: part.u for part in weighed({"mass": load}).results["dynamic/A"].budget.components}
    assert used["control"] == pytest.approx(mpe / math.sqrt(3))
    assert used["control_resolution"] == pytest.approx(e / 10 / math.sqrt(12))


@pytest.mark.parametrize(("shown", "before_rounding"), [(20000, 20001), (40000, 40006)])
def test_a_changeover_point_takes_half_of_its_own_e(shown, before_rounding):
    assert weighed({"mass": shown, "added": 4}).results["dynamic/A"].reference == before_rounding


def test_a_mine_car_is_weighed_in_the_first_range():
    record = PROCEDURES["jjf1247-2010"].examples()["complete"]
    record["vehicles"][0]["reference"] = {"weighings": [{"I": 1000, "added": 4}] * 3}
    results = evaluate(record | {"control": CONTROL}).results
    assert results[f"dynamic/{record['vehicles'][0]['name']}"].reference == 1001


def test_half_a_partial_range_is_an_error():
    findings = weighed({"mass": 20000}, CONTROL | {"range1": {"max": 30000}}).findings
    assert [each.where for each in findings if each.code == "partial-range"] == ["control.range1.d"]

"""A scale that is its own control instrument is no better in that role than its static test shows."""

import pytest

from tests.calibrations.procedures.records import ROAD, changed, findings, new_findings, published, varied

# Its static class is III, with Max = 5000 kg and d = 2 kg. At 1500 kg the two classes' limits differ.
CAR = {"name": "half", "axles": 2, "reference": {"weighings": [1500] * 3}, "runs": [1500, 1510] * 5}
SCALE = changed(published("jjf1247-appendix-c"), {"control": {"integrated": True}, "vehicles": [CAR]})
ORDINARY = changed(SCALE, {"instrument.static.class": "IIII"})


def overstated(evaluation):
    return {(level, where) for level, code, where in findings(evaluation) if code == "control-overstated"}


@pytest.mark.parametrize(
    ("record", "changes", "where"),
    [
        (SCALE, {"control.e": 1}, "control.e"),
        (SCALE, {"control.range1": {"max": 3000, "d": 1}}, "control.e"),
        (SCALE, {"control.max": 6000}, "control.max"),
        (ORDINARY, {"control.class": "III"}, "control.class"),
    ],
)
def test_a_better_figure_than_its_own_is_a_deviation(record, changes, where):
    assert new_findings(record, changes) == {("warning", "control-overstated", where)}


@pytest.mark.parametrize(
    "stated", [{"e": 2, "max": 5000, "class": "III"}, {"e": 5, "max": 4000, "class": "IIII"}]
)
def test_its_own_figures_or_worse_ones_may_be_stated(stated):
    assert overstated(varied(SCALE, {"control": stated | {"integrated": True}})) == set()


def test_a_verification_gives_no_verdict_on_such_a_claim():
    evaluation = varied(ROAD, {"control": {"integrated": True, "e": 2, "reading": "changeover"}})
    assert (overstated(evaluation), evaluation.verdict) == ({("error", "control.e")}, None)

"""Statements of conformity, from the record's key to each result's outcome and printed figures."""

import math
import random
from decimal import Decimal

import pytest

from calibrations.metrology.decision_rules import decide
from calibrations.procedures import PROCEDURES, evaluate, read_record
from calibrations.procedures.conformity import RULES, Conformity
from calibrations.procedures.drafts.draft import lay_out, read_draft
from calibrations.procedures.drafts.transcribe import transcribe
from calibrations.procedures.forms.conformity import cells_of
from calibrations.wizard.layout import Form
from tests.calibrations.procedures.records import (
    COMPLETE,
    EXAMPLES,
    LOADS,
    MINE,
    MINE_AXLE,
    ROAD,
    WEIGHER_2008,
    WEIGHER_2023,
    changed,
    components,
    findings,
    new_findings,
    published,
    varied,
)
from weighlab.text import InputError

CALIBRATIONS = [key for key in COMPLETE if not PROCEDURES[key[0]].verification]
TRUCK = EXAMPLES["cg18-4", "complete"]


def stated(record, rule, **tolerance):
    return varied(record, {"conformity": {"rule": rule, **tolerance}})


def one_load(readings, rule, more=(), **tolerance):
    """Of 1000 kg, with U = 0.10 kg where the readings are equal."""
    record = {
        "procedure": "test-load",
        "unit": "kg",
        "device": {"d": "0.0001", "U": 0.1, "k": 2},
        "loads": [{"name": "1", "nominal": 1000, "readings": readings}],
    }
    return stated(record | dict(more), rule, **tolerance)


def outcome(evaluation, id="load/1"):
    return evaluation.to_data()["results"][id]["conformity"]


@pytest.mark.parametrize("key", CALIBRATIONS, ids="/".join)
def test_every_result_of_every_calibration_gains_an_outcome_and_keeps_its_numbers(key):
    plain = evaluate(EXAMPLES[key]).to_data()["results"]
    judged = stated(EXAMPLES[key], "guard-band", tolerance="5 t")
    assert findings(judged) == findings(evaluate(EXAMPLES[key]))
    for id, result in judged.to_data()["results"].items():
        assert (result.pop("conformity"), result.pop("tolerance")) == ("pass", 5000)
        assert result.pop("conformity_U") >= float(result["reported_U"])
        del result["shown"]["tolerance"], result["shown"]["conformity_U"]
        assert result == plain[id]


@pytest.mark.parametrize("tolerance", [{"tolerance": 0.3}, {"relative_tolerance": 0.0003}])
def test_a_result_on_the_edge_of_the_guard_band_passes(tolerance):
    assert outcome(one_load([1000.2] * 3, "guard-band", **tolerance)) == "pass"
    assert outcome(one_load([999.8] * 3, "guard-band", **tolerance)) == "pass"
    just_over = one_load([1000.2, 1000.2, 1000.2001], "guard-band", **tolerance)
    assert outcome(just_over) == "fail"
    # 0.20 beside T = 0.3 and U = 0.10 would read as a pass.
    assert just_over.results["load/1"].shown["error"] == "0.20003"
    assert ("note", "not-conforming", "loads.0") in findings(just_over)


def test_a_u_that_the_cmc_raised_is_the_guard_band():
    raised = one_load([1000.2] * 3, "four-outcomes", {"cmc": [{"U": 0.15}]}, tolerance=0.3)
    assert (outcome(raised), raised.results["load/1"].shown["conformity_U"]) == ("conditional-pass", "0.15")
    assert ("note", "conformity-in-doubt", "loads.0") in findings(raised)


def test_the_u_is_the_one_that_is_printed():
    device = {"device": {"d": "0.0001", "U": 0.101, "k": 2}}
    rounded_up = device | {"reporting": {"digits": 1, "rounding": "up"}}
    assert outcome(one_load([1000.15] * 3, "guard-band", device, tolerance=0.3)) == "pass"
    assert outcome(one_load([1000.15] * 3, "guard-band", rounded_up, tolerance=0.3)) == "fail"


@pytest.mark.parametrize("more", [{}, {"cmc": [{"U": 0.01}]}])
def test_without_a_u_only_simple_acceptance_decides(more):
    found = [outcome(one_load([1000.1], rule, {"device": {}} | more, tolerance=1)) for rule in RULES]
    assert found == ["pass", "undecided", "undecided", "undecided"]


def test_a_u_above_the_tolerance_is_pointed_out():
    note = ("note", "tolerance-below-U", "conformity.rule")
    assert note in findings(one_load([1000] * 3, "guard-band", tolerance=0.09))
    assert note not in findings(one_load([1000] * 3, "guard-band", tolerance=0.1))
    assert note not in findings(one_load([1000] * 3, "simple", tolerance=0.09))


def test_the_worst_run_takes_s_where_the_mean_takes_s_over_root_n():
    car = next(each for each in evaluate(WEIGHER_2023).results.values() if each.regime == "dynamic")
    others = [u for name, u in components(car).items() if name != "repeatability"]
    of_one_run = 2 * math.hypot(car.s, *others)
    assert of_one_run > 1.2 * car.U
    between = round(float(abs(car.error)) + (car.U + of_one_run) / 2, 2)
    judged = stated(WEIGHER_2023, "guard-band", tolerance=between).results[car.id]
    assert float(judged.decision.U) == pytest.approx(of_one_run, rel=0.05)
    assert judged.decision.outcome == "fail"
    assert judged.shown["U"] == car.shown["U"]


def test_a_static_reading_takes_s_and_the_mean_of_a_series_does_not():
    evaluation = stated(MINE, "guard-band", tolerance=5)
    read = max(evaluation.tests.static.results, key=lambda each: each.spread.s)
    others = [u for name, u in components(read.result).items() if name != "repeatability"]
    assert read.rows and read.result.reported_U < read.result.decision.U
    assert float(read.result.decision.U) == pytest.approx(2 * math.hypot(read.spread.s, *others), rel=0.05)

    means = stated(published("jjf1247-appendix-c"), "guard-band", tolerance=5).tests.static.results
    assert means and all(each.result.reported_U == each.result.decision.U for each in means if not each.rows)
    assert any(not each.rows for each in means)


@pytest.mark.parametrize("record", [TRUCK, LOADS])
def test_a_u_that_already_belongs_to_the_error_stays(record):
    results = stated(record, "guard-band", tolerance=50).results.values()
    assert [each.shown["conformity_U"] for each in results] == [each.shown["U"] for each in results]


def test_a_reading_whose_scatter_is_unknown_is_pointed_out():
    record = changed(WEIGHER_2008, {"static.repeatability": []})
    note = ("note", "scatter-unknown", "conformity.rule")
    assert note in findings(stated(record, "guard-band"))
    assert note not in findings(stated(record, "simple"))


@pytest.mark.parametrize("record", [MINE, WEIGHER_2008, LOADS])
def test_with_no_tolerance_the_specifications_limits_serve(record):
    for result in stated(record, "simple").results.values():
        assert result.decision.tolerance == result.limit
        assert result.shown["tolerance"] == result.shown["limit"]
        assert result.decision.outcome == {True: "pass", False: "fail"}[result.within]


@pytest.mark.parametrize("record", [TRUCK, WEIGHER_2023])
def test_a_specification_without_limits_needs_a_tolerance(record):
    evaluation = stated(record, "simple")
    assert findings(evaluation, "error") == {("error", "no-tolerance", "conformity.tolerance")}
    assert {each.decision.outcome for each in evaluation.results.values()} == {"undecided"}


def test_a_result_without_a_limit_among_others_is_undecided():
    evaluation = stated(changed(WEIGHER_2008, {"instrument.axle_class": None}), "simple")
    axle = next(each for each in evaluation.results.values() if each.id.count("/") == 2)
    assert axle.decision.outcome == "undecided"
    assert ("note", "conformity-in-doubt", axle.where) in findings(evaluation)
    assert not evaluation.blocked


def test_the_empty_scale_does_not_fail_a_relative_tolerance():
    evaluation = stated(TRUCK, "guard-band", relative_tolerance=0.02)
    zero, *loads = (each.decision.outcome for each in evaluation.results.values())
    assert (zero, set(loads)) == ("undecided", {"pass"})
    assert findings(evaluation) == findings(evaluate(TRUCK))


def further(evaluation):
    """Each further line's E, T and U as they are printed, and its outcome."""
    lines = evaluation.to_data().get("further_results", ())
    return {each["id"]: (*each["shown"].values(), each["conformity"]) for each in lines}


@pytest.mark.parametrize(
    ("cell", "value", "id", "error"),
    [
        # P = I + 1 kg − Δm, and E0 = 0.2 kg.
        ("static.eccentricity.2.reading.I", 1420, "eccentricity/1340", 80.4),
        ("static.repeatability.0.readings.1.I", 1920, "repeatability/2000", -79.4),
        ("vehicles.2.speed_runs.9.mass", 4300, "speed/full", None),
    ],
)
@pytest.mark.parametrize("rule", RULES)
def test_a_printed_error_that_is_no_result_is_judged_too(rule, cell, value, id, error):
    tolerance = 200 if error is None else 20
    assert further(stated(MINE_AXLE, rule, tolerance=tolerance))[id][-1] == "pass"
    spoilt = stated(
        changed(MINE_AXLE, {cell: value}), rule, tolerance=tolerance / (1 if error is None else 2)
    )
    line = next(each for each in spoilt.decided if each.id == id)
    assert float(line.error) == pytest.approx(error or value - spoilt.results["dynamic/full"].reference)
    assert line.is_beyond_tolerance
    assert further(spoilt)[id][-1] != "pass"
    assert cell.removesuffix(".I") in " ".join(where for _level, _code, where in findings(spoilt))


def test_a_further_line_has_the_u_of_one_weighing_of_its_load():
    evaluation = stated(MINE_AXLE, "guard-band", tolerance=200)
    lines = further(evaluation)
    assert lines["speed/full"][2] == evaluation.results["dynamic/full"].shown["conformity_U"]
    assert lines["repeatability/4000.4"][2] == evaluation.results["static/4000"].shown["conformity_U"]
    raised = stated(MINE_AXLE | {"cmc": [{"U": 7}]}, "guard-band", tolerance=7.3)
    assert further(raised)["eccentricity/1340"] == ("0.4", "7.3", "7.0", "fail")
    assert "further_results" not in evaluate(MINE_AXLE).to_data()


def test_an_error_without_a_u_is_left_out_only_while_it_is_within_the_tolerance():
    """The second quarter shows 15 kg more than the centre."""
    assert further(stated(TRUCK, "simple", tolerance=15))["eccentricity"] == ("15", "15", "", "pass")
    assert further(stated(TRUCK, "simple", tolerance=14))["eccentricity"] == ("15", "14", "", "fail")
    own = {"components": [{"name": "风", "distribution": "rectangular", "value": 1}]}
    within, beyond = (stated(TRUCK | own, "guard-band", tolerance=T) for T in (15, 14))
    assert further(within) == {}
    assert [each.en for each in within.uncovered] == [
        "Eccentricity, from the centre",
        "Indication after unloading",
    ]
    assert further(beyond) == {"eccentricity": ("15", "14", "", "undecided")}


def test_zero_is_held_to_its_own_limit_and_to_no_share_of_a_load():
    off = changed(MINE_AXLE, {"static.zero.reading.added": 0.2})
    assert further(stated(off, "simple"))["zero"][-1] == "fail"
    assert further(stated(off, "four-outcomes"))["zero"][-1] == "undecided"
    assert "Zero accuracy" in [each.en for each in stated(off, "simple", relative_tolerance=0.01).uncovered]


def test_a_verification_ignores_the_key_and_says_so():
    agreed = {"conformity": {"rule": "guard-band", "tolerance": 1}}
    assert new_findings(ROAD, agreed) == {("note", "not-evaluated", "conformity")}
    assert varied(ROAD, agreed).to_data() | {"findings": []} == evaluate(ROAD).to_data() | {"findings": []}
    assert "conformity.rule" not in lay_out(PROCEDURES["jjg907-2006"], Form({}, {})).places


def test_half_an_agreement_blocks_and_a_percentage_given_as_a_ratio_is_noticed():
    assert new_findings(LOADS, {"conformity.tolerance": 1}) == {("error", "missing", "conformity.rule")}
    wide = {"conformity": {"rule": "simple", "relative_tolerance": 0.5}}
    assert new_findings(LOADS, wide) == {("note", "wide-tolerance", "conformity.relative_tolerance")}


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ({"rule": "strict"}, "rule"),
        ({"tolerance": 0}, "tolerance"),
        ({"tolerance": -1}, "tolerance"),
        ({"relative_tolerance": 1}, "relative_tolerance"),
        ({"relative_tolerance": "0.5 %"}, "relative_tolerance"),
        ({"tolerance": 1, "relative_tolerance": 0.01}, "relative_tolerance"),
    ],
)
def test_a_bad_agreement_is_refused_at_its_place(given, place):
    with pytest.raises(InputError, match=f"conformity.{place}"):
        read_record(LOADS | {"conformity": {"rule": "simple"} | given})


@pytest.mark.parametrize("ratio", ["0.005", "0.0050"])
def test_the_wizard_takes_the_relative_tolerance_in_per_cent(ratio):
    agreed = Conformity(rule="jjf1094", relative_tolerance=ratio)
    cells = {"conformity.rule": "jjf1094", "conformity.relative_tolerance": "0.5"}
    assert cells_of(agreed) == cells
    assert transcribe(read_record(LOADS | {"conformity": agreed})).form.cells.items() >= cells.items()
    procedure, typed = PROCEDURES["test-load"], cells | {"conformity.relative_tolerance": "０．５ ％"}
    assert read_draft(procedure, lay_out(procedure, Form(typed, {}))).record.conformity == agreed


@pytest.mark.parametrize("record", [*(EXAMPLES[key] for key in CALIBRATIONS), LOADS | {"unit": "t"}])
def test_the_printed_figures_give_the_printed_outcome_however_close_it_is(record):
    chance = random.Random(1)
    results = [each for each in stated(record, "simple", tolerance=1).results.values() if each.reference]
    for _trial in range(12):
        near, rule = chance.choice(results), chance.choice(list(RULES))
        edge = abs(float(near.error)) + chance.choice([-1, 0, 1]) * float(near.decision.U)
        edge = max(edge + chance.choice([-1e-4, 0, 1e-4]), 1e-3)
        tolerances = [{"tolerance": f"{edge:.6f}"}, {"relative_tolerance": f"{edge / near.reference:.12f}"}]
        for result in stated(record, rule, **chance.choice(tolerances)).results.values():
            error, T, U = (result.shown[name] for name in ("error", "tolerance", "conformity_U"))
            assert (
                decide(rule, Decimal(error), Decimal(T) if T else None, Decimal(U)) == result.decision.outcome
            )

import contextlib
import copy
import json
import re
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from calibrations.procedures import PROCEDURES, evaluate, problems, read_record
from tests.calibrations.procedures.records import EXAMPLES, LOADS, MINE, RAIL, ROAD, changed
from weighlab.text import InputError


@pytest.mark.parametrize(
    ("record", "path", "value", "message"),
    [
        (MINE, "vehicles.0.runs.3", "5,00", "vehicles[0].runs[3]: The comma"),
        (MINE, "vehicles.0.runs.3", {"mass": True}, "vehicles[0].runs[3].mass: A number is needed"),
        (MINE, "vehicles.0.runs.3", float("nan"), "vehicles[0].runs[3]: A number is needed"),
        (MINE, "vehicles.0.runs.3", float("inf"), "vehicles[0].runs[3]: A number is needed"),
        (MINE, "vehicles.0.runs.3", 1e300, "vehicles[0].runs[3]: The number must be at most"),
        (MINE, "vehicles.0.runs.3", 1e-300, "vehicles[0].runs[3]: The number has more than 20 decimal"),
        (MINE, "vehicles.0.runs.3", -5, "vehicles[0].runs[3]: The number must be at least 0"),
        (MINE, "vehicles.0.runs", [1] * 201, "vehicles[0].runs: The list has more than 200"),
        (MINE, "vehicles.0.runs", "1 2", "vehicles[0].runs: A list is needed"),
        (MINE, "vehicles.0.axles", 2.5, "vehicles[0].axles: A whole number"),
        (MINE, "vehicles.1.name", "empty", "vehicles[1].name: The name “empty” is used twice"),
        (MINE, "vehicles.1.name", "train", "vehicles[1].name: A name cannot"),
        (MINE, "vehicles.1.name", "a/b", "vehicles[1].name: A name cannot"),
        (MINE, "static.weighing.0.up", {"I": "x"}, "static.weighing[0].up.I: “x” is not a number"),
        (MINE, "static.weighing.0.upp", None, "static.weighing[0].upp: The key “upp” is not known"),
        (MINE, "instrument.dynamic.d", 0, "instrument.dynamic.d: The number must be greater than zero"),
        (MINE, "instrument.dynamic.class", "3", "instrument.dynamic.class: This must be one of: 2, 5, 10"),
        (MINE, "checks.seals", "yes", "checks.seals: This must be true or false"),
        (MINE, "place", "a\x00b", "place: Character 2 of the text, U+0000,"),
        (MINE, "date", "03/04/2026", "date: In “03/04/2026” either"),
        (MINE, "format", 2, "format: The number must be at most 1"),
        (MINE, "procedure", "jjf9999", "procedure: This must be one of: jjf1247-2010"),
        (
            MINE,
            "corrections",
            {"scope.gauge_max": 1000},
            "corrections.scope.gauge_max: This procedure has no",
        ),
        (RAIL, "corrections", {"nothing": 1}, "corrections.nothing: This procedure has no"),
        (RAIL, "corrections", {"validity.months": 1.5}, "corrections.validity.months: A whole number"),
        (ROAD, "vehicles.0.runs.1.groups.1", [], "vehicles[0].runs[1].groups[1]: A number is needed"),
        (
            LOADS,
            "components",
            [{"name": "a", "distribution": "normal", "value": 1}],
            "components[0].k: A normal",
        ),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(record, path, value, message):
    with pytest.raises(InputError) as refusal:
        read_record(changed(record, {path: value}))
    assert refusal.value.text.en.startswith(message)
    assert re.search("[一-鿿]", refusal.value.text.zh)


def test_every_problem_is_found_at_its_own_cell():
    data = changed(
        MINE, {"vehicles.1.runs.3": {"mass": "x"}, "static.weighing.0.up": {"I": 40, "added": "y"}}
    )
    with pytest.raises(ValidationError) as error:
        PROCEDURES["jjf1247-2010"].record.model_validate(data)
    assert [path for path, _cause in problems(error.value)] == [
        ("static", "weighing", 0, "up", "added"),
        ("vehicles", 1, "runs", 3, "mass"),
    ]


def test_numbers_are_read_as_people_type_them_and_kept_exactly():
    runs = ["５０１０", "4.94 t", 0.1, "5000.000000000000001", None, {"mass": "", "speed": 3}]
    record = read_record(changed(MINE, {"vehicles.0.runs": runs, "instrument.dynamic.class": 5}))
    masses = [run.mass for run in record.vehicles[0].runs]
    assert masses == [5010, 4940, Decimal("0.1"), Decimal("5000.000000000000001"), None, None]
    assert record.to_data()["vehicles"][0]["runs"] == [
        5010,
        4940,
        0.1,
        "5000.000000000000001",
        {},
        {"speed": 3},
    ]


@pytest.mark.parametrize("procedure", PROCEDURES)
def test_an_empty_record_is_evaluated_with_findings(procedure):
    evaluation = evaluate({"procedure": procedure})
    assert evaluation.blocked
    assert (evaluation.results, evaluation.verdict) == ({}, None)


def places(node):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(child, dict | list):
            yield from places(child)


KEYS = sorted({key for record in EXAMPLES.values() for _node, key in places(record) if isinstance(key, str)})
EXTREMES = [None, None, 0, 0, 1, 2, -1, 10**9, 1e-20, 0.1 + 0.2, 999999999.9999999, {}, [], True, False]
any_json = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters(), max_size=12),
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from(KEYS) | st.text(), inner, max_size=4)
    ),
    max_leaves=12,
)


def check_evaluates_or_is_refused(data):
    try:
        record = read_record(data)
    except InputError as error:
        assert error.text.en.encode() and error.text.zh.encode()
        return
    assert read_record(json.loads(json.dumps(record.to_data()))) == record
    evaluation = evaluate(record)
    json.dumps(evaluation.to_data(), allow_nan=False, ensure_ascii=False).encode()
    for name, figure in evaluation.figures.items():
        if isinstance(figure, str) and not name.endswith("made_of"):
            assert re.fullmatch(r"-?\d+(\.\d+)?", figure) and not re.fullmatch(r"-[0.]+", figure), name
    for result in evaluation.results.values():
        assert all(part.formula and part.shown for part in result.budget.components)
    if evaluation.items and not evaluation.blocked:
        assert evaluation.verdict is not None


@settings(max_examples=250)
@given(st.sampled_from(list(EXAMPLES)), st.randoms(use_true_random=True), st.lists(any_json, max_size=1))
def test_no_mutation_of_a_record_raises_anything_but_a_refusal(key, random, junk):
    data = copy.deepcopy(EXAMPLES[key])
    for _attempt in range(random.randint(1, 12)):
        trial = copy.deepcopy(data)
        node, place = random.choice(list(places(trial)))
        node[place] = copy.deepcopy(random.choice(EXTREMES + junk))
        check_evaluates_or_is_refused(trial)
        # Keeping what is still a record lets the damage add up.
        with contextlib.suppress(InputError):
            read_record(trial)
            data = trial


@settings(max_examples=300)
@given(st.sampled_from(list(PROCEDURES)), any_json)
def test_no_json_raises_anything_but_a_refusal(procedure, data):
    check_evaluates_or_is_refused(data)
    if isinstance(data, dict):
        check_evaluates_or_is_refused(data | {"procedure": procedure})

from decimal import Decimal
from fractions import Fraction

import pytest

from calibrations.standard_checks.judging import judge
from calibrations.standard_checks.readings import parse_quantity, parse_readings
from calibrations.standard_checks.rules import AGREEMENT, BY_EN, CHANGE, DRIFT, RANGE, SPREAD
from weighlab.text import InputError


def judged(rule, readings, earlier="", **given):
    """The outcome, then the figure and the limit as they are shown."""
    exact = [Decimal(each) for each in readings.split()]
    numbers = {name: Decimal(value) for name, value in ({"factor": 1, "new_means": 4} | given).items()}
    found = judge(rule, exact, numbers, [Fraction(each) for each in earlier.split()])
    return found.outcome, *found.shown(exact)[1:]


def test_the_worked_comparison():
    """U = 1.5 mg at k = 3 is 1.0 mg at k = 2. The difference of 2.0 mg is under 2.24 mg."""
    stated = {"reference": "200.0032", "U": "0.0020", "k": 2, "U_ref": "0.0015", "k_ref": 3}
    assert judged(AGREEMENT, "200.0012", **stated) == ("passed", "-0.00200", "0.00224")
    # It would pass against 2.5 mg, had the reference's U not been brought to k = 2.
    assert judged(AGREEMENT, "200.0009", **stated) == ("failed", "-0.00230", "0.00224")


@pytest.mark.parametrize("rule", [AGREEMENT, BY_EN])
def test_an_en_of_exactly_one_passes_and_a_hair_more_is_seen_to_fail(rule):
    stated = {"reference": "500.1", "U": "0.3", "k": 2, "U_ref": "0.2", "k_ref": 1}
    assert judged(rule, "500.6", **stated) == ("passed", "0.500", "0.500")
    assert judged(rule, "500.6", **stated | {"reference": "500.099999"}) == ("failed", "0.500001", "0.500000")


def test_a_drift_may_reach_its_limit_and_a_change_may_not():
    assert judged(DRIFT, "0.1 0.2 0.6", reference="0.2", limit="0.1")[0] == "passed"
    assert judged(CHANGE, "0.1 0.2 0.6", "0.2", limit="0.1")[0] == "failed"
    assert judged(CHANGE, "0.1 0.2 0.6", "7 0.3999", limit="0.1") == ("passed", "-0.0999", "0.1000")
    assert judged(DRIFT, "0.1 0.2 0.6", reference="0.2", limit="0.1", factor="0.5") == (
        "failed",
        "0.1000",
        "0.0500",
    )


def test_a_first_mean_has_no_verdict():
    assert judged(CHANGE, "5", limit=1)[:2] == ("open", "")


@pytest.mark.parametrize(
    ("earlier", "outcome", "figure"),
    [
        ("3 7", "open", "4.0"),
        ("3 7 4", "passed", "4.0"),
        ("-1 9 4", "failed", "10.0"),
        ("15", "failed", "10.0"),
    ],
)
def test_a_new_standard_needs_four_means_to_pass_but_not_to_fail(earlier, outcome, figure):
    assert judged(RANGE, "5", earlier, limit=10)[:2] == (outcome, figure)


def test_repeatability_is_bessels():
    # The squares of the deviations add up to 36, and 36 / 9 = 2².
    readings = "103 97 103 97 100 100 100 100 100 100"
    assert judged(SPREAD, readings, budget_s=2) == ("passed", "2.00", "2.00")
    assert judged(SPREAD, readings, budget_s="1.95") == ("reevaluate", "2.00", "1.95")


def test_readings_keep_their_digits_and_may_name_another_unit():
    readings = parse_readings("500.010\r\n５００.０２；0.5 t\t499990 g\n\n", "kg")
    assert [f"{each:f}" for each in readings] == ["500.010", "500.02", "500", "499.990"]
    assert parse_quantity("2.0 mg", "g") == Decimal("0.002")
    assert parse_quantity("20.1 ℃", "°C") == Decimal("20.1")


@pytest.mark.parametrize("text", ["1\n500 501", "1\n500,501", "1\n500，501", "1\n5O0", "1\n20 °C"])
def test_a_reading_that_could_be_misread_is_refused_by_its_number(text):
    with pytest.raises(InputError, match=r"Reading 2|第 2 个"):
        parse_readings(text, "kg")

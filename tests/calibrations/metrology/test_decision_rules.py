from decimal import Decimal
from fractions import Fraction

import pytest

from calibrations.metrology.decision_rules import decide

HAIR = Fraction(1, 10**30)
# With T = 0.3 and U = 0.2, floats get both T − U and |E| + U wrong.
T, U = Decimal("0.3"), Decimal("0.2")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("rule", "boundary", "under", "on", "over"),
    [
        ("simple", "0.3", "pass", "pass", "fail"),
        ("guard-band", "0.1", "pass", "pass", "fail"),
        ("four-outcomes", "0.1", "pass", "pass", "conditional-pass"),
        ("four-outcomes", "0.3", "conditional-pass", "conditional-pass", "conditional-fail"),
        ("four-outcomes", "0.5", "conditional-fail", "conditional-fail", "fail"),
        ("jjf1094", "0.1", "pass", "pass", "undecided"),
        ("jjf1094", "0.3", "undecided", "undecided", "undecided"),
        ("jjf1094", "0.5", "undecided", "fail", "fail"),
    ],
)
def test_each_boundary(rule, boundary, under, on, over, sign):
    errors = (sign * (Fraction(boundary) + step) for step in (-HAIR, 0, HAIR))
    assert [decide(rule, error, T, U) for error in errors] == [under, on, over]


def test_jjf1094_ignores_a_u_of_up_to_a_third():
    third, errors = Fraction(1, 10), (Fraction(T), Fraction(T) + HAIR)
    assert [decide("jjf1094", error, T, third) for error in errors] == ["pass", "fail"]
    assert [decide("jjf1094", error, T, third + HAIR) for error in errors] == ["undecided", "undecided"]


@pytest.mark.parametrize(
    ("rule", "at_T", "above_T", "without_U"),
    [
        ("simple", "pass", "pass", "pass"),
        ("guard-band", "pass", "fail", "undecided"),
        ("four-outcomes", "pass", "conditional-pass", "undecided"),
        ("jjf1094", "pass", "undecided", "undecided"),
    ],
)
def test_no_error_at_all_with_a_large_u_or_none(rule, at_T, above_T, without_U):
    found = [decide(rule, Decimal(0), T, each) for each in (T, Fraction(T) + HAIR, None)]
    assert found == [at_T, above_T, without_U]
    assert decide(rule, Decimal(0), None, U) == "undecided"

import math
from decimal import Decimal
from fractions import Fraction

import pytest

from calibrations.metrology.exact import largest_error
from calibrations.metrology.limits import is_scale_interval, percentage_limit
from calibrations.metrology.rounding import Rules, plain, round_at, written


@pytest.mark.parametrize(
    ("U", "rules", "reported"),
    [
        (0.125, Rules(), "0.12"),
        (0.135, Rules(), "0.14"),
        (0.1250001, Rules(), "0.13"),
        (0.165, Rules(), "0.16"),  # a float just above the tie
        (2 * math.hypot(0.0345, 0.046), Rules(), "0.12"),  # 0.115, a float just below it
        (0.996, Rules(), "1.0"),
        (99.6, Rules(), "100"),
        (208.7, Rules(), "210"),
        (1.38, Rules(digits=1), "2"),
        (1.05, Rules(digits=1), "1"),
        (1.06, Rules(digits=1), "2"),
        (9.6, Rules(digits=1), "10"),
        (5.31, Rules(round_up=True), "5.4"),
        (0.1 + 0.2, Rules(round_up=True), "0.30"),
        (1.2e-7, Rules(), "0.00000012"),
        (0, Rules(), "0"),
    ],
)
def test_reported_uncertainty(U, rules, reported):
    assert written(rules.report(U)) == reported


@pytest.mark.parametrize(
    ("U", "floor", "reported"), [(1, 1.44, "1.5"), (1.449, 1.44, "1.5"), (1.44, 1.4, "1.4")]
)
def test_rounding_never_goes_below_the_floor(U, floor, reported):
    assert written(Rules().report(U, floor)) == reported


@pytest.mark.parametrize(
    ("value", "place", "text"),
    [
        (Fraction(5, 2), 0, "2"),
        (Fraction(7, 2), 0, "4"),
        (Fraction(-5, 2), 0, "-2"),
        (Fraction(5, 2) + Fraction(1, 10**40), 0, "3"),
        (Decimal("-0.004"), -2, "0.00"),
        (Decimal(46285), 1, "46280"),
        (Decimal(-4), 1, "0"),
    ],
)
def test_values_round_half_to_even_with_no_negative_zero(value, place, text):
    assert written(round_at(value, place)) == text


def test_plain_numbers_have_no_exponent():
    assert [plain(Decimal(text)) for text in ("5E+3", "40.500", "-0.0", "1E-7")] == [
        "5000",
        "40.5",
        "0",
        "0.0000001",
    ]


@pytest.mark.parametrize(
    ("reference", "count", "limit"),
    [(5000, 1, 120), (5400, 1, 140), (5001, 1, 130), (100, 1, 10), (800, 3, 30)],
)
def test_a_percentage_limit_is_whole_intervals(reference, count, limit):
    assert percentage_limit(Decimal(reference), Decimal("2.5"), Decimal(10), count) == limit


def test_of_two_equal_errors_the_first_counts():
    assert largest_error([Decimal(98), Decimal(102)], Fraction(100)) == -2
    assert largest_error([Decimal(100), Decimal(102), Decimal(98)], Fraction(100)) == 2


def test_scale_intervals():
    assert [d for d in ("0.05", "2.0", "25", "3", "100") if is_scale_interval(Decimal(d))] == [
        "0.05",
        "2.0",
        "100",
    ]

import math
from decimal import Decimal
from fractions import Fraction

import pytest
from scipy import stats

from calibrations.metrology.gravity import excess_indication, welmec
from calibrations.metrology.outliers import CRITICAL_VALUES, outlier


@pytest.mark.parametrize("n", CRITICAL_VALUES)
def test_critical_values_agree_with_scipy(n):
    t = stats.t.isf(0.05 / (2 * n), n - 2)
    assert CRITICAL_VALUES[n] == pytest.approx(
        (n - 1) / math.sqrt(n) * t / math.sqrt(n - 2 + t * t), abs=5e-5
    )


@pytest.mark.parametrize(
    ("readings", "index"),
    [
        ([100, 100, 120], None),  # fails the test, but is only two steps off
        ([100, 100, 130], 2),
        ([100, 200], None),
        ([5010, 4940, 5020, 4970, 4990, 5010, 5080, 5020, 4970, 4990], None),
        ([5010, 4940, 5020, 4970, 4990, 5010, 5180, 5020, 4970, 4990], 6),
    ],
)
def test_an_outlier_fails_the_test_and_is_beyond_the_margin(readings, index):
    assert outlier([Decimal(reading) for reading in readings], Decimal(20)) == index


def test_gravity():
    assert welmec(0, 0) == 9.780318
    assert welmec(45, 1000) == pytest.approx(9.80619 - 0.003085, abs=1e-5)
    assert excess_indication(Decimal(2450), Decimal("9.8"), Decimal("9.801")) == Fraction(1, 4)

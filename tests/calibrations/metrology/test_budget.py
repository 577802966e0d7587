import math
from decimal import Decimal

import pytest
from GTC import reporting, type_a, type_b, ureal
from hypothesis import given, settings
from hypothesis import strategies as st

from calibrations.metrology import budget
from calibrations.metrology.budget import Budget, spread
from weighlab.text import Text

LABEL = Text("")


def series(least, most):
    return st.lists(st.integers(-5000, 5000), min_size=least, max_size=most, unique=True).map(
        lambda offsets: [5000 + Decimal(offset) / 100 for offset in offsets]
    )


widths = st.lists(st.decimals("0.001", "50", places=3), max_size=3)


@settings(max_examples=300)
@given(
    st.lists(series(10, 30), min_size=1, max_size=3),
    st.lists(series(3, 9), max_size=2),
    widths,
    widths,
    widths,
)
def test_budgets_agree_with_gtc(long, short, rectangles, triangles, normals):
    ours = Budget(
        [spread(readings).of_mean("a", LABEL) for readings in long + short]
        + [budget.rectangular("r", LABEL, width) for width in rectangles]
        + [budget.triangular("t", LABEL, width) for width in triangles]
        + [budget.normal("n", LABEL, width, Decimal(2)) for width in normals]
    )
    inputs = [type_a.estimate([float(reading) for reading in readings]) for readings in long]
    for readings in short:
        n = len(readings)
        c = (1.69, 2.06, 2.33, 2.53, 2.70, 2.85, 2.97)[n - 3]
        dof = (1.8, 2.7, 3.6, 4.5, 5.3, 6.0, 6.8)[n - 3]
        inputs.append(ureal(0, float(max(readings) - min(readings)) / c / math.sqrt(n), dof))
    inputs += [ureal(0, type_b.uniform(float(width))) for width in rectangles]
    inputs += [ureal(0, type_b.triangular(float(width))) for width in triangles]
    inputs += [ureal(0, float(width) / 2) for width in normals]
    theirs = sum(inputs)

    assert ours.u_c == pytest.approx(theirs.u, rel=1e-9)
    assert ours.dof == pytest.approx(theirs.df, rel=1e-8)
    # GTC takes ν above 100,000 as infinite.
    assert ours.k95 == pytest.approx(reporting.k_factor(theirs.df, 95), rel=2e-5)
    assert sum(part.share for part in ours.components) == pytest.approx(1)


def test_two_readings_have_less_than_one_degree_of_freedom():
    combined = Budget([spread([Decimal(10), Decimal("11.13")]).of_one("a", LABEL)])
    assert (combined.u_c, combined.dof) == pytest.approx((1, 0.9))
    assert combined.k95 > 12.71


def test_a_budget_without_scatter_has_infinite_degrees_of_freedom():
    combined = Budget(
        [spread([Decimal(5)] * 10).of_mean("a", LABEL), budget.resolution("r", LABEL, Decimal(1))]
    )
    assert combined.dof == math.inf
    assert combined.k95 == pytest.approx(1.959964)
    assert combined.shown == {"u_c": "0.289", "U": "0.577", "dof": "∞"}


def test_a_small_scatter_on_a_large_mass_keeps_its_digits():
    readings = [Decimal("999999999.000001"), Decimal("999999999.000003")] * 5
    assert spread(readings).s == pytest.approx(1e-6 * math.sqrt(10 / 9), rel=1e-12)


def test_the_smaller_of_two_overlapping_components_is_listed_but_not_combined():
    small, large = budget.rectangular("s", LABEL, Decimal(1)), budget.rectangular("l", LABEL, Decimal(3))
    budget.keep_larger(small, large)
    combined = Budget([small, large])
    assert combined.u_c == large.u
    assert [(part.used, part.share) for part in combined.components] == [(False, 0), (True, 1)]


def test_formulas_show_their_numbers():
    by_range = spread([Decimal("2500.63"), Decimal("2500.78"), Decimal("2500.85")]).of_mean("a", LABEL)
    step = budget.resolution("r", LABEL, Decimal(10))
    assert by_range.formula == "0.22 / 1.69 / √3"
    assert step.scaled(math.sqrt(2), "√{}", 2).formula == "√2 × (10 / (2√3))"
    assert (
        budget.in_quadrature("q", LABEL, [by_range, step]).formula == "√[(0.22 / 1.69 / √3)² + (10 / (2√3))²]"
    )

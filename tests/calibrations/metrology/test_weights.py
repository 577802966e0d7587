from decimal import Decimal
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calibrations.metrology.weights import MPE, Pieces, SearchTooLongError, Stock


def stock(*sets):
    return Stock(Pieces(Decimal(n), count, MPE[name, Decimal(n)]) for name, n, count in sets)


@pytest.mark.parametrize(
    ("name", "nominal", "grams"),
    [("M1", "20", "1"), ("M1", "1000", "50"), ("M12", "2000", "200"), ("M12", "50", "5"),
     ("M2", "0.1", "0.016"), ("F1", "0.02", "0.00025"), ("M3", "5000", "2500")],
)  # fmt: skip
def test_permissible_errors(name, nominal, grams):
    assert MPE[name, Decimal(nominal)] * 1000 == Decimal(grams)


def test_the_table_has_its_gaps():
    assert not {("M12", Decimal(20)), ("M1", Decimal(25)), ("M1", Decimal(10000))} & set(MPE)


def test_the_heaviest_piece_is_left_where_it_leads_nowhere():
    assert str(stock(("M1", 500, 2), ("M1", 200, 5)).compose(Decimal(600))) == "3 × 200 kg"


def test_among_equals_the_larger_error_is_taken():
    assert stock(("M1", 20, 5), ("M2", 20, 2)).compose(Decimal(60)).mpe == Decimal("0.007")


def test_pieces_that_are_not_on_hand_cannot_be_picked():
    weights = stock(("M1", 20, 5))
    assert weights.pick([(Decimal(20), 5)]).mpe == Decimal("0.005")
    assert weights.pick([(Decimal(20), 3), (Decimal(20), 3)]) is None
    assert weights.pick([(Decimal(10), 1)]) is None


@settings(max_examples=400)
@given(
    st.lists(
        st.tuples(st.sampled_from([1, 2, 3, 5, 7, 10, 20, 25, 50]), st.integers(1, 9), st.integers(1, 5)),
        min_size=1,
        max_size=4,
    ),
    st.integers(0, 150),
)
def test_the_search_agrees_with_trying_every_combination(sets, load):
    weights = Stock(Pieces(Decimal(nominal) / 10, count, Decimal(mpe)) for nominal, count, mpe in sets)
    ways = {}
    for counts in product(*(range(count + 1) for _nominal, count, _mpe in sets)):
        mass, mpe = (sum(n * each[field] for n, each in zip(counts, sets, strict=True)) for field in (0, 2))
        ways.setdefault(mass, []).append((sum(counts), -mpe))

    found = weights.compose(Decimal(load) / 10)

    if load in ways:
        assert (sum(count for _nominal, count in found.counts), -found.mpe) == min(ways[load])
        assert found.mass * 10 == load
    else:
        assert found is None
    nearest = min(set(ways) - {0}, key=lambda mass: (abs(mass - load), mass))
    assert weights.nearest(Decimal(load) / 10) * 10 == nearest


def test_a_million_of_every_piece_is_no_harder():
    weights = stock(*(("M1", nominal, 10**6) for name, nominal in MPE if name == "M1"))
    assert str(weights.compose(Decimal("120450.07"))) == (
        "24 × 5000 kg + 2 × 200 kg + 1 × 50 kg + 1 × 0.05 kg + 1 × 0.02 kg"
    )
    assert weights.compose(Decimal("123456.785")) is None


def test_a_hopeless_search_is_cut_short():
    weights = Stock(Pieces(Decimal(10**6 + 7919 * n * n), 1000, Decimal(1)) for n in range(40))
    with pytest.raises(SearchTooLongError):
        weights.compose(Decimal(987654321))


def test_the_nearest_load_can_be_held_below_a_bound():
    weights = stock(("M1", 500, 4))
    assert weights.nearest(Decimal(1400)) == 1500
    assert weights.nearest(Decimal(1400), at_most=Decimal(1400)) == 1000
    assert weights.nearest(Decimal(400), at_most=Decimal(400)) is None

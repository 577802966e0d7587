"""The pieces that a record's loads take. Each expectation is worked out by hand."""

from collections import Counter
from decimal import Decimal

import pytest

from calibrations.procedures import PROCEDURES, evaluate, read_record
from calibrations.visits.weights import by_set, need_of

STOCK = [{"class": "M1", "nominal": n, "count": c} for n, c in ((1000, 20), (500, 2), (20, 30))]


def need(static, procedure="jjg539-2016", **more):
    return need_of(read_record({"procedure": procedure, "weights": STOCK, "static": static} | more))


def test_each_nominal_mass_is_needed_as_often_as_the_load_with_most_of_it():
    found = need({"zero": {"load": 200}, "weighing": [{"load": 400}, {"load": 2500}, {"load": 14000}]})
    assert (found.pieces, found.takes_ballast, found.not_made) == ({1000: 14, 500: 1, 20: 20}, False, set())


def test_a_net_load_stands_on_its_tare():
    assert need({"tare": {"tare": 3000}, "net": [{"load": 4000}]}).pieces == {1000: 7}
    assert need({"tare": {"tare": 3000, "load": 40}}).pieces == {1000: 3, 20: 2}


def test_pieces_that_a_row_names_are_those_that_go():
    row = {"load": 1000, "pieces": [{"nominal": 500, "count": 2}]}
    assert need({"weighing": [row]}).pieces == {500: 2}


def test_a_load_beyond_the_weights_takes_them_all():
    found = need({"weighing": [{"load": 400}, {"load": 60000}]})
    assert (found.pieces, found.takes_ballast) == ({1000: 20, 500: 2, 20: 30}, True)


def test_a_load_that_cannot_be_made_is_named():
    found = need({"weighing": [{"load": 1010}]})
    assert (found.pieces, found.not_made) == ({1000: 1, 20: 1}, {1010})


def test_the_wagon_is_no_weight():
    static = {"repeatability": [{"load": 35060, "with_wagon": True}], "discrimination": [{"load": 35060}]}
    found = need(static, "jjg781-2002", wagon={"mass": 32060})
    assert (found.pieces, found.takes_ballast) == ({1000: 3}, False)


def test_a_load_of_unknown_mass_takes_no_weights():
    assert need({"repeatability": [{"load": 30000, "unknown_mass": True}]}).pieces == {}


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_it_covers_every_load_that_an_example_makes(procedure):
    for data in procedure.examples().values():
        pieces = need_of(read_record(data)).pieces
        made = [text for key, text in evaluate(data).figures.items() if key.endswith(".made_of") and text]
        for part in (part for text in made for part in text.split(" + ")):
            count, nominal = part.removesuffix(" kg").split(" × ")
            assert pieces[Decimal(nominal)] >= int(count)
        assert made or not pieces


def test_the_largest_set_gives_first_and_an_idle_one_nothing():
    sets = {
        1: [{"nominal": 1000, "count": 5}, {"nominal": 20, "count": 25}],
        2: [{"nominal": 1000, "count": 10}],
        3: [{"nominal": 500, "count": 2}],
    }
    assert by_set(Counter({1000: 12, 20: 4}), sets) == {2: {1000: 10}, 1: {1000: 2, 20: 4}}

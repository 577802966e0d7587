from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weighlab import typed
from weighlab.text import InputError
from weighlab.typed import parse_groups, split_pieces

seeded = settings(max_examples=1000)


@pytest.mark.parametrize(
    ("text", "kilograms"),
    [
        ("５０００", "5000"), ("12。5", "12.5"), ("１２．５", "12.5"), ("5 000", "5000"), ("5,000", "5000"),
        ("5，000", "5000"), ("5\u00a0000.5", "5000.5"), ("1,234,567.8", "1234567.8"),
        ("0.000 15", "0.00015"), ("−3", "-3"), ("－3", "-3"), ("+3", "3"), (".5", "0.5"), ("5.", "5"),
        ("5.000", "5"), ("1.5E3", "1500"), ("5000kg", "5000"), ("5000 KG", "5000"), ("5000㎏", "5000"),
        ("5 t", "5000"), ("5吨", "5000"), ("20公斤", "20"), ("1.2 g", "0.0012"), ("500mg", "0.0005"),
        ("\u200b 7\t\n", "7"), ("007", "7"),
    ],
)  # fmt: skip
def test_masses(text, kilograms):
    assert typed.parse_mass(text) == Decimal(kilograms)


def test_the_fields_unit_applies_only_where_none_is_typed():
    assert (typed.parse_mass("5", "t"), typed.parse_mass("5 kg", "t")) == (5000, 5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5,00", "comma"), ("0,500", "comma"), ("1.234,5", "comma"), ("5,0000", "comma"),
        ("1.2.3", "more than one"), ("50 00", "one number or two"), ("NaN", "not a number"),
        ("inf", "not a number"), ("∞", "not a number"), ("-Infinity", "not a number"),
        ("1e999", "too large"), ("1e-999", "too large"), ("1e12", "too large"), ("", "missing"),
        (".", "not a number"), ("5²", "not a mass"), ("5斤", "not a mass"), ("5-3", "not a mass"),
        ("1_000", "not a mass"), ("5\n6", "not a number"), ("1" * 61, "too long"),
        ("0." + "1" * 21, "too many digits"), ("5 Mg", "mg or t"),
    ],
)  # fmt: skip
def test_what_is_ambiguous_or_no_number_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        typed.parse_mass(text)


@pytest.mark.parametrize(
    ("text", "unit"), [("20℃", "°C"), ("20 %", "%RH"), ("20km/h", "km/h"), ("20％", "%"), ("20", "")]
)
def test_a_number_may_name_its_own_unit_and_no_other(text, unit):
    assert typed.parse_number(text, unit) == 20
    with pytest.raises(InputError, match="not a number"):
        typed.parse_number("20 kg", unit)


def test_counts():
    assert typed.parse_count("１２.0") == 12
    for text in ("1.5", "-1"):
        with pytest.raises(InputError, match="whole number"):
            typed.parse_count(text)


@pytest.mark.parametrize(
    "text",
    [
        "2026-10-22", "2026.10.22", "2026/10/22", "2026年10月22日", "２０２６。１０。２２",
        "2026 年 10 月 22 号", "20261022", "2026-10-22 08:30:00", "2026-10-22T08:30", "22/10/2026",
        "10/22/2026", "22 Oct 2026", "October 22, 2026",
    ],
)  # fmt: skip
def test_dates(text):
    assert typed.parse_date(text) == date(2026, 10, 22)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2026", "either number"), ("26.10.22", "which part is the year"),
        ("2026-02-29", "no day of the calendar"), ("0226-10-22", "1900 to 2200"), ("46317", "day number"),
        ("2026.10", "not a date"), ("", "not a date"), ("2026-10-22" + " " * 60 + "x", "not a date"),
    ],
)  # fmt: skip
def test_dates_that_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        typed.parse_date(text)


def test_search_keys():
    assert typed.search_key(" ＧＤ－20\u300017—a\u200b") == typed.search_key("gd2017A") == "gd2017a"
    assert typed.search_key("007") != typed.search_key("7")


@seeded
@given(st.text() | st.text("0123456789０9.,。 -−+eEtkg吨/年月日:", max_size=25))
def test_no_text_raises_anything_but_a_clear_error(text):
    for parse in (typed.parse_number, typed.parse_mass, typed.parse_count, typed.parse_date):
        try:
            parse(text)
        except InputError as error:
            assert error.text.en
            assert error.text.zh
    with suppress(InputError):
        assert abs(typed.parse_mass(text)) < typed.LARGEST


@seeded
@given(st.decimals(-(10**8), 10**8, places=6), st.sampled_from(["g", "kg", "t"]))
def test_what_is_formatted_reads_back(kilograms, unit):
    assert typed.parse_mass(typed.format_mass(kilograms, unit), unit) == kilograms


def test_there_is_no_negative_zero_and_no_exponent():
    assert [typed.format_number(typed.parse_number(text)) for text in ("-0.0", "5e3", "1e-7")] == [
        "0",
        "5000",
        "0.0000001",
    ]


@pytest.mark.parametrize("text", ["1+2+3", "１＋2 + 3", "1-2-3", "1、2、3", "1 2 3"])
def test_axle_groups(text):
    assert parse_groups(text) == [1, 2, 3]


def test_a_heavy_trailer_has_more_than_nine_axles_in_a_group():
    assert parse_groups("1+2+12") == [1, 2, 12]


@pytest.mark.parametrize("text", ["", "12", "1+0", "1++2", "2001-02-03", "+".join("1" * 16)])
def test_what_is_not_axle_groups_is_refused(text):
    with pytest.raises(InputError, match="axles in each group"):
        parse_groups(text)


@pytest.mark.parametrize(
    ("text", "factors"),
    [
        ("500 kg × 20", ("500 kg", "20")),
        ("20 x 500 kg", ("500 kg", "20")),
        ("20块*500公斤", ("500公斤", "20")),
        ("20 × 1,000", ("20", "1,000")),
        ("1 t", ("1 t", "1")),
        ("500 kg ×", None),
        ("2 × 3 × 5 kg", None),
    ],
)
def test_the_unit_tells_the_nominal_mass_from_the_count(text, factors):
    assert split_pieces(text) == factors

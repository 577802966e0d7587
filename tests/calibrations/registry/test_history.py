from decimal import Decimal

import pytest

from calibrations.pages.registry.history import LARGEST, histories
from tests.calibrations.home.rows import certificate_row, day, job_row, scale, withdraw
from tests.calibrations.jobs.factories import example
from tests.people import logged_in


def rail_scale(at_max=5001.6):
    record = example("jjf1247-2010")
    record["static"]["weighing"][-1]["up"] = at_max
    return record


def figures(entries):
    return [(f"{entry.error:f}", f"{entry.U:f}", entry.unit) for entry in entries]


@pytest.fixture
def instrument(lab):
    return scale()


@pytest.fixture
def certify(instrument, technician):
    def issue(days_ago, *records, **fields):
        return certificate_row(
            technician, instrument=instrument, records=records, worked_on=day(-days_ago), **fields
        )

    return issue


def test_the_heaviest_load_is_followed_in_order_of_the_work(instrument, certify):
    certify(10, rail_scale(5002.4))
    certify(400, rail_scale(5000.4))
    static, dynamic = histories(instrument)
    assert static.default == "static/5000"
    assert figures(static.follow("static/5000")) == [("0.40", "1.4", "kg"), ("2.40", "1.4", "kg")]
    assert figures(dynamic.follow("dynamic/full")) == [("1.60", "0.69", "%")] * 2


def test_replaced_and_withdrawn_certificates_are_left_out(instrument, certify):
    withdraw(certify(30, rail_scale(5002.8)))
    certify(20, rail_scale(5000.4), replaces=certify(20, rail_scale(5002.0)))
    assert figures(histories(instrument)[0].follow("static/5000")) == [("0.40", "1.4", "kg")]


def test_an_adjustment_gives_two_points_and_no_line(instrument, certify, technician):
    certify(400, rail_scale(5000.8)), certify(10, rail_scale(5002.8), rail_scale(5000.4))
    entries = histories(instrument)[0].follow("static/5000")
    assert [(entry.occasion.phase, str(entry.error)) for entry in entries] == [
        ("", "0.80"),
        ("as-found", "2.80"),
        ("as-left", "0.40"),
    ]
    page = logged_in(technician).get(instrument.get_absolute_url()).text
    assert all(
        word in page for word in ("Not adjusted", "Before adjustment", "After adjustment", "(2.80 ± 1.4) kg")
    )


def test_a_load_that_was_not_always_used_is_not_the_default(instrument, certify):
    lighter = rail_scale()
    del lighter["static"]["weighing"][-1], lighter["static"]["repeatability"][-1]
    certify(400, lighter), certify(10, rail_scale())
    static = histories(instrument)[0]
    assert static.default == "static/4000"
    assert len(static.follow("static/5000")) == 1


def test_axle_groups_do_not_compete_with_whole_vehicles(instrument, certify):
    certify(10, example("jjg907-2006"))
    dynamic = histories(instrument)[1]
    (whole,), (group,) = dynamic.follow(LARGEST), dynamic.follow("dynamic/two-axle/1")
    assert whole.id == "dynamic/three-axle"
    assert group.error > whole.error


def test_two_hundred_loads_give_one_point_a_year_in_one_unit(instrument, certify, technician):
    def loads(unit):
        rows = [{"name": f"L{n}", "nominal": 2500, "readings": ["2500.1"] * 3} for n in range(200)]
        rows[77]["readings"] = ["2498"] * 3
        return example("test-load") | {"unit": unit, "loads": rows, "gravity": {}}

    certify(400, loads("g")), certify(10, loads("kg"))
    (static,) = histories(instrument)
    assert (static.default, len(static.choices)) == (LARGEST, 200)
    assert [(entry.id, entry.error, entry.unit) for entry in static.follow(LARGEST)] == [
        ("load/L77", Decimal(-2), "kg")
    ] * 2
    client, address = logged_in(technician), instrument.get_absolute_url()
    assert '"load/L5" selected' in client.get(address, {"static": "load/L5"}).text
    assert "(-2.0" in client.get(address, {"static": "no such load"}).text


def test_a_new_instrument_has_no_plot_and_says_what_to_do(instrument, technician):
    page = logged_in(technician).get(instrument.get_absolute_url()).text
    assert "No certificate yet. Start a job" in page
    assert "Errors across the years" not in page


@pytest.mark.parametrize("size", [1, 27])
def test_the_queries_do_not_grow(size, instrument, certify, technician, django_assert_num_queries):
    for years in range(size):
        certificate, job = (
            certify(365 * years, example("jjg781-2002")),
            job_row(technician, instrument=instrument),
        )
    client = logged_in(technician)
    with django_assert_num_queries(28):
        page = client.get(instrument.get_absolute_url()).text
    assert all(f'href="{each.get_absolute_url()}"' in page for each in (certificate, certificate.job, job))
    with django_assert_num_queries(16):
        page = client.get(instrument.customer.get_absolute_url()).text
    assert certificate.number in page
    assert ("See the whole list" in page) == (size > 1)

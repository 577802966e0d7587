from datetime import date
from decimal import Decimal as D

import pytest

from instruments.standards import describe_all
from tests.instruments.factories import (
    describe,
    make_certificate,
    make_control,
    make_device,
    make_wagon,
    make_weights,
)

pytestmark = pytest.mark.django_db
YEAR = {"valid_from": date(2024, 3, 1), "valid_until": date(2025, 2, 28)}


def test_weights():
    weights = make_weights("M1", [(5000, 2), (25, 4, "0.0012")], serial="W1", number="A", issuer="院", **YEAR)
    described = describe(weights, None)
    assert described.listing == YEAR | {
        "kind": "weights", "name": "砝码", "serial": "W1", "range": "(25～10100) kg", "accuracy": "M1 等级",
        "certificate": "A", "issuer": "院",
    }  # fmt: skip
    assert described.values == [
        {"class": "M1", "nominal": 5000, "count": 2},
        {"class": "M1", "nominal": 25, "count": 4, "mpe": D("0.0012")},
    ]


def test_other_kinds_in_one_query(django_assert_num_queries):
    checked = date(2024, 5, 6)
    ids = [
        make_control(mpe=20).pk,
        make_wagon(20000, "0.00015").pk,
        make_device(
            points=[(100, "0.005"), (5000, "0.1")], rotation_checked=checked, stability_checked=None
        ).pk,
    ]
    with django_assert_num_queries(1):
        control, wagon, device = describe_all([*ids, 99999], None).values()
    assert control.values == {"class": "III", "e": 20, "max": 60000, "mpe": 20}
    assert wagon.values == {"mass": 20000, "relative_mpe": D("0.00015")}
    assert wagon.listing["accuracy"] == "MPE ±0.015 %"
    points = [{"load": 100, "U": D("0.005")}, {"load": 5000, "U": D("0.1")}]
    assert device.values == {"d": D("0.01"), "k": 2, "points": points, "rotation_checked": checked}
    assert device.listing["accuracy"] == "U = (0.005～0.1) kg, k = 2"


@pytest.mark.parametrize(
    ("day", "number", "grade"),
    [
        (date(2020, 1, 1), "first", "M1"),
        (date(2025, 2, 28), "first", "M1"),
        (date(2025, 3, 2), "first", "M1"),
        (date(2025, 5, 30), "second", "M2"),
        (date(2026, 5, 1), "third", "M3"),
        (date(2030, 1, 1), "third", "M3"),
    ],
)
def test_the_certificate_in_force_or_else_the_nearest(day, number, grade):
    weights = make_weights("M1", number="first", **YEAR)
    for name, stated, start in [("third", "M3", date(2026, 5, 1)), ("second", "M2", date(2025, 6, 1))]:
        end = start.replace(year=start.year + 1)
        make_certificate(weights, {"class": stated}, number=name, valid_from=start, valid_until=end)
    described = describe(weights, day)
    assert (described.listing["certificate"], described.values[0]["class"]) == (number, grade)


@pytest.mark.parametrize("make", [make_weights, make_control, make_wagon, make_device])
def test_without_a_certificate(make):
    listing = describe(make(certificate=False), None).listing
    assert set(listing) - {"range"} == {"kind", "name", "serial"}


@pytest.mark.parametrize(
    ("day", "checked"),
    [("2025-01-01", "2025-03-02"), ("2026-02-28", "2025-03-02"), ("2026-03-01", "2026-03-01")],
)
def test_a_job_sees_the_devices_last_check_by_its_own_day(db, day, checked):
    device = make_device(rotation_checked="2025-03-02; 2026-03-01")

    assert str(describe(device, date.fromisoformat(day)).values["rotation_checked"]) == checked

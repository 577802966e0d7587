"""The four questions, with answers worked out by hand."""

import pytest

from calibrations.orders.contract_review import review
from calibrations.orders.deciding import LackUnexplained, accept_order
from calibrations.orders.placing import change_order
from calibrations.procedures import PROCEDURES
from tests.calibrations.authority.factories import authorise
from tests.calibrations.certificates.factories import issued
from tests.calibrations.home.rows import day
from tests.calibrations.jobs.factories import example
from tests.calibrations.letterhead.factories import make_standard
from tests.calibrations.orders.factories import item, loads, requested
from tests.instruments.factories import make_control, make_device, make_instrument, make_wagon, make_weights
from tests.people import logged_in


def answers(work, days=0):
    [entry] = review([work], day(days))
    return {check["topic"]: check["answer"] for check in entry["checks"]}


def work_on(procedure_id, characteristics):
    return item(make_instrument(PROCEDURES[procedure_id].kind.id, characteristics), procedure_id)


@pytest.mark.parametrize(
    ("procedure_id", "instrument", "tonnes", "answer"),
    [
        ("jjg539-2016", {"max": "60000"}, 30, "yes"),
        ("jjg539-2016", {"max": "60000"}, 29, "perhaps"),
        ("jjg539-2016", {"max": "60000"}, 12, "perhaps"),
        ("jjg539-2016", {"max": "60000"}, 11, "no"),
        ("cg18-4", {"max": "60000"}, 1, "yes"),
        ("cg18-4", {"max": "60000"}, 0, "no"),
        ("jjf1212-2008", {"max": "30000"}, 15, "yes"),
        ("jjf1212-2008", {"max": "30000"}, 14, "no"),
        ("jjf1212-2023", {"max": "30000"}, 0, "yes"),
        ("jjf1247-2010", {"static": {"max": "10000"}}, 1, "no"),
        ("jjf1247-2010", {"dynamic": {"max": "10000"}}, 0, "yes"),
        ("jjg907-2006", {"max": "30000", "dynamic_only": True}, 0, "yes"),
        # With the wagon of 40 t, and a top point above 80 t.
        ("jjg781-2002", {"max": "100000"}, 41, "yes"),
        ("jjg781-2002", {"max": "100000"}, 40, "no"),
    ],
)
def test_enough_weights(procedure_id, instrument, tonnes, answer, db):
    make_wagon(40000)
    make_weights(pieces=[(1000, 100)], in_use=False)
    make_weights(pieces=[(1000, 100)], valid_until=day(-1))
    if tonnes:
        make_weights(pieces=[(1000, tonnes)])
    assert answers(work_on(procedure_id, instrument))["weights"] == answer


TRUCK_SCALE = {"class": "III", "max": "60000", "d": "20"}
RAIL_SCALE = {"class": "III", "max": "100000", "d": "20"}


@pytest.mark.parametrize(
    ("procedure_id", "instrument", "tonnes", "answer"),
    [
        # The limit is 20 kg at 40 t, where M2 has 6.4 kg and M23 has 12 kg.
        ("jjg539-2016", TRUCK_SCALE, {"M2": 30}, "yes"),
        ("jjg539-2016", TRUCK_SCALE, {"M23": 30}, "no"),
        ("jjg539-2016", TRUCK_SCALE, {"M23": 12}, "no"),
        ("jjg539-2016", TRUCK_SCALE, {"M3": 60, "M1": 30}, "yes"),
        # (23 × 0.05 + 7 × 0.5) × 40/30 = 6.2 kg, and (22 × 0.05 + 8 × 0.5) × 40/30 = 6.8 kg.
        ("jjg539-2016", TRUCK_SCALE, {"M3": 7, "M1": 23}, "yes"),
        ("jjg539-2016", TRUCK_SCALE, {"M3": 8, "M1": 22}, "perhaps"),
        # Max/5 is 12 t: (9 × 0.05 + 3 × 0.5) × 40/12 = 6.5 kg, and (8 × 0.05 + 4 × 0.5) × 40/12 = 8 kg.
        ("jjg539-2016", TRUCK_SCALE, {"M3": 60, "M1": 9}, "perhaps"),
        ("jjg539-2016", TRUCK_SCALE, {"M3": 60, "M1": 8}, "no"),
        ("cg18-4", TRUCK_SCALE, {"M3": 30}, "yes"),
        # The limit is 30 kg at 80 t, where the wagon of 40 t has 6 kg, and 40 t of M1 or M2 has 2 or 6.4 kg.
        ("jjg781-2002", RAIL_SCALE, {"M1": 41}, "yes"),
        ("jjg781-2002", RAIL_SCALE, {"M2": 41}, "no"),
        ("jjf1247-2010", {"static": TRUCK_SCALE}, {"M23": 30}, "no"),
        # The limit is 10 kg at 10 t, where M23 has 3 kg and M3 has 5 kg.
        ("jjg907-2006", {"class": "1", "max": "10000", "d": "20"}, {"M23": 10}, "yes"),
        ("jjg907-2006", {"class": "1", "max": "10000", "d": "20"}, {"M3": 10}, "no"),
        ("jjf1212-2008", {"class": "1", "max": "20000", "d": "20"}, {"M3": 10}, "no"),
        # At 12 t the limit is 20 kg, and M3 has 6 kg. Only JJG 539 must also weigh 10 t.
        ("jjg907-2006", {"class": "1", "max": "12000", "d": "20"}, {"M3": 12}, "yes"),
        ("jjf1212-2008", {"class": "1", "max": "24000", "d": "20"}, {"M3": 12}, "yes"),
        ("jjg539-2016", TRUCK_SCALE | {"max": "12000"}, {"M3": 12}, "no"),
    ],
)
def test_the_weights_are_within_a_third_of_the_limit(procedure_id, instrument, tonnes, answer, db):
    make_wagon(40000)
    for grade, count in tonnes.items():
        make_weights(grade, pieces=[(1000, count)])
    assert answers(work_on(procedure_id, instrument))["weights"] == answer


@pytest.mark.parametrize(
    ("procedure_id", "instrument", "capacity", "answer"),
    [
        ("jjg907-2006", {"max": "30000", "dynamic_only": True}, 15000, "yes"),
        ("jjg907-2006", {"max": "30000", "dynamic_only": True}, 14000, "no"),
        ("jjg907-2006", {"max": "30000"}, 14000, "perhaps"),
        ("jjg907-2006", {"max": "60000"}, 20000, "yes"),
        ("jjf1247-2010", {"dynamic": {"max": "10000"}}, 10000, "yes"),
        ("jjf1247-2010", {"dynamic": {"max": "10000"}}, 5000, "no"),
    ],
)
def test_a_control_instrument_bears_the_heaviest_vehicle(procedure_id, instrument, capacity, answer, db):
    make_weights()
    make_control(max=3000)
    make_control(max=capacity)
    assert answers(work_on(procedure_id, instrument))["standards"] == answer


@pytest.mark.usefixtures("unprinted")
def test_a_verified_truck_scale_may_serve_only_if_it_bears_the_vehicle(technician, reviewer):
    record = example("jjg539-2016") | {"date": str(day(0))}
    issued(record, technician, reviewer)
    capacity = record["instrument"]["max"]
    work = [work_on("jjf1247-2010", {"dynamic": {"max": str(load)}}) for load in (capacity, capacity + 1)]
    assert [answers(each)["standards"] for each in work] == ["perhaps", "no"]


def test_standards_must_last_until_the_day(db):
    work = item(loads())
    make_device(certificate=False)
    assert answers(work)["standards"] == "no"
    make_device(valid_until=day(10))
    assert [answers(work, days)["standards"] for days in (10, 11)] == ["yes", "no"]


def test_a_control_instrument_is_needed_unless_the_scale_may_be_its_own(db):
    make_weights()
    editions = [work_on(each, {"max": "30000"}) for each in ("jjf1212-2023", "jjf1212-2008")]
    assert [answers(each)["standards"] for each in editions] == ["no", "perhaps"]
    make_control()
    assert [answers(each)["standards"] for each in editions] == ["yes", "yes"]


def test_authority_and_authorisation_are_those_of_the_day(manager, technician):
    work = work_on("jjg539-2016", {"max": "60000"})
    assert (answers(work)["authority"], answers(work)["technician"]) == ("no", "yes")
    make_standard(manager, "jjg539-2016", last=20)
    authorise(manager, technician, "jjg539-2016", last=10)
    found = [(answers(work, days)["authority"], answers(work, days)["technician"]) for days in (10, 20, 21)]
    assert found == [("yes", "yes"), ("yes", "no"), ("no", "no")]


def test_a_lack_on_the_promised_day_needs_a_reason_and_is_kept(technician):
    make_device(valid_until=day(10))
    order, client = requested(technician, loads()), logged_in(technician)
    address, sent = f"/orders/{order.pk}/accept/", {"version": order.version, "promised_on": day(11)}
    assert "How the lack will be met" not in client.get(order.get_absolute_url()).text

    assert f"None is in use and certified for {day(11)}" in client.post(address, sent).text
    client.post(address, sent | {"reason": "下周送检"})

    make_device()
    order.refresh_from_db()
    assert (order.state, order.reason, order.promised_on) == ("accepted", "下周送检", day(11))
    assert f"None is in use and certified for {day(11)}" in client.get(order.get_absolute_url()).text


def test_a_change_after_acceptance_is_reviewed_again(technician):
    make_device(valid_until=day(10))
    order = accept_order(order=requested(technician, loads()), user=technician, version=None)
    change = {"order": order, "items": list(order.items.all()), "user": technician, "version": order.version}
    with pytest.raises(LackUnexplained):
        change_order(**change, promised_on=day(11))
    order = change_order(**change, promised_on=day(11), reason="下周送检")
    order.refresh_from_db()
    assert change_order(**change | {"version": order.version}, site="东门").reason == "下周送检"

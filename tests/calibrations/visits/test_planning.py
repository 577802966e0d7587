from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied

from calibrations.jobs.starting import start_job
from calibrations.models import Order
from calibrations.visits.clashes import clashes_of
from calibrations.visits.models import Visit
from calibrations.visits.offers import offers_for
from calibrations.visits.outings import note_back, note_out
from calibrations.visits.plan import Plan
from calibrations.visits.planning import cancel_visit, save_visit
from instruments.entries import delete_entry
from instruments.standard_history import events_of
from tests.calibrations.visits.factories import day, make_visit, order_of, scale
from tests.instruments.factories import (
    make_certificate,
    make_contact,
    make_customer,
    make_vehicle,
    make_weights,
)
from weighlab.lab import audit
from weighlab.text import InputError


def said(first, last, **plan):
    return [clash.text.en for clash in clashes_of([Plan(day(first), day(last), **plan)])[0]]


@pytest.mark.parametrize(
    ("first", "last", "clashes"), [(1, 2, 0), (2, 3, 1), (4, 4, 1), (1, 9, 1), (5, 6, 1), (6, 7, 0)]
)
def test_one_shared_day_is_a_double_booking(technician, first, last, clashes):
    make_visit(technician, 3, 5)
    assert len(said(first, last, crew=[technician])) == clashes


def test_a_double_booking_names_what_is_shared_and_ends_with_the_other_visit(technician, reviewer):
    weights, truck = make_weights(serial="W1"), make_vehicle(plate="示A1")
    other = make_visit(technician, -58, 1, standards=[weights, make_weights()], vehicles=[truck])
    plan = {"crew": [reviewer], "standards": [weights], "vehicles": [truck]}
    assert said(1, 1, **plan) == [
        f"Booked twice: 示A1, 砝码 W1, also on visit {other} ({day(-58)} – {day(1)})."
    ]
    assert clashes_of([Plan.of(other)]) == [[]]
    cancel_visit(visit=other, user=technician)
    assert said(1, 1, **plan) == []


@pytest.mark.parametrize(("renewed_from", "first_without"), [(None, 6), (7, 6), (6, None), (2, None)])
def test_a_certificate_must_cover_every_day(db, renewed_from, first_without):
    weights = make_weights(serial="W1", valid_until=day(5))
    assert said(4, 5, standards=[weights]) == []
    if renewed_from:
        make_certificate(weights, valid_from=day(renewed_from), valid_until=day(400))
    lapsed = f"The certificate of 砝码 W1 is valid only until {day(5)}, so it has none on {day(6)}."
    assert said(4, 8, standards=[type(weights).objects.get()]) == ([lapsed] if first_without else [])


def test_what_else_stands_in_the_way(technician):
    bare, retired = make_weights(serial="W1", certificate=False), make_weights(serial="W2", in_use=False)
    technician.is_active = False
    orders = [
        order_of(scale(), number="A", state="requested"),
        order_of(scale(), number="B", state="cancelled"),
        order_of(scale(), number="C", promised_on=day(1)),
        order_of(scale(), number="D", promised_on=day(2)),
    ]
    plan = {"crew": [technician], "standards": [bare, retired], "orders": orders}
    assert said(2, 2, **plan) == [
        "校准员甲 may no longer log in.",
        "砝码 W2 is no longer in use.",
        f"砝码 W1 has no certificate in force on {day(2)}.",
        "Order A is not accepted yet, so its jobs cannot start.",
        "Order B has been declined or cancelled.",
        f"Order C is promised for {day(1)}, which is before this visit.",
    ]
    assert said(-2, -1, **plan) == []


def test_the_offers_are_near_due_soon_and_not_in_hand(technician):
    own, neighbour, far = (make_customer(district=name) for name in ("青岚区", "青岚区", "远山县"))
    order = order_of(scale(customer=own, due_on=day(3)))
    wanted = [scale(customer=neighbour, due_on=day(ahead)) for ahead in (-30, 40)]
    for ahead in (-31, 41):
        scale(customer=neighbour, due_on=day(ahead))
    scale(customer=neighbour, due_on=day(3), in_use=False)
    scale(due_on=day(3))
    elsewhere = scale(customer=far, due_on=day(3))
    order_of(scale(customer=neighbour, due_on=day(3)), state="requested")
    start_job(instrument=(begun := scale(customer=neighbour)), procedure_id="jjg539-2016", user=technician)
    type(begun).objects.filter(pk=begun.pk).update(due_on=day(3))

    assert list(offers_for(Plan(day(9), day(10), orders=[order]))) == wanted
    assert list(offers_for(Plan(day(9), day(10), district="远山县"))) == [elsewhere]


def test_a_customer_with_no_district_is_near_only_itself(db):
    first, _stranger = scale(due_on=day(3)), scale(due_on=day(3))
    second = scale(customer=first.customer, due_on=day(4))
    assert list(offers_for(Plan(day(1), day(1), orders=[order_of(first)]))) == [second]


def test_ticked_offers_become_one_order_a_customer_and_only_once(technician):
    first, other = scale(), scale("cg18-4")
    second, plan = scale(customer=first.customer), Plan(day(1), day(1), crew=[technician])
    visit = save_visit(plan=plan, user=technician, offered=[first, other, second])
    ordered = [
        (order.state, [item.instrument for item in order.items.all()])
        for order in visit.orders.order_by("id")
    ]
    assert ordered == [("requested", [first, second]), ("requested", [other])]
    with pytest.raises(InputError, match="meanwhile"):
        save_visit(plan=plan, user=technician, offered=[scale(), second])
    assert (Visit.objects.count(), Order.objects.count()) == (1, 2)


def test_changes_are_audited_and_bad_ones_refused(technician, reviewer):
    visit = make_visit(technician)
    plan = replace(Plan.of(visit), crew=[reviewer], last_day=day(60))
    save_visit(plan=plan, user=reviewer)
    changes = [(each.key, each.old, each.new) for each in audit.entries_about(visit).filter(user=reviewer)]
    assert changes == [("crew", "校准员甲", "核验员乙"), ("last_day", str(day(1)), str(day(60)))]
    for last, cause in ((0, "before the first"), (61, "at most 60 days")):
        with pytest.raises(InputError, match=cause):
            save_visit(plan=replace(plan, last_day=day(last)), user=reviewer)
    with pytest.raises(PermissionDenied):
        save_visit(plan=plan, user=make_contact(login=True).user)
    cancel_visit(visit=visit, user=reviewer)
    with pytest.raises(InputError, match="cancelled"):
        save_visit(plan=plan, user=reviewer)


def test_a_standard_goes_out_and_comes_back_in_order(technician, reviewer):
    weights, spare = make_weights(serial="W1"), make_weights()
    first = make_visit(technician, -5, -4, standards=[weights])
    second = make_visit(technician, 0, standards=[spare, weights])

    def refused(note, visit, ahead, cause, standards=(weights,)):
        with pytest.raises(InputError, match=cause):
            note(visit=visit, standards=standards, day=day(ahead), user=technician)

    refused(note_back, first, -5, "not out on this visit")
    refused(note_out, first, 1, "has not come yet")
    refused(note_out, first, -5, "does not take", [spare])
    refused(note_out, first, -5, "at least one", [])
    note_out(visit=first, standards=[weights], day=day(-5), user=technician)
    assert [each.text.en for each in clashes_of([Plan.of(second)])[0]] == [
        f"砝码 W1 is not noted as back from visit {first}."
    ]
    refused(note_out, second, 0, "still out", [spare, weights])
    refused(note_back, second, 0, "not out on this visit")
    refused(note_back, first, -6, "went out only on")
    cancel_visit(visit=first, user=technician)
    note_back(visit=first, standards=[weights], day=day(-3), user=reviewer, note="一块有划痕")
    refused(note_out, second, -4, "came back only on")
    note_out(visit=second, standards=[weights], day=day(-3), user=technician)

    assert not spare.outings.exists()
    assert [events_of(weights, most) for most in (1, 3)] == [events_of(weights)[-most:] for most in (1, 3)]
    assert second.get_absolute_url() in [each.address for each in events_of(weights)]
    history = [
        (each.day, str(each.what), each.who) for each in events_of(weights) if "/visits/" in each.address
    ]
    assert history == [
        (day(-5), "Went out", "校准员甲"),
        (day(-3), "Came back", "核验员乙"),
        (day(-3), "Went out", "校准员甲"),
    ]
    assert audit.entries_about(weights).filter(key="outing", reason="一块有划痕").count() == 1


def test_what_a_visit_books_or_took_out_cannot_be_deleted(technician):
    gone, booked, truck = make_weights(), make_weights(), make_vehicle()
    visit = make_visit(technician, 0, standards=[gone, booked], vehicles=[truck])
    note_out(visit=visit, standards=[gone], day=day(0), user=technician)
    for entry in (gone, booked, truck):
        with pytest.raises(InputError, match=f"Visit {visit} names"):
            delete_entry(entry=entry, user=technician)
    cancel_visit(visit=visit, user=technician)
    for entry in (booked, truck):
        delete_entry(entry=entry, user=technician)
    with pytest.raises(InputError, match=f"Visit {visit} names"):
        delete_entry(entry=gone, user=technician)

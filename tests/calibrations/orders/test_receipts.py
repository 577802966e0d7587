"""A job that is started directly makes or finds its order, and stays in the right one."""

import pytest
from django.urls import reverse

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.jobs.starting import change_receipt, start_job
from calibrations.jobs.workflow import Refused, cancel_job, start_amendment
from calibrations.models import Job, Order
from calibrations.orders.deciding import accept_order, cancel_order
from calibrations.orders.starting import start_jobs
from instruments.entries import delete_entry, hand_over, save_entry
from instruments.merging.storing import merge_entries
from tests.calibrations.certificates.factories import issued, small_record
from tests.calibrations.home.rows import day
from tests.calibrations.jobs.factories import cells_of, draft_job
from tests.calibrations.orders.factories import accepted, item, loads, requested, stage, started
from tests.calibrations.visits.factories import make_visit
from tests.instruments.factories import make_contact, make_customer
from tests.people import logged_in
from weighlab.text import InputError


def start(instrument, user, number="", **arguments):
    return start_job(
        instrument=instrument, procedure_id="test-load", user=user, receipt_number=number, **arguments
    )


def renumbered(job, user, number, received_on=None):
    received_on = received_on or job.received_on
    return change_receipt(
        job=job, user=user, version=job.version, receipt_number=number, received_on=received_on
    )


def test_one_customer_number_and_day_make_one_order(technician):
    customer = make_customer()
    first, same = start(loads(customer), technician, "R-1"), start(loads(customer), technician, "r1")
    others = [
        start(loads(customer), technician, "R-1", received_on=day(-1)),
        start(loads(), technician, "R-1"),
        start(loads(customer), technician),
        start(loads(customer), technician),
    ]
    assert (same.order, same.receipt_number) == (first.order, "r1")
    assert len({job.order for job in (first, *others)}) == 5
    assert [each.job for each in first.order.items.all()] == [first, same]
    old_address = logged_in(technician).get(f"/jobs/{same.pk}/batch/?download=labels&id=1&id=2")
    assert old_address["Location"] == f"/orders/{first.order_id}/?download=labels&id=1&id=2"


def test_every_way_of_starting_takes_up_the_work_that_an_order_waits_for(technician):
    by_page = loads()
    imported, together, unordered, too_early = (loads(by_page.customer) for _ in range(4))
    order = accepted(technician, by_page, imported, together, too_early, site="东门", received_on=day(-3))
    client, address = logged_in(technician), f"/jobs/new/?instrument={by_page.pk}"

    assert "This order waits for the work" in client.get(address).text
    client.post(address, {"procedure_id": "test-load", "received_on": day(0)})
    draft_job(small_record(date=str(day(-1))), technician, imported)
    draft_job(small_record(date=str(day(-4))), technician, too_early)
    start_jobs(instruments=[together, unordered], user=technician, received_on=day(0))

    jobs = order.jobs.order_by("id")
    assert [job.instrument for job in jobs] == [by_page, imported, together]
    assert {(job.receipt_number, job.received_on) for job in jobs} == {(order.number, day(-3))}
    assert cells_of(jobs[0])["place"] == "东门"


def test_the_reviewer_is_told_of_a_job_that_is_in_the_wrong_order(technician):
    order = accepted(technician, ordered := loads())
    jobs = [start(ordered, technician, "A"), start(loads(order.customer), technician, order.number)]
    assert [hint.en for job in jobs for hint in take_snapshot(job).hints] == [
        f"Order {order} asks for this work, but the job is not in it.",
        f"Order {order} was accepted without this work.",
    ]


def test_a_request_is_not_accepted_by_starting_a_job(technician):
    order = requested(technician, instrument := loads())
    assert start(instrument, technician).order != order


def test_a_job_does_not_give_the_number_of_a_request_to_a_second_order(technician):
    order = requested(technician, instrument := loads(), number="WT-1", received_on=day(-2))
    for received_on in (None, day(-2)):
        with pytest.raises(Refused, match="WT-1 is not accepted yet"):
            start(instrument, technician, "wt1", received_on=received_on)
    with pytest.raises(Refused, match="WT-1 is not accepted yet"):
        renumbered(start(instrument, technician), technician, "WT-1", day(-2))
    assert Order.objects.get(number_key="wt1") == order


def test_correcting_the_number_job_by_job_keeps_what_was_agreed_and_the_visit(technician):
    contact = make_contact()
    agreed = {"contact_name": contact.name, "site": "东门", "note": "先打电话", "promised_on": day(9)}
    order = accepted(technician, loads(contact.customer), loads(contact.customer), **agreed)
    visit = make_visit(technician, orders=[order])

    jobs = [renumbered(job, technician, "B") for job in started(order, technician)]

    new = Order.objects.get(number="B")
    assert {name: getattr(new, name) for name in agreed} == agreed
    assert (new.contact, new.decided_by, new.review) == (contact, technician, order.review)
    assert list(visit.jobs()) == jobs


def test_a_changed_receipt_moves_the_job_or_renames_its_own_order(technician):
    first = start(loads(), technician, "A")
    second, order = start(loads(first.instrument.customer), technician, "A"), first.order
    second = renumbered(second, technician, "B")
    assert (second.order.number, second.order_item.order, order.jobs.get()) == ("B", second.order, first)
    first = renumbered(first, technician, "C", day(-1))
    assert Order.objects.values_list("number", "received_on").get(pk=order.pk) == ("C", day(-1))
    assert renumbered(first, technician, "B", day(0)).order == second.order
    assert stage(order) == "cancelled"


def test_a_date_of_receipt_far_ahead_is_refused(technician):
    job = start(loads(), technician, received_on=day(30))
    with pytest.raises(Refused, match="more than 30 days ahead"):
        start(loads(), technician, received_on=day(31))
    with pytest.raises(Refused, match="more than 30 days ahead"):
        renumbered(job, technician, "A", day(365))


@pytest.mark.usefixtures("unprinted")
def test_an_amendment_belongs_to_its_jobs_order(technician, reviewer):
    job = issued(small_record(), technician, reviewer).job
    assert start_amendment(job=job, user=technician, reason="有误").order == job.order
    assert (job.order.items.count(), stage(job.order)) == (1, "in-hand")


def test_merged_customers_keep_their_orders_and_contacts(technician):
    kept, other = loads(serial="S1"), loads(serial="S1")
    ours, _theirs = (make_contact(each.customer, "丁") for each in (kept, other))
    order = accepted(technician, other, loads(other.customer), contact_name="丁")
    jobs = started(order, technician)

    merge_entries(kept=kept.customer, other=other.customer, user=technician)

    order = Order.objects.get()
    assert (order.customer, order.contact, order.items.first().instrument) == (kept.customer, ours, kept)
    assert list(order.jobs.order_by("id")) == jobs


def test_merged_instruments_are_asked_for_once(technician):
    kept = loads()
    order = requested(technician, kept, item(other := loads(kept.customer), interval_months=6))
    merge_entries(kept=kept, other=other, user=technician)
    assert list(order.items.values_list("instrument", "interval_months")) == [(kept.pk, 6)]


@pytest.mark.parametrize("case", ["two orders", "one begun", "two customers", "two wishes"])
def test_a_merge_does_not_leave_the_same_work_asked_for_twice(case, technician):
    kept = loads(serial="S1")
    other = loads(serial="S1") if case == "two customers" else loads(kept.customer)
    work = [item(kept, interval_months=6), item(other, interval_months=12)]
    orders = [accepted(technician, *each) for each in ([work] if case == "two wishes" else zip(work))]
    if case == "one begun":
        started(orders[0], technician)
    entries = (kept.customer, other.customer) if case == "two customers" else (kept, other)

    with pytest.raises(InputError, match="would be asked for twice") as refusal:
        merge_entries(kept=entries[0], other=entries[1], user=technician)

    assert all(order.number in str(refusal.value) for order in orders)
    assert other.order_items.get().interval_months == 12
    cancel_order(order=orders[-1], user=technician, version=None, reason="重复")
    merge_entries(kept=entries[0], other=entries[1], user=technician)
    assert not other.order_items.exists()


def test_two_cancelled_jobs_of_a_merged_instrument_leave_its_work_waiting_once(technician):
    kept = loads()
    other = loads(kept.customer)
    jobs = [job for each in (kept, other) for job in started(accepted(technician, each), technician)]
    merge_entries(kept=kept, other=other, user=technician)
    for job in jobs:
        cancel_job(job=job, user=technician, version=None, reason="改期")
    assert [stage(job.order) for job in jobs] == ["cancelled", "accepted"]


@pytest.mark.parametrize("way", ["corrected", "merged"])
def test_an_instrument_that_proves_to_be_anothers_leaves_the_customers_orders(way, technician):
    instrument, owner = loads(), make_customer()
    contact = make_contact(instrument.customer, login=True)
    job = start(instrument, technician, "A")
    Order.objects.update(contact=contact, contact_name=contact.name)
    waiting, visit = requested(technician, instrument), make_visit(technician, orders=[job.order])

    if way == "merged":
        merge_entries(kept=loads(owner), other=instrument, user=technician)
    else:
        instrument.customer = owner
        save_entry(entry=instrument, user=technician)

    order = Job.objects.get(pk=job.pk).order
    assert (order.customer, order.number, order.items.get().job) == (owner, "A", job)
    assert (order.contact, order.contact_name, list(visit.jobs())) == (None, "", [job])
    assert (stage(waiting), stage(job.order)) == ("cancelled", "cancelled")
    assert logged_in(contact.user).get(reverse("portal:orders")).context["orders"] == []


def test_work_on_an_instrument_that_changed_hands_does_not_go_on(technician):
    instrument = loads()
    order = requested(technician, instrument)
    successor = hand_over(instrument=instrument, customer=make_customer(), user=technician)
    with pytest.raises(Refused, match="Take it out of the order"):
        accept_order(order=order, user=technician, version=None, reason="借用")
    assert not successor.order_items.exists()


def test_a_deleted_contact_leaves_their_name(technician):
    contact = make_contact()
    requested(technician, loads(contact.customer), contact_name=contact.name)
    delete_entry(entry=contact, user=technician)
    assert list(Order.objects.values_list("contact", "contact_name")) == [(None, contact.name)]

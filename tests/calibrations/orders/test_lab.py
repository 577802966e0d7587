"""The lab enters an order, decides on it, and starts its jobs."""

import pytest
from dateutil.relativedelta import relativedelta
from django.urls import reverse

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.corrections import withdraw_certificate
from calibrations.jobs.starting import start_job
from calibrations.jobs.workflow import Refused, cancel_job, start_amendment
from calibrations.models import Job, Order
from calibrations.orders.deciding import cancel_order
from calibrations.orders.items import usual_procedure
from instruments.models import Instrument
from tests.calibrations.certificates.factories import amended, approve, issued, small_record, text_of
from tests.calibrations.home.rows import day
from tests.calibrations.jobs.factories import cells_of, draft_job, submit, type_cells
from tests.calibrations.orders.factories import accepted, item, loads, requested, stage, started
from tests.calibrations.taking.factories import type_the_rest
from tests.instruments.factories import make_contact, make_instrument
from tests.people import logged_in
from tests.readers import assert_same_in_all_readers

STATEMENT = {"conformity.rule": "guard-band", "conformity.relative_tolerance": "0.5"}


@pytest.mark.usefixtures("unprinted")
def test_what_the_order_holds_reaches_the_certificate(technician, reviewer):
    pattern, instrument, client = draft_job(small_record(), technician), loads(), logged_in(technician)
    wishes = {"interval_months": "６", "rule": "guard-band", "relative_tolerance": "0.5 %"}
    sent = {"work": instrument.pk, "site": "二号车间", "number": "WT-9", "received_on": day(-2)}
    sent |= {f"{instrument.pk}-{name}": text for name, text in wishes.items()}
    client.post(f"/orders/new/?id={instrument.pk}", sent)
    order = instrument.customer.orders.get()
    assert "WT-9" in client.get("/").text.partition('id="requests"')[2]

    client.post(reverse("orders:accept", args=[order.pk]), {"version": order.version})
    assert (stage(order), "WT-9" in client.get("/").text.partition('id="unstarted"')[2]) == ("accepted", True)
    for _twice in range(2):
        client.post(reverse("orders:start", args=[order.pk]), {"item": order.items.get().pk})
    job = order.jobs.get()
    assert stage(order) == "in-hand"
    certificate = approve(submit(type_the_rest(job, pattern, technician), technician), reviewer)

    record = certificate.snapshot["measurements"][0]["record"]
    assert (record["place"], record["conformity"]["rule"]) == ("二号车间", "guard-band")
    assert float(record["conformity"]["relative_tolerance"]) == 0.005
    assert [certificate.snapshot[key] for key in ("receipt_number", "received_on", "interval_months")] == [
        "WT-9",
        str(day(-2)),
        6,
    ]
    assert stage(order) == "done"
    assert order.get_absolute_url() in client.get("/search/?q=wt9").text


def test_the_last_orders_site_and_statement_do_not_reach_the_next_job(technician):
    instrument = loads(location="东门")
    [first] = started(accepted(technician, item(instrument, conformity=STATEMENT), site="实验室"), technician)
    Job.objects.filter(pk=first.pk).update(state="issued")
    [second] = started(accepted(technician, instrument), technician)
    assert (cells_of(second)["place"], cells_of(second).get("conformity.rule")) == ("东门", None)


def test_the_work_that_falls_due_first_is_proposed():
    scale = Instrument(kind="truck-scale", verification_due_on=day(5), calibration_due_on=day(200))
    assert usual_procedure(scale, "cg18-4") == "jjg539-2016"
    scale.calibration_due_on = day(4)
    assert usual_procedure(scale, "jjg539-2016") == "cg18-4"
    scale.calibration_due_on = None
    assert usual_procedure(scale, "cg18-4") == "jjg539-2016"
    scale.verification_due_on, scale.calibration_due_on = None, day(4)
    assert usual_procedure(scale, None) == "cg18-4"


@pytest.mark.parametrize(
    ("asked", "typed", "hint"),
    [
        (STATEMENT, {"conformity.relative_tolerance": "5"}, "another statement of conformity"),
        ({}, STATEMENT, "another statement of conformity"),
        ({}, {"place": "西门"}, "site is “东门”"),
    ],
)
def test_the_reviewer_is_told_where_a_job_departs_from_its_order(asked, typed, hint, technician):
    [job] = started(accepted(technician, item(loads(), conformity=asked), site="东门"), technician)
    type_cells(job, technician, {"place": "厂区东门内"})
    assert take_snapshot(job).hints == []
    type_cells(job, technician, typed)
    [told] = take_snapshot(job).hints
    assert hint in told.en


@pytest.mark.usefixtures("unprinted")
def test_an_amendment_is_held_against_the_order_too(technician, reviewer):
    order = accepted(technician, instrument := loads())
    job = issued(small_record(date=str(day(0))), technician, reviewer, instrument).job
    amendment = start_amendment(job=job, user=technician, reason="补充")
    type_cells(amendment, technician, STATEMENT, reason="补充")
    assert (amendment.order, len(take_snapshot(amendment).hints)) == (order, 1)


@pytest.mark.usefixtures("unprinted")
def test_an_interval_reaches_the_registry_only_with_its_certificate(technician, reviewer):
    instrument, pattern = loads(interval_months=12), draft_job(small_record(), technician)
    order = accepted(technician, item(instrument, interval_months=6))
    [job] = started(order, technician)
    cancel_job(job=job, user=technician, version=job.version, reason="改期")
    [job] = started(order, technician)
    instrument.refresh_from_db()
    assert (instrument.interval_months, take_snapshot(job).interval_months) == (12, 6)

    client, edit = logged_in(technician), reverse("orders:edit", args=[order.pk])
    form, name = client.get(edit).context["form"], f"interval{order.items.get().pk}"
    sent = {"version": form["version"].value()}
    assert form[name].value() == "6"
    assert "from 1 to 120 months" in client.post(edit, sent | {name: "121"}).text
    client.post(edit, sent | {name: "3"})
    certificate = approve(submit(type_the_rest(job, pattern, technician), technician), reviewer)

    instrument.refresh_from_db()
    assert (certificate.snapshot["interval_months"], instrument.interval_months) == (3, 3)
    assert instrument.due_on == certificate.worked_on + relativedelta(months=3)


@pytest.mark.usefixtures("unprinted")
def test_an_older_job_leaves_the_interval_of_a_newer_one(technician, reviewer):
    instrument = loads(interval_months=12)
    pattern = draft_job(small_record(date=str(day(-3))), technician)
    [older] = started(
        accepted(technician, item(instrument, interval_months=6), received_on=day(-3)), technician
    )
    newer = issued(small_record(date=str(day(0))), technician, reviewer, instrument)

    first = approve(submit(type_the_rest(older, pattern, technician), technician), reviewer)
    second = amended(first, technician, reviewer)

    instrument.refresh_from_db()
    assert [each.snapshot["interval_months"] for each in (newer, first, second)] == [12, 6, 6]
    assert instrument.due_on == day(0) + relativedelta(months=12)


@pytest.mark.usefixtures("unprinted")
def test_an_amendment_changes_the_registry_only_by_another_interval(technician, reviewer):
    order = accepted(technician, item(instrument := loads(), interval_months=6))
    first = issued(small_record(date=str(day(0))), technician, reviewer, instrument)
    Instrument.objects.update(interval_months=24)
    second = amended(first, technician, reviewer)
    assert (second.snapshot["interval_months"], Instrument.objects.get().interval_months) == (6, 24)

    job, client = start_amendment(job=second.job, user=technician, reason="间隔有误"), logged_in(technician)
    order.refresh_from_db()
    sent = {"version": order.version, f"interval{order.items.get().pk}": "3"}
    client.post(reverse("orders:edit", args=[order.pk]), sent)
    third = approve(submit(job, technician), reviewer)
    assert (third.snapshot["interval_months"], Instrument.objects.get().interval_months) == (3, 3)


@pytest.mark.usefixtures("unprinted")
@pytest.mark.parametrize("remedy", ["amendment", "another order", "out of use"])
def test_an_order_is_listed_as_not_done_until_its_withdrawal_is_made_good(remedy, technician, reviewer):
    def not_done():
        page = logged_in(technician).get(reverse("orders:list", query={"show": "unfinished"}))
        return [row.record for row in page.context["table"].rows]

    record, instrument = small_record(), loads()
    _earlier, certificate = (issued(record, technician, reviewer, instrument) for _twice in range(2))
    assert not_done() == []
    withdraw_certificate(certificate=certificate, user=reviewer, reason="砝码超差")
    assert not_done() == [certificate.job.order]
    if remedy == "amendment":
        amended(certificate, technician, reviewer)
    elif remedy == "another order":
        issued(record, technician, reviewer, instrument)
    else:
        Instrument.objects.update(in_use=False)
    assert not_done() == []


@pytest.mark.usefixtures("unprinted")
def test_a_request_shows_the_same_work_that_was_started_meanwhile(technician, reviewer):
    def shown():
        page = logged_in(technician).get(order.get_absolute_url())
        [(_line, job)] = page.context["unstarted"]
        assert ("started outside this order" in page.text) == bool(job)
        return job

    issued(small_record(), technician, reviewer, instrument := loads())
    order = requested(technician, instrument)
    cancelled = draft_job(small_record(), technician, instrument)
    assert shown() == cancelled
    cancel_job(job=cancelled, user=technician, version=cancelled.version, reason="重复")
    assert shown() is None
    assert issued(small_record(), technician, reviewer, instrument).job == shown()


def test_work_is_not_ordered_again_while_its_job_is_open(technician):
    order = accepted(technician, instrument := loads())
    started(order, technician)
    with pytest.raises(Refused, match=f"already in the order {order}"):
        requested(technician, instrument)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"work": []}, "Tick from 1 to"),
        ({"work": "987654"}, "can no longer be ordered"),
        ({"ID-interval_months": "0"}, "from 1 to 120 months"),
        ({"ID-tolerance": "20"}, "needs a decision rule"),
        ({"ID-rule": "simple", "ID-tolerance": "x"}, "instruments that are marked"),
        ({"ID-rule": "simple", "ID-tolerance": "2", "ID-relative_tolerance": "1"}, "not both"),
        ({"ID-procedure_id": "jjg539-2016", "ID-interval_months": "24"}, "Ask for neither"),
        ({"received_on": day(365)}, "days ahead"),
        ({"promised_on": day(-1)}, "The promised day must lie"),
    ],
)
def test_a_bad_order_is_refused_with_its_cause(typed, cause, technician):
    scale = make_instrument("truck-scale", {"max": "60000"})
    sent = {"work": scale.pk, "received_on": day(0), "ID-procedure_id": "cg18-4"} | typed
    sent = {key.replace("ID", str(scale.pk)): value for key, value in sent.items()}
    assert cause in logged_in(technician).post(f"/orders/new/?owner={scale.customer_id}", sent).text
    assert not Order.objects.exists()


def test_changing_an_order_keeps_its_jobs_and_stops_a_stale_acceptance(technician):
    first = loads()
    second, third = loads(first.customer), loads(first.customer)
    order, client = requested(technician, first, item(second, conformity=STATEMENT)), logged_in(technician)
    edit, kept = reverse("orders:edit", args=[order.pk]), order.items.last()
    assert 'value="0.5"' in client.get(edit).text
    sent = {"version": order.version, "number": order.number, "received_on": day(0)}
    client.post(edit, sent | {"work": [f"item{kept.pk}", third.pk], f"item{kept.pk}-interval_months": "6"})
    assert list(order.items.values_list("instrument", "interval_months")) == [
        (second.pk, 6),
        (third.pk, None),
    ]

    accept = reverse("orders:accept", args=[order.pk])
    page = client.post(accept, {"version": order.version, "reason": "借用"})
    assert "has changed since" in page.text
    client.post(accept, page.context["form"].data.dict())
    client.post(reverse("orders:start", args=[order.pk]), {"item": kept.pk})
    order.refresh_from_db()
    client.post(edit, {"version": order.version})
    assert [each.job.instrument for each in order.items.all()] == [second]
    assert str(first) in client.get(reverse("orders:trail", args=[order.pk])).text


def test_a_cancelled_job_can_be_started_again_or_its_order_cancelled(technician):
    order = accepted(technician, item(loads(), conformity=STATEMENT))
    for _twice in range(2):
        [job] = started(order, technician)
        assert cells_of(job).items() >= STATEMENT.items()
        with pytest.raises(Refused, match=f"It has the job {job}"):
            cancel_order(order=order, user=technician, version=None, reason="停产")
        cancel_job(job=job, user=technician, version=Job.objects.get(pk=job.pk).version, reason="改期")
    assert cancel_order(order=order, user=technician, version=None, reason="停产").reason_given == "停产"
    with pytest.raises(Refused, match="state is"):
        started(order, technician)


def test_ordered_work_waits_again_once_its_job_is_cancelled(technician):
    instrument, client = loads(), logged_in(technician)
    order = accepted(technician, item(instrument, conformity=STATEMENT))
    [job] = started(order, technician)
    by_mistake = start_job(
        instrument=loads(order.customer),
        procedure_id="test-load",
        user=technician,
        receipt_number=order.number,
    )
    for each in (job, by_mistake):
        cancel_job(job=each, user=technician, version=each.version, reason="下雨")

    assert (stage(order), [each.instrument for each in order.items.waiting()]) == ("accepted", [instrument])
    assert order.number in client.get("/").text.partition('id="unstarted"')[2]
    again = start_job(instrument=instrument, procedure_id="test-load", user=technician)
    assert (again.order, cells_of(again).items() >= STATEMENT.items()) == (order, True)


def test_an_order_is_not_emptied_without_a_word_to_the_customer(technician):
    order = accepted(technician, loads())
    [job] = started(order, technician)
    cancel_job(job=job, user=technician, version=job.version, reason="下雨")
    order.refresh_from_db()
    page = logged_in(technician).post(reverse("orders:edit", args=[order.pk]), {"version": order.version})
    assert "Tick from 1 to" in page.text


def test_the_review_says_what_it_does_not_judge(technician):
    page = logged_in(technician).get(requested(technician, loads()).get_absolute_url())
    assert "does not judge" in page.text.partition('id="review"')[2]


def test_the_list_filters_by_what_is_left_to_do(technician):
    waiting, late, begun = requested(technician, loads()), *(accepted(technician, loads()) for _ in "12")
    started(begun, technician)
    Order.objects.filter(pk=late.pk).update(promised_on=day(-1))
    client = logged_in(technician)

    def listed(show):
        return [
            row.record for row in client.get("/orders/", {"show": show}).context["table"].page.object_list
        ]

    assert [listed(show) for show in ("requested", "unfinished", "late")] == [
        [waiting],
        [begun, late],
        [late],
    ]
    assert client.get("/orders/?export=xlsx").status_code == 200


@pytest.mark.process
def test_the_form_to_sign_says_what_was_agreed_and_nothing_of_the_review(technician):
    contact = make_contact(phone="000-123")
    work = item(loads(contact.customer, serial="ZH-77"), conformity=STATEMENT, interval_months=6)
    order = accepted(technician, work, contact_name=contact.name, site="二号车间", promised_on=day(9))

    pdf = logged_in(technician).get(reverse("orders:form", args=[order.pk])).getvalue()

    text = text_of(pdf)
    wanted = (order.number, contact.name, "二号车间", str(day(9)), "ZH-77", "6 个月", "0.5 %")
    assert [part for part in wanted if part not in text] == []
    assert order.reason not in text
    assert_same_in_all_readers(pdf)

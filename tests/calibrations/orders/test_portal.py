"""A customer asks for work, hears the answer, follows it and downloads it."""

import re
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from calibrations.certificates.corrections import withdraw_certificate
from calibrations.certificates.mail.mailing import queue_reminders
from calibrations.jobs.starting import start_job
from calibrations.models import Order
from calibrations.orders.deciding import accept_order
from instruments.models import Instrument
from tests.calibrations.api.clients import Caller
from tests.calibrations.certificates.factories import amended, approve, issued, small_record
from tests.calibrations.home.rows import day
from tests.calibrations.jobs.factories import submit
from tests.calibrations.orders.factories import accepted, loads, requested, stage
from tests.calibrations.taking.factories import type_the_rest
from tests.instruments.factories import make_contact
from tests.people import logged_in
from weighlab.outbox.sending import send_unsent

REQUEST = reverse("portal:request")


@pytest.fixture
def contact(technician, settings):
    settings.EMAIL_ENABLED = True
    return make_contact(email="ding@example.org", login=True)


def ticked(page):
    return [row.instrument for row in page.context["rows"].forms if row.is_ticked]


def test_the_reminders_link_ticks_its_instruments_and_one_tap_sends_them_once(contact, mailoutbox):
    due, later = loads(contact.customer), loads(contact.customer)
    Instrument.objects.filter(pk=due.pk).update(due_on=day(5))
    queue_reminders()
    send_unsent()
    [link] = re.findall(r"https://lab.example(/portal/request/\S*)", mailoutbox[0].body)
    client = logged_in(contact.user)
    assert ticked(client.get(link)) == ticked(client.get(REQUEST)) == [due]
    assert ticked(client.get(REQUEST, {"instrument": later.pk})) == [later]

    sent = {"work": due.pk, "promised_on": day(1), "number": "MINE"}
    assert "has reached the lab" in client.post(link, sent, follow=True).text
    assert "already in the order" in client.post(link, sent).text

    order = Order.objects.get()
    assert (order.state, order.source, order.contact, order.promised_on) == (
        "requested",
        "portal",
        contact,
        None,
    )
    assert (order.number, ticked(client.get(link))) == (f"WT{day(0):%Y%m%d}-{order.pk}", [])


def test_a_search_keeps_what_was_ticked_and_typed_and_ticks_nothing_more(contact):
    first, second, due = (loads(contact.customer, serial=serial) for serial in ("A-1", "B-2", "C-3"))
    Instrument.objects.filter(pk=due.pk).update(due_on=day(5))
    client, sent = logged_in(contact.user), {"work": first.pk, f"{first.pk}-interval_months": "17"}

    page = client.post(REQUEST, sent | {"note": "先打电话", "q": "b2", "find": ""})

    assert not Order.objects.exists()
    assert ([row.instrument for row in page.context["rows"].forms], ticked(page)) == (
        [second, first],
        [first],
    )
    assert 'value="17"' in page.text and "先打电话" in page.text


def test_the_fullest_form_has_no_more_fields_than_a_request_may(contact, technician, settings):
    instruments = Instrument.objects.bulk_create(
        Instrument(customer=contact.customer, kind="truck-scale", name="汽车衡", serial=f"S{n}")
        for n in range(200)
    )
    order = requested(technician, *instruments[:100])
    page = logged_in(technician).get(reverse("orders:edit", args=[order.pk]))
    assert page.text.count(' name="') < settings.DATA_UPLOAD_MAX_NUMBER_FIELDS
    assert page.context["rows"].has_more


def test_another_customers_instrument_is_neither_shown_nor_ordered(contact):
    strangers, client = loads(serial="SECRET"), logged_in(contact.user)
    pages = [client.get(REQUEST, {"instrument": strangers.pk}), client.post(REQUEST, {"work": strangers.pk})]
    assert not any("SECRET" in page.text for page in pages)
    with pytest.raises(PermissionDenied):
        requested(contact.user, strangers)
    assert not Order.objects.exists()


def test_the_customer_hears_why_it_was_declined(contact, technician, mailoutbox):
    order, staff = requested(contact.user, loads(contact.customer)), logged_in(technician)
    address = reverse("orders:decline", args=[order.pk])
    staff.post(address, {"version": order.version, "reason": " "})
    assert stage(order) == "requested"
    staff.post(address, {"version": order.version, "reason": "超出范围 <b>"})
    send_unsent()
    [message] = mailoutbox
    assert (message.to, "declined" in message.subject, "超出范围 <b>" in message.body) == (
        [contact.email],
        True,
        True,
    )
    for page in ("/portal/", f"/portal/orders/{order.pk}/"):
        assert "超出范围 &lt;b&gt;" in logged_in(contact.user).get(page).text


@pytest.mark.usefixtures("unprinted")
def test_the_customer_hears_the_promised_day_and_nothing_of_the_review(contact, technician, mailoutbox):
    order = requested(contact.user, loads(contact.customer))
    accept_order(order=order, user=technician, version=None, promised_on=day(9), reason="内部说明")
    send_unsent()
    client = logged_in(contact.user)
    pages = ("/portal/", "/portal/orders/", f"/portal/orders/{order.pk}/", f"/portal/orders/{order.pk}/form/")
    for text in (mailoutbox[0].body, *(client.get(page).getvalue().decode() for page in pages)):
        assert (str(day(9)) in text, "内部说明" in text) == (True, False)


def test_a_request_can_be_withdrawn_until_it_is_accepted(contact, technician):
    orders = [requested(contact.user, loads(contact.customer)), accepted(technician, loads(contact.customer))]
    for order in orders:
        logged_in(contact.user).post(reverse("portal:withdraw_request", args=[order.pk]))
    assert [stage(order) for order in orders] == ["cancelled", "accepted"]


@pytest.mark.usefixtures("unprinted")
def test_the_certificates_that_stand_come_together(contact, technician, reviewer):
    instruments = [loads(contact.customer) for _ in range(3)]
    order, record = accepted(technician, *instruments), small_record(date=str(day(0)))
    replaced, second = (issued(record, technician, reviewer, each) for each in instruments[:2])
    replacement, client = amended(replaced, technician, reviewer), logged_in(contact.user)

    page = client.get(reverse("portal:order", args=[order.pk]))
    archive = ZipFile(BytesIO(client.get(reverse("portal:order_certificates", args=[order.pk])).getvalue()))

    assert [line.certificate for line in page.context["lines"]] == [second, replacement, None]
    assert (page.context["progress"].issued, page.context["progress"].total) == (2, 3)
    assert [archive.read(name) for name in archive.namelist()] == [second.pdf, replacement.pdf]


@pytest.mark.usefixtures("unprinted")
@pytest.mark.parametrize("remedy", ["amendment", "new job"])
def test_an_order_is_not_done_while_its_certificate_is_withdrawn(remedy, contact, technician, reviewer):
    instruments = [loads(contact.customer) for _ in range(2)]
    order, record = accepted(technician, *instruments), small_record(date=str(day(0)))
    first, _second = (issued(record, technician, reviewer, each) for each in instruments)
    last, since = amended(first, technician, reviewer), timezone.now().isoformat()

    withdraw_certificate(certificate=last, user=reviewer, reason="砝码超差")

    for user, address in ((contact.user, "/portal/orders/"), (technician, order.get_absolute_url())):
        page = logged_in(user).get(address).text
        assert ("Certificate withdrawn" in page, "1 of 2 issued" in page) == (True, True)
    [changed] = Caller(contact.user).get(f"orders/?changed_since={since}").json()["items"]
    assert changed["stage"] == "withdrawn"
    if remedy == "amendment":
        amended(last, technician, reviewer)
    else:
        job = start_job(
            instrument=instruments[0], procedure_id="test-load", user=technician, receipt_number=order.number
        )
        approve(submit(type_the_rest(job, first.job, technician), technician), reviewer)
    assert stage(order) == "done"

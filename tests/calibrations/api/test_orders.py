import pytest
from django.utils import timezone

from calibrations.models import Order
from calibrations.orders.deciding import accept_order
from tests.calibrations.api.clients import Caller, refusal
from tests.calibrations.home.rows import day
from tests.calibrations.orders.factories import accepted, loads
from tests.instruments.factories import make_contact


def test_an_order_is_placed_once_and_followed_to_its_job(api, technician):
    instrument, statement = loads(), {"rule": "simple", "relative_tolerance": 0.005}
    asked = {"instrument": instrument.pk, "interval_months": 6, "conformity": statement}
    body = {"customer": instrument.customer_id, "receipt_number": "WT-1", "site": "东门", "items": [asked]}
    order = api.created("orders/", body, key="a")
    assert api.created("orders/", body, key="a") == order
    assert refusal(api.post("orders/", body, key="b")) == (409, None)
    [item] = order["items"]
    assert (order["state"], order["site"], item["procedure"]) == ("requested", "东门", "test-load")
    assert float(item["conformity"]["relative_tolerance"]) == 0.005

    accept_order(order=Order.objects.get(), user=technician, version=None, reason="借用")
    since = f"orders/?changed_since={timezone.now().isoformat()}"
    assert api.ids(since) == []
    job = api.created("jobs/", {"instrument": instrument.pk, "receipt_number": "WT-1"}, key="c")

    assert (
        api.ids(since)
        == api.ids("orders/?receipt_number=WT-1&state=accepted")
        == [job["order"]]
        == [order["id"]]
    )
    assert api.ids(f"jobs/?order={order['id']}") == [job["id"]]
    now = api.get(f"orders/{order['id']}/").json()
    assert (now["stage"], now["reason"], now["items"][0]["job"]) == ("in-hand", "", job["id"])


@pytest.mark.parametrize(
    ("order", "item", "field"),
    [
        ({"items": []}, {}, "items"),
        ({"customer": 987654}, {}, "customer"),
        ({"received_on": str(day(365))}, {}, "received_on"),
        ({"promised_on": str(day(-1))}, {}, "promised_on"),
        ({}, {"instrument": 987654}, "items[0]"),
        ({}, {"procedure": "cg18-4"}, "items[0]"),
        ({}, {"conformity": {"tolerance": 2}}, "items[0]"),
        ({}, {"conformity": {"rule": "lenient"}}, "items[0].conformity.rule"),
    ],
)
def test_a_bad_order_is_refused_by_its_field(order, item, field, api):
    instrument = loads()
    body = {"customer": instrument.customer_id, "items": [{"instrument": instrument.pk} | item]} | order
    assert refusal(api.post("orders/", body, key="a")) == (422, field)
    assert not Order.objects.exists()


def test_a_jobs_date_of_receipt_cannot_be_a_year_ahead(api):
    body = {"instrument": loads().pk, "received_on": str(day(365))}
    assert refusal(api.post("jobs/", body, key="a")) == (422, "received_on")


def test_a_customers_token_reads_only_their_orders(technician):
    contact = make_contact(login=True)
    theirs, _others = accepted(technician, loads(contact.customer)), accepted(technician, loads())
    assert Caller(contact.user).ids("orders/") == [theirs.pk]

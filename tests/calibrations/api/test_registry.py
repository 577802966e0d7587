from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from calibrations.procedures import PROCEDURES
from instruments.kinds import KINDS, Characteristic, Kind
from instruments.models import Customer, Instrument, Standard
from tests.calibrations.api.clients import cause, refusal
from tests.calibrations.jobs.factories import new_job
from tests.instruments.factories import describe, make_contact, make_customer, make_instrument, make_weights
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import Text

CUSTOMER = {"name": "示例港务公司", "address": "示例路 3 号"}
SCALE = {
    "kind": "axle-weigher",
    "name": "轴重仪",
    "serial": "AW-1",
    "characteristics": {"max": "30 t", "d": 10},
}
WEIGHTS = {"kind": "weights", "name": "砝码", "serial": "W1"}
CERTIFICATE = {
    "number": "示证 1",
    "issuer": "示例院",
    "valid_from": "2026-01-01",
    "valid_until": "2026-12-31",
}


@pytest.fixture
def scale(api):
    return api.created("instruments/", SCALE | {"customer": make_customer().pk})


def test_a_customer_is_created_read_changed_and_deleted(api):
    response = api.post("customers/", CUSTOMER)
    customer = response.json()
    one = f"customers/{customer['id']}/"
    assert (response.status_code, response["Location"]) == (201, f"/api/v1/{one}")
    contact = api.created("contacts/", {"customer": customer["id"], "name": " 联系人丁 "})
    assert contact["name"] == "联系人丁"

    changed = api.patch(one, {"address": "新址"}).json()
    assert changed == api.get(one).json() == customer | {"address": "新址", "contacts": [contact]}
    entry = audit.entries_about(Customer.objects.get()).first()
    assert (entry.old, entry.new) == ("示例路 3 号", "新址")

    assert api.send("DELETE", one).status_code == 204
    assert refusal(api.get(one)) == (404, None)


def test_the_same_entry_is_refused_however_it_is_written(api):
    first = api.created("customers/", {"name": "ABC 示例", "address": "甲"})
    response = api.post("customers/", {"name": "ａｂｃ示例", "address": "乙"})
    assert refusal(response) == (409, "name")
    assert f"(id {first['id']})" in cause(response)


def test_characteristics_are_exact_in_kg_and_change_one_by_one(api, scale):
    assert scale["characteristics"] == {"max": "30000", "d": "10"}
    one = f"instruments/{scale['id']}/"
    api.patch(one, b'{"characteristics": {"min": 200.10000000000000001, "class": 5}, "interval_months": 12}')
    assert Instrument.objects.get().characteristics["min"] == "200.10000000000000001"
    changed = api.patch(one, {"characteristics": {"min": None}, "interval_months": None}).json()
    assert changed == scale | {"characteristics": {"max": "30000", "d": "10", "class": "5"}}


def test_a_mass_is_in_kg_even_where_the_page_asks_for_tonnes(api, monkeypatch):
    kind = Kind("silo", Text("Silo"), (Characteristic("max", Text("Max"), "mass", "t"),))
    monkeypatch.setitem(KINDS, "silo", kind)
    given = SCALE | {"customer": make_customer().pk, "kind": "silo", "characteristics": {"max": 5000}}
    assert api.created("instruments/", given)["characteristics"] == {"max": "5000"}


def test_the_instrument_of_every_complete_example_can_be_registered_and_written_back(api):
    for number, procedure in enumerate(PROCEDURES.values()):
        record = next(data for name, data in procedure.examples().items() if name.startswith("complete"))
        given = {
            "kind": procedure.kind.id,
            "serial": str(number),
            "characteristics": record.get("instrument", {}),
        }
        created = api.created("instruments/", SCALE | given | {"customer": make_customer().pk})
        again = api.patch(f"instruments/{created['id']}/", {"characteristics": created["characteristics"]})
        assert again.json() == created


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"serial": "  "}, "serial", "missing"),
        ({"serial": 7}, "serial", "Text is needed"),
        ({"name": None}, "name", "Text is needed"),
        ({"name": "x" * 201}, "name", "longer than 200"),
        ({"name": "a\0b"}, "name", "U+0000"),
        ({"name": "\ud800"}, "name", "not allowed"),
        ({"colour": "red"}, "colour", "not known"),
        ({"due_on": "2030-01-01"}, "due_on", "not known"),
        ({"in_use": "no"}, "in_use", "true or false"),
        ({"interval_months": 121}, "interval_months", "at most 120"),
        ({"customer": 10**9}, "customer", "Nothing has the id"),
        ({"customer": True}, "customer", "whole number"),
        ({"kind": "abacus"}, "kind", "axle-weigher"),
        ({"characteristics": {"max": None}}, "characteristics.max", "missing"),
        ({"characteristics": {"max": "heavy"}}, "characteristics.max", "heavy"),
        ({"characteristics": {"max": [1]}}, "characteristics.max", "number or text"),
        ({"characteristics": {"Max": 1}}, "characteristics.Max", "only these"),
        ({"characteristics": {"min": 40000}}, "characteristics.min", "above the highest"),
    ],
)
def test_a_bad_value_is_refused_with_its_field_and_cause(api, scale, change, field, words):
    response = api.patch(f"instruments/{scale['id']}/", {"model": "changed"} | change)
    assert refusal(response) == (422, field)
    assert words in cause(response)
    assert api.get(f"instruments/{scale['id']}/").json() == scale


def test_every_missing_field_is_named_at_once(api):
    assert refusal(api.post("vehicles/", {"groups": [1, 0]})) == (422, "plate", "type", "groups[1]")


def test_a_standard_and_its_certificate_serve_a_job_as_those_from_the_pages_do(api):
    pieces = [{"nominal": "0.5 t", "count": 20}, {"nominal": 25, "count": 4, "mpe": 0.0012}]
    standard = api.created("standards/", WEIGHTS | {"characteristics": {"pieces": pieces}})
    given = CERTIFICATE | {"standard": standard["id"], "characteristics": {"class": "M1"}}
    certificate = api.created("standard-certificates/", given)
    assert api.get(f"standards/{standard['id']}/").json()["certificates"] == [certificate]
    assert describe(Standard.objects.get(), date(2026, 6, 1)).values == [
        {"class": "M1", "nominal": 500, "count": 20},
        {"class": "M1", "nominal": 25, "count": 4, "mpe": Decimal("0.0012")},
    ]


def test_the_dates_of_a_devices_checks_are_a_list(api):
    given = {"d": "10 g", "rotation_checked": ["2026-03-01", "2025-03-01"]}
    device = api.created("standards/", WEIGHTS | {"kind": "device", "characteristics": given})
    assert device["characteristics"] == {"d": "0.01", "rotation_checked": ["2025-03-01", "2026-03-01"]}


@pytest.mark.parametrize(
    "pieces",
    [
        [],
        [{"nominal": 500}],
        [{"nominal": 25, "count": 1}],
        [{"nominal": "1 kg × 2; 5", "count": 1}],
        "500 kg",
    ],
)
def test_bad_pieces_are_refused(api, pieces):
    response = api.post("standards/", WEIGHTS | {"characteristics": {"pieces": pieces}})
    assert refusal(response) == (422, "characteristics.pieces")


def test_the_rules_of_the_pages_hold(api, technician):
    weights, contact = make_weights(), make_contact()
    certificate = f"standard-certificates/{weights.certificates.get().pk}/"
    rigid = {"plate": "示A1", "type": "two-axle-rigid", "groups": [1, 2]}
    assert refusal(api.post("vehicles/", rigid)) == (422, "groups")
    assert refusal(api.patch(certificate, {"valid_until": "2001-01-01"})) == (422, "valid_until")
    assert refusal(api.send("DELETE", certificate)) == (409, None)
    assert refusal(api.patch(f"standards/{weights.pk}/", {"kind": "wagon"})) == (422, "kind")
    assert refusal(api.patch(f"contacts/{contact.pk}/", {"email": "nobody"})) == (422, "email")
    # Its login would see the other customer's certificates.
    assert refusal(api.patch(f"contacts/{contact.pk}/", {"customer": make_customer().pk})) == (
        422,
        "customer",
    )

    in_a_job = f"instruments/{new_job('test-load', technician).instrument_id}/"
    assert refusal(api.send("DELETE", in_a_job)) == (409, None)
    assert "cannot change its kind" in cause(api.patch(in_a_job, SCALE))


def test_an_instrument_whose_kind_has_gone_keeps_its_characteristics(api):
    orphan = make_instrument("removed-kind", {"max": "5"})
    changed = api.patch(f"instruments/{orphan.pk}/", {"location": "东门"}).json()
    assert (changed["location"], changed["characteristics"]) == ("东门", {"max": "5"})


def test_a_list_is_paged_and_filtered(api):
    ids = [make_instrument("test-loads", serial=f"AB-{n}", in_use=n != 2).pk for n in range(5)]
    page = api.get("instruments/?limit=2&offset=3").json()
    assert (list(page), page["count"]) == (["items", "count", "next_after"], 5)
    assert [item["id"] for item in page["items"]] == ids[3:]
    assert api.ids("instruments/?search=ab1") == [ids[1]]
    assert api.ids("instruments/?in_use=false&kind=test-loads") == [ids[2]]
    assert api.ids("instruments/?due_by=2099-01-01") == []


@pytest.mark.parametrize(
    "query", ["limit=501", "offset=-1", "changed_since=yesterday", "serach=a", "kind=a&kind=b", "customer=x"]
)
def test_a_bad_filter_is_refused_and_not_ignored(api, query):
    assert refusal(api.get(f"instruments/?{query}")) == (422, query.partition("=")[0])


def test_changes_since_a_time_include_parts_and_deletions(api):
    same, moved, met, gone = (
        api.created("customers/", CUSTOMER | {"name": name})["id"] for name in "甲乙丙丁"
    )
    contact = api.created("contacts/", {"customer": met, "name": "联系人"})
    # With its +08:00 unescaped, as a person would type it.
    since = f"?changed_since={timezone.localtime().isoformat()}"
    api.patch(f"customers/{same}/", {"name": "甲"})
    api.patch(f"customers/{moved}/", {"address": "新址"})
    api.send("DELETE", f"contacts/{contact['id']}/")
    api.send("DELETE", f"customers/{gone}/")

    assert api.ids(f"customers/{since}") == [moved, met]
    [deletion] = api.get(f"deletions/{since}").json()["items"]
    assert (deletion["resource"], deletion["id"]) == ("customers", gone)
    assert api.ids("deletions/?changed_since=2999-01-01") == []


@pytest.mark.parametrize("path", ["customers/", "standards/", "standard-certificates/"])
def test_a_page_takes_no_query_for_each_row(api, path, django_assert_max_num_queries):
    for _ in range(8):
        make_contact(), make_weights()
    with django_assert_max_num_queries(6):
        assert len(api.ids(path)) == 8


def test_a_used_standard_changes_only_for_a_keeper_with_a_reason(api, technician):
    weights = make_weights()
    new_job("jjf1247-2010", technician).sheets.update(cells={"standards.0._standard": str(weights.pk)})
    one, longer = f"standard-certificates/{weights.certificates.get().pk}/", {"valid_until": "2099-01-01"}
    assert refusal(api.patch(one, longer | {"reason": "延期"})) == (403, None)

    User.objects.update(is_reviewer=True)
    assert refusal(api.patch(one, longer)) == (422, "reason")
    assert api.patch(one, longer | {"reason": "录入有误"}).json()["valid_until"] == "2099-01-01"
    api.created(
        "standard-certificates/",
        CERTIFICATE | {"standard": weights.pk, "characteristics": {"class": "M1"}, "reason": "补录"},
    )
    assert refusal(api.send("DELETE", one)) == (422, "reason")
    assert api.send("DELETE", f"{one}?reason=duplicate").status_code == 204

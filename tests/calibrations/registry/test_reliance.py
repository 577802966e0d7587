import re
from datetime import date
from io import BytesIO

import pytest
from openpyxl import load_workbook

from tests.calibrations.home.rows import certificate_row, scale, withdraw
from tests.instruments.factories import make_contact, make_customer, make_weights
from tests.people import logged_in


@pytest.fixture
def weights(lab):
    return make_weights()


def shown(client, standard, **query):
    return re.findall(r">(ZS-\d+)<", client.get(standard.get_absolute_url(), query).text)


def exported(client, standard, **query):
    response = client.get(f"/standards/{standard.pk}/reliance.xlsx", query)
    header, *rows = load_workbook(BytesIO(response.getvalue())).active.values
    return [dict(zip(header, row, strict=False)) for row in rows]


def test_a_period_includes_both_its_ends(weights, technician):
    other = make_weights()
    days = [date(2025, 2, 28), date(2025, 3, 31), date(2025, 3, 1), date(2025, 4, 1)]
    _, last, first, _ = (
        certificate_row(technician, standards=[weights, other], worked_on=day) for day in days
    )
    certificate_row(technician, standards=[other], worked_on=date(2025, 3, 15))
    client, march = logged_in(technician), {"since": "2025.3.1", "until": "２０２５年３月３１日"}
    assert shown(client, weights, **march) == [last.number, first.number]
    assert [row["Certificate number"] for row in exported(client, weights, **march)] == [
        last.number,
        first.number,
    ]
    assert len(shown(client, weights)) == 4


def test_the_export_names_the_customer_and_what_became_of_each(weights, technician):
    instrument = scale(customer=make_customer("=示例公司"))
    withdraw(certificate_row(technician, instrument=instrument, standards=[weights]))
    replacement = certificate_row(
        technician, standards=[weights], replaces=certificate_row(technician, standards=[weights])
    )
    rows = exported(logged_in(technician), weights)
    assert [row["Status"] for row in rows] == ["Valid", "Replaced", "Withdrawn"]
    assert (rows[1]["Replaced by"], rows[2]["Customer"]) == (replacement.number, "=示例公司")


@pytest.mark.parametrize("query", [{"since": "03/04/2026"}, {"since": "2026-02-01", "until": "2026-01-01"}])
def test_a_bad_period_gives_its_cause_and_no_list(query, weights, technician):
    certificate_row(technician, standards=[weights])
    page = logged_in(technician).get(f"/standards/{weights.pk}/reliance.xlsx", query, follow=True).text
    assert "invalid-feedback" in page
    assert "ZS-" not in page
    assert "No certificate relied" not in page


def test_pages_and_export_hold_every_certificate_in_few_queries(
    weights, technician, django_assert_num_queries
):
    numbers = [certificate_row(technician, standards=[weights]).number for _ in range(30)][::-1]
    client = logged_in(technician)
    with django_assert_num_queries(16):
        first = shown(client, weights)
    assert first + shown(client, weights, page=2) == numbers
    assert shown(client, weights, page="x") == first
    with django_assert_num_queries(6):
        assert [row["Certificate number"] for row in exported(client, weights, page=2)] == numbers


def test_a_customer_cannot_export(weights):
    assert (
        logged_in(make_contact(login=True).user).get(f"/standards/{weights.pk}/reliance.xlsx").status_code
        == 403
    )

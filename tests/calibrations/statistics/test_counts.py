"""Every figure against a count by hand, and against the list that it leads to."""

import re
from collections import Counter
from datetime import date
from decimal import Decimal
from html import unescape
from importlib import import_module
from io import BytesIO
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.apps import apps
from openpyxl import load_workbook

from calibrations.statistics import summing
from calibrations.statistics.models import FailedItem, Tally
from calibrations.statistics.outcomes import day_and_wait
from calibrations.statistics.selection import Selection
from tests.calibrations.statistics.made_up import make_lab
from tests.people import logged_in

YEAR = "since=2025-01-01&until=2025-12-31"
_WAITS = {
    "within_3": (0, 3),
    "within_7": (4, 7),
    "within_14": (8, 14),
    "within_30": (15, 30),
    "over_30": (31, 99),
}


def wait(work):
    return (work.first_issued_on - work.ordered_on).days


def counts_in(work):
    """The figures that count this work."""
    found, final = work.sheets[0][0], work.sheets[-1][0]
    yield from ("certificates", f"{work.what}s")
    yield from (f"{name}_days" for name, (least, most) in _WAITS.items() if least <= wait(work) <= most)
    if work.what == "verification":
        yield f"{final}ed"
        yield from ("judged_as_found", f"{found}ed_as_found") if found else ["unjudged_as_found"]
        yield from ["adjusted"] * (len(work.sheets) - 1)
    if (work.what, found) == ("inspection", "fail"):
        yield "failed_inspections"


def failed_in(work):
    return {item for _verdict, items in work.sheets for item in items if work.what != "calibration"}


def by_hand(works, query):
    def fits(work):
        groups = {
            "procedure": work.procedure,
            "district": work.customer.district or "(none)",
            "customer": str(work.customer.pk),
            "technician": str(work.technician.pk),
        }
        return (
            query["since"] <= str(work.first_issued_on) <= query["until"]
            and all(query.get(name, own) == own for name, own in groups.items())
            and query.get("figure", "certificates") in counts_in(work)
            and ("item" not in query or query["item"] in failed_in(work))
        )

    return [work for work in works if fits(work)]


def links_on(page):
    """Each address of a list of certificates, with the number that the page shows for it."""
    found = re.findall(
        r'href="(/statistics/certificates/[^"]+)"[^>]*>(?:\s*<title>[^:]+: )?([\d.]+)<', page.text
    )
    return {(unescape(address), shown) for address, shown in found}


def listed(client, address):
    rows = client.get(address).context["table"].data.data
    return sorted(rows.values_list("certificate__number", flat=True))


@pytest.mark.sweep
def test_every_figure_and_its_list_agree_with_a_count_by_hand(manager):
    works, left_out = make_lab(seed=27, works=120)
    client, queries = logged_in(manager), []
    views = [f"by={each}" for each in ("procedure", "district", "customer", "technician")]
    views += ["by=technician&district=(none)&procedure=jjg539-2016"]
    links = {link for view in views for link in links_on(client.get(f"/statistics/?{YEAR}&{view}"))}

    for address, shown in sorted(links):
        queries.append(query := dict(parse_qsl(urlsplit(address).query)))
        counted = by_hand(works, query)
        numbers = sorted(work.number for work in counted)
        if query.get("figure") == "left_out":
            if "district" in query:
                continue
            numbers = sorted(number for number, day in left_out.items() if day.year == 2025)
        if "." in shown:
            assert float(shown) == pytest.approx(sum(map(wait, counted)) / len(counted), abs=0.0501), address
        else:
            assert (int(shown), listed(client, address)) == (len(numbers), numbers), address

    # Nothing that counts is missing from the page.
    year = by_hand(works, dict(parse_qsl(YEAR)))
    assert {each.get("figure") for each in queries} == {
        None,
        "left_out",
        *(n for w in year for n in counts_in(w)),
    }
    items = {(each["procedure"], each["item"]) for each in queries if "item" in each}
    assert items == {(work.procedure, item) for work in year for item in failed_in(work)}
    assert {each["since"][:7] for each in queries} == {str(work.first_issued_on)[:7] for work in year}
    assert {int(each["customer"]) for each in queries if "customer" in each} == {w.customer.pk for w in year}
    assert {each["district"] for each in queries if "district" in each} == {"青岚区", "白沙县", "(none)"}


def test_the_workbook_has_the_same_figures(manager):
    works = by_hand(make_lab(seed=5, works=50)[0], dict(parse_qsl(YEAR)))
    file = logged_in(manager).get(f"/statistics/?{YEAR}&by=district&export=xlsx").getvalue()
    sheets = {sheet.title: list(sheet.values) for sheet in load_workbook(BytesIO(file))}

    header, *rows = sheets["Certificates"]
    assert {row[0] for row in rows} == {"青岚区", "白沙县", "No district", "In all"}
    for row in (dict(zip(header, each, strict=True)) for each in rows):
        own = [
            each for each in works if row["District"] in ("In all", each.customer.district or "No district")
        ]
        hand = Counter(name for work in own for name in counts_in(work))
        assert (row["Certificates"], row["Failed as found"]) == (len(own), hand["failed_as_found"])
        assert [row[name] for name in header[-3:]] == pytest.approx(
            [
                100 * hand["passed_as_found"] / hand["judged_as_found"],
                100 * hand["passed"] / hand["verifications"],
                sum(map(wait, own)) / len(own),
            ],
            abs=0.0501,
        )
    months = Counter(str(work.first_issued_on)[:7] for work in works)
    assert sheets["Over time"][1:] == [(f"2025-{n:02}", months[f"2025-{n:02}"]) for n in range(1, 13)]
    failures = [count for *_names, count in sheets["Commonest failed items"][1:]]
    assert failures == sorted(Counter((w.procedure, i) for w in works for i in failed_in(w)).values())[::-1]
    by_year = summing.over_time(Selection(date(1900, 1, 1), date(2025, 12, 31)))
    assert (by_year[-1].name, by_year[-1].certificates, len(by_year) <= 2) == ("2025", len(works), True)


def test_the_migration_counts_as_issuing_does(manager):
    make_lab(seed=3, works=40)

    def stored():
        failed = FailedItem.objects.order_by("tally", "item").values_list("tally", "item", "label")
        return list(Tally.objects.order_by("pk").values()), list(failed)

    issued = stored()
    migration = import_module("calibrations.statistics.migrations.0002_count_what_was_issued")
    migration.forget(apps, None)
    assert stored() == ([], [])
    migration.count(apps, None)
    assert stored() == issued


@pytest.mark.parametrize(
    ("part", "whole", "shown"),
    [(0, 0, None), (0, 5, "0.0"), (5, 5, "100.0"), (1, 16, "6.3"), (9999, 10000, "99.9"), (1, 10000, "0.1")],
)
def test_a_rate_says_all_or_none_only_when_it_is_so(part, whole, shown):
    assert summing.percentage(part, whole) == (shown and Decimal(shown))


@pytest.mark.parametrize(("received", "days"), [(2, 8), (10, 0), (20, 5)])
def test_an_amendment_may_correct_the_wait_but_not_undo_it(received, days):
    first = date(2025, 1, 10)
    assert day_and_wait(date(2025, 1, received), date(2025, 3, 1), (first, 5)) == (first, days)

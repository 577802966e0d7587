from datetime import UTC, date, datetime
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from icalendar import Calendar

from calibrations.demo.clock import stopped_clock
from calibrations.models import Job
from calibrations.orders.deciding import cancel_order
from calibrations.visits.models import Visit
from calibrations.visits.planning import cancel_visit
from tests.calibrations.visits.factories import day, make_visit, order_of, scale
from tests.instruments.factories import make_customer, make_vehicle, make_weights
from tests.people import logged_in, make_user
from weighlab.models import AuditEntry, Lab


@pytest.fixture
def client(technician):
    return logged_in(technician)


@pytest.fixture
def monday():
    """Next week's, in days from today."""
    return 7 - day(0).weekday()


def test_a_week_has_the_visits_that_touch_it(client, technician, reviewer, monday):
    spans = [(-3, -1), (-2, 1), (3, 3), (6, 9), (7, 8)]
    _before, *inside, _after = (make_visit(technician, monday + a, monday + b) for a, b in spans)
    others, cancelled = make_visit(reviewer, monday + 2), make_visit(technician, monday + 3)
    cancel_visit(visit=cancelled, user=technician)
    address = f"/visits/?week={day(monday + 4)}"

    bars = client.get(f"{address}&whose=mine").context["bars"]
    assert [bar.visit for bar in bars] == inside
    assert [(bar.first_column, bar.last_column) for bar in bars] == [(1, 2), (4, 4), (7, 7)]
    # The last one meets a visit of the week after.
    assert [len(bar.clashes) for bar in bars][1:] == [0, 1]
    assert others in [bar.visit for bar in client.get(address).context["bars"]]
    assert "is no day of the calendar" in client.get("/visits/?week=2027-02-30").text


def test_the_calendar_takes_as_many_queries_for_five_visits_as_for_one(client, technician, monday):
    def queries_with(more):
        for _ in range(more):
            booked = {
                "standards": [make_weights()],
                "vehicles": [make_vehicle()],
                "orders": [order_of(scale())],
            }
            make_visit(technician, monday, **booked)
        client.get("/visits/")
        with CaptureQueriesContext(connection) as queries:
            assert client.get(f"/visits/?week={day(monday)}").status_code == 200
        return len(queries)

    assert queries_with(1) == queries_with(4)


def test_the_form_shows_clashes_and_offers_before_it_saves(client, technician):
    other, weights = make_visit(technician, 5), make_weights(valid_until=day(4))
    order = order_of(scale(customer=make_customer(district="青岚区")))
    near = scale(customer=make_customer(district="青岚区"), due_on=day(20))
    assert near.serial in client.get(f"/visits/new/?order={order.pk}&day={day(5)}").text
    data = {"first_day": day(5), "crew": technician.pk, "standards": weights.pk, "orders": order.pk}

    outlook = client.post("/visits/new/outlook/", data).text
    assert all(part in outlook for part in (f"also on visit {other}", "is valid only until", near.serial))
    assert "before the first" in client.post("/visits/new/outlook/", data | {"last_day": day(4)}).text
    for bad in ({"crew": []}, {"first_day": "soon"}, {"orders": "9" * 30}, {"offered": "x"}):
        assert client.post("/visits/new/", data | bad).context["form"].errors
    assert Visit.objects.count() == 1

    page = client.post("/visits/new/", data | {"offered": near.pk}, follow=True)
    assert all(part in page.text for part in ("Booked twice", near.serial, "is not accepted yet"))
    assert page.context["visit"].get_absolute_url() in client.get(order.get_absolute_url()).text
    assert "Booked twice" in client.get("/").text


def test_of_many_vehicles_the_recent_ones_are_listed_and_any_can_be_typed(client, technician):
    *_others, typed, recent = (make_vehicle(plate=f"示A{number:03}") for number in range(40))
    make_visit(technician, -3, vehicles=[recent])
    page = client.get("/visits/new/").text
    assert (page.count('name="vehicles"'), recent.plate in page, typed.plate in page) == (30, True, False)
    assert 'name="plates"' in page

    data = {"first_day": day(1), "crew": technician.pk, "vehicles": recent.pk}
    assert "no vehicle “示B1”" in client.post("/visits/new/", data | {"plates": "示A038, 示B1"}).text
    client.post("/visits/new/", data | {"plates": "示a038，示A039，"})
    assert list(Visit.objects.last().vehicles.all()) == [typed, recent]


def test_a_stale_form_does_not_undo_a_colleagues_change(client, technician, reviewer):
    visit, weights = make_visit(technician), make_weights()
    address = f"/visits/{visit.pk}/edit/"
    data = {
        "first_day": day(1),
        "crew": technician.pk,
        "seen": client.get(address).context["form"]["seen"].value(),
    }
    assert logged_in(reviewer).post(address, data | {"standards": weights.pk}).status_code == 302

    page = client.post(address, data | {"note": "早点出发"})
    assert "Someone changed this entry" in unescape(page.text)
    assert page.context["form"]["standards"].value() == [str(weights.pk)]
    assert (list(visit.standards.all()), Visit.objects.get().note) == ([weights], "")


@pytest.mark.usefixtures("unprinted")
def test_printing_starts_jobs_only_for_the_crew(client, technician):
    visit = make_visit(technician, orders=[order_of(scale())])
    address, colleague = (
        f"/visits/{visit.pk}/prepare/",
        logged_in(make_user("both", "technician", "reviewer")),
    )
    assert colleague.post(address, {"then": "papers"}, follow=True)["Content-Type"] == "application/pdf"
    assert not Job.objects.exists()
    assert client.post(address, {"then": "offline"}).url.endswith("#take-offline")
    assert f'data-jobs="{Job.objects.get().pk}"' in client.get(visit.get_absolute_url()).text


def test_a_standards_page_follows_it_out_and_back(client, technician):
    weights = make_weights()
    address = make_visit(technician, -2, standards=[weights]).get_absolute_url()
    data = {"standards": weights.pk, "day": day(-2)}
    client.post(address, data)
    assert "is still out" in client.post(address, data).text
    assert "Out of the lab since" in client.get(weights.get_absolute_url()).text
    assert "Not noted as back" in client.get("/visits/").text

    client.post(address, data | {"back": "", "note": "<i>完好</i>"})
    page = client.get(weights.get_absolute_url()).text
    assert "Out of the lab since" not in page
    assert "&lt;i&gt;完好" in page
    assert "Not noted as back" not in client.get("/visits/").text


def test_the_calendar_file_has_ones_own_visits_and_keeps_text_as_text(client, technician, reviewer):
    assert "nothing to download" in client.get("/visits/mine.ics", follow=True).text
    note = "东门;北侧,带\\钥匙\r\nEND:VEVENT\rBEGIN:VEVENT\nSUMMARY:别的\v换\x1b行"
    order = order_of(
        scale(customer=make_customer("示例; 矿业, 公司")), site="一号井口", contact_phone="000-1"
    )
    visit, dropped = make_visit(technician, 2, 3, orders=[order], note=note), make_visit(technician, 5)
    make_visit(reviewer), make_visit(technician, -31)
    cancel_visit(visit=dropped, user=technician)
    response = client.get("/visits/mine.ics")
    content = response.getvalue()

    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    lines = content.split(b"\r\n")
    assert lines.count(b"BEGIN:VEVENT") == 2
    assert not any(b"\r" in line or b"\n" in line or len(line) > 75 for line in lines)
    assert f"DTEND;VALUE=DATE:{day(4):%Y%m%d}".encode() in lines
    first, second = Calendar.from_ical(content).events
    assert (first.start, first["summary"]) == (day(2), f"Visit {visit} 示例; 矿业, 公司")
    assert (first["location"], first["url"]) == ("一号井口", f"https://lab.example/visits/{visit.pk}/")
    assert all(part in first["description"] for part in ("000-1", "东门;北侧,带\\钥匙\n", "Crew: 校准员甲"))
    assert first["description"].endswith("别的\n换行")
    assert [(each["status"], each["sequence"]) for each in (first, second)] == [
        ("CONFIRMED", 1),
        ("CANCELLED", 2),
    ]


def only_event(client):
    [event] = Calendar.from_ical(client.get("/visits/mine.ics").getvalue()).events
    return event


def test_a_later_download_replaces_the_event_when_an_order_is_cancelled(client, technician):
    kept, dropped = (order_of(scale(customer=make_customer(name)), site=name) for name in ("甲矿", "乙矿"))
    visit = make_visit(technician, orders=[kept, dropped])
    before = only_event(client)
    with stopped_clock() as clock:
        clock.wait(5)
        cancel_order(order=dropped, user=technician, version=dropped.version, reason="停产")
    Lab.objects.update(name="改名的所", public_url="https://moved.example")
    after = only_event(client)

    assert (before["location"], after["location"]) == ("甲矿, 乙矿", "甲矿")
    assert "乙矿" not in after["summary"] + after["description"]
    assert after["dtstamp"].dt > before["dtstamp"].dt
    assert after["uid"] == before["uid"]
    first_moment = f"{AuditEntry.objects.order_by('pk')[0].at:%Y%m%d%H%M%S%f}"
    assert after["uid"] == f"weighlab-{first_moment}-visit-{visit.pk}"


def test_the_week_that_holds_a_new_year(technician):
    with stopped_clock() as clock:
        # It is already 1 January in the lab.
        clock.moment = datetime(2026, 12, 31, 16, 30, tzinfo=UTC)
        client, visit = logged_in(technician), make_visit(technician, -1, 0)
        page, event = client.get("/visits/").context, only_event(client)

    assert (page["days"][0], page["days"][-1]) == (date(2026, 12, 28), date(2027, 1, 3))
    assert (page["today"], page["previous"], page["next"]) == (date(2027, 1, 1), "2026-12-21", "2027-01-04")
    assert [(bar.visit, bar.first_column, bar.last_column) for bar in page["bars"]] == [(visit, 4, 5)]
    assert (event.start, event.end) == (date(2026, 12, 31), date(2027, 1, 2))


def test_an_id_too_large_for_the_database_is_refused(client, technician):
    visit, sent = make_visit(technician), {"first_day": day(1), "day": day(0), "crew": technician.pk}
    for address, name in (("/visits/new/", "offered"), (visit.get_absolute_url(), "standards")):
        assert "is not one of the available choices" in client.post(address, sent | {name: 10**30}).text

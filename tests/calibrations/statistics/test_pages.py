"""Real certificates in the statistics and the exports, compulsory instruments, and addresses gone wrong."""

from datetime import UTC, datetime, time
from io import BytesIO

import pytest
from openpyxl import load_workbook

from calibrations.certificates.approval import issuing
from calibrations.certificates.corrections import withdraw_certificate
from calibrations.demo.clock import stopped_clock
from calibrations.jobs.starting import add_adjustment
from calibrations.pages.statistics.choosing import usual_periods
from calibrations.procedures import read_record
from calibrations.procedures.drafts.transcribe import transcribe
from calibrations.statistics.models import FailedItem
from instruments.entries import hand_over
from instruments.merging.storing import merge_entries
from instruments.models import EarlierCertificate, Instrument
from instruments.standing import refresh_standing
from tests.calibrations.certificates.factories import (
    amended,
    approve,
    failing_record,
    issued,
    small_record,
)
from tests.calibrations.home.rows import certificate_row, day, due_in, scale
from tests.calibrations.jobs.factories import draft_job, example, submit, type_cells
from tests.instruments.factories import make_customer
from tests.people import logged_in

CODE = "919901001234568092"


@pytest.fixture
def staff(manager):
    return logged_in(manager)


def exported(client, address):
    header, *rows = load_workbook(BytesIO(client.get(address).getvalue())).active.values
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.usefixtures("unprinted")
def test_real_certificates_are_counted_and_exported(staff, technician, reviewer):
    item = {"serial": "DT-1", "model": "1.10"}
    notice = issued(failing_record(item=item), technician, reviewer)
    job = draft_job(failing_record(item=item), technician)
    add_adjustment(job=job, user=technician, version=job.version)
    after = transcribe(read_record(example("jjg907-2006"))).form.cells
    type_cells(job, technician, after, phase="as-left")
    passed = amended(approve(submit(job, technician), reviewer), technician, reviewer)
    withdraw_certificate(
        certificate=issued(small_record(), technician, reviewer), user=reviewer, reason="有误"
    )
    kept = make_customer(district="青岚区", credit_code=CODE)
    merge_entries(kept=kept, other=notice.customer, user=technician)

    page = staff.get("/statistics/?by=district")
    [line] = page.context["groups"].lines
    assert (line.name, line.rate_as_found.percent, line.rate_after_adjustment.percent) == ("青岚区", 0, 50)
    assert [page.context["report"].total[key].number for key in ("certificates", "left_out")] == [2, 2]
    failures = [(each.label.zh, each.number) for _procedure, each in page.context["failures"]]
    assert failures == [(label["zh-hans"], 2) for label in failed_labels(notice)]

    rows = {row["Certificate number"]: row for row in exported(staff, "/certificates/?export=xlsx")}
    assert len(rows) == 4 and list(rows[passed.number].items())[7:] == [
        ("Status", "Valid"),
        ("Procedure", str(passed.procedure.name)),
        ("Verdict", "Passed"),
        ("Valid until", datetime.combine(passed.valid_until, time())),
        ("Model", "1.10"),
        ("Technician", technician.name),
        ("District", "青岚区"),
        ("Unified social credit code", CODE),
    ]
    [row] = exported(staff, "/statistics/certificates/?figure=adjusted&export=xlsx")
    assert row.items() >= rows[passed.number].items()
    assert (row["Verdict as found"], row["Days from order to issue"]) == ("Failed", 0)


def failed_labels(certificate):
    [sheet], [wording] = certificate.snapshot["measurements"], certificate.snapshot["wording"]["measurements"]
    labels = {item["id"]: item["label"] for item in wording["items"]}
    return [labels[item] for item in sorted(sheet["evaluation"]["failed"])]


@pytest.mark.usefixtures("unprinted")
def test_a_notice_of_the_first_release_has_its_items_named(staff, technician, reviewer, monkeypatch):
    """That release stored no wording."""
    with_wording = issuing.unsaved_certificate

    def as_it_was(*arguments):
        certificate = with_wording(*arguments)
        names.extend(label["en"] for label in failed_labels(certificate))
        del certificate.snapshot["wording"]
        return certificate

    names = []
    monkeypatch.setattr(issuing, "unsaved_certificate", as_it_was)
    issued(failing_record(), technician, reviewer)

    assert names and not FailedItem.objects.exclude(label__isnull=True).exists()
    failures = [each for _procedure, each in staff.get("/statistics/").context["failures"]]
    assert [each.label.en for each in failures] == names
    assert names[0] in staff.get(failures[0].address).text


def test_a_compulsory_instrument_is_in_date_only_while_a_verification_holds(staff, technician, reviewer):
    ours = {"compulsory": True, "customer": make_customer(district="青岚区")}
    good = [due_in(0, **ours), due_in(200, **ours)]
    good.append(hand_over(instrument=due_in(9, **ours), customer=make_customer(), user=technician))
    failed, calibrated, withdrawn = due_in(200, **ours), scale(**ours, interval_months=12), scale(**ours)
    EarlierCertificate.objects.create(instrument=failed, number="2", worked_on=day(0), verdict="fail")
    EarlierCertificate.objects.create(instrument=calibrated, worked_on=day(-1), history="calibration")
    mistake = certificate_row(
        technician, instrument=withdrawn, kind="verification", verdict="pass", valid_until=day(364)
    )
    withdraw_certificate(certificate=mistake, user=reviewer, reason="有误")
    bad = [failed, calibrated, withdrawn, due_in(-1, **ours), scale(**ours)]
    for each in (*bad, due_in(-1), due_in(5, compulsory=False), due_in(5, in_use=False, **ours)):
        refresh_standing(each)

    def listed(counted):
        found = {row.record for row in staff.get(counted.address).context["table"].page.object_list}
        assert len(found) == counted.number
        return found

    page = staff.get("/statistics/?by=district&since=2001-01-01&until=2001-01-31")
    whole = page.context["report"].compulsory
    assert (listed(whole["in_date"]), listed(whole["not_in_date"])) == (set(good), set(bad))
    assert listed(whole["instruments"]) == {*good, *bad} and "37.5 %" in page.text
    ours, others = page.context["compulsory_groups"].lines
    assert (listed(ours["in_date"]), listed(others["instruments"])) == (set(good[:2]), {good[2]})
    [of_its_kind] = staff.get("/statistics/").context["compulsory_groups"].lines
    assert (
        len(listed(of_its_kind["instruments"]))
        == len(exported(staff, "/statistics/instruments/?export=xlsx"))
        == 8
    )
    for query, number in (("procedure=jjf1247-2010", 8), ("procedure=jjg539-2016", 0)):
        assert staff.get(f"/statistics/?{query}").context["report"].compulsory["instruments"].number == number
    assert staff.get(f"/statistics/?technician={technician.pk}").context["report"].compulsory is None


def test_a_withdrawn_calibration_does_not_cost_a_verification_its_last_day(staff, technician, reviewer):
    last_day, unverified = due_in(0, compulsory=True), scale(compulsory=True)
    verification = {"kind": "verification", "verdict": "pass", "valid_until": day(364)}
    for instrument, fields in ((last_day, {}), (unverified, {}), (unverified, verification)):
        mistake = certificate_row(technician, instrument=instrument, **fields)
        withdraw_certificate(certificate=mistake, user=reviewer, reason="有误")

    counted = staff.get("/statistics/").context["report"].compulsory["in_date"]
    listed = [row.record for row in staff.get(counted.address).context["table"].page.object_list]
    assert (counted.number, listed) == (1, [last_day])


@pytest.mark.parametrize(
    ("utc_hour", "year", "last_year", "twelve_months"),
    [
        (15, "2026-01-01 2026-12-31", "2025-01-01 2025-12-31", "2026-01-01 2026-12-31"),
        (16, "2027-01-01 2027-01-01", "2026-01-01 2026-12-31", "2026-02-01 2027-01-01"),
    ],
)
def test_the_periods_turn_with_the_labs_own_year(manager, utc_hour, year, last_year, twelve_months):
    with stopped_clock() as clock:
        clock.moment = datetime(2026, 12, 31, utc_hour, 30, tzinfo=UTC)
        page = logged_in(manager).get("/statistics/").context
        periods = [f"{since} {until}" for _label, since, until in usual_periods()]

    assert periods[2:] == [year, last_year, twelve_months]
    assert f"{page['report'].selection.since} {page['report'].selection.until}" == twelve_months
    assert len(page["report"].over_time()) == 12


def test_many_groups_are_paged_and_all_exported(staff, technician):
    for _ in range(23):
        certificate_row(technician)
    Instrument.objects.update(compulsory=True)

    pages = [staff.get(f"/statistics/?by=customer&page={n}&chase={n}").context for n in ("x", 2)]
    for table in ("groups", "compulsory_groups"):
        assert len({line.name for page in pages for line in page[table].lines}) == 23
        assert [page[table].has_next() for page in pages] == [True, False]
    assert len(exported(staff, "/statistics/?by=customer&export=xlsx")) == 23 + 1


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("since=2025-02-30", "is no day of the calendar"),
        ("since=2025-02-02&until=2025-02-01", "The period ends before it begins."),
        ("customer=x", "Customer: Enter a whole number."),
        ("technician=99999999999999999999", "Ensure this value is less than"),
        ("district=<b>&procedure=gone&by=what&page=99", '<option value="&lt;b&gt;" selected>'),
        ("since=1900-01-01&until=2200-12-31", "No certificate counts here."),
        ("until=1900-01-01", "No certificate counts here."),
    ],
)
def test_a_wrong_address_says_what_is_wrong(staff, query, said):
    assert said in staff.get(f"/statistics/?{query}").text
    for page in ("certificates", "instruments"):
        assert staff.get(f"/statistics/{page}/?{query}", follow=True).status_code == 200
        assert staff.get(f"/statistics/{page}/?figure=none").status_code == 404

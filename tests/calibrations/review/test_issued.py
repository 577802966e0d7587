"""An issued job's pages show what was issued, whatever has become of the rules."""

from copy import deepcopy
from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import call_command
from django.db import OperationalError
from django.urls import reverse

from calibrations import software
from calibrations.certificates.approval import issuing
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.corrections import withdraw_certificate
from calibrations.certificates.stored.rejudging import rejudge
from calibrations.metrology import budget
from calibrations.procedures import PROCEDURES, Finding
from calibrations.procedures.testload.record import LoadRecord
from instruments.models import Standard
from tests.calibrations.certificates.factories import (
    approve,
    check,
    confirm_tables,
    failing_record,
    issued,
    small_record,
)
from tests.calibrations.jobs.factories import submitted_job
from tests.calibrations.review.factories import adjusted_job, page_of, text_of
from tests.people import logged_in
from weighlab.operations import database
from weighlab.text import Text

pytestmark = pytest.mark.usefixtures("unprinted")

OTHERWISE = "Today's rules would judge this job otherwise"


def evidence(page):
    return page.text[page.text.index('class="evidence"') : page.text.index('id="decision"')]


def findings(page):
    return page.text.partition('<ul class="findings">')[2].partition("</ul>")[0]


def change_rules(monkeypatch, procedure_id, change):
    """`change` turns the procedure's evaluation into the one that the new rules give."""
    procedure = PROCEDURES[procedure_id]
    changed = replace(procedure, evaluate=lambda record: change(procedure.evaluate(record)))
    monkeypatch.setitem(PROCEDURES, procedure_id, changed)


def with_finding(level):
    finding = Finding(level, "new-rule", "vehicles", Text("A third vehicle is needed."))
    return lambda evaluation: replace(evaluation, findings=[*evaluation.findings, finding])


def no_longer_a_pass(evaluation):
    items = tuple(
        replace(item, outcome="not done", requirement=Text("Stricter")) for item in evaluation.items
    )
    figures = dict.fromkeys(evaluation.figures, "recomputed")
    return with_finding("error")(replace(evaluation, items=items, working=figures))


@pytest.fixture(params=["this version", "1.0.0"])
def release(request, monkeypatch):
    """Issues certificates that store what that release stored."""
    if request.param == "1.0.0":
        make = issuing.unsaved_certificate

        def as_1_0_0(*arguments):
            certificate = make(*arguments)
            del certificate.snapshot["wording"], certificate.snapshot["software"]
            return certificate

        monkeypatch.setattr(issuing, "unsaved_certificate", as_1_0_0)
    return request.param


@pytest.mark.parametrize("record", [*PROCEDURES, "failing"])
def test_the_stored_snapshot_gives_the_page_that_the_reviewer_saw(record, technician, reviewer):
    job = submitted_job(failing_record() if record == "failing" else record, technician)
    if job.procedure.verification:
        confirm_tables(job.procedure_id)
    before = page_of(job, reviewer)
    approve(job, reviewer)
    after = page_of(job, reviewer)
    shown = text_of(after)
    reviewed = text_of(before).partition("Particulars that will be printed")[2]
    assert reviewed[: reviewed.rindex(str(before.context["snapshot"].kind.label))].strip() in shown
    assert findings(after) == findings(before)
    assert OTHERWISE not in shown


def test_a_pass_stands_under_stricter_rules_which_speak_apart(release, technician, reviewer, monkeypatch):
    certificate = issued("jjg907-2006", technician, reviewer)
    job, before = certificate.job, page_of(certificate.job, reviewer)
    change_rules(monkeypatch, job.procedure_id, no_longer_a_pass)
    page = page_of(job, reviewer)
    assert evidence(page) == evidence(before)
    assert f"Verification certificate Verdict ✓ Passed Valid until {certificate.valid_until}" in text_of(page)
    client = logged_in(reviewer)
    for each in (page, client.get(job.get_absolute_url()), client.get(certificate.get_absolute_url())):
        text = text_of(each)
        assert f"{OTHERWISE} Verdict: issued as “Passed”, today “No verdict”." in text
        assert "It would block the job: A third vehicle is needed." in text
        assert "Passed Valid until" in text
    assert OTHERWISE not in text_of(client.get(reverse("public_check", args=[certificate.token])))


def test_a_wizard_left_open_gets_what_was_issued(release, technician, reviewer, monkeypatch):
    job = issued("jjg907-2006", technician, reviewer).job
    client, address = logged_in(technician), reverse("jobs:sheet", args=[job.pk, "as-found"])
    before = client.get(address).json()
    change_rules(monkeypatch, job.procedure_id, no_longer_a_pass)
    Standard.objects.update(name="Renamed")
    after = client.get(address).json()
    assert "passed" in after["verdict"]
    assert all(after[key] == before[key] for key in ("results", "figures", "notices", "verdict"))


def test_other_arithmetic_changes_no_figure_and_no_budget(release, job, reviewer, monkeypatch):
    approve(job, reviewer)
    monkeypatch.setattr(budget, "ROOT_3", 0.1)
    page = page_of(job, reviewer)
    issued_part = text_of(page).partition("Findings at the time of issue")[2]
    assert "Test load 01: issued as “U = 0.18 kg”, today “U = 0.20 kg”." in text_of(page)
    assert "0.20" not in issued_part
    assert "Test load 01 U = 0.18 kg" in issued_part
    assert "Resolution of the indication 0.00289 uc = 0.0883 kg As issued." in issued_part
    monte_carlo = reverse("jobs:monte_carlo", args=[job.pk, "as-found"])
    assert logged_in(reviewer).get(monte_carlo, {"result": "load/01"}).status_code == 404


def test_a_record_that_is_now_refused_still_shows(release, job, reviewer, monkeypatch):
    class Stricter(LoadRecord):
        witness: str

    approve(job, reviewer)
    monkeypatch.setitem(PROCEDURES, "test-load", replace(job.procedure, record=Stricter))
    text = text_of(page_of(job, reviewer))
    assert "The record would be refused: witness: This value is missing." in text
    assert all(
        words in text for words in ("Test load 01 2500 1.90", "Valid on the day", "Relative humidity 56 %")
    )


def test_a_procedure_that_crashes_closes_no_page(job, reviewer, monkeypatch):
    approve(job, reviewer)
    change_rules(monkeypatch, "test-load", lambda evaluation: 1 / 0)
    text = text_of(page_of(job, reviewer))
    assert "cannot be compared with today's rules The evaluation failed: ZeroDivisionError" in text
    assert "Test load 01 2500 1.90" in text


def test_a_new_warning_is_a_lesser_difference_and_a_new_note_is_none(technician, reviewer, monkeypatch):
    stored = approve(adjusted_job(small_record(), technician, {}), reviewer).snapshot
    change_rules(monkeypatch, "test-load", with_finding("note"))
    assert rejudge(stored).differences == []
    monkeypatch.undo()
    change_rules(monkeypatch, "test-load", with_finding("warning"))
    today = rejudge(stored)
    assert not today.is_grave
    assert [each.en for each in today.differences] == [
        f"{phase} adjustment: It would be printed as a deviation: A third vehicle is needed."
        for phase in ("Before", "After")
    ]


def test_each_kind_of_difference_is_named(technician, reviewer):
    stored = deepcopy(issued("jjg907-2006", technician, reviewer).snapshot)
    [measurement] = stored["measurements"]
    stored["valid_until"] = "2099-01-01"
    measurement["results"][0]["id"] = "static/1"
    measurement["results"][1]["furthest"] = "99"
    measurement["evaluation"]["results"][measurement["results"][1]["id"]]["furthest"] = 99
    measurement["evaluation"]["items"][next(iter(measurement["evaluation"]["items"]))] = "fail"
    lifted = Finding("warning", "lifted", "place", Text("It was windy."))
    measurement["evaluation"]["findings"].append(lifted.to_data())
    said = " ".join(each.en for each in rejudge(stored).differences)
    assert "Valid until: issued as “2099-01-01”" in said
    assert "issued as “Failed”, today “Passed”" in said
    assert "issued as “E_max = 99 kg”" in said
    assert "there would be no such result" in said
    assert "It would no longer be a deviation: It was windy." in said


def validated():
    call_command("validate", stdout=(output := StringIO()))
    return output.getvalue()


def test_validate_lists_the_certificates_that_stand_and_still_passes(technician, reviewer, monkeypatch):
    same = issued(small_record(), technician, reviewer)
    other, withdrawn = (issued("jjg907-2006", technician, reviewer) for _ in range(2))
    withdraw_certificate(certificate=withdrawn, user=reviewer, reason="Wrong scale")
    change_rules(monkeypatch, "jjg907-2006", no_longer_a_pass)
    output = validated()
    assert [each.number in output for each in (same, other, withdrawn)] == [False, True, False]
    assert "Verdict: issued as “Passed”, today “No verdict”." in output
    assert "withdrawn: 2. Judged otherwise today: 1. Not comparable: 0." in output


def test_validate_passes_although_the_database_is_down(monkeypatch):
    def down():
        raise OperationalError("no answer")

    monkeypatch.setattr(database, "has_lab", down)
    assert "The issued certificates could not be checked: no answer" in validated()


def test_a_certificate_stores_the_software_and_an_upgrade_lets_a_check_stand(job, reviewer, monkeypatch):
    job = check(job, reviewer)
    upgraded = {"version": "9.9", "fingerprint": "0123456789abcdef", "packages": ["weighlab-blocks 0.1"]}
    monkeypatch.setattr(software, "running", lambda: upgraded)
    assert take_snapshot(job).digest == job.checked_digest
    certificate = approve(job, reviewer)
    assert certificate.snapshot["software"] == upgraded
    text = text_of(logged_in(reviewer).get(certificate.get_absolute_url()))
    assert "Weighlab 9.9, weighlab-blocks 0.1 Fingerprint of the computing code 0123456789abcdef" in text

import re
from copy import deepcopy
from datetime import timedelta
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.urls import reverse
from django.utils import timezone, translation

from calibrations.certificates.approval.issuing import approve_job
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.corrections import withdraw_certificate
from calibrations.certificates.story.fingerprints import fingerprints, telling_readings
from calibrations.certificates.story.models import Fingerprint
from calibrations.certificates.story.printed import differences
from calibrations.documents.rendering import raw_record_html
from calibrations.jobs import workflow
from calibrations.jobs.importing import import_record
from calibrations.jobs.replaced import SLIP
from calibrations.jobs.saving import Change, open_sheet, save_cells
from calibrations.jobs.starting import start_job
from calibrations.models import Job, ProcedureSettings
from calibrations.openings import approve_opened
from calibrations.procedures import PROCEDURES, read_record
from calibrations.standard_checks.reviewing import void_check
from calibrations.standard_checks.rules import CHANGE
from instruments.entries import save_entry
from instruments.merging.storing import merge_entries
from instruments.models import Standard, StandardCertificate
from tests.calibrations.authority.factories import authorise
from tests.calibrations.certificates.factories import amended, approve, confirm_tables, issued, small_record
from tests.calibrations.jobs.factories import (
    cells_of,
    draft_job,
    example,
    register_standards,
    submit,
    type_cells,
)
from tests.calibrations.letterhead.factories import make_standard
from tests.calibrations.orders.factories import accepted, item
from tests.calibrations.review.factories import page_of, text_of
from tests.calibrations.standard_checks.factories import BAD, checked
from tests.calibrations.story.factories import (
    READING,
    asked,
    cancel,
    fails_in_class_1,
    now,
    of_the_weights,
    registered_again,
    send,
    send_back,
    set_class,
    told,
    truck_scale,
    typed_job,
    words,
)
from tests.instruments.factories import make_certificate
from tests.people import logged_in, make_user
from weighlab.lab import audit
from weighlab.text import CHINESE, translate


def days_ago(days):
    return timezone.localdate() - timedelta(days)


def loads(*readings, **changes):
    record = small_record(**changes)
    record["loads"][0]["readings"] = list(readings or ("2500.1", "2500.2", "2500.1"))
    return record


def test_an_ordinary_job_has_no_story(technician, reviewer, lab):
    typed_job(loads(date=days_ago(31).isoformat()), technician)
    job = submit(typed_job(loads("2500.3", "2500.2", "2500.2"), technician), technician)
    lab.phone = "0000"
    lab.save()
    assert told(job) == []
    assert 'id="story"' not in page_of(job, reviewer).text


def test_the_origin_is_kept_and_printed(technician):
    record = truck_scale()
    draft_job(small_record(), technician)
    job = import_record(record=read_record(record), user=technician, file_name="<gate>.json")
    sources = {"10": "", "8": "pasted", "6": "file:a:b.csv", "4": "api"}
    for text, source in sources.items():
        sheet, key = open_sheet(job.pk, "as-found"), "static.weighing.1.up.added"
        change = Change(key=key, value=text, base=sheet.cells[key], source=source)
        save_cells(sheet=sheet, user=technician, changes=[change])
    job = type_cells(job, technician, {"_transcribed": "yes"})
    assert job.origin == [["imported", "<gate>.json"], ["typed", ""], ["pasted", ""], ["file", "a:b.csv"]]
    assert told(job) == [("paper", "warning"), ("imported", "note"), ("file", "note")]
    printed = raw_record_html(take_snapshot(job))
    assert "整份记录导入（&lt;gate&gt;.json）；在向导中键入；从剪贴板粘贴；" in printed


def test_a_record_from_the_api_names_its_token(technician):
    technician.token_name = "LIMS"
    job = draft_job(small_record(), technician)
    assert words(job, "api") == "The record came from another program.\nSent through the API (LIMS)"


def test_no_origin_is_made_up_for_an_older_job(technician):
    job = typed_job(small_record(), technician)
    Job.objects.update(origin=None)
    job = type_cells(job, technician, {"loads.0.readings.0": "2500.11"})
    assert job.origin is None
    assert "读数来源" not in raw_record_html(take_snapshot(job))


@pytest.mark.parametrize("name", ["jjg539-2016", "jjg907-2006", "jjf1247-2010", "test-load"])
def test_a_copy_is_found_even_with_a_reading_altered(technician, name):
    first = typed_job(name, technician)
    copy = typed_job(example(name) | {"item": {"serial": "Another"}}, technician)
    assert f"are the same as those of job {first}" in words(copy, "same")
    type_cells(copy, technician, {min(telling_readings(cells_of(copy))): "12"})
    assert f"nearly the same as those of job {first}" in words(copy, "same")


def test_typing_in_a_draft_with_the_same_readings_leaves_the_digest_alone(technician):
    draft, same, near = (typed_job(truck_scale(serial=serial), technician) for serial in "ABC")
    keys = [key for key in sorted(telling_readings(cells_of(draft))) if key.endswith(".added")]
    jobs = [submit(same, technician), submit(type_cells(near, technician, {keys[0]: "3"}), technician)]
    assert f"nearly the same as those of job {draft}" in words(near, "same")
    digests = [take_snapshot(job).digest for job in jobs]
    type_cells(draft, technician, {keys[1]: "3"})
    send(draft, technician, *((1, key, "1") for key in [*keys, "date"]), left=False)
    assert [take_snapshot(job).digest for job in jobs] == digests

    send(draft, technician, *((2, key, "1") for key in keys))
    assert f"job {draft}" not in words(near, "same")
    assert f"are the same as those of job {draft}" in words(same, "same")


def test_half_a_number_in_a_recent_draft_leaves_the_digest_alone(technician):
    draft = type_cells(typed_job(truck_scale(), technician), technician, {"date": str(days_ago(3))})
    job = start_job(instrument=draft.instrument, procedure_id=draft.procedure_id, user=technician)
    digest = take_snapshot(job).digest
    send(draft, technician, (1, READING, "100"), (2, "date", "20"), left=False)
    assert take_snapshot(job).digest == digest
    send(draft, technician, (3, READING, "100"))
    assert told(job) == [("recent", "grave")]


def test_good_scales_and_few_readings_are_no_copies(technician):
    exact = {f"static.weighing.{row}.{name}": f"{row}000" for row in range(20) for name in ("load", "up.P")}
    assert fingerprints(telling_readings(exact)) == set()
    typed_job(loads(), technician)
    assert told(typed_job(loads(item={"serial": "Typed"}), technician)) == []
    assert told(draft_job(loads(item={"serial": "Imported"}), technician))[0] == ("same", "grave")


def test_a_number_is_the_same_however_it_was_typed():
    spellings = ("10020", "10,020.0", "１００２０ kg")
    assert len({min(fingerprints(telling_readings({READING: text}))) for text in spellings}) == 1


def test_older_jobs_are_indexed_by_the_migration_and_a_draft_by_its_export(technician):
    first, copy = (typed_job(truck_scale(serial=serial), technician) for serial in "AB")
    migration = import_module("calibrations.certificates.story.migrations.0002_index_readings")
    for index in (
        lambda: migration.index_readings(apps, SimpleNamespace(connection=connection)),
        lambda: logged_in(technician).get(f"/jobs/{first.pk}/sheets/as-found/record.json"),
    ):
        Fingerprint.objects.all().delete()
        assert told(copy) == []
        index()
        assert told(copy) == [("same", "grave")]


def test_other_jobs_on_the_instrument(technician):
    recent = typed_job(loads(date=days_ago(30).isoformat()), technician)
    backdated = cancel(typed_job(loads(date=days_ago(400).isoformat()), technician), technician, "No crane")
    job = typed_job(loads("2500.3", "2500.2"), technician)
    assert told(job) == [("recent", "warning"), ("recent", "note")]
    assert [point["job"] for point in take_snapshot(job).story] == [backdated.pk, recent.pk]
    assert "No crane" in words(job, "recent")


def test_a_cancelled_failure_stays_one_whatever_the_registry_says_later(technician):
    failed = cancel(typed_job(fails_in_class_1(), technician), technician)
    set_class(failed, "2", technician)
    record = example("jjg907-2006")
    record["instrument"]["class"] = "2"
    job = typed_job(record, technician)
    assert {("recent", "grave"), ("instrument", "warning")} <= set(told(job))
    assert "Its outcome: Failed" in words(job, "recent")


def test_a_class_changed_by_a_merge_is_told(technician):
    job = typed_job(fails_in_class_1(), technician)
    twin = registered_again(job.instrument, "Twin", technician, **{"class": "2"})
    merge_entries(kept=twin, other=job.instrument, user=technician)
    assert told(job) == [("instrument", "warning")]
    assert re.findall(": (.+) → (.+)", words(job, "instrument")) == [("1", "2")]


def test_a_blank_characteristic_is_told_if_it_is_filled_in_after_a_reading(technician):
    instrument = typed_job(truck_scale(), technician).instrument
    blank = [registered_again(instrument, serial, technician, **{"class": None}) for serial in "AB"]
    jobs = [start_job(instrument=each, procedure_id="jjg539-2016", user=technician) for each in blank]
    type_cells(jobs[1], technician, {READING: "10000"})
    for job in jobs:
        set_class(job, "IIII", technician)
    assert [told(job) for job in jobs] == [[], [("instrument", "warning")]]


def test_a_failure_is_not_left_behind_on_a_renamed_entry(technician):
    failed = cancel(typed_job(truck_scale(10060), technician), technician)
    failed.instrument.serial = "Scrap"
    save_entry(entry=failed.instrument, user=technician)
    anew = registered_again(failed.instrument, "S1", technician)
    job = start_job(instrument=anew, procedure_id=failed.procedure_id, user=technician)
    assert told(job) == [("recent", "grave")]


@pytest.mark.usefixtures("unprinted")
def test_a_recent_certificate_is_told_as_withdrawn_though_it_was_amended_first(technician, reviewer):
    certificate = amended(issued(loads(), technician, reviewer), technician, reviewer)
    withdraw_certificate(certificate=certificate, user=reviewer, reason="Unreliable")
    assert "Unreliable" in words(typed_job(loads("2500.3", "2500.2"), technician), "recent")


@pytest.mark.parametrize(("last_day", "story"), [(0, []), (1, [("date", "warning")])])
def test_work_that_is_dated_back_into_its_weights_validity_is_told(technician, last_day, story):
    job = typed_job(truck_scale() | {"date": str(days_ago(2))}, technician)
    of_the_weights().update(valid_until=days_ago(last_day))
    assert told(job) == story


def test_a_form_typed_in_after_its_standards_were_renewed_has_no_story(technician, manager):
    record = truck_scale() | {"date": str(days_ago(7))}
    job = typed_job(record, technician)
    of_the_weights().update(valid_until=days_ago(3))
    make_standard(manager, job.procedure_id, last=-3)
    assert words(job, "date").count("does not cover") == 2
    make_certificate(Standard.objects.get(kind="weights"), valid_from=days_ago(2))
    make_standard(manager, job.procedure_id, first=-2, certificate="2")
    assert told(job) == []


def test_a_colleague_who_enters_readings_without_an_authorisation_is_named(technician, manager):
    job, colleague = typed_job(loads(), technician), make_user("colleague", "technician")
    clerk = make_user("clerk", "technician")
    type_cells(job, clerk, {"place": "Gate"})
    type_cells(job, colleague, {"loads.0.readings.0": "2500.11"})
    assert told(job) == []
    authorise(manager, technician)
    assert told(job) == [("colleague", "warning")]
    assert re.findall("(.+) has no authorisation", words(job, "colleague")) == ["colleague"]
    authorise(manager, colleague)
    assert told(job) == []


def new_weights(user):
    """Like the job's, but with a certificate of today. Returns the cell that names them."""
    old = of_the_weights().get()
    values = {"kind": "weights", "name": "砝码", "characteristics": old.standard.characteristics}
    standard = Standard(serial="New", **values)
    save_entry(entry=standard, user=user)
    values = {"issuer": old.issuer, "valid_until": old.valid_until, "characteristics": old.characteristics}
    certificate = StandardCertificate(standard=standard, number="Made up", valid_from=days_ago(0), **values)
    save_entry(entry=certificate, user=user)
    return {"standards.0._standard": str(standard.pk)}


def test_a_standard_that_is_registered_for_the_job_is_told_though_it_is_started_again(technician):
    job = typed_job(truck_scale(), technician)
    named = new_weights(technician)
    assert told(type_cells(job, technician, named)) == [("renewal", "warning")]
    assert "Made up" in words(job, "renewal")
    cancel(job, technician)
    again = start_job(instrument=job.instrument, procedure_id=job.procedure_id, user=technician, like=job)
    assert ("renewal", "warning") in told(again)


def test_one_that_the_manager_enters_before_the_day_of_the_work_is_not(technician, manager):
    job = typed_job(truck_scale(), technician)
    assert told(type_cells(job, technician, new_weights(manager))) == [("renewal", "warning")]
    assert told(type_cells(job, technician, {"date": str(days_ago(-1))})) == []


@pytest.mark.parametrize(
    ("serial", "again", "is_told"),
    [
        ("QC-0801", {"serial": "qc 0801", "model": "scs 100"}, True),
        ("QC-0801", {"model": "SCS-80"}, False),
        ("QC-0801", {"manufacturer": "乙厂"}, False),
        *((common, {}, False) for common in ("1", "0012", "2#", "无编号")),
    ],
)
def test_a_failure_is_not_left_behind_under_another_customer(technician, serial, again, is_told):
    item = {"serial": serial, "model": "SCS-100", "manufacturer": "甲厂"}
    failed = cancel(typed_job(truck_scale(10060) | {"item": item}, technician), technician)
    job = typed_job(truck_scale() | {"item": item | again, "customer": {"name": "另一家"}}, technician)
    assert (("recent", "grave") in told(job)) == is_told
    assert (failed.instrument.customer.name in words(job, "recent")) == is_told


@pytest.mark.usefixtures("unprinted")
@pytest.mark.parametrize("indication", [10000, 10060])
def test_neither_another_jobs_review_nor_the_calendar_moves_the_digest(
    technician, reviewer, indication, monkeypatch
):
    other = submit(typed_job(truck_scale(indication), technician), technician)
    job = submit(typed_job(truck_scale(), technician), technician)
    confirm_tables(job.procedure_id)
    digest = take_snapshot(job).digest
    send_back(other, reviewer)
    assert take_snapshot(job).digest == digest
    approve(submit(other, technician), reviewer)
    later = timezone.now() + timedelta(400)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert take_snapshot(job).digest == digest


def test_work_since_a_return_to_use_is_in_doubt_once_the_answer_is_voided(technician, reviewer):
    job = typed_job(small_record(date=str(days_ago(5))), technician)
    standard = Standard.objects.get()
    failure = checked(standard, technician, BAD, days_ago=20)
    answer = checked(standard, technician, days_ago=15, by=reviewer)
    standard.checks.update(recorded_at=timezone.now() - timedelta(20))
    back = audit.entry(user=reviewer, subject=standard, key="in_use", what="In use", old=False, new=True)
    back.at = timezone.now() - timedelta(15)
    back.save()

    def listed_until():
        return logged_in(reviewer).get(failure.get_absolute_url()).context["doubt"]["until"]

    assert (words(job, "failed-check"), listed_until()) == ("", days_ago(15))
    void_check(check=answer, user=reviewer, reason="The wrong piece")
    assert (told(job)[0], listed_until()) == (("failed-check", "grave"), days_ago(0))
    checked(standard, technician, days_ago=2, by=reviewer)
    assert (told(job)[0], listed_until()) == (("failed-check", "grave"), days_ago(2))


def test_so_is_work_that_is_dated_into_an_authorisation(technician, manager):
    authorise(manager, technician, last=-1)
    job = typed_job(loads(date=str(days_ago(1))), technician)
    assert f"dated {days_ago(1)}, but its first reading was saved on {days_ago(0)}" in words(job, "date")
    assert "has no authorisation" in words(job, "date")


def test_a_changed_result_names_only_the_figures_that_changed(technician, reviewer):
    job = send_back(submit(typed_job(truck_scale(), technician), technician), reviewer)
    type_cells(job, technician, {"static.weighing.1.up.added": "2"}, reason="Misread")
    # Loading, it is now 10000 + 20/2 − 2 − 10000. The furthest had been that of unloading.
    assert re.findall(": (.* = .*)", words(job, "changed")) == ["E = 4.0 kg → E = 8.0 kg"]


def test_what_the_registry_and_the_settings_changed_since_a_return(technician, reviewer, lab):
    job = send_back(submit(typed_job(small_record(), technician), technician), reviewer)
    assert told(job) == []
    lab.phone, lab.digits = "0531-0000", 1
    lab.save()
    job.instrument.customer.address = "新址 1 号"
    job.instrument.customer.save()
    ProcedureSettings.objects.filter(pk=job.procedure_id).delete()
    ProcedureSettings.objects.create(pk=job.procedure_id, basis="JJF 0000", cmc=[{"U": "5"}])
    job = submit(job, technician)
    changed = words(job, "changed")
    for expected in (
        "→ 0531-0000",
        "digits of U: 2 → 1",
        "→ 新址 1 号",
        "→ JJF 0000",
        "CMC: — →",
        "U = 5 kg",
    ):
        assert expected in changed
    assert "No reading has changed" not in text_of(page_of(job, reviewer))


def test_a_verdict_that_changed_is_told_through_a_second_return(technician, reviewer):
    job = submit(typed_job(fails_in_class_1(), technician), technician)
    set_class(job, "2", technician)
    assert told(job) == [("verdict", "grave"), ("instrument", "warning")]
    for _time in range(2):
        job = submit(send_back(job, reviewer), technician)
    assert told(job) == [("verdict", "grave")]


def test_a_change_that_undoes_the_reviewers_own_is_told(technician, reviewer):
    job = submit(typed_job("jjg907-2006", technician), technician)
    set_class(job, "2", reviewer)
    job = send_back(job, reviewer)
    set_class(job, "1", technician)
    assert "2 → 1" in words(job, "changed")


def test_a_standards_dates_are_told_whoever_changed_them(technician, reviewer):
    job = typed_job(truck_scale(), technician)
    certificate = of_the_weights().get()
    certificate.issuer = "Another institute"
    save_entry(entry=certificate, user=reviewer, reason="Misspelt")
    assert told(job) == [("standard", "warning")]
    of_the_weights().update(valid_until=days_ago(1))
    save_entry(entry=certificate, user=reviewer, reason="Extended by letter")
    assert told(job) == [("standard", "grave")]
    assert f"{days_ago(1)} → {certificate.valid_until}" in words(job, "standard")


def test_a_devices_confirmed_stability_check_is_routine_but_a_typed_date_is_told(technician, reviewer):
    job, device = typed_job(small_record(), technician), Standard.objects.get(kind="device")
    checked(device, technician, rule=CHANGE, by=reviewer, numbers={"reference": "500"})
    assert str(days_ago(0)) in device.characteristics["stability_checked"]
    assert told(job) == []
    device.characteristics["stability_checked"] = f"{days_ago(9)}; {days_ago(0)}"
    save_entry(entry=device, user=reviewer, reason="From paper")
    assert told(job) == [("standard", "warning")]


def test_dates_extended_before_a_standards_first_use_are_told(technician):
    register_standards(truck_scale())
    certificate = of_the_weights().get()
    of_the_weights().update(valid_until=days_ago(1))
    save_entry(entry=certificate, user=technician)
    assert told(typed_job(truck_scale(), technician)) == [("standard", "grave")]


@pytest.mark.usefixtures("unprinted")
def test_the_amendment_of_a_withdrawn_certificate_says_what_changed(technician, reviewer):
    job = submit(typed_job(small_record(), technician), technician)
    withdraw_certificate(certificate=approve(job, reviewer), user=reviewer, reason="Unreliable")
    job = workflow.start_amendment(job=job, user=technician, reason="Again")
    assert (told(job), "nothing has changed" in words(job, "withdrawn")) == ([("withdrawn", "grave")], True)
    type_cells(job, technician, {"place": "Gate"}, reason="Place")
    assert (told(job), "every result is as" in words(job, "withdrawn")) == ([("withdrawn", "grave")], True)
    type_cells(job, technician, {"loads.0.readings.0": "2500.11"}, reason="Misread")
    assert told(job) == [("withdrawn", "warning")]
    assert "Unreliable" in words(job, "withdrawn")


def test_a_story_that_arises_after_the_opening_stops_the_approval(technician, reviewer):
    job = submit(typed_job(small_record(), technician), technician)
    digest = page_of(job, reviewer).context["digest"]
    other = cancel(typed_job(loads(), technician), technician)
    with pytest.raises(workflow.Refused, match="has changed"):
        approve_job(job=job, user=reviewer, digest=digest)
    approve_opened(user=reviewer, digests={job.pk: digest})
    assert now(job).state == "submitted"
    page_of(job, reviewer)
    assert f"Job {other} on this instrument" in text_of(logged_in(reviewer).get(reverse("jobs:opened")))


@pytest.mark.usefixtures("unprinted")
def test_jobs_that_name_each_other_are_approved_together_and_keep_their_story(technician, reviewer):
    jobs = [submit(typed_job(truck_scale(), technician), technician) for _each in range(2)]
    confirm_tables(jobs[0].procedure_id)
    digests = {job.pk: page_of(job, reviewer).context["digest"] for job in jobs}
    with translation.override("zh-hans"):
        approve_opened(user=reviewer, digests=digests)
    assert [now(job).state for job in jobs] == ["issued", "issued"]
    Fingerprint.objects.all().delete()
    assert f"the same as those of job {jobs[0]}" in text_of(page_of(now(jobs[1]), reviewer))


def test_a_failure_left_as_a_draft_is_told_whatever_day_it_states(technician):
    failed = type_cells(typed_job(truck_scale(10060), technician), technician, {"date": str(days_ago(400))})
    job = typed_job(truck_scale(), technician)
    assert ("recent", "grave") in told(job)
    assert f"{failed}, of {days_ago(400)}" in words(job, "recent")
    Job.objects.filter(pk=failed.pk).update(changed_at=timezone.now() - timedelta(31))
    assert words(job, "recent") == ""


def test_a_later_job_makes_a_check_lapse_only_once_it_has_something_to_tell(technician, reviewer):
    job = submit(typed_job(truck_scale(), technician), technician)
    digest = take_snapshot(job).digest
    later = start_job(instrument=job.instrument, procedure_id=job.procedure_id, user=technician, like=job)
    assert take_snapshot(job).digest == digest
    type_cells(later, technician, {"checks.seals": "no"})
    assert told(job) == [("recent", "grave")]


def test_a_slip_in_a_recent_job_does_not_shout(technician):
    other = typed_job(truck_scale(), technician)
    send(other, technician, (1, READING, "1000"), (5, READING, "10000"))
    type_cells(other, technician, {asked(other)[0]["key"]: SLIP.zh})
    job = start_job(instrument=other.instrument, procedure_id=other.procedure_id, user=technician)
    assert told(job) == [("recent", "note")]


def test_work_that_a_failed_check_casts_doubt_on_is_told_after_the_standard_is_back(technician, reviewer):
    job = typed_job(small_record(), technician)
    standard = Standard.objects.get()

    def in_doubt():
        dated = ((ago, type_cells(job, technician, {"date": str(days_ago(ago))})) for ago in (21, 20, 0, -1))
        return [ago for ago, each in dated if ("failed-check", "grave") in told(each)]

    checked(standard, technician, days_ago=20, by=reviewer)
    assert in_doubt() == []
    checked(standard, technician, BAD, days_ago=10)
    assert in_doubt() == [20, 0, -1]
    checked(standard, technician, by=reviewer)
    standard.in_use = True
    save_entry(entry=standard, user=reviewer, reason="Cleaned")
    assert in_doubt() == [20, 0]


@pytest.mark.usefixtures("unprinted")
def test_an_amendment_that_keeps_a_failed_standard_says_so(technician, reviewer):
    job = submit(typed_job(small_record(), technician), technician)
    approve(job, reviewer)
    failure = checked(Standard.objects.get(), technician, BAD)
    amendment = workflow.start_amendment(job=job, user=technician, reason="Address")
    assert told(amendment)[0] == ("failed-check", "grave")
    void_check(check=failure, user=reviewer, reason="Mistyped")
    assert words(amendment, "failed-check") == ""


def test_an_orders_agreement_comes_before_the_readings_of_an_imported_record(technician):
    instrument = cancel(typed_job(small_record(), technician), technician).instrument
    accepted(technician, item(instrument, conformity={"conformity.rule": "simple"}))
    job = typed_job(small_record(), technician, instrument)
    assert (cells_of(job)["conformity.rule"], words(job, "agreement")) == ("simple", "")


@pytest.mark.parametrize("name", list(PROCEDURES))
def test_no_key_of_the_record_is_shown_as_a_change(technician, name):
    job = typed_job(name, technician)
    new = take_snapshot(job).data
    old = deepcopy(new)
    for part in ("vehicles", *Standard.Kind.values):
        old["measurements"][0]["record"].pop(part, None)
    lines = [translate(text, CHINESE) for each in differences(old, new, job.procedure) for text in each[:3]]
    assert lines
    assert set(re.findall("[a-z_-]{3,}", " ".join(lines).replace("Max", ""))) == set()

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
from calibrations.documents.rendering import raw_record_html
from calibrations.jobs import workflow
from calibrations.jobs.importing import import_record
from calibrations.jobs.saving import Change, open_sheet, save_cells
from calibrations.models import Job, ProcedureSettings
from calibrations.openings import approve_opened
from calibrations.procedures import read_record
from instruments.entries import save_entry
from tests.calibrations.certificates.factories import approve, confirm_tables, small_record
from tests.calibrations.jobs.factories import (
    cells_of,
    draft_job,
    example,
    register_standards,
    submit,
    type_cells,
)
from tests.calibrations.review.factories import page_of, text_of
from tests.calibrations.story.factories import (
    READING,
    cancel,
    fails_in_class_1,
    now,
    of_the_weights,
    send_back,
    set_class,
    told,
    truck_scale,
    typed_job,
    words,
)
from tests.people import logged_in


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


def test_dates_extended_before_a_standards_first_use_are_told(technician):
    register_standards(truck_scale())
    certificate = of_the_weights().get()
    of_the_weights().update(valid_until=days_ago(1))
    save_entry(entry=certificate, user=technician)
    assert told(typed_job(truck_scale(), technician)) == [("standard", "grave")]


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


def test_jobs_that_name_each_other_are_approved_together_and_keep_their_story(technician, reviewer):
    jobs = [submit(typed_job(truck_scale(), technician), technician) for _each in range(2)]
    confirm_tables(jobs[0].procedure_id)
    digests = {job.pk: page_of(job, reviewer).context["digest"] for job in jobs}
    with translation.override("zh-hans"):
        approve_opened(user=reviewer, digests=digests)
    assert [now(job).state for job in jobs] == ["issued", "issued"]
    Fingerprint.objects.all().delete()
    assert f"the same as those of job {jobs[0]}" in text_of(page_of(now(jobs[1]), reviewer))

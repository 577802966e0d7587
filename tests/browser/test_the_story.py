"""Five ways in which a bad job could look like a good one, and what the reviewer is told of each."""

from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from calibrations.certificates.corrections import withdraw_certificate
from calibrations.jobs import workflow
from calibrations.models import Job
from tests.accessibility import serious_violations
from tests.calibrations.certificates.factories import approve, small_record
from tests.calibrations.jobs.factories import example, submit
from tests.calibrations.story.factories import (
    READING,
    cancel,
    fails_in_class_1,
    now,
    of_the_weights,
    send_back,
    set_class,
    truck_scale,
    typed_job,
)

WHY = "Why? The raw record will show both values and your reason."


def story(page, job):
    """Its points, which must be the first thing on the review page."""
    page.goto(f"/jobs/{job.pk}/review/")
    return page.locator(".evidence > #story:first-child li")


def test_a_failing_reading_retyped_offline_before_the_first_submission(wizard, visit, technician, reviewer):
    job, page, other = typed_job(truck_scale(), technician), wizard.page, "static.weighing.2.up.I"
    wizard.open(job, "weighing").enter_all({other: "4000"})
    wizard.saved().enter_all({other: "40000"})
    page.get_by_role("button", name="A typing slip").click()
    expect(page.locator("#replaced")).to_be_hidden()
    expect(wizard.cell(other)).to_be_focused()

    wizard.saved()
    page.context.set_offline(True)
    wizard.enter_all({READING: "10060"})
    wizard.enter_all({READING: "10000"})
    page.context.set_offline(False)
    expect(page.locator("#replaced")).to_contain_text("10060 → 10000")
    assert serious_violations(page) == []
    page.get_by_label(WHY).fill("Weighed again")
    page.keyboard.press("Enter")
    wizard.saved().go("finish")
    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator("main")).to_contain_text("The job is submitted for review.")

    points = story(visit(reviewer, at_home=False), job)
    expect(points).to_contain_text(["10060 → 10000", "4000 → 40000"])
    expect(points.first).to_contain_text("Reason: Weighed again")
    expect(points).to_have_class(["notice concern grave", "notice concern note"])


def test_another_scales_record_imported_under_a_new_serial_number(visit, technician, reviewer):
    first, page = submit(typed_job(truck_scale(), technician), technician), visit(technician, at_home=False)
    record = page.request.get(f"/jobs/{first.pk}/sheets/as-found/record.json").body()
    page.goto("/jobs/import/")
    page.set_input_files("[name=file]", {"name": "S1.json", "mimeType": "application/json", "buffer": record})
    page.fill("[name=serial]", "S2")
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/steps/*/")

    points = story(visit(reviewer, at_home=False), submit(Job.objects.latest("pk"), technician))
    expect(points).to_contain_text([f"same as those of job {first}", "as a whole record (S1.json)"])


def test_expired_weights_extended_after_a_failing_job_was_cancelled(visit, technician, reviewer):
    failed = cancel(typed_job(truck_scale(10060), technician), technician, "Customer left")
    today = timezone.localdate()
    of_the_weights().update(valid_until=today - timedelta(1))
    form = reverse("registry:edit_standard_certificate", args=[of_the_weights().get().pk])

    def extend(user):
        page = visit(user, at_home=False)
        page.goto(form)
        page.fill("[name=valid_until]", str(today + timedelta(90)))
        if user is reviewer:
            page.fill("#entry-reason", "As the technician asked")
        with page.expect_navigation():
            page.press("[name=valid_until]", "Enter")
        return page

    expect(extend(technician).locator("main")).to_contain_text("only a reviewer or a manager may change")
    assert of_the_weights().get().valid_until < today
    page = extend(reviewer)

    points = story(page, submit(typed_job(truck_scale(), technician), technician))
    expect(points).to_have_class(["notice concern grave"] * 3)
    _same_readings, standard, cancelled = points.all()
    expect(standard).to_contain_text(f"{today - timedelta(1)} → {today + timedelta(90)}")
    expect(standard).to_contain_text("As the technician asked")
    expect(cancelled.locator("a, p")).to_contain_text([f"Job {failed}", "Failed", "Customer left"])


def test_a_class_changed_after_a_return(visit, technician, reviewer):
    job = send_back(submit(typed_job(fails_in_class_1(), technician), technician), reviewer)
    set_class(job, "2", technician)

    page = visit(reviewer, at_home=False)
    points = story(page, submit(job, technician))
    expect(points).to_contain_text(["from “Failed” to “Passed”", ": 1 → 2"])
    expect(page.locator("#changes")).not_to_contain_text("No reading has changed.")
    assert serious_violations(page) == []


def test_a_withdrawn_certificate_amended_unchanged(visit, technician, reviewer, unprinted):
    job = submit(typed_job(small_record(), technician), technician)
    withdraw_certificate(certificate=approve(job, reviewer), user=reviewer, reason="Unreliable figures")
    amendment = submit(workflow.start_amendment(job=job, user=technician, reason="Reissue"), technician)

    point = story(visit(reviewer, at_home=False), amendment)
    expect(point).to_contain_text("which was withdrawn, and nothing has changed.")
    expect(point).to_contain_text("Unreliable figures")


def test_a_paste_over_failing_readings_takes_one_reason_and_a_file_is_named(wizard, technician):
    record = example("jjf1247-2010")
    record["vehicles"][2]["runs"] = [6000, 6100]
    job, page = typed_job(record, technician), wizard.page
    wizard.open(job, "uncoupled").paste("vehicles.2.runs.0.mass", "5000\n5010")
    page.get_by_label(WHY).first.fill("Another car's runs")
    page.get_by_role("button", name="Give it for all 2").first.click()
    wizard.saved()
    block = page.locator("[data-block]", has=wizard.cell("vehicles.2.runs.0.mass"))
    file = {"name": "runs.csv", "mimeType": "text/csv", "buffer": b"mass\n5020\n5000\n"}
    block.locator("[type=file]").set_input_files(file)
    page.get_by_role("button", name="Fill the grid").click()
    expect(wizard.cell("vehicles.2.runs.2.mass")).to_have_value("5020")
    wizard.saved()

    assert [each["reason"] for each in now(job).replaced] == ["Another car's runs"] * 2
    assert now(job).origin[1:] == [["pasted", ""], ["file", "runs.csv"]]

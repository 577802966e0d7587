"""One thing is begun while another is unfinished: a file, a photograph, a choice or a copy."""

from playwright.sync_api import expect

from calibrations.jobs import starting, workflow
from calibrations.jobs.importing import import_record
from calibrations.models import Job, Sheet
from calibrations.procedures import read_record
from tests.browser.wizard import Wizard
from tests.calibrations.attachments.factories import photograph
from tests.calibrations.jobs.factories import cells_of, draft_job, example, submit, type_cells
from weighlab import spreadsheets
from weighlab.lab import audit

RUN = "vehicles.0.runs.0.mass"
# Chrome 109 asks before leaving only if `returnValue` is set, which a made-up event lets one see.
ASKS_BEFORE_LEAVING = """() => {
    const event = Object.defineProperty(new Event("beforeunload"), "returnValue", {writable: true});
    dispatchEvent(event);
    return event.returnValue;
}"""


def returned(job, technician, reviewer):
    job = submit(job, technician)
    return workflow.return_job(job=job, user=reviewer, version=job.version, comments="See the runs")


def test_a_file_fills_no_cell_that_waits_to_be_saved(wizard, technician, reviewer, tmp_path):
    job = returned(draft_job("jjf1247-2010", technician), technician, reviewer)
    cleared = {key: "" for key in cells_of(job) if key.startswith("vehicles.0.runs.")}
    type_cells(job, technician, cleared, reason="Another car's")
    grid = wizard.open(job, "uncoupled").page.locator('[data-block="vehicles.0.runs"]')
    wizard.enter(RUN, "1020")
    expect(wizard.status).to_contain_text("Give the reason")
    (file := tmp_path / "runs.csv").write_text("990\n980\n")

    grid.locator("[type=file]").set_input_files(file)
    wizard.page.get_by_role("button", name="Fill the grid").click()

    expect(grid.locator(".filling")).to_contain_text("cells that are not saved yet")
    expect(wizard.cell(RUN)).to_have_value("1020")


def test_a_file_that_is_too_large_is_refused_for_its_size_and_never_sent(wizard, job, tmp_path):
    grid = wizard.open(job, "uncoupled").page.locator('[data-block="vehicles.0.runs"]')
    wizard.page.route("**/file/", lambda route: route.fulfill(status=413, body="Request Entity Too Large"))
    with (file := tmp_path / "log.csv").open("wb") as log:
        log.truncate(spreadsheets.MAX_BYTES + 1)

    grid.locator("[type=file]").set_input_files(file)

    expect(grid.locator(".filling")).to_have_text("The file is larger than 32 MB.")


def test_a_plain_form_holds_back_a_file_that_the_web_server_would_drop(visit, technician, tmp_path):
    page = visit(technician)
    page.goto("/jobs/import/")
    picker = page.locator("[type=file]")
    for megabytes, message in [
        (64, "The file is larger than 64 MB, which is more than any page takes."),
        (1, ""),
    ]:
        with (file := tmp_path / f"{megabytes}.json").open("wb") as record:
            record.truncate(megabytes * 2**20 + 1)
        picker.set_input_files(file)
        expect(picker).to_have_js_property("validationMessage", message)


def test_a_photograph_on_its_way_can_be_saved_and_holds_the_submission_back(wizard, technician):
    job, held = draft_job("jjf1247-2010", technician), []
    page = wizard.open(job, "finish").page
    page.route("**/attachments/add/**", lambda route: held.append(route))
    page.click("#attachments-tab")
    page.set_input_files("[name=files]", {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": photograph()})
    expect(page.get_by_role("link", name="Save to this device")).to_be_visible()
    expect(page.get_by_role("button", name="Discard")).to_be_hidden()
    page.get_by_role("button", name="Back to the readings").click()

    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator("#submit-problem")).to_contain_text("A photograph or file has not been sent")

    held.pop().fulfill(status=413, body="Request Entity Too Large")
    page.click("#attachments-tab")
    expect(page.locator(".outcomes")).to_contain_text("larger than 20 MB")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Discard").click()
    page.get_by_role("button", name="Back to the readings").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Submit for review").click()
    assert Job.objects.get().state == "submitted"


def test_a_choice_made_without_the_focus_is_left_at_once(wizard, job):
    wizard.open(job, "trial").cell("tilt_degrees").focus()

    wizard.enter("use", "coupled").saved()

    assert audit.entries_about(job).filter(key="cell:as-found:use").exists()
    expect(wizard.page.locator("[data-typing]")).to_have_count(0)


def test_a_button_keeps_the_focus_when_its_block_is_drawn_again(wizard, job):
    grid = wizard.open(job, "uncoupled").page.locator('[data-block="vehicles.0.runs"]')
    grid.locator("[data-pick-file]").focus()

    grid.evaluate("grid => { grid.dataset.signature = 0; dispatchEvent(new Event('online')); }")

    expect(grid).not_to_have_attribute("data-signature", "0")
    expect(grid.locator("[data-pick-file]")).to_be_focused()


def test_a_page_that_could_not_come_back_asks_before_it_is_left(visit, technician, job):
    wizard = Wizard(visit(technician))
    wizard.page.add_init_script("delete Navigator.prototype.serviceWorker")
    assert not wizard.open(job, "uncoupled").page.evaluate(ASKS_BEFORE_LEAVING)
    # An answer that is still on its way would show the page as connected again for a moment.
    wizard.page.wait_for_load_state("networkidle")

    wizard.page.context.set_offline(True)

    expect(wizard.status).to_contain_text("No connection")
    assert wizard.page.evaluate(ASKS_BEFORE_LEAVING)


def test_a_correction_of_the_other_sheet_says_why_it_was_refused(wizard, technician, reviewer):
    job, key = draft_job("jjf1247-2010", technician), "vehicles.2.reference.weighings.0.P"
    job = starting.add_adjustment(job=job, user=technician, version=job.version)
    job = returned(type_cells(job, technician, cells_of(job), phase="as-left"), technician, reviewer)
    type_cells(job, technician, {key: "5002"}, phase="as-left", reason="Misread")
    page = wizard.open(job, "vehicles", "as-left").page
    offer = page.get_by_role("button", name="put 5002 on the other sheet too")
    page.wait_for_load_state("networkidle")

    offer.click()
    expect(page.locator(".at-cell [role=alert]")).to_contain_text("Give the reason")
    assert page.evaluate("localStorage.length") == 0
    with page.expect_response("**/sheets/as-left/"):
        page.fill("#change-reason", "Misread")
        page.keyboard.press("Enter")
    offer.click()

    expect(offer).to_have_count(0)
    assert cells_of(job)[key] == "5002"


def test_a_copy_made_after_a_restore_shows_the_restored_readings(wizard, gate, job):
    page = wizard.open(job, "uncoupled").page
    expect(page.locator("#wizard")).to_have_attribute("data-copy", "copied")
    wizard.keys(1010).saved()
    page.goto("about:blank")
    Job.objects.update(version=job.version)
    Sheet.objects.update(cells=cells_of(job) | {RUN: "990"})
    page.goto("/offline/")
    page.evaluate(
        "async id => (await import('/static/calibrations/offline/copies.js')).keepJobs([id])", job.pk
    )
    gate.is_open = False

    page.goto(f"/jobs/{job.pk}/sheets/as-found/steps/uncoupled/")

    expect(wizard.cell(RUN)).to_have_value("990")


def test_a_server_that_outlasts_the_network_is_found_again(wizard, job):
    """It may run on this very computer, and then no `online` event need ever come."""
    page = wizard.open(job, "uncoupled").page
    page.wait_for_load_state("networkidle")

    shown = page.locator("#wizard").evaluate(
        "wizard => { dispatchEvent(new Event('offline')); return wizard.dataset.save; }"
    )

    assert shown == "offline"
    wizard.saved()


def test_a_slow_server_is_asked_for_the_variants_once_at_a_time(visit, technician, job):
    wizard, held = Wizard(visit(technician)), []
    page = wizard.page
    # With no copy to keep, only the page asks.
    page.add_init_script("delete Navigator.prototype.serviceWorker")
    page.route("**/variants/", lambda route: held.append(route))
    page.clock.install()
    wizard.open(job, "uncoupled")

    for reading in ("1010", "1020", "1030"):
        wizard.enter(RUN, reading).saved()
        page.clock.run_for(1000)
    assert len(held) == 1

    # The saves' wish still stands when that answer fails.
    page.route("**/variants/", lambda route: route.continue_())
    held[0].abort()
    expect(page.locator("#wizard")).to_have_attribute("data-variants", "ready")


def test_a_notice_does_not_push_a_tick_box_away_from_under_the_click(wizard, technician):
    # Its standards are not in the registry, and the notice of that waits while their row has the focus.
    job = import_record(record=read_record(example()), user=technician)
    tick = wizard.open(job, "site").cell("control.integrated")

    tick.click()

    expect(tick).to_be_checked()
    wizard.saved()
    assert cells_of(job)["control.integrated"] == "yes"

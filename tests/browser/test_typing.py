"""Keys, pastes, files and live results, at a tablet's 768 px."""

import re

from playwright.sync_api import expect

from calibrations.jobs.evaluation import evaluate_job
from calibrations.models import Job, ProcedureSettings
from tests.calibrations.jobs.factories import (
    cells_of,
    draft_job,
    example,
    new_job,
    register_standards,
    type_cells,
)
from tests.instruments.factories import make_instrument
from weighlab.lab import audit

RUNS = [5010, 4940, 5020, 4970, 4990, 5010, 5080, 5020, 4970, 4990]


def runs_in(job, vehicle=2):
    return [run.mass for run in evaluate_job(job)[0].record.vehicles[vehicle].runs]


def tab_to(page, text):
    for _ in range(40):
        if text in page.evaluate(
            "document.activeElement.matches('a, button') ? document.activeElement.textContent : ''"
        ):
            return page.keyboard.press("Enter")
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {text}")


def test_a_whole_job_needs_no_mouse(wizard):
    data, page = example(), wizard.page
    register_standards(data)
    make_instrument("mine-rail-scale", data["instrument"], serial="KB-1")
    make_instrument("mine-rail-scale", data["instrument"], serial="XY-2")

    def next_step():
        assert wizard.saved().focused == "Next step"
        page.keyboard.press("Enter")

    page.goto("/")
    tab_to(page, "New job")
    page.wait_for_url("**/jobs/new/")
    expect(page.locator("#find")).to_be_focused()
    with page.expect_response("**/?q=kb1"):
        page.keyboard.type("kb1")
    expect(page.locator("#found")).not_to_contain_text("XY-2")
    expect(page.locator(".htmx-request, .htmx-swapping")).to_have_count(0)
    tab_to(page, "KB-1")
    page.wait_for_url("**/?instrument=*")
    tab_to(page, "Start the job")
    page.wait_for_url("**/steps/site/")
    assert wizard.saved().focused == "date"
    tab_to(page, "The work is done today")
    # The place is filled in. A digit picks an option by its place.
    wizard.saved().keys("18。5", "２０", 56, 1, 2, "")
    # Not its own control instrument, and that one is read directly.
    wizard.saved().keys("", 3)
    next_step()
    wizard.keys(1, 1, 1, "V1.2")
    next_step()
    # The preload's tick, the method, then zero and tare: tracking, (the tare,) I and Δm.
    wizard.keys(" ", "", 4, 0, "1.0", 500, 0, "0.8")
    next_step()
    wizard.saved().keys(2, *[1660, "1.0"] * 4)
    next_step()
    loads = [wizard.cell(f"static.weighing.{row}.load").input_value() for row in range(5)]
    assert loads == ["40", "1000", "2500", "4000", "5000"]
    wizard.keys(4, *(text for load in loads for text in (load, "1.0")), "", "")
    assert wizard.focused == "static.weighing.3.down.I"
    wizard.keys(*(text for load in loads[-2::-1] for text in (load, "0.8")))
    next_step()
    wizard.keys(4, 2500, "1.0", 2500, "0.8", 2500, "1.2", 5000, "1.0", 5000, "0.6", 5000, "1.0")
    next_step()
    # No car is from the registry.
    wizard.keys("", "", "")
    for mass in (1000, 2500, 5000):
        wizard.keys("", "", "", mass, mass + 2, mass)
    next_step()
    wizard.keys(1, 1, 3)
    next_step()
    wizard.keys(*[1000, 1010] * 5, *[2500, 2510] * 5, *RUNS)
    next_step()
    wizard.keys(*(text for speed, mass in enumerate(RUNS, 1) for text in (speed, mass)))
    next_step()
    expect(page.locator("#results")).to_contain_text("79")
    wizard.keys("")
    assert wizard.saved().focused == "Submit for review"
    page.keyboard.press("Enter")

    expect(page.locator("main")).to_contain_text("The job is submitted for review.")
    (sheet,) = evaluate_job(Job.objects.get())
    assert [run.mass for run in sheet.record.vehicles[2].runs] == RUNS
    assert str(sheet.record.static.weighing[0].down.added) == "0.8"
    assert sheet.record.environment.temperature_start == 18.5


def test_the_arrow_keys_move_through_a_grid(wizard, job):
    wizard.open(job, "weighing").cell("static.weighing.1.up.I").click()
    visited = []

    for key in ("ArrowRight", "ArrowDown", "ArrowRight", "ArrowUp", "ArrowLeft", "Shift+Enter"):
        wizard.page.keyboard.press(key)
        visited.append(wizard.focused.removeprefix("static.weighing."))

    assert visited == ["1.up.added", "2.up.added", "2.down.I", "1.down.I", "1.up.added", "1.up.I"]


def test_results_and_hints_appear_beside_the_readings(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    wizard.open(job, "uncoupled").enter("vehicles.2.runs.0.mass", "5 010kg").enter(
        "vehicles.2.runs.1.mass", "494"
    )
    wizard.enter("vehicles.2.runs.2.mass", "5,02")

    expect(wizard.figure("vehicles.2.runs.0.error")).to_have_text("10.0")
    expect(wizard.cell("vehicles.2.runs.1.mass")).to_have_accessible_description(re.compile("digit"))
    expect(wizard.cell("vehicles.2.runs.2.mass")).to_have_accessible_description(
        re.compile("The comma in “5,02”")
    )
    expect(wizard.cell("vehicles.2.runs.2.mass")).to_have_attribute("aria-invalid", "true")
    wizard.page.reload()
    expect(wizard.cell("vehicles.2.runs.2.mass")).to_have_value("5,02")
    expect(wizard.cell("vehicles.2.runs.3.mass")).to_have_value("4970")


def test_a_late_answer_neither_moves_the_focus_nor_overwrites_typing(wizard, job):
    page, held = wizard.open(job, "uncoupled").page, []
    page.wait_for_load_state("networkidle")  # The page asks for the sheet once it has opened.
    page.route("**/sheets/as-found/", lambda route: held.append(route))
    wizard.cell("vehicles.0.runs.0.mass").click()
    with page.expect_request("**/sheets/as-found/"):
        page.keyboard.type("10")
    page.keyboard.type("10")
    page.keyboard.press("Enter")
    page.keyboard.type("99")
    page.wait_for_timeout(500)
    assert len(held) == 1

    with page.expect_request("**/sheets/as-found/"):
        held[0].continue_()
    page.wait_for_timeout(100)
    expect(wizard.cell("vehicles.0.runs.0.mass")).to_have_value("1010")
    page.keyboard.type("0")
    page.unroute("**/sheets/as-found/")

    assert wizard.saved().focused == "vehicles.0.runs.1.mass"
    assert runs_in(job, 0) == [1010, 990]
    logged = audit.entries_about(job).filter(key__contains=".runs.").values_list("old", "new")
    assert list(logged) == [("", "1010")]


def test_enter_is_left_to_the_input_method_while_it_composes(wizard, job):
    page = wizard.open(job, "site").page
    wizard.cell("place").fill("")
    session = page.context.new_cdp_session(page)

    session.send("Input.imeSetComposition", {"text": "jing", "selectionStart": 4, "selectionEnd": 4})
    session.send(
        "Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": "Enter", "windowsVirtualKeyCode": 229}
    )
    page.wait_for_timeout(600)
    session.send("Input.insertText", {"text": "井口"})

    assert wizard.saved().focused == "place"
    assert cells_of(job)["place"] == "井口"


def test_a_column_or_a_row_pasted_from_a_spreadsheet_fills_the_runs(wizard, job):
    wizard.open(job, "uncoupled").paste("vehicles.2.runs.0.mass", "\r\n".join(map(str, RUNS)) + "\r\n")
    wizard.paste("vehicles.1.runs.0.mass", "2,510\t2,490\t2.5 t\r\n").saved()

    assert runs_in(job) == RUNS
    assert runs_in(job, 1) == [2510, 2490, 2500]


def test_a_pasted_run_that_is_marked_void_enters_as_voided(wizard, job):
    wizard.open(job, "uncoupled").paste("vehicles.2.runs.0.mass", "5010\r\n5300\t作废\r\n4990\r\n")
    wizard.page.get_by_role("button", name="Fill the grid").click()

    expect(wizard.cell("vehicles.2.runs.1.void")).to_be_visible()
    expect(wizard.cell("vehicles.2.runs.1.mass")).to_have_css("text-decoration-line", "line-through")
    wizard.saved()
    runs = evaluate_job(job)[0].record.vehicles[2].runs
    assert [(run.mass, run.void) for run in runs] == [(5010, ""), (5300, "作废"), (4990, "")]


def test_a_U_that_the_cmc_raised_is_marked(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    ProcedureSettings.objects.update_or_create(pk=job.procedure_id, defaults={"cmc": [{"U": "20"}]})
    wizard.open(job, "uncoupled")

    expect(wizard.figure("vehicles.0.U")).to_have_text("20 (CMC)")
    expect(wizard.figure("vehicles.2.U")).to_have_text("34")
    rows = wizard.go("finish").page.locator("#results tbody tr")
    expect(rows.filter(has_text="Vehicle empty")).to_contain_text("U raised to the CMC")
    expect(rows.filter(has_text="Vehicle full")).not_to_contain_text("CMC")


def test_a_pasted_block_grows_the_grid_and_one_too_wide_is_refused(wizard, technician):
    job = new_job("test-load", technician)
    block = "".join(f"{n:03}\t2500\t2501.8\t2501.9\t2501.7\n" for n in range(200))

    wizard.open(job, "loads").paste("loads.0.nominal", block)
    expect(wizard.page.locator(".filling:visible")).to_contain_text("Nothing was pasted")
    wizard.paste("loads.0.name", block).saved()

    expect(wizard.figure("loads.199.error")).to_have_text("1.80")
    assert cells_of(job)["loads.7.name"] == "007"


def test_an_indicators_file_fills_the_grid_below_what_is_there(wizard, job, technician):
    type_cells(job, technician, {"vehicles.2.runs.0.mass": "5010"})
    content = "称重记录\r\n序号;时间;毛重(t)\r\n1;09:01;4.94\r\n2;09:03;5.02\r\n平均;;4.98\r\n".encode(
        "gb18030"
    )
    picker = wizard.open(job, "uncoupled").page.locator('[data-block="vehicles.2.runs"] [type=file]')

    picker.set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": content})
    wizard.page.get_by_role("button", name="Fill the grid").click()

    expect(wizard.cell("vehicles.2.runs.2.mass")).to_have_value("5020")
    expect(wizard.page.locator(".filling:visible")).to_contain_text("Rows left out (a total or a mean): 5.")
    wizard.saved()
    assert runs_in(job) == [5010, 4940, 5020]


def test_a_voided_run_is_struck_through_and_one_more_is_asked_for(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    wizard.open(job, "uncoupled").enter("vehicles.2.runs.6.void", "Braked on the scale").saved()

    expect(wizard.cell("vehicles.2.runs.6.mass")).to_have_css("text-decoration-line", "line-through")
    wizard.cell("vehicles.2.runs.9.mass").press("Enter")
    wizard.keys(5000)
    expect(wizard.figure("vehicles.2.largest")).to_have_text("-60.0")


def test_a_vehicle_is_added_to_the_registry_without_leaving_the_job(wizard, job):
    page = wizard.open(job, "vehicles").page
    page.get_by_role("button", name="Add a vehicle to the registry").click()
    page.locator("#dialog [name=plate]").fill("矿车 07")
    page.locator("#dialog [name=axles]").fill("2")
    page.locator("#dialog [name=plate]").press("Enter")

    expect(wizard.cell("vehicles.0._vehicle").locator("option:checked")).to_have_text("矿车 07")
    wizard.saved()
    assert evaluate_job(job)[0].record.vehicles[0].plate == "矿车 07"


def test_a_paste_that_does_not_fit_overwrites_and_swallows_nothing(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    before = cells_of(job)
    wizard.open(job, "uncoupled").paste("vehicles.2.runs.0.mass", "5010\t4.2\t09:01")
    expect(wizard.page.locator(".filling:visible")).to_contain_text("Nothing was pasted")
    assert cells_of(job) == before

    wizard.open(new_job("jjg781-2002", technician), "eccentricity")
    wizard.paste("static.eccentricity.0.load", "18000\t18020\t8")
    expect(wizard.page.locator(".filling:visible")).to_contain_text("“18020” is not one of the choices")


def test_a_vehicle_added_to_the_registry_does_not_take_over_one_that_has_readings(wizard, technician):
    page = wizard.open(draft_job("jjf1247-2010", technician), "vehicles").page
    page.get_by_role("button", name="Add a vehicle to the registry").click()
    page.locator("#dialog [name=plate]").fill("矿车 07")
    page.locator("#dialog [name=axles]").fill("2")
    page.locator("#dialog [name=plate]").press("Enter")

    expect(wizard.cell("vehicles.3._vehicle").locator("option:checked")).to_have_text("矿车 07")
    expect(wizard.cell("vehicles.0._vehicle")).to_have_value("")


def test_the_last_step_opens_at_the_reason_that_is_owed_and_not_at_the_remarks(wizard, technician):
    job = type_cells(draft_job("jjf1247-2010", technician), technician, {"environment.bad_weather": "yes"})
    page = wizard.open(job, "finish").page
    expect(page.locator('[name^="_reasons."]').first).to_be_focused()

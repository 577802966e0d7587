"""A bad connection, an expired login, Back, a closed tab and a second one."""

from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from calibrations.jobs import starting, workflow
from tests.browser.wizard import Wizard
from tests.browsers import log_in
from tests.calibrations.jobs.factories import cells_of, draft_job, submit, submitted_job, type_cells
from tests.people import make_user
from weighlab.settings import SESSION_COOKIE_NAME

RUN = "vehicles.0.runs.{}.mass"
FIRST, SECOND = RUN.format(0), RUN.format(1)


def another_tab(wizard):
    return Wizard(wizard.page.context.new_page())


def test_back_refresh_and_tomorrows_login_lose_nothing(wizard, visit, job, technician):
    page = wizard.open(job, "site").enter("environment.humidity", "half wet").go("uncoupled").page
    page.keyboard.type("1010")
    page.reload()
    expect(wizard.cell(FIRST)).to_have_value("1010")
    page.go_back()
    expect(wizard.cell("environment.humidity")).to_be_visible()
    expect(wizard.cell("environment.humidity")).to_have_value("half wet")
    wizard.saved()

    tomorrow = Wizard(visit(technician)).open(job, "uncoupled")

    expect(tomorrow.cell(FIRST)).to_have_value("1010")
    expect(tomorrow.cell("environment.humidity")).to_have_value("half wet")


def test_typing_goes_on_offline_and_is_sent_when_the_connection_is_back(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    context = wizard.open(job, "weighing").page.context

    context.set_offline(True)
    wizard.go("uncoupled").cell(FIRST).click()
    wizard.page.keyboard.press("Control+A")
    wizard.keys(1020, 980)
    expect(wizard.status).to_contain_text("results and hints are waiting")
    expect(wizard.status).to_contain_text("not yet saved: 2")
    assert cells_of(job)[FIRST] == "1000"
    context.set_offline(False)

    wizard.saved()
    assert (cells_of(job)[FIRST], cells_of(job)[SECOND]) == ("1020", "980")
    expect(wizard.figure("vehicles.0.highest")).to_have_text("1020")


def test_what_was_typed_offline_survives_closing_the_tab(wizard, job):
    context = wizard.open(job, "uncoupled").page.context
    context.set_offline(True)
    wizard.keys(1010).page.keyboard.type("990")
    assert FIRST not in cells_of(job)
    wizard.page.close()
    context.set_offline(False)

    page = context.new_page()
    with page.expect_response(lambda response: response.request.method == "POST") as resent:
        page.goto("/")

    assert [change["value"] for change in resent.value.request.post_data_json["changes"]] == ["1010", "990"]
    assert (cells_of(job)[FIRST], cells_of(job)[SECOND]) == ("1010", "990")


def test_an_expired_login_keeps_the_readings_for_their_typist_alone(wizard, job, technician):
    wizard.open(job, "uncoupled")
    Session.objects.all().delete()

    wizard.keys(1010, 990)
    expect(wizard.status).to_contain_text("Your login has expired")
    with wizard.page.context.expect_page() as opened:
        wizard.page.get_by_role("link", name="Log in again in a new tab").click()
    log_in(opened.value, make_user("other", "technician"))
    expect(wizard.status).to_contain_text("Someone else is logged in")
    assert FIRST not in cells_of(job)
    Session.objects.all().delete()
    log_in(opened.value, technician)

    wizard.saved()
    assert (cells_of(job)[FIRST], cells_of(job)[SECOND]) == ("1010", "990")


def test_a_save_that_is_slow_to_arrive_does_not_undo_logging_in_again(wizard, job, technician):
    page, held = wizard.open(job, "uncoupled").page, []
    Session.objects.all().delete()
    [ended] = [cookie for cookie in page.context.cookies() if cookie["name"] == SESSION_COOKIE_NAME]
    page.route("**/sheets/as-found/", lambda route: held.append(route), times=1)
    with page.expect_request("**/sheets/as-found/"):
        wizard.keys(1010)
    log_in(page.context.new_page(), technician)

    [save] = held
    answer = save.fetch(headers=save.request.headers | {"cookie": f"{ended['name']}={ended['value']}"})
    assert answer.status == 401
    save.fulfill(response=answer)

    wizard.saved()
    assert cells_of(job)[FIRST] == "1010"


def test_two_tabs_fill_different_cells_of_one_sheet(wizard, job):
    first, second = wizard.open(job, "uncoupled"), another_tab(wizard).open(job, "uncoupled")

    first.enter(FIRST, "1010").saved()
    second.enter(SECOND, "990").saved()

    expect(second.cell(FIRST)).to_have_value("1010")
    expect(first.cell(SECOND)).to_have_value("990")


def test_two_values_for_one_cell_are_both_shown_and_one_is_chosen(wizard, visit, job):
    mine = wizard.open(job, "uncoupled")
    theirs = Wizard(visit(make_user("other", "technician", name="Second"))).open(job, "uncoupled")
    mine.page.context.set_offline(True)
    mine.keys(1010, 1020)
    theirs.keys(990, 980).saved()
    mine.page.context.set_offline(False)

    expect(mine.status).to_contain_text("Choose which value stands")
    mine.page.reload()
    mine.page.get_by_role("button", name="Use mine: 1010").click()
    mine.page.get_by_role("button", name="Keep the saved value (Second): 980").click()

    mine.saved()
    assert (cells_of(job)[FIRST], cells_of(job)[SECOND]) == ("1010", "980")
    expect(mine.cell(SECOND)).to_have_value("980")


def test_two_offline_tabs_do_not_overwrite_each_other(wizard, job):
    first, second = wizard.open(job, "uncoupled"), another_tab(wizard).open(job, "uncoupled")
    first.page.context.set_offline(True)
    first.keys(1010)
    second.keys(990)
    first.page.context.set_offline(False)

    expect(second.page.locator("#conflicts")).to_contain_text("1010")
    expect(second.page.locator("#conflicts")).to_contain_text("990")


def test_readings_for_a_job_submitted_meanwhile_stay_in_view(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    wizard.open(job, "uncoupled")
    submit(job, technician)

    wizard.enter(FIRST, "1020")

    expect(wizard.status).to_contain_text("no longer a draft")
    wizard.page.goto("/")
    wizard.page.locator("#unsent a").click()
    expect(wizard.page.locator("#unsent")).to_contain_text("1020")
    assert cells_of(job)[FIRST] == "1000"


def test_a_change_after_return_waits_for_its_reason(wizard, technician, reviewer):
    job = submitted_job("jjf1247-2010", technician)
    workflow.return_job(job=job, user=reviewer, version=job.version, comments="See run 1")

    wizard.open(job, "uncoupled").enter(FIRST, "1020")
    expect(wizard.status).to_contain_text("Give the reason")
    assert cells_of(job)[FIRST] == "1000"
    wizard.page.locator("#change-reason").fill("Copied wrongly")
    wizard.page.keyboard.press("Enter")

    wizard.saved()
    assert cells_of(job)[FIRST] == "1020"


def test_what_someone_else_changed_unseen_is_not_submitted(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    wizard.open(job, "finish")
    wizard.page.wait_for_load_state("networkidle")
    type_cells(job, make_user("other", "technician"), {FIRST: "1020"})

    wizard.page.get_by_role("button", name="Submit for review").click()

    expect(wizard.page.locator("main")).to_contain_text("The job has changed since you opened this page")


def test_readings_for_a_sheet_removed_meanwhile_are_not_taken_for_a_bad_connection(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    job = starting.add_adjustment(job=job, user=technician, version=job.version)
    context = wizard.open(job, "uncoupled", "as-left").page.context
    context.set_offline(True)
    wizard.keys(1010)
    starting.remove_adjustment(job=job, user=technician, version=job.version)
    context.set_offline(False)

    expect(wizard.status).to_contain_text("This sheet has been removed")
    expect(wizard.page.locator("#conflicts")).to_contain_text("1010")


def test_a_job_is_not_submitted_while_its_other_sheet_has_unsaved_cells(wizard, technician):
    job = draft_job("jjf1247-2010", technician)
    job = starting.add_adjustment(job=job, user=technician, version=job.version)
    wizard.open(job, "uncoupled").page.route("**/sheets/as-found/", lambda route: route.abort())
    wizard.enter(FIRST, "1020")
    expect(wizard.status).to_contain_text("not yet saved: 1")
    other = another_tab(wizard).open(job, "finish", "as-left")

    other.page.get_by_role("button", name="Submit for review").click()

    expect(other.page.locator("#submit-problem")).to_contain_text("other sheet has cells that are not saved")

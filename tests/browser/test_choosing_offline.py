"""A choice made with no connection brings its step or columns, or says that it cannot."""

import re

from playwright.sync_api import expect

from calibrations.jobs.workflow import cancel_job
from tests.browser.wizard import Wizard
from tests.calibrations.jobs.factories import cells_of, type_cells
from tests.instruments.factories import make_vehicle

NEEDS_THE_CONNECTION = re.compile("needs the connection")
UP = "static.weighing.0.up."


def go_offline(wizard):
    expect(wizard.page.locator("#wizard")).to_have_attribute("data-variants", "ready")
    wizard.page.context.set_offline(True)
    expect(wizard.status).to_contain_text("No connection")
    return wizard


def reconnect(wizard):
    wizard.page.context.set_offline(False)
    return wizard.saved()


def test_coupled_trains_bring_their_step_with_its_proposed_order(wizard, job):
    go_offline(wizard.open(job, "trial")).enter("use", "coupled")

    expect(wizard.page.locator('[data-step-link="uncoupled"]')).to_be_hidden()
    wizard.go("coupled").enter("train.locomotive", "front").enter("train.runs.0.mass", "8510")
    expect(wizard.cell("train.vehicles.0")).to_have_value(cells_of(job)["vehicles.2.name"])
    expect(wizard.page.locator(".unforeseen")).to_have_count(0)

    expect(reconnect(wizard).cell("train.runs.0.mass")).to_have_value("8510")
    assert [cells_of(job)[key] for key in ("use", "train.runs.0.mass")] == ["coupled", "8510"]


def test_the_changeover_method_brings_its_columns_and_they_stay_after_reconnecting(wizard, job, technician):
    type_cells(job, technician, {"static.reading": "direct"})
    go_offline(wizard.open(job, "zero")).enter("static.reading", "changeover")

    wizard.go("weighing").enter(UP + "I", "40").enter(UP + "added", "0.4")
    expect(wizard.cell(UP + "P")).to_have_count(0)

    expect(reconnect(wizard).figure(UP + "E")).to_have_text("0.6")
    expect(wizard.cell(UP + "added")).to_have_value("0.4")
    expect(wizard.cell(UP + "P")).to_have_count(0)


def test_several_choices_in_one_step_work_together_and_can_be_taken_back(wizard, job):
    go_offline(wizard.open(job, "site")).enter("control.reading", "changeover")
    wizard.go("vehicles").enter("vehicles.1._way", "plus").enter("vehicles.2._way", "plus")

    expect(wizard.cell("vehicles.0.reference.weighings.0.added")).to_be_visible()
    expect(wizard.page.locator('[data-block$=".weighings"]')).to_have_count(1)
    wizard.cell("vehicles.1._way").press("Enter")
    assert wizard.focused == "vehicles.1.reference.plus_weights"
    wizard.enter("vehicles.2._way", "weighings")
    expect(wizard.cell("vehicles.2.reference.weighings.0.added")).to_be_visible()
    expect(wizard.page.locator(".unforeseen")).to_have_count(0)


def test_a_choice_never_hides_a_reading_that_was_typed_offline(wizard, job):
    go_offline(wizard.open(job, "weighing")).enter(UP + "I", "40")

    wizard.go("zero").enter("static.reading", "direct")

    expect(wizard.cell("static.zero.reading.P")).to_be_visible()
    expect(wizard.cell("static.reading")).to_have_accessible_description(re.compile("keeps its columns"))
    expect(wizard.go("weighing").cell(UP + "I")).to_have_value("40")


def test_what_only_the_server_can_lay_out_says_so_at_once_and_comes_later(wizard, job):
    car = make_vehicle(plate="A-1", type="mine-car")
    go_offline(wizard.open(job, "vehicles")).enter("vehicles.3._vehicle", str(car))

    expect(wizard.cell("vehicles.3._vehicle")).to_have_accessible_description(NEEDS_THE_CONNECTION)

    expect(reconnect(wizard).page.locator('[data-block="vehicles.3.reference"]')).to_be_visible()
    expect(wizard.page.locator(".unforeseen")).to_have_count(0)


def test_a_choice_that_was_never_sent_is_listed_by_its_words(visit, job, technician):
    wizard = Wizard(visit(technician, "zh-CN", at_home=False)).open(job, "trial")
    cancel_job(job=job, user=technician, version=job.version, reason="改期")
    wizard.enter("use", "both")
    words = wizard.cell("use").locator("option:checked").inner_text()
    expect(wizard.page.locator("#conflicts")).to_contain_text(words)

    wizard.page.goto("/")
    expect(wizard.page.locator("#unsent li")).to_contain_text(f": {words}")
    assert not words.isascii()

from playwright.sync_api import expect

from tests.accessibility import serious_violations
from tests.calibrations.jobs.factories import draft_job, new_job, submit, type_cells


def test_a_statement_is_agreed_in_the_wizard_and_plotted_for_the_reviewer(
    wizard, visit, technician, reviewer
):
    job = draft_job("cg18-4", technician)
    page = wizard.open(job, "site").page
    expect(wizard.cell("conformity.rule")).to_be_hidden()

    wizard.enter("conformity.rule", "four-outcomes").saved()
    expect(page.locator('[data-step="site"]')).to_contain_text("Enter the customer's tolerance")
    wizard.enter("conformity.tolerance", "20").enter("conformity.relative_tolerance", "0.3")
    wizard.cell("conformity.relative_tolerance").blur()
    expect(page.locator('[data-block="conformity"]')).to_contain_text("not both")
    wizard.enter("conformity.tolerance", "").go("finish").saved()
    expect(page.locator("#verdict")).to_contain_text("Statement of conformity: Conforms × 5")

    page = visit(reviewer)
    page.goto(f"/jobs/{submit(job, technician).pk}/review/")
    statement = page.locator("#conformity-as-found")
    expect(statement).to_contain_text("±0.3 % of the reference value")
    expect(statement.locator(".point")).to_have_count(7)
    # Six loads have a tolerance, which grows from each to the next on either side of zero.
    expect(statement.locator(".limit.joined")).to_have_count(10)
    assert serious_violations(page) == []


def test_a_statement_that_came_with_the_job_turns_no_blank_cell_red(wizard, technician):
    job = type_cells(new_job("cg18-4", technician), technician, {"conformity.rule": "simple"})
    wizard.open(job, "site")
    expect(wizard.cell("environment.temperature_start")).not_to_have_attribute("data-flag", "error")
    wizard.enter("environment.humidity", "50").saved()
    expect(wizard.cell("environment.temperature_start")).to_have_attribute("data-flag", "error")

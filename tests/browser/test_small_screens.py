"""What must stay in view on a tablet and on a phone."""

import pytest
from playwright.sync_api import expect

from calibrations.lab_settings.procedure_settings import set_cmc, set_components
from tests.browser.wizard import Wizard
from tests.calibrations.jobs.factories import draft_job, type_cells

# The boxes and lists whose text is wider than the room for it. A list's arrow takes 16 px.
CUT_OFF = """boxes => boxes.filter((box) => {
    const style = getComputedStyle(box), pen = document.createElement("canvas").getContext("2d");
    pen.font = style.font;
    const text = box.selectedOptions?.[0].text ?? box.value, arrow = box.selectedOptions ? 16 : 0;
    const room = box.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight) - arrow;
    return pen.measureText(text).width > room + 1;
}).map((box) => box.name)"""


@pytest.mark.parametrize("locale", ["zh-CN", "en"])
def test_a_weighing_grid_with_ballast_shows_the_limit_and_U_on_a_tablet(locale, visit, technician):
    page = visit(technician, locale, at_home=False)
    longest = {"on_ballast": "50000", "up.added": "10.5", "down.I": "100000", "down.added": "18.5"}
    cells = {f"static.weighing.4.{key}": text for key, text in longest.items()}
    Wizard(page).open(type_cells(draft_job("jjg539-2016", technician), technician, cells), "weighing")
    grid = page.locator('[data-block="static.weighing"]')
    expect(grid.locator('[name$=".4.on_ballast"]')).to_be_visible()
    assert grid.locator(".scroller").evaluate("box => box.scrollWidth - box.clientWidth") == 0
    assert grid.locator("input[type=text]:visible").evaluate_all(CUT_OFF) == []


@pytest.mark.parametrize("locale", ["zh-CN", "en"])
def test_the_cmc_and_the_labs_components_can_be_read_on_a_phone(locale, visit, manager):
    settings = {"procedure_id": "jjf1212-2023", "user": manager}
    cmc = {"regime": "dynamic", "from": "12500.5", "to": 150000, "U": "0.0125", "relative": True}
    set_cmc(**settings, entries=[cmc])
    wind = {"name": "风与路面振动的影响", "distribution": "normal", "value": "0.0125", "k": "2.58"}
    set_components(**settings, entries=[wind | {"relative": True}])
    page = visit(manager, locale, at_home=False)
    page.set_viewport_size({"width": 360, "height": 740})
    cut = []
    for address in ("jjf1212-2023/cmc", "jjf1212-2023/components"):
        page.goto(f"/procedures/{address}/")
        cut += page.locator(".boxes :is(input, select)").evaluate_all(CUT_OFF)
        assert page.locator(".boxes label").first.bounding_box()["width"] > 20
        assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.goto("/procedures/jjg539-2016/tables/static_limits/")
    page.locator(".boxes input").nth(1).fill("2000.5")
    cut += page.locator(".boxes input").evaluate_all(CUT_OFF)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert cut == []


@pytest.mark.parametrize("locale", ["zh-CN", "en"])
def test_the_main_menu_takes_one_line_on_an_upright_tablet(locale, visit, technician):
    page = visit(technician, locale)
    page.set_viewport_size({"width": 768, "height": 1024})
    assert page.locator(".site-header").bounding_box()["height"] < 60


def test_the_main_menu_takes_two_lines_on_a_phone_and_opens_within_it(visit, technician):
    page = visit(technician, "zh-CN")
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.locator(".site-header").bounding_box()["height"] < 110
    page.get_by_role("button", name="实验室").click()
    expect(page.locator(".dropdown-menu.show")).to_be_in_viewport(ratio=1)


def test_the_review_page_is_no_wider_than_a_phone(visit, technician):
    page = visit(technician, "zh-CN", at_home=False)
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"/jobs/{draft_job('jjg907-2006', technician).pk}/review/")
    expect(page.locator("#results table").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 360

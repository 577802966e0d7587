import pytest
from playwright.sync_api import expect

from tests.browser.test_accessibility import faults


@pytest.mark.parametrize(
    ("locale", "link", "section"), [("zh-CN", "帮助", "计量标准器"), ("en", "Help", "Standards")]
)
def test_help_opens_at_the_pages_section_and_leaves_the_form_as_it_is(visit, manager, locale, link, section):
    page = visit(manager, locale)
    page.goto("/standards/new/")
    page.fill("[name=serial]", "W500")
    with page.expect_popup() as popup:
        page.get_by_role("link", name=link, exact=True).click()
    manual = popup.value
    manual.wait_for_load_state()

    expect(manual.get_by_role("heading", name=section, exact=True)).to_be_in_viewport()
    assert manual.evaluate("[...document.images].every((image) => image.naturalWidth)")
    manual.set_viewport_size({"width": 390, "height": 800})
    assert faults(manual) == []
    expect(page.locator("[name=serial]")).to_have_value("W500")

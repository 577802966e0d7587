"""The calendar on a tablet and on a phone, and the form that answers at once."""

from playwright.sync_api import expect

from tests.accessibility import serious_violations
from tests.calibrations.visits.factories import day, make_visit, order_of, scale
from tests.instruments.factories import make_customer, make_vehicle, make_weights


def faults(page):
    is_too_wide = page.evaluate("document.documentElement.scrollWidth > window.innerWidth")
    return [*serious_violations(page), *["too wide"] * is_too_wide]


def test_a_visit_is_planned_with_its_clashes_in_sight(visit, technician):
    tuesday = 8 - day(0).weekday()
    weights = make_weights(serial="W1", valid_until=day(tuesday))
    order = order_of(scale(customer=make_customer(district="青岚区")))
    near = scale(customer=make_customer(district="青岚区"), due_on=day(20))
    other = make_visit(
        technician, tuesday + 1, tuesday + 2, vehicles=[make_vehicle()], orders=[order_of(scale())]
    )
    page = visit(technician, "zh-CN", at_home=False)
    page.goto(f"/visits/?week={day(tuesday)}")
    page.locator(".week-days a").nth(1).click()
    clashes = page.locator("#clashes")
    expect(clashes).to_contain_text("目前没有")

    page.get_by_label(order.number).check()
    page.get_by_label("砝码 W1").check()
    expect(page.get_by_label(near.serial)).to_be_visible()
    page.get_by_label("结束日期").fill(str(day(tuesday + 1)))
    # Leaving the box asks for a new outlook, which does not know of this tick.
    page.get_by_label(near.serial).check()
    expect(clashes).to_contain_text(f"重复安排：校准员甲 也在外勤 {other}")
    expect(clashes).to_contain_text(f"{weights} 的证书有效期至 {day(tuesday)}")
    expect(page.get_by_label(near.serial)).to_be_checked()
    assert faults(page) == []

    page.get_by_role("button", name="保存").click()
    expect(page.locator("main")).to_contain_text(near.serial)
    page.get_by_role("button", name="登记出库").click()
    expect(page.locator("#standards .tag")).to_have_text("已出库")
    assert faults(page) == []

    page.goto(f"/visits/?week={day(tuesday)}")
    columns = [each.bounding_box() for each in page.locator(".week-days a").all()]
    bars = [each.bounding_box() for each in page.locator(".visit.clashing").all()]
    for bar, first in zip(bars, (1, 2), strict=True):
        assert abs(bar["x"] - columns[first]["x"]) < 8
        assert abs(bar["x"] + bar["width"] - columns[first + 2]["x"]) < 8
    assert faults(page) == []

    page.set_viewport_size({"width": 390, "height": 844})
    expect(page.locator(".week-days")).to_be_hidden()
    assert [each.bounding_box()["width"] > 350 for each in page.locator(".visit").all()] == [True, True]
    assert faults(page) == []

"""A check fails, the standard leaves use, and it comes back once the check has been repeated."""

from playwright.sync_api import expect

from instruments.models import Standard
from tests.accessibility import serious_violations
from tests.calibrations.certificates.factories import issued, small_record


def test_from_a_failed_check_back_into_use(visit, technician, reviewer):
    certificate, weights = issued(small_record(), technician, reviewer), Standard.objects.get()
    page = visit(technician, at_home=False)
    page.goto(weights.get_absolute_url())
    page.get_by_role("button", name="Record a check").click()
    page.get_by_role("link", name="Intermediate check", exact=True).click()
    typed = {"item": "500 kg no. 3", "readings": "499.96\n499.95", "reference": "500", "limit": "25 g"}
    for name, text in (typed | {"next_on": "2099-01-01"}).items():
        page.fill(f"[name={name}]", text)
    assert serious_violations(page) == []
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert")).to_contain_text("the standard is out of use")
    expect(page.locator("#doubt")).to_contain_text(certificate.number)

    page.get_by_role("link", name="Record the next").click()
    page.fill("[name=readings]", "499.99\n500.00")
    page.get_by_label("No further check is planned").check()
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".plot .point")).to_have_count(2)
    assert serious_violations(page) == []

    page = visit(reviewer)
    page.locator("#checks-to-confirm a").first.click()
    page.get_by_role("button", name="Confirm the check").click()
    page.locator(".alert a").click()
    page.get_by_role("link", name="Put it back in use").click()
    page.get_by_label("In use").check()
    page.get_by_label("Reason").fill("Cleaned, and checked again")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#history tbody tr").first).to_contain_text("Back in use")
    assert serious_violations(page) == []

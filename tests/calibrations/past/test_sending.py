"""How the page sends many files, in a browser."""

from playwright.sync_api import expect

from tests.calibrations.attachments.factories import scan


def test_each_file_travels_alone_and_one_that_a_proxy_refuses_stops_no_other(
    transactional_db, visit, technician
):
    page = visit(technician)
    page.goto("/earlier-certificates/files/")
    page.route("**/earlier-certificates/files/", lambda route: route.fulfill(status=413), times=1)
    files = [{"name": name, "mimeType": "application/pdf", "buffer": scan()} for name in ("a.pdf", "b.pdf")]
    page.set_input_files("#files", files)
    page.get_by_role("button", name="Match and add").click()
    expect(page.get_by_role("row", name="a.pdf")).to_contain_text("Make the file smaller")
    expect(page.get_by_role("row", name="b.pdf")).to_contain_text("No earlier certificate has the number")

"""From a reminder to the customer's request, the order, a visit, two jobs and the download, in Chinese."""

import re
from pathlib import Path
from zipfile import ZipFile

from django.core.management import call_command
from icalendar import Calendar
from playwright.sync_api import expect

from calibrations.certificates.earlier.services import save_earlier
from calibrations.models import Job, Order, ProcedureSettings
from instruments.models import EarlierCertificate, Standard
from tests.browser.wizard import Wizard
from tests.calibrations.certificates.factories import small_record, text_of
from tests.calibrations.jobs.factories import cells_of, register_standards
from tests.calibrations.orders.factories import loads
from tests.calibrations.visits.factories import day
from tests.instruments.factories import make_contact, make_customer
from tests.people import PASSWORD

SERIALS = ("ZH-01", "ZH-02")
CHINESE = "zh-CN"


def falling_due(customer, serial, user):
    instrument = loads(customer, serial=serial)
    earlier = EarlierCertificate(instrument=instrument, number=f"旧 {serial}", valid_until=day(12))
    save_earlier(certificate=earlier, user=user)


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    return Path(download.value.path())


def ask_on_a_phone(page, letter, contact):
    page.set_viewport_size({"width": 390, "height": 844})
    [link] = re.findall(r"https://lab.example(/portal/request/\S*)", letter)
    page.goto(link)
    page.fill("[name=username]", contact.user.username)
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    page.get_by_role("button", name="提交申请").click()
    expect(page.locator("h1")).to_contain_text("待受理")


def accept_and_plan(page, device):
    page.get_by_role("link", name="评审委托").click()
    page.get_by_role("button", name="受理委托").click()
    page.get_by_role("link", name="安排外勤").click()
    expect(page.locator("#offers")).to_contain_text("ZH-NEXT-DOOR")
    page.get_by_label(str(device)).check()
    page.get_by_role("button", name="保存").click()
    expect(page.locator("#clashes")).to_have_count(0)


def get_ready(page):
    page.get_by_role("button", name="登记出库").click()
    expect(page.locator("#standards .tag")).to_have_text("已出库")
    page.get_by_role("button", name="离线携带全部任务").click()
    expect(page.locator("[data-when=copied] b")).to_have_text("2")
    papers = text_of(page.request.get(f"{page.url}papers/").body())
    assert papers.index("装车清单") < papers.index("现场记录表")
    assert [papers.count(serial) >= 2 for serial in SERIALS] == [True, True]


def note_the_weather_offline(page, gate):
    gate.is_open = False
    page.context.set_offline(True)
    for index in range(len(SERIALS)):
        page.goto("/offline/")
        page.get_by_role("link", name="录入读数").nth(index).click()
        Wizard(page).enter("environment.humidity", "61").page.keyboard.press("Tab")
    gate.is_open = True
    page.context.set_offline(False)


def approve(page):
    page.goto("/")
    page.locator("#to-review .btn").first.click()
    page.fill("#password", PASSWORD)
    page.get_by_role("button", name="核验、批准并签发").click(timeout=120_000)
    page.wait_for_url("**/certificates/*/", timeout=120_000)


def test_from_a_reminder_to_the_download(visit, gate, technician, reviewer, settings, mailoutbox):
    settings.EMAIL_ENABLED = True
    record = small_record()
    del record["environment"]["humidity"]
    register_standards(record)
    ProcedureSettings.objects.create(procedure_id="test-load", basis="示例校准方法 SL-01")
    contact = make_contact(make_customer(district="青岚区"), email="ding@example.org", login=True)
    for serial in SERIALS:
        falling_due(contact.customer, serial, technician)
    falling_due(make_customer(district="青岚区"), "ZH-NEXT-DOOR", technician)
    device = Standard.objects.get(kind="device")

    call_command("send_reminders")
    customer = visit(locale=CHINESE)
    ask_on_a_phone(customer, mailoutbox[0].body, contact)

    page = visit(technician, CHINESE)
    accept_and_plan(page, device)
    address = page.url
    get_ready(page)
    page.get_by_role("link", name="外勤", exact=True).click()
    [event] = Calendar.from_ical(downloaded(page, "下载我的外勤日历").read_bytes()).events
    assert (event.start, contact.customer.name in event["summary"]) == (day(0), True)

    note_the_weather_offline(page, gate)
    for job in Order.objects.get().jobs.order_by("id"):
        assert cells_of(job)["standards.0._standard"] == str(device.pk)
        Wizard(page).open(job, "site").type_record(record, [])
        assert cells_of(job)["environment.humidity"] == "61"
        page.get_by_role("button", name="提交审核").click()
        expect(page.locator("main")).to_contain_text("已提交")
    page.goto(address)
    page.get_by_role("button", name="登记归还").click()
    expect(page.locator("#standards .tag")).to_have_text("归还")

    page = visit(reviewer, CHINESE, at_home=False)
    for _serial in SERIALS:
        approve(page)

    customer.reload()
    with ZipFile(downloaded(customer, "下载全部证书")) as archive:
        texts = [text_of(archive.read(name)) for name in archive.namelist() if name.endswith(".pdf")]
    assert [
        serial in text and device.serial in text for serial, text in zip(SERIALS, texts, strict=True)
    ] == [True] * 2
    assert {job.state for job in Job.objects.all()} == {"issued"}

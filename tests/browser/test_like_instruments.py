"""Three like scales go from a lab's old ledger to three certificates. With `-s` it prints what each took."""

from datetime import timedelta
from pathlib import Path
from zipfile import ZipFile

from django.utils import timezone
from playwright.sync_api import expect

from calibrations.certificates.models import Certificate
from calibrations.models import Job
from calibrations.procedures import evaluate, read_record
from calibrations.procedures.drafts.transcribe import transcribe
from instruments.models import Standard
from tests.browser.wizard import Wizard
from tests.calibrations.attachments.factories import scan
from tests.calibrations.certificates.factories import text_of
from tests.calibrations.jobs.factories import cells_of, example, register_standards
from tests.people import PASSWORD
from weighlab import nesting

SERIALS = ("QG-01", "QG-02", "QG-03")


class CountingWizard(Wizard):
    """Types only what the job does not hold yet, and keeps the keys of it."""

    def __init__(self, page, job):
        super().__init__(page)
        self.present, self.typed = cells_of(job), []

    def enter_all(self, cells):
        lacking = {key: text for key, text in cells.items() if not self.holds(key, text)}
        self.typed += lacking
        super().enter_all(lacking)

    def holds(self, key, text):
        return self.present.get(key) == text or (key.endswith("._standard") and key in self.present)


def ledger(data):
    characteristics = dict(nesting.leaves(data["instrument"]))
    due = timezone.localdate() + timedelta(9)
    rows = [
        [
            "委托单位",
            "地址",
            "类别",
            "器具名称",
            "出厂编号",
            *characteristics,
            "证书编号",
            "校准日期",
            "有效期至",
        ]
    ]
    for serial in SERIALS:
        scale = ["样本煤矿", "样本路 2 号", "mine-rail-scale", "轻轨衡", serial, *characteristics.values()]
        rows.append([*scale, f"旧字 2025-{serial}", due - timedelta(364), due])
    content = "\r\n".join(",".join(map(str, row)) for row in rows).encode("gb18030")
    return {"name": "台账.csv", "mimeType": "text/csv", "buffer": content}


def move_in(page, data):
    page.goto("/instruments/import/")
    page.set_input_files("[name=file]", ledger(data))
    page.get_by_role("button", name="Preview the import").click()
    page.get_by_role("button", name="Import the new rows").click()
    expect(page.locator("main")).to_contain_text("Rows imported: 3.")
    expect(page.get_by_text("Due soon")).to_have_count(3)

    page.goto("/earlier-certificates/files/")
    names = [*(f"旧字2025-{serial}.pdf" for serial in SERIALS), "别的.pdf"]
    page.set_input_files(
        "#files", [{"name": name, "mimeType": "application/pdf", "buffer": scan()} for name in names]
    )
    page.get_by_role("button", name="Match and add").click()
    expect(page.locator("[data-progress]")).to_contain_text("Files added: 3. Already there: 0. Refused: 1.")


def measure(page, job, data):
    """From the wizard's first step to the submission. Gives the keys of what was typed."""
    wizard = CountingWizard(page, job)
    wizard.open(job, "site").type_record(data, Standard.objects.order_by("id"))
    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator("main")).to_contain_text("The job is submitted for review.")
    return wizard.typed


def take_over(page, job, also):
    """Gives the number of boxes that were ticked for this job."""
    page.goto(job.get_absolute_url())
    page.get_by_role("link", name="Take from another job").click()
    references = page.locator('[name=wanted][value^="vehicles."]').all()
    for box in (*references, page.get_by_label(str(also.instrument))):
        box.check()
    page.get_by_role("button", name="Take what is ticked").click()
    expect(page.locator("main")).to_contain_text(f"Job {also} has taken what you ticked")
    return len(references)


def approve_together(page):
    page.get_by_role("link", name="Review the job").first.click()
    for _other in SERIALS[1:]:
        page.get_by_role("link", name="Next waiting job").click()
    page.get_by_role("link", name="Approve the opened jobs together").click()
    page.fill("#password", PASSWORD)
    page.evaluate("""() => {
        const bar = document.querySelector("progress");
        const note = () => (sessionStorage[`${bar.value}/${bar.max}`] = true);
        new MutationObserver(note).observe(bar, { attributes: true });
    }""")
    page.get_by_role("button", name="Approve and issue the ticked jobs").click()
    expect(page.locator("#outcomes .tag.good")).to_have_count(3, timeout=300_000)
    assert {"1/3", "2/3"} <= set(page.evaluate("Object.keys(sessionStorage)"))
    page.reload()
    expect(page.locator("#outcomes .tag.good")).to_have_count(3)


def test_three_like_scales_go_from_a_ledger_to_three_certificates(visit, technician, reviewer):
    data = example("jjf1247-2010")
    register_standards(data)
    page = visit(technician)
    move_in(page, data)
    page.goto("/instruments/?customer=样本煤矿")
    page.get_by_role("link", name="Start several jobs").click()
    page.fill("[name=receipt_number]", "WT-0042")
    page.get_by_role("button", name="Start the ticked jobs").click()
    expect(page.locator("h1")).to_have_text("Order WT-0042 In hand")
    first, second, third = Job.objects.order_by("id")

    on_the_first = measure(page, first, data)
    ticks = take_over(page, second, also=third)
    on_the_second = measure(page, second, data)
    assert measure(page, third, data) == on_the_second

    places = transcribe(read_record(data)).places
    assert [
        key for key in on_the_second if places[key].cell.carry == "next job" or ".reference." in key
    ] == []
    masses = sum(places[key].cell.type == "mass" for key in on_the_second)
    print(f"Fields: {len(on_the_first)} on the first scale.")
    print(f"On the second, {ticks} ticks and {len(on_the_second)} fields, {masses} of them masses read.")

    page = visit(reviewer)
    approve_together(page)
    page.get_by_role("link", name="Its order").first.click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Certificates").click()

    with ZipFile(Path(download.value.path())) as archive:
        texts = [text_of(archive.read(name)) for name in archive.namelist() if name.endswith(".pdf")]
    assert [serial in text and "U = 34 kg" in text for serial, text in zip(SERIALS, texts, strict=True)] == [
        True
    ] * 3
    certificates, results = Certificate.objects.order_by("counter"), evaluate(data).to_data()["results"]
    assert all(each.snapshot["measurements"][0]["evaluation"]["results"] == results for each in certificates)
    assert [text_of(each.raw_record_pdf).count(f"#{first.pk}（") for each in certificates] == [0, 3, 3]
    assert all(each.instrument.calibrated_on == timezone.localdate() for each in certificates)

"""The changeover weights, the thermometer and the seals, as a technician meets them."""

from playwright.sync_api import expect

from tests.calibrations.jobs.factories import cells_of, draft_job, example
from tests.instruments.factories import make_changeover, make_thermometer


def test_choosing_the_changeover_weights_ends_their_note(wizard, technician):
    small, thermometer, record = make_changeover(), make_thermometer(), example("jjg539-2016")
    job = draft_job(record | {"standards": record["standards"][:1], "changeover": []}, technician)
    note = wizard.open(job, "site").page.get_by_text("smaller than any piece listed").locator("visible=true")
    expect(note).to_have_count(1)

    wizard.enter("changeover._standard", str(small)).enter("thermometer._standard", str(thermometer)).saved()
    expect(note).to_have_count(0)

    wizard.go("checks").cell("identification.seals").click()
    wizard.keys("0012, 0013", "V2.10", "2020F123-32").saved()
    cells = cells_of(job)
    assert [cells[f"identification.{name}"] for name in ("seals", "software", "type_approval")] == [
        "0012, 0013",
        "V2.10",
        "2020F123-32",
    ]

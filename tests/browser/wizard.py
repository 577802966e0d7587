"""Drives the wizard as a technician does."""

from playwright.sync_api import expect

from calibrations.procedures import read_record
from calibrations.procedures.drafts.draft import reason_key
from calibrations.procedures.drafts.transcribe import transcribe

# Does what Playwright's `fill` does, cell after cell, until it meets one that is not ready for text.
FILL = """cells => {
    for (const [count, [key, text]] of cells.entries()) {
        const found = document.querySelectorAll(`[data-cell][name="${key}"]`), [cell] = found;
        if (found.length !== 1 || !cell.matches("[type=text]:read-write")) return count;
        cell.focus();  // A cell that is hidden or disabled takes no focus.
        if (document.activeElement !== cell || !cell.offsetWidth || !cell.offsetHeight) return count;
        cell.select();
        document.execCommand("insertText", false, text);
    }
    document.activeElement.blur();  // A cell that is left is saved at once.
    return cells.length;
}"""


class Wizard:
    def __init__(self, page):
        self.page = page

    def open(self, job, step, phase="as-found"):
        self.page.goto(f"/jobs/{job.pk}/sheets/{phase}/steps/{step}/")
        return self.saved()

    def cell(self, key):
        return self.page.locator(f'[data-cell][name="{key}"]')

    def figure(self, key):
        return self.page.locator(f'[data-figure="{key}"]').first

    @property
    def status(self):
        return self.page.locator("#save-status")

    @property
    def focused(self):
        return self.page.evaluate("document.activeElement.name || document.activeElement.textContent.trim()")

    def saved(self):
        expect(self.page.locator("#wizard")).to_have_attribute("data-save", "saved")
        return self

    def go(self, step):
        self.page.click(f'[data-step-link="{step}"]')
        return self

    def today(self):
        self.page.click("[data-today]")
        return self

    def keys(self, *texts):
        """Type each text, and Enter after it."""
        for text in texts:
            self.page.keyboard.type(str(text))
            self.page.keyboard.press("Enter")
        return self

    def enter(self, key, text):
        cell = self.cell(key)
        cell.wait_for(state="attached")
        if not cell.is_visible():
            self._reveal(cell)
        kind = cell.get_attribute("data-cell")
        if kind == "tick":
            cell.set_checked(bool(text))
        elif kind == "entry":
            cell.select_option(label=text)
        elif kind in ("choice", "check"):
            cell.select_option(text)
        else:
            cell.fill(text)
        return self

    def enter_all(self, cells):
        """Text goes in without a pause, so that a run of readings is saved together."""
        left = list(cells.items())
        while left := left[self.page.evaluate(FILL, left) :]:
            self.enter(*left.pop(0))

    def _reveal(self, cell):
        block = self.page.locator("[data-block]", has=cell)
        if block.evaluate("block => block.tagName === 'DETAILS' && !block.open"):
            block.locator("summary").click()
        if not cell.is_visible():
            block.locator("[data-extras]").click()

    def paste(self, key, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.cell(key).click()
        self.page.keyboard.press("Control+V")
        return self

    def type_record(self, data, standards):
        """Type a record step by step, and stop at the last step with its reasons given."""
        record = read_record(data)
        layout = transcribe(record)
        cells = dict(layout.form.cells)
        for row, vehicle in enumerate(data.get("vehicles", [])):
            if "type" in vehicle and "groups" not in vehicle["runs"][0]:
                cells[f"vehicles.{row}._recorded"] = "total"
        self.enter_all({f"standards.{row}._standard": str(each) for row, each in enumerate(standards)})
        for step in layout.steps[:-1]:
            if keys := [key for key, place in layout.places.items() if place.step is step and key in cells]:
                self.saved().go(step.id)
            run = {}
            for key in keys:
                run[key] = cells[key]
                if layout.places[key].row is None and layout.places[key].cell.type in ("choice", "groups"):
                    self.enter_all(run)
                    self.saved()
                    run = {}
            self.enter_all(run)
        self.saved().go("finish")
        self.enter_all({reason_key(deviation): deviation.reason for deviation in record.deviations})
        return self.saved()


class SteadyWizard(Wizard):
    """Takes one cell at a time, so that the answers to its saves arrive while it types."""

    def enter_all(self, cells):
        for key, text in cells.items():
            self.enter(key, text)

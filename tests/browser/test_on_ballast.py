"""A 100 t scale is verified with 53 t of weights and a truck, by the wizard's proposals alone."""

from decimal import Decimal

from playwright.sync_api import expect

from tests.browser.issuing import submit_issue_and_download
from tests.browser.wizard import Wizard
from tests.calibrations.certificates.factories import confirm_tables
from tests.instruments.factories import make_changeover, make_contact, make_instrument, make_weights

TRUCK, D = 47060, 20
SCALE = {"class": "III", "max": 100000, "min": 400, "d": D, "supports": 8}
WEIGHING, STEP = "static.weighing", "static.substitution.steps.0"


def shown(load):
    """I and the added weights, on a scale whose span is 0.012 % high, read to 2 kg."""
    before_rounding = 2 * round(load * Decimal("1.00012") / 2)
    indication = D * ((before_rounding + D // 2) // D)
    return indication, indication + D // 2 - before_rounding


class Technician(Wizard):
    def mass(self, key):
        return Decimal(self.cell(key).input_value())

    def on_the_deck(self, row):
        weights = self.cell(f"{row}.on_ballast")
        is_on_the_truck = weights.count() and weights.input_value()
        return TRUCK + self.mass(f"{row}.on_ballast") if is_on_the_truck else self.mass(f"{row}.load")

    def rows(self, stem):
        loads = self.saved().page.locator(f'[data-cell][name^="{stem}."][name$=".load"]').all()
        return [cell.get_attribute("name").removesuffix(".load") for cell in loads if cell.input_value()]

    def read(self, path, load):
        indication, added = shown(load)
        self.enter_all({f"{path}.I": str(indication), f"{path}.added": str(added)})

    def prepare(self, weights):
        self.today().enter("verification", "subsequent").enter("standards.0._standard", str(weights))
        weather = {"temperature_start": "18", "temperature_end": "21", "humidity": "55"}
        self.enter_all({f"environment.{name}": text for name, text in weather.items()})
        self.saved().go("checks")
        self.enter_all(dict.fromkeys(("checks.markings", "checks.seals", "checks.functions"), "yes"))
        self.go("zero").enter("static.zero_tracking", "on").saved()
        self.read("static.zero.reading", self.mass("static.zero.load"))

    def eccentricity(self):
        self.go("eccentricity").enter("static.eccentricity_tracking", "out-of-range")
        for row in self.rows("static.eccentricity"):
            self.read(f"{row}.reading", self.on_the_deck(row))

    def weighing(self):
        of_weights = self.go("weighing").rows(WEIGHING)
        for row in of_weights:
            self.read(f"{row}.up", self.on_the_deck(row))
        self.saved().go("substitution").read(f"{STEP}.ballast", TRUCK)
        for row in self.saved().go("weighing").rows(WEIGHING)[len(of_weights) :]:
            self.read(f"{row}.up", self.on_the_deck(row))
        for row in reversed(self.rows(WEIGHING)[:-1]):
            self.read(f"{row}.down", self.on_the_deck(row))

    def other_tests(self):
        self.saved().go("tare").read("static.tare.reading", self.mass("static.tare.load"))
        self.read("static.net.0.up", self.on_the_deck("static.net.0"))
        series = "static.repeatability.0"
        for loading in range(3):
            self.go("repeatability").read(f"{series}.readings.{loading}", self.on_the_deck(series) + loading)
        for row in self.go("discrimination").rows("static.discrimination"):
            load = self.on_the_deck(row)
            before, after = (shown(each)[0] for each in (load, load + self.mass(f"{row}.extra")))
            self.enter_all({f"{row}.before": str(before), f"{row}.after": str(after)})


def test_the_wizard_leads_from_a_new_job_to_the_customers_pdf(visit, technician, reviewer):
    contact, weights = make_contact(login=True), make_weights(pieces=[(1000, 53), (20, 20)])
    instrument = make_instrument("truck-scale", SCALE, customer=contact.customer)
    make_changeover()
    confirm_tables("jjg539-2016")

    page = visit(technician)
    page.goto(f"/jobs/new/?instrument={instrument.pk}")
    page.check('[name=procedure_id][value="jjg539-2016"]')
    page.get_by_role("button", name="Start the job").click()
    work = Technician(page).saved()
    work.prepare(weights)
    work.eccentricity()
    work.weighing()
    work.other_tests()
    expect(work.saved().go("finish").page.locator("main")).to_contain_text("Verdict so far: passed")
    certificate, text = submit_issue_and_download(page, visit, reviewer, contact)

    (measurement,) = certificate.snapshot["measurements"]
    static, evaluation = measurement["record"]["static"], measurement["evaluation"]
    assert (certificate.verdict, evaluation["findings"]) == ("pass", [])
    assert static["substitution"]["steps"] == [{"load": 53000, "ballast": {"I": 47060, "added": 4}}]
    assert (static["weighing"][-1]["load"], static["weighing"][-1]["on_ballast"]) == (100000, 53000)
    assert [trial["extra"] for trial in static["discrimination"]] == [28] * 3
    top = evaluation["results"]["static/100000"]
    assert (top["reference"], top["error"], top["limit"]) == (100060, 12, 30)
    assert [words for words in ("检定证书", "100060", "100072", "替代物") if words not in text] == []

"""Each procedure in a real browser: the technician types, a reviewer approves, the customer downloads."""

import json
from dataclasses import asdict

import pytest

from calibrations.certificates.models import Certificate
from calibrations.lab_settings.procedure_settings import set_basis
from calibrations.procedures import PROCEDURES, evaluate, read_record
from instruments.models import Standard
from tests.browser.issuing import submit_issue_and_download
from tests.browser.wizard import SteadyWizard, Wizard
from tests.calibrations.certificates.factories import enter_measurement_standard, failing_record
from tests.calibrations.jobs.factories import example, register_standards
from tests.instruments.factories import make_contact, make_instrument
from weighlab import nesting


def _errors_printed_for(data):
    record = read_record(data)
    page = PROCEDURES[record.procedure].page(record, evaluate(record).tests)
    leaves = nesting.leaves(json.loads(json.dumps(asdict(page))))
    errors = {text for path, text in leaves if path.endswith((".error", ".correction"))}
    assert errors
    return errors


@pytest.fixture
def through_the_lab(visit, technician, reviewer, manager):
    """Gives the text of the PDF that the customer downloads."""

    def run(data, typist=Wizard):
        procedure, contact = PROCEDURES[data["procedure"]], make_contact(login=True)
        register_standards(data)
        instrument = make_instrument(procedure.kind.id, data.get("instrument"), customer=contact.customer)
        if "basis" in data:
            set_basis(procedure_id=procedure.id, user=manager, basis=data["basis"])
        if procedure.verification:
            page = visit(manager)
            page.goto(f"/procedures/{procedure.id}/")
            page.get_by_role("button", name="I confirm that these tables agree").click()
            enter_measurement_standard(procedure.id)

        page = visit(technician)
        page.goto(f"/jobs/new/?instrument={instrument.pk}")
        page.check(f'[name=procedure_id][value="{procedure.id}"]')
        page.get_by_role("button", name="Start the job").click()
        typist(page).saved().type_record(data, Standard.objects.all())
        certificate, text = submit_issue_and_download(page, visit, reviewer, contact)
        assert (
            certificate.snapshot["measurements"][0]["evaluation"]["results"]
            == evaluate(data).to_data()["results"]
        )
        return text

    return run


def test_the_appendix_c_example_reaches_the_customers_pdf(through_the_lab):
    data, published = example("jjf1247-2010"), example("jjf1247-2010/jjf1247-appendix-c")
    assert data["vehicles"][2] == published["vehicles"][0]
    assert data["static"]["repeatability"][1] == published["static"]["repeatability"][0]

    text = through_the_lab(data, SteadyWizard)

    assert [
        figure for figure in ("1.60 %", "U = 34 kg", "U = 1.4 kg", "校准证书") if figure not in text
    ] == []
    assert "合格" not in text.replace("合格性", "")


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("jjf1247-2010/complete-axle", "校准证书"),
        ("jjf1212-2023", "校准证书"),
        ("jjf1212-2008", "校准证书"),
        ("jjg907-2006", "检定证书"),
        ("jjg781-2002", "检定证书"),
        ("test-load", "校准证书"),
    ],
)
def test_each_procedure_goes_from_a_new_job_to_the_issued_pdf(through_the_lab, name, title):
    data = example(name)

    text = through_the_lab(data)

    assert title in text
    assert all(result.shown["U"] in text for result in evaluate(data).results.values())
    assert _errors_printed_for(data) <= set(text.split())


def test_a_100_t_truck_scale_with_eight_supports_is_verified_by_substitution(through_the_lab):
    data = example("jjg539-2016")
    assert (data["instrument"]["max"], data["instrument"]["supports"]) == (100000, 8)
    assert data["static"]["substitution"]["steps"]

    text = through_the_lab(data)

    certificate = Certificate.objects.get()
    typed = certificate.snapshot["measurements"][0]["record"]["static"]
    assert [row["position"] for row in typed["eccentricity"]] == list("12345678")
    assert certificate.verdict == "pass"
    assert [words for words in ("检定证书", "JJG 539—2016", "偏载", "100002") if words not in text] == []


def test_a_truck_scales_calibration_prints_each_k_and_the_annex(through_the_lab):
    text = through_the_lab(example("cg18-4"))

    assert [words for words in ("校准证书", "2.65", "2.52", "2.32", "最小称量") if words not in text] == []


def test_a_failed_verification_ends_in_a_notice_that_names_the_failed_items(through_the_lab):
    data = failing_record()

    text = through_the_lab(data)

    assert "检定结果通知书" in text
    assert [item.id for item in evaluate(data).failed if item.label.zh in text] == [
        "total_mass",
        "axle_loads",
    ]
    assert Certificate.objects.get().valid_until is None

"""The DCC against PTB's schema and Schematron, from dcclib's copies, and its figures read back."""

import json
from decimal import Decimal
from functools import cache
from importlib import resources
from io import StringIO

import pytest
from dcclib.validation import SchematronValidator
from django.core.management import CommandError, call_command
from lxml import etree

from calibrations.certificates.corrections import withdraw_certificate
from calibrations.documents.dcc import dcc_xml
from calibrations.documents.rendering import certificate_html
from calibrations.documents.snapshot import Measurement, Snapshot
from calibrations.jobs.starting import add_adjustment
from calibrations.letterhead.models import MeasurementStandard
from calibrations.procedures import PROCEDURES, evaluate, read_record
from instruments.models import Customer, Instrument
from tests.calibrations.attachments.factories import attached
from tests.calibrations.certificates.factories import amended, approve, attachments_of, issued, small_record
from tests.calibrations.certificates.paper import snapshot_of
from tests.calibrations.jobs.factories import cells_of, draft_job, submit, type_cells
from tests.calibrations.letterhead.factories import make_mark, make_standard, make_statement
from tests.calibrations.procedures.records import EXAMPLES, LOADS, MINE, ROAD, changed, published
from tests.instruments.factories import make_contact
from tests.people import logged_in
from weighlab.models import Lab

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
CALIBRATIONS = [key for key in EXAMPLES if not PROCEDURES[key[0]].verification]
OFFLINE = etree.XMLParser(no_network=True, resolve_entities=False)


@cache
def schema():
    file = resources.files("dcclib") / "validation/schema/dcc/v3.3.0.xsd"
    return etree.XMLSchema(etree.parse(str(file), OFFLINE))


@cache
def schematrons():
    """dcclib runs a compiled copy, whose rules are not quite those of the source that it carries."""
    source = resources.files("dcclib") / "validation/schema/dcc.sch"
    return SchematronValidator.for_dcc(), SchematronValidator.from_file(str(source))


def objections(xml):
    """dcclib counts only failed assertions, but errors also come as reports.

    One warning is left: it asks for the language of what a person typed, which we do not know.
    """
    found = [each.validate_str(xml.decode()) for each in schematrons()]
    reports = (report for each in found for report in (*each.failed_assertions, *each.successful_reports))
    return [
        each.text for each in reports if each.role != "information" and not each.test.startswith("not(@lang)")
    ]


def valid(xml):
    root = etree.fromstring(xml, OFFLINE)
    schema().assertValid(root)
    assert objections(xml) == []
    return root


def draft(data):
    record = read_record(data)
    return valid(dcc_xml(Snapshot([Measurement(record, evaluate(record))])))


def texts(element, path):
    return element.xpath(f"{path}/text()", namespaces=NAMESPACES)


def figure(root, result_id, ref_type="basic_measurementError"):
    """The value and the unit, then any U, k and coverage probability."""
    path = f"//dcc:quantity[@refType='{ref_type}']/si:real[si:label='{result_id}']"
    return texts(root, f"{path}//*[not(*) and not(self::si:label)]")


def said(root, ref_type):
    return " ".join(texts(root, f"//*[@refType='{ref_type}']//*[not(*)]"))


def test_the_schema_can_refuse():
    root = draft(LOADS)
    root.find(".//si:coverageFactor", NAMESPACES).text = "0.5"
    assert not schema().validate(root)


@pytest.mark.parametrize(
    ("tag", "objection"),
    [("release", "Invalid release version"), ("influenceConditions", "Missing influence")],
)
def test_the_schematron_can_refuse(tag, objection):
    root = draft(small_record())
    spoiled = root.find(f".//dcc:{tag}", NAMESPACES)
    if tag == "release":
        spoiled.text = spoiled.text.removeprefix("v")
    else:
        spoiled.getparent().remove(spoiled)
    assert any(each.startswith(objection) for each in objections(etree.tostring(root)))


@pytest.mark.parametrize("key", CALIBRATIONS, ids="/".join)
def test_each_result_of_each_example_reads_back_as_it_is_printed(key):
    root, results = draft(EXAMPLES[key]), evaluate(EXAMPLES[key]).results
    assert len(root.findall(".//dcc:result", NAMESPACES)) == len(results) > 0
    for result in results.values():
        value, unit, U, k, _probability = figure(root, result.id)
        in_kg = {"g": Decimal("0.001"), "kg": 1, "t": 1000}[result.unit]
        printed = result.shown["mean_error" if result.regime == "dynamic" else "error"]
        assert (Decimal(value), unit) == (Decimal(printed) * in_kg, r"\kilogram")
        assert Decimal(U) == Decimal(result.shown["U"]) * in_kg
        assert float(k) == result.to_data().get("k", 2)


@pytest.mark.parametrize("unit", ["g", "kg", "t"])
def test_a_test_load_is_in_kilograms_whatever_the_certificate_prints(unit):
    load = {"name": "07", "nominal": 2500, "readings": [2500.63, 2500.78, 2500.85]}
    root = draft(
        {"procedure": "test-load", "unit": unit, "device": {"d": 0.01, "U": 0.015, "k": 2}, "loads": [load]}
    )
    assert Decimal(figure(root, "load/07", "basic_nominalValue")[0]) == 2500
    assert figure(root, "load/07")[:4] == ["0.75", r"\kilogram", "0.15", "2"]
    assert figure(root, "load/07", "basic_measuredValue")[:3] == ["2500.75", r"\kilogram", "0.15"]


def test_in_motion_the_largest_error_has_no_uncertainty():
    result = next(each for each in evaluate(MINE).results.values() if each.regime == "dynamic")
    assert result.shown["error"] != result.shown["mean_error"]
    assert figure(draft(MINE), result.id, "weighlab_largestError") == [result.shown["error"], r"\kilogram"]


def test_a_coverage_factor_that_was_worked_out_is_given_with_the_pdfs_probability():
    record = published("cg18-h3")
    assert figure(draft(record), "static/5000")[2:] == ["18", "2.52", "0.9545"]
    assert "about 95.45 %" in certificate_html(snapshot_of(record))


# The range of three readings has 1.8 degrees of freedom. Of Student's t, ±2 covers 0.70 at 1 and 0.82 at 2.
@pytest.mark.parametrize(("readings", "probability"), [([2500] * 3, "0.95"), ([2490, 2500, 2510], "0.80")])
def test_k_of_2_covers_less_where_few_readings_decide(readings, probability):
    root = draft(changed(small_record(), {"loads.0.readings": readings}))
    assert figure(root, "load/01")[3:] == ["2", probability]


def test_conditions_are_in_si_units_and_in_the_usual_ones():
    root = draft(
        changed(LOADS, {"environment": {"temperature_start": 0, "temperature_end": -2.5, "humidity": 45}})
    )
    assert said(root, "weighlab_temperatureStart").endswith(r"273.15 \kelvin 0 \degreecelsius")
    assert said(root, "weighlab_temperatureEnd").endswith(r"270.65 \kelvin -2.5 \degreecelsius")
    assert said(root, "weighlab_humidity").endswith(r"0.45 \one 45 \percent")


@pytest.mark.parametrize(
    ("place", "owner"),
    [
        ("样本路 2", "customer"),
        ("示例市样本路２号实验室", "customer"),
        ("样本路 21 号", "other"),
        ("一号井口", "other"),
        ("样本煤矿质检实验室", "other"),
        ("", "other"),
        ("衡器实验室", "laboratory"),
        ("示例计量所大院", "laboratory"),
        ("演示路 5 号", "laboratory"),
    ],
)
def test_the_place_is_the_customers_only_at_its_address(place, owner):
    record = small_record(place=place, customer={"name": "样本煤矿", "address": "样本路 2"})
    lab = {"name": "示例计量所", "address": "演示路 5 号"}
    root = valid(dcc_xml(Snapshot(snapshot_of(record).measurements, lab)))
    assert texts(root, "//dcc:performanceLocation") == [owner]


def test_a_u_at_the_cmc_says_so():
    root = draft(small_record(cmc=[{"U": 0.5}]))
    assert figure(root, "load/01")[2] == "0.50"
    assert "CMC" in "".join(texts(root, "//dcc:result/dcc:description/*"))


def test_an_empty_record_and_any_text_make_a_valid_draft():
    for procedure in PROCEDURES.values():
        if not procedure.verification:
            assert "not been checked" in said(
                draft({"procedure": procedure.id, "standards": [{}]}), "weighlab_draft"
            )
    root = draft(changed(LOADS, {"customer.name": "<甲> & ]]> \uffff", "item.model": "\u3000"}))
    assert texts(root, "//dcc:customer/dcc:name/*") == ["<甲> & ]]> \ufffd"]


def test_the_command_writes_a_draft_of_a_calibration_only(tmp_path):
    record, out = tmp_path / "record.json", tmp_path / "out.xml"
    record.write_text(json.dumps(ROAD))
    with pytest.raises(CommandError, match="Only a calibration"):
        call_command("evaluate", record, "--dcc", out)
    assert not out.exists()
    record.write_text(json.dumps(published("jjf1247-appendix-c")))
    call_command("evaluate", record, "--dcc", out, stdout=StringIO())
    root = valid(out.read_bytes())
    assert texts(root, "//dcc:uniqueIdentifier") == ["DRAFT"]
    assert texts(root, "//dcc:mainSigner") == []


@pytest.mark.process
def test_it_is_attached_to_the_signed_pdf_and_frozen(certificate):
    stored = certificate.dcc
    assert attachments_of(certificate.pdf)["dcc.xml"] == stored
    assert "dcc.xml" not in attachments_of(certificate.raw_record_pdf)
    Customer.objects.update(name="改名后的单位")
    assert logged_in(certificate.approved_by).get(f"/certificates/{certificate.pk}/dcc/").getvalue() == stored


@pytest.mark.usefixtures("unprinted")
def test_an_issued_one_names_everyone_and_what_it_replaces(technician, reviewer):
    Lab.objects.update(name_en="Example Institute", accreditation_number="L0000", postcode="100000")
    record = small_record()
    record["environment"] |= {"temperature_start": 45, "temperature_end": 45}
    job = draft_job(record, technician)
    photograph = attached(job, technician)
    Instrument.objects.update(interval_months=6)
    first = approve(submit(job, technician), reviewer)
    second = amended(first, technician, reviewer, "地址有误")
    root = valid(second.dcc)

    assert texts(root, "//dcc:uniqueIdentifier") == [second.number]
    assert texts(root, "//dcc:reportAmendedSubstituted/*") == ["substituted", first.number]
    assert texts(valid(first.dcc), "//dcc:reportAmendedSubstituted/*") == []
    assert texts(root, "//dcc:issueDate") == [second.issued_on.isoformat()]
    assert texts(root, "//dcc:beginPerformanceDate") == [record["date"]]
    lab = ["L0000", "示例计量测试所", "Example Institute", "100000", "示例市样本路 1 号"]
    assert texts(root, "//dcc:calibrationLaboratory//*[not(*)]") == lab
    assert texts(root, "//dcc:customer//dcc:content") == [
        record["customer"][key] for key in ("name", "address")
    ]
    assert texts(root, "//dcc:item/dcc:identifications//dcc:value") == [record["item"]["serial"]]
    assert texts(root, "//dcc:respPerson[dcc:mainSigner]/dcc:person//dcc:content") == [reviewer.name]
    [standard] = record["standards"]
    assert texts(root, "//dcc:measuringEquipment//dcc:value") == [standard["serial"], standard["certificate"]]
    assert "现场条件所限" in said(root, "weighlab_deviation")
    assert "地址有误" in said(root, "weighlab_amendment")
    assert said(root, "weighlab_interval").endswith("P6M")
    assert said(root, "weighlab_publicCheck").endswith(f"https://lab.example/check/{second.token}/")
    assert said(root, "weighlab_draft") == ""
    assert photograph.name not in second.dcc.decode()


@pytest.mark.usefixtures("unprinted")
def test_it_has_the_labs_measurement_standard_marks_and_statements(technician, reviewer, manager):
    make_standard(manager), make_mark(manager), make_statement(manager, "异议请于十五日内提出。")
    root = valid(issued(small_record(), technician, reviewer).dcc)
    assert MeasurementStandard.objects.get().certificate in said(root, "weighlab_measurementStandard")
    assert "L0001" in said(root, "weighlab_mark")
    assert "不得部分复制" in said(root, "weighlab_statement")
    assert said(root, "weighlab_statement").endswith("异议请于十五日内提出。")


@pytest.mark.usefixtures("unprinted")
def test_an_adjustment_gives_two_measurements(technician, reviewer):
    job = draft_job(small_record(), technician)
    job = add_adjustment(job=job, user=technician, version=job.version)
    readings = {key: "2500.30" for key in cells_of(job) if key.startswith("loads.0.readings.")}
    job = type_cells(job, technician, cells_of(job) | readings, phase="as-left")
    certificate = approve(submit(job, technician), reviewer)
    root = valid(certificate.dcc)
    assert texts(root, "//dcc:status") == ["beforeAdjustment", "afterAdjustment"]
    errors = [each["results"][0]["error"] for each in certificate.snapshot["measurements"]]
    assert errors[0] != errors[1]
    assert texts(root, "//dcc:quantity[@refType='basic_measurementError']//si:value") == errors


@pytest.mark.usefixtures("unprinted")
def test_the_portal_and_the_staffs_page_offer_it_where_there_is_one(technician, reviewer):
    calibration, verification = (
        issued(small_record(), technician, reviewer),
        issued("jjg781-2002", technician, reviewer),
    )
    for certificate, has_one in ((calibration, True), (verification, False)):
        client = logged_in(make_contact(certificate.customer, login=True).user)
        page = f"/portal/certificates/{certificate.pk}/"
        assert (f'href="{page}dcc/"' in client.get(page).text) == has_one
        assert client.get(f"{page}dcc/").status_code == (200 if has_one else 404)
        staffs = logged_in(reviewer).get(certificate.get_absolute_url()).text
        assert ('/dcc/"' in staffs) == ("SHA-256 (DCC)" in staffs) == has_one
    withdraw_certificate(certificate=calibration, user=reviewer, reason="有误")
    response = logged_in(reviewer).get(f"/certificates/{calibration.pk}/dcc/")
    assert response.filename == f"{calibration.number} (Withdrawn).xml"

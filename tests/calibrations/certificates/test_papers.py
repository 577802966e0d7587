"""What the papers carry besides the results: auxiliary standards, seals, form numbers and the witness."""

import re
from datetime import timedelta
from itertools import groupby

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.controlled_forms.models import ControlledForm
from calibrations.controlled_forms.services import save_controlled_form
from calibrations.documents import rendering
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.importing import import_record
from calibrations.jobs.starting import start_job
from calibrations.jobs.usual_aids import with_usual_aids
from calibrations.orders.order_form import order_form_pdf
from calibrations.printouts.field_form import field_form_of_record, field_form_pdf
from calibrations.printouts.standard_history import history_html
from calibrations.procedures import PROCEDURES, evaluate, read_record
from calibrations.procedures.raw_record.parts import Box
from calibrations.procedures.raw_record.source import Paper
from instruments.models import Standard
from instruments.standards import describe_all
from tests.calibrations.certificates.factories import issued, pages_of
from tests.calibrations.certificates.paper import COMPLETE, Printed, raw_record_of, snapshot_of
from tests.calibrations.jobs.factories import (
    cells_of,
    draft_job,
    example,
    new_job,
    register_standards,
    submitted_job,
    type_cells,
)
from tests.calibrations.visits.factories import make_visit, order_of
from tests.instruments.factories import make_changeover, make_instrument, make_thermometer
from tests.people import logged_in
from weighlab.models import AuditEntry
from weighlab.text import InputError

TRUCK = "jjg539-2016"
VERIFICATIONS = [TRUCK, "jjg781-2002", "jjg907-2006"]
FOUND = {"seals": "封 0012、封 0013", "software": "V3.1<b>", "type_approval": "2020F123-32"}
THERMOMETER = {"kind": "thermometer", "name": "温湿度计", "serial": "H7", "certificate": "T-2026-7"}


def without_changeover(record):
    standards = [each for each in record["standards"] if each["kind"] != "changeover"]
    return record | {"standards": standards, "changeover": []}


def on_added_weights(record):
    findings = evaluate(record).findings
    return [(each.level, each.where) for each in findings if each.code == "added-below-pieces"]


def certificate_of(record):
    return Printed(rendering.certificate_html(snapshot_of(record)))


def numbered(manager, form, number, procedure_id="", revision="A/1"):
    entry = ControlledForm(form=form, procedure_id=procedure_id, number=number, revision=revision)
    save_controlled_form(entry=entry, user=manager)
    return entry


@pytest.mark.parametrize("name", COMPLETE)
def test_an_ordinary_job_has_no_finding_on_its_added_weights(name):
    assert on_added_weights(COMPLETE[name]) == []


@pytest.mark.parametrize("procedure", VERIFICATIONS)
def test_unlisted_changeover_weights_earn_one_note_and_change_no_verdict(procedure):
    record = without_changeover(example(procedure))
    assert on_added_weights(record) == [("note", "changeover")]
    assert evaluate(record).verdict == evaluate(example(procedure)).verdict == "pass"


def test_an_added_weight_below_the_lightest_piece_is_pointed_out_at_its_cell():
    record = example(TRUCK) | {"changeover": [{"nominal": 2, "count": 10}]}
    record["static"]["eccentricity"][2]["reading"]["added"] = 0
    assert on_added_weights(record) == []
    record["static"]["eccentricity"][3]["reading"]["added"] = 1
    assert on_added_weights(record) == [("note", "static.eccentricity.3.reading.added")]


def test_the_aids_alone_are_no_measurement_standard():
    findings = evaluate(example("test-load") | {"standards": [THERMOMETER]}).findings
    assert ("error", "missing", "standards") in [(each.level, each.code, each.where) for each in findings]


def test_a_thermometer_needs_a_range_and_what_its_certificate_states(client, manager):
    client.force_login(manager)
    form = client.get(reverse("registry:new_standard"), {"kind": "thermometer"}).context["form"]
    own = {"kind": "thermometer", "name": "温度计", "serial": "H9", "in_use": "on"}
    own |= {name: "-10" if name.endswith("min") else "50" for name in form.fields if "temperature" in name}
    stated = {"number": "T9", "issuer": "示例院", "valid_from": "2026-01-01", "valid_until": "2026-12-31"}
    values = own | {f"certificate-{key}": value for key, value in stated.items()}
    assert "Give the MPE or the uncertainty" in client.post(reverse("registry:new_standard"), values).text
    [U] = (field.html_name for field in form.certificate if field.name.endswith("temperature_U"))
    client.post(reverse("registry:new_standard"), values | {U: "0.3"})
    [described] = describe_all([Standard.objects.get(serial="H9").pk], None).values()
    assert (described.listing["range"], described.listing["accuracy"]) == ("(-10～50) ℃", "U = 0.3 ℃ (k = 2)")


def test_small_pieces_among_the_standard_weights_serve_too():
    record = without_changeover(example(TRUCK))
    record["weights"].append({"class": "M1", "nominal": 2, "count": 10})
    assert on_added_weights(record) == []


@pytest.mark.usefixtures("unprinted")
def test_the_aids_are_printed_traced_and_carried_to_the_next_job(technician, reviewer):
    record = example(TRUCK) | {"identification": FOUND}
    record["standards"].append(THERMOMETER)
    certificate = issued(record, technician, reviewer)
    aids = {each.kind: each for each in Standard.objects.filter(kind__in=["changeover", "thermometer"])}
    printed = Printed(rendering.certificate_html(take_snapshot(certificate.job)))
    assert printed.row("温湿度计H7")[:2] == ["(−20～60) ℃", "MPE ±0.5 ℃"]
    assert printed.row("附加砝码F010")[:2] == ["(0.2～72) kg", "M₁ 等级"]
    assert [each.reliances.get().certificate for each in aids.values()] == [certificate] * 2

    job = start_job(
        instrument=certificate.instrument, procedure_id=TRUCK, user=technician, like=certificate.job
    )
    cells = cells_of(job)
    assert {kind: cells[f"{kind}._standard"] for kind in aids} == {k: str(v.pk) for k, v in aids.items()}
    assert {key: text for key, text in cells.items() if key.startswith("identification")} == {
        "identification.type_approval": FOUND["type_approval"]
    }


def test_a_lapsed_thermometer_stops_the_job_and_weights_cannot_stand_in_for_it(technician):
    job = draft_job(TRUCK, technician)
    lapsed = make_thermometer(valid_until=timezone.localdate() - timedelta(1))
    [sheet] = evaluate_job(type_cells(job, technician, {"thermometer._standard": str(lapsed.pk)}))
    assert [each.code for each in sheet.evaluation.findings if each.level == "error"] == [
        "standard-not-valid"
    ]
    [sheet] = evaluate_job(type_cells(job, technician, {"thermometer._standard": str(make_changeover().pk)}))
    assert list(sheet.draft.refused) == ["thermometer._standard"]


def test_changeover_weights_that_are_in_the_list_too_are_printed_once(technician):
    job = draft_job(TRUCK, technician)
    job = type_cells(job, technician, {"standards.1._standard": cells_of(job)["changeover._standard"]})
    [sheet] = evaluate_job(job)
    assert ([each.kind for each in sheet.record.standards], sheet.obstacles) == (
        ["weights", "changeover"],
        [],
    )


def test_an_imported_thermometer_that_the_registry_lacks_is_not_dropped(technician):
    record = example(TRUCK)
    register_standards(record)
    record["standards"].append(THERMOMETER)
    job = import_record(record=read_record(record), user=technician)
    assert "Choose them from the registry" in evaluate_job(job)[0].obstacles[0].en
    job = type_cells(job, technician, {"thermometer._standard": str(make_thermometer().pk)})
    assert evaluate_job(job)[0].obstacles == []


def start_alone(instrument, procedure, technician):
    form = {"procedure_id": procedure, "received_on": timezone.localdate()}
    page = reverse("jobs:new", query={"instrument": instrument.pk})
    return page, page, form


def start_among_several(instrument, procedure, technician):
    form = {f"procedure-{instrument.kind}": procedure, "received_on": timezone.localdate()}
    page = reverse("jobs:several", query={"id": instrument.pk})
    return page, page, form | {"instrument": instrument.pk}


def start_from_an_order(instrument, procedure, technician):
    order = order_of(instrument, procedure_id=procedure)
    return order.get_absolute_url(), reverse("orders:start", args=[order.pk]), {"item": order.items.get().pk}


def start_on_a_visit(instrument, procedure, technician):
    visit = make_visit(technician, 0, orders=[order_of(instrument, procedure_id=procedure)])
    return visit.get_absolute_url(), reverse("visits:prepare", args=[visit.pk]), {}


@pytest.mark.parametrize("way", [start_alone, start_among_several, start_from_an_order, start_on_a_visit])
@pytest.mark.parametrize(("procedure", "entries"), [*((each, 3) for each in VERIFICATIONS), ("cg18-4", 0)])
def test_a_first_job_takes_at_most_three_entries_for_its_day_aids_and_identification(
    procedure, entries, way, technician
):
    register_standards(example(TRUCK) | {"standards": [*example(TRUCK)["standards"], THERMOMETER]})
    client = logged_in(technician)

    def started(**button):
        instrument = make_instrument(PROCEDURES[procedure].kind.id, example(procedure)["instrument"])
        page, action, form = way(instrument, procedure, technician)
        assert 'name="today"' in client.get(page).text
        client.post(action, form | button)
        return evaluate_job(instrument.jobs.get())[0].draft.layout

    layout = started(today="")
    asked = [key for key, place in layout.places.items() if place.block.id in ("aids", "identification")]
    assert len(asked) == entries + 2
    assert len([key for key in asked if not layout.form.text(key)]) == entries
    assert layout.form.text("date") == str(timezone.localdate())
    assert started().form.text("date") == ""


def test_the_usual_aid_is_the_labs_only_one_or_the_technicians_last(technician):
    key, first = "thermometer._standard", make_thermometer()
    assert with_usual_aids({}, technician) == {key: str(first.pk)}
    assert with_usual_aids({key: ""}, technician) == {key: ""}
    second = make_thermometer()
    assert with_usual_aids({}, technician) == {}
    type_cells(new_job("test-load", technician), technician, {key: str(second.pk)})
    assert with_usual_aids({}, technician) == {key: str(second.pk)}
    Standard.objects.filter(pk=second.pk).update(in_use=False)
    assert with_usual_aids({}, technician) == {key: str(first.pk)}


@pytest.mark.parametrize("procedure", VERIFICATIONS)
def test_a_verification_after_repair_prints_its_seals_and_is_judged_as_any_other(procedure):
    usual = example(procedure) | {"verification": "subsequent"}
    record = usual | {"verification": "after-repair", "identification": FOUND}
    assert evaluate(record).to_data() == evaluate(usual).to_data()
    for document in (certificate_of(record), raw_record_of(record)):
        assert all(text in document.text for text in ("修理后检定", *FOUND.values()))
        assert "其他记录" not in document.text


@pytest.mark.usefixtures("unprinted")
def test_a_truck_scales_verification_says_e_and_other_procedures_d():
    def intervals(procedure):
        record = example(procedure)
        form = Printed(field_form_of_record(read_record(record)))
        text = certificate_of(record).text + raw_record_of(record).text + form.text
        return set(re.findall(r"(?<![A-Za-z])[\d.]+ ?([de])(?![A-Za-z])", text))

    assert (intervals(TRUCK), intervals("jjg907-2006")) == ({"e"}, {"d"})


@pytest.mark.usefixtures("unprinted")
@pytest.mark.parametrize("name", [name for name in COMPLETE if not name.startswith(("jjf1247", "test-load"))])
def test_a_field_forms_columns_stand_in_the_screens_order(name, monkeypatch):
    """Each box prints its key, so that a row on paper can be held against the wizard's block."""
    blocks = {}

    def key_in_a_box(paper, key, *_otherwise):
        blocks.update(paper.blocks)
        return Box(f"@{key}")

    for method in ("entry", "figure", "answer", "choice"):
        monkeypatch.setattr(Paper, method, key_in_a_box)
    rows = Printed(field_form_of_record(read_record(COMPLETE[name]))).rows
    compared = 0
    for block in blocks.values():
        on_screen = [key for key, _same in groupby(f"@{box.key.format(0)}" for box in block.columns)]
        for row in rows:
            on_paper = [key for key in row if key in on_screen]
            assert on_paper == sorted(on_paper, key=on_screen.index)
            compared += len(on_paper) > 2
    assert compared


@pytest.mark.process
def test_every_page_carries_its_forms_number_and_the_field_form_takes_three(technician, manager):
    numbered(manager, "field-form", "JL-01")
    numbered(manager, "field-form", "JL-539", TRUCK, "B")
    numbered(manager, "verification", "ZS-02", revision="")
    pages = pages_of(field_form_pdf(draft_job(TRUCK, technician), "https://lab.example"))
    assert ["JL-539 版本 B" in " ".join(page.split()) for page in pages] == [True] * 3
    assert "送检单位见证人" in pages[-1]
    snapshot = take_snapshot(submitted_job(TRUCK, technician))
    assert ["ZS-02" in page for page in pages_of(rendering.certificate_pdf(snapshot))] == [True] * 3


@pytest.mark.process
@pytest.mark.parametrize("procedure", ["jjf1247-2010", "jjg907-2006", "cg18-4"])
def test_an_ordinary_certificate_takes_three_pages(procedure, technician, reviewer):
    record = example(procedure)
    record["standards"].append(THERMOMETER)
    assert len(pages_of(issued(record, technician, reviewer).pdf)) == 3


def test_a_review_is_tied_to_the_numbers_that_it_prints_and_to_no_other(technician, manager):
    job = submitted_job(TRUCK, technician)
    before = take_snapshot(job).digest
    numbered(manager, "field-form", "JL-01")
    numbered(manager, "raw-record", "JL-02", "cg18-4")
    assert take_snapshot(job).digest == before
    numbered(manager, "raw-record", "JL-03")
    assert take_snapshot(job).digest != before
    assert "表格编号 JL-03　版本 A/1" in rendering.raw_record_html(take_snapshot(job))


@pytest.mark.usefixtures("unprinted")
def test_the_order_form_and_a_standards_history_carry_their_numbers(technician, manager):
    numbered(manager, "order", "WT-01")
    numbered(manager, "standard-history", "LL-02")
    assert "表格编号 WT-01" in order_form_pdf(draft_job(TRUCK, technician).order).decode()
    assert "表格编号 LL-02" in history_html(make_thermometer())


def test_only_the_manager_numbers_a_form_and_only_one_that_exists(technician, manager):
    with pytest.raises(PermissionDenied):
        numbered(technician, "raw-record", "JL-01")
    for form, procedure in (("calibration", TRUCK), ("notice", "cg18-4"), ("order", TRUCK)):
        with pytest.raises(InputError):
            numbered(manager, form, "JL-01", procedure)
    assert not ControlledForm.objects.exists()


def test_the_manager_enters_and_removes_a_number_on_the_page(client, manager):
    client.force_login(manager)
    values = {"form": "raw-record", "procedure_id": "", "number": "JL-07", "revision": "A/0"}
    new = reverse("certificates:new_controlled_form")
    assert "JL-07" in client.post(new, values, follow=True).text
    assert client.post(new, values | {"number": "JL-08"}).context["form"].non_field_errors()
    client.post(
        reverse("certificates:controlled_form", args=[ControlledForm.objects.get().pk]), {"remove": 1}
    )
    assert not ControlledForm.objects.exists()
    added, removed = AuditEntry.objects.filter(key__startswith="controlledform.").order_by("pk")
    assert added.new == removed.old
    assert added.new["zh-hans"].startswith("原始记录")
    assert added.new["en"] == "Raw record · Every procedure · JL-07　版本 A/0"

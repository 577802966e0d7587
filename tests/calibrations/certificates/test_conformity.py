"""A statement of conformity in a job, on its documents and on the review page."""

import json
import re
from copy import deepcopy

import pytest
from lxml import html

from calibrations.certificates.stored.rejudging import rejudge
from calibrations.certificates.stored.snapshot import snapshot_as_issued
from calibrations.documents import rendering
from calibrations.documents.attached import attached_files
from calibrations.documents.conformity import Statement
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.starting import add_adjustment, start_job
from calibrations.procedures import PROCEDURES
from calibrations.procedures.conformity import OUTCOMES
from calibrations.procedures.drafts.planning import plan_of_record
from tests.calibrations.api.clients import Caller
from tests.calibrations.certificates.factories import amended, approve, issued, small_record
from tests.calibrations.certificates.paper import COMPLETE, Printed, raw_record_of, snapshot_of
from tests.calibrations.certificates.test_dcc import draft, figure, said, texts, valid
from tests.calibrations.jobs.factories import cells_of, draft_job, example, type_cells
from tests.calibrations.procedures.records import MINE, WEIGHER_2008, WEIGHER_2023, changed
from tests.calibrations.review.factories import adjusted_job, page_of, text_of
from tests.calibrations.story.factories import told, words
from tests.instruments.factories import make_contact

CALIBRATIONS = [name for name, data in COMPLETE.items() if not PROCEDURES[data["procedure"]].verification]
FOUR = {"rule": "four-outcomes", "tolerance": 0.3}
IN_THE_DCC = ["pass", "conditionalPass", "conditionalFail", "fail"]


def loads(*corrections, **changes):
    """Each has U = 0.10 kg, which is the lab's CMC."""
    rows = [
        {"name": str(number), "nominal": 2500, "readings": [f"{2500 + each:.2f}"] * 3}
        for number, each in enumerate(corrections, 1)
    ]
    return small_record(loads=rows, gravity=None, unit="kg", cmc=[{"U": 0.1}], conformity=FOUR) | changes


def printed(record):
    return html.fromstring(rendering.certificate_html(snapshot_of(record)))


def section(page, name):
    return " ".join("".join(page.xpath(f"//*[@data-section='{name}']//text()")).split())


@pytest.mark.parametrize("name", CALIBRATIONS)
def test_every_calibration_prints_the_rule_the_tolerance_and_each_outcome(name):
    record = COMPLETE[name] | {"conformity": {"rule": "jjf1094", "relative_tolerance": 0.004}}
    results, page = snapshot_of(record).final.evaluation.decided, printed(record)
    agreed = section(page, "agreed")
    assert all(words in agreed for words in ("JJF 1094—2002（未核对）", "参考值的 ±0.4 %，由送校单位规定"))
    rows = Printed(html.tostring(page.xpath("//*[@data-section='conformity']")[0], encoding="unicode")).rows[
        1:
    ]
    for row, result in zip(rows, results, strict=True):
        error, T, U = (result.shown[key] for key in ("error", "tolerance", "conformity_U"))
        label = result.decision.label
        assert row[2:] == [
            error.replace("-", "−"),
            f"±{T}" if T else "—",
            U or "—",
            result.shown_k if U else "—",
            f"{label.zh} {label.en}",
        ]
    assert "不作符合性判定" not in page.text_content()
    assert len(page.xpath("//*[@data-section='conformity-plot']//circle")) == sum(
        bool(r.reference) for r in results
    )

    raw_record = raw_record_of(record)
    assert rows[0][2:] in [row[2:] for row in raw_record.rows]
    assert "相对允差 ± / %" in raw_record.text and "其他记录" not in raw_record.text
    assert len(texts(draft(record), "//dcc:metaData/dcc:declaration/*[@lang='en']")) == len(rows)


def test_without_a_statement_the_documents_say_that_none_is_made():
    assert "不作符合性判定" in section(printed(MINE), "limits-for-reference")
    assert "符合性声明" not in printed(MINE).text_content()
    assert said(draft(MINE), "weighlab_noConformity") and not said(draft(MINE), "basic_conformity")


def test_the_certificate_says_what_narrows_the_statement():
    def notes(record, rule="guard-band", **tolerance):
        page = printed(record | {"conformity": {"rule": rule, **tolerance}})
        kinds = ("U-of-the-statement", "no-tolerance", "U-above-T", "no-scatter")
        return {kind for kind in kinds if section(page, kind)}

    assert notes(loads(0), tolerance=1) == set()
    assert notes(loads(0), tolerance=0.05) == {"U-above-T"}
    assert notes(WEIGHER_2023, tolerance=900) == {"U-of-the-statement"}
    bare = changed(WEIGHER_2008, {"static.repeatability": [], "instrument.axle_class": None})
    assert notes(bare) >= {"no-tolerance", "no-scatter"}
    assert "规范给出的技术指标，由送校单位选用" in section(
        printed(MINE | {"conformity": {"rule": "simple"}}), "agreed"
    )


@pytest.mark.usefixtures("unprinted")
def test_no_certificate_reads_as_conforming_beside_an_error_beyond_the_tolerance(technician, reviewer):
    agreed = {"conformity": {"rule": "guard-band", "tolerance": 500}}
    record = changed(example("jjf1247-2010"), {"static.eccentricity.2.reading": 2260.4}) | agreed
    certificate = issued(record, technician, reviewer)
    page, root = html.fromstring(certificate.pdf.decode()), valid(certificate.dcc)
    assert section(page, "conformity").count("不符合要求") == 1
    assert "不在本声明之内：置零准确度、去皮准确度" in section(page, "not-covered")
    assert texts(root, "//*[@refType='weighlab_furtherResult']//dcc:conformity")[0] == "fail"
    assert "Zero accuracy, Tare accuracy" in said(root, "weighlab_conformityScope")
    assert re.search(
        r"furthest out 600.\d+ ±500 \S+ Does not conform", text_of(page_of(certificate.job, reviewer))
    )

    stored = deepcopy(certificate.snapshot)
    assert rejudge(stored).differences == []
    stored["measurements"][0]["evaluation"]["further_results"][0]["conformity"] = "pass"
    assert "issued as “Conforms”, today “Does not conform”" in str(rejudge(stored).differences[-1])


def test_the_printed_plot_puts_each_point_on_its_side_of_the_lines():
    plot = Statement(snapshot_of(loads(0.2, -0.3, 30)).final.evaluation.decided).plot
    on_the_guard_band, on_the_tolerance, far_out = plot.marks
    assert (on_the_guard_band.top, on_the_tolerance.y) == (plot.upper, plot.lower)
    assert [mark.conforms for mark in plot.marks] == [True, False, False]
    assert plot.is_cut and 0 < float(far_out.y) < float(plot.upper)


@pytest.mark.parametrize("unit", ["kg", "g"])
def test_the_dcc_gives_the_rule_the_tolerance_and_each_outcome_in_its_own_words(unit):
    root = draft(loads(0.2, 0.3, -0.4, 0.41, unit=unit))
    assert texts(root, "//dcc:quantity[@refType='basic_measurementError']//dcc:conformity") == IN_THE_DCC
    assert texts(root, "//*[@refType='weighlab_decisionRule']/dcc:convention") == ["four-outcomes"]
    assert said(root, "weighlab_tolerance").endswith(r"0.3 \kilogram")
    names = ("basic_toleranceLimitLower", "basic_toleranceLimitUpper", "weighlab_conformityUncertainty")
    assert [float(figure(root, "load/1", name)[0]) for name in names] == [-0.3, 0.3, 0.1]
    assert said(root, "weighlab_noConformity") == ""


def test_the_dcc_has_no_status_for_what_is_undecided_and_judges_the_worst_run():
    root = draft(loads(0.25, conformity={"rule": "jjf1094", "relative_tolerance": 0.0001}))
    assert "Undecided" in said(root, "basic_conformity") and texts(root, "//dcc:conformity") == []
    assert "unchecked" in said(root, "weighlab_decisionRule")
    assert said(root, "weighlab_tolerance").endswith(r"0.0001 \one")
    root = draft(WEIGHER_2023 | {"conformity": FOUR})
    assert {each.get("refType") for each in root.xpath("//*[*[local-name()='measurementMetaData']]")} == {
        "weighlab_largestError"
    }


def test_the_field_form_keeps_the_agreement():
    record = snapshot_of(loads(0)).final.record
    assert plan_of_record(record).record.conformity == record.conformity


@pytest.mark.usefixtures("unprinted")
def test_an_issued_statement_reaches_the_customer_and_stays_as_it_was(technician, reviewer):
    certificate = issued(loads(0, 9), technician, reviewer)
    customer = Caller(make_contact(certificate.customer, login=True).user)
    results = customer.get(f"certificates/{certificate.pk}/results/").json()["results"]
    assert [each["conformity"] for each in results.values()] == ["pass", "fail"]
    files = attached_files(snapshot_of(loads(0, 9)), stays_in_the_lab=False)
    assert json.loads(files[0].content)["conformity"] == FOUR
    page = page_of(certificate.job, reviewer)
    assert "±0.3 kg Outcomes Conforms × 1, Does not conform × 1" in text_of(page)
    assert "Errors with their U, and the tolerance" in page.text
    assert rejudge(certificate.snapshot).differences == []

    stored = deepcopy(certificate.snapshot)
    stored["measurements"][0]["evaluation"]["results"]["load/2"]["conformity"] = "undecided"
    assert (
        snapshot_as_issued(stored).final.evaluation.results["load/2"].decision.label == OUTCOMES["undecided"]
    )
    assert "issued as “Undecided”, today “Does not conform”" in str(rejudge(stored).differences[-1])
    assert "符合性声明" in amended(certificate, technician, reviewer).pdf.decode()


@pytest.mark.usefixtures("unprinted")
def test_each_side_of_an_adjustment_gets_its_own_outcome(technician, reviewer):
    job = adjusted_job(loads(9), technician, {f"loads.0.readings.{row}": "2500.00" for row in range(3)})
    assert "Does not conform (E = 9.0" in text_of(page_of(job, reviewer))
    certificate = approve(job, reviewer)
    assert texts(valid(certificate.dcc), "//dcc:conformity") == ["fail", "pass"]
    assert certificate.pdf.decode().count('data-section="conformity"') == 2


def test_a_job_has_one_agreement_and_the_next_job_none(technician):
    def obstacles():
        return [str(each) for sheet in evaluate_job(job) for each in sheet.job_obstacles()]

    job = draft_job(loads(0), technician)
    job = add_adjustment(job=job, user=technician, version=job.version)
    job = type_cells(job, technician, {"conformity.tolerance": "0.4"})
    assert cells_of(job, "as-left")["conformity.tolerance"] == "0.4"
    job = type_cells(job, technician, {"conformity.tolerance": "0.40 kg"}, phase="as-left")
    assert obstacles() == []
    job = type_cells(job, technician, {"conformity.tolerance": "4"}, phase="as-left")
    assert "different statements of conformity" in obstacles()[0]

    later = start_job(instrument=job.instrument, procedure_id=job.procedure_id, user=technician, like=job)
    assert not [key for key in cells_of(later) if key.startswith("conformity")]


def test_the_reviewer_is_told_of_an_agreement_that_came_after_the_readings(technician):
    job = draft_job(loads(0.25), technician)
    job = add_adjustment(job=job, user=technician, version=job.version)
    assert words(job, "agreement") == ""
    job = type_cells(job, technician, {"conformity.tolerance": "0.5"})
    assert "from 0.3 to 0.5" in words(job, "agreement")
    job = type_cells(job, technician, {"conformity.rule": "", "conformity.tolerance": ""})
    assert ("agreement", "warning") in told(job)
    assert "Decision rule: from Guard band of U, with four outcomes to —" in words(job, "agreement")

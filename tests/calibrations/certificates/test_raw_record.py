"""The raw record is the specification's own form, with all that was read and nothing else."""

import re
from copy import deepcopy
from dataclasses import replace

import pytest
from django.utils import timezone

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.documents import rendering
from calibrations.documents.snapshot import Measurement, Snapshot
from calibrations.jobs import workflow
from calibrations.jobs.evaluation import evaluate_job
from calibrations.printouts.field_form import field_form_of_record
from calibrations.procedures import evaluate, read_record
from calibrations.procedures.drafts.planning import plan_of_record
from calibrations.procedures.drafts.transcribe import transcribe
from calibrations.procedures.raw_record.budgets import budget_annex
from calibrations.procedures.raw_record.parts import Box, PaperForm, Table
from calibrations.record_files import read_record_file
from calibrations.wizard.layout import Form
from tests.calibrations.certificates.factories import approve, pages_of, small_record, text_of
from tests.calibrations.certificates.paper import (
    COMPLETE,
    EITHER_FORM,
    EXAMPLES,
    Printed,
    raw_record_of,
    snapshot_of,
    use_form,
)
from tests.calibrations.jobs.factories import draft_job, example, submit, type_cells
from tests.readers import assert_same_in_all_readers

FREE_TEXT = ("mass", "number", "count", "text", "paragraph", "groups", "pieces")
FURTHER = "其他记录"


def retyped(record, evaluation, layout, cells):
    """The raw record with other text in its cells, which can then be told from every figure."""
    other = replace(layout, form=Form(layout.form.cells | cells, layout.form.instrument))
    return rendering.raw_record_html(Snapshot([Measurement(record, evaluation, layout=other)]))


def marks(layout, keys):
    return {key: f"‹{key}›" for key in keys if layout.places[key].cell.type in FREE_TEXT and "._" not in key}


@EITHER_FORM
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_typed_cell_is_printed_and_no_reading_twice(name, form, monkeypatch):
    use_form(monkeypatch, form)
    record = read_record(EXAMPLES[name])
    layout = transcribe(record)
    marked = marks(layout, layout.typed)
    html = retyped(record, evaluate(record), layout, marked)
    assert [key for key, mark in marked.items() if mark not in html] == []
    readings = [key for key in marked if layout.places[key].cell.carry != "next job"]
    assert readings
    assert [key for key in readings if html.count(marked[key]) > 1] == []


@pytest.mark.parametrize("name", COMPLETE)
def test_every_cell_that_could_be_typed_has_its_place_in_the_form(name):
    record = read_record(COMPLETE[name])
    layout = transcribe(record)
    marked = marks(layout, layout.places)
    html = retyped(record, evaluate(record), layout, marked)
    assert [key for key, mark in marked.items() if mark not in html] == []
    assert html.partition(FURTHER)[2][:3000] == ""


@pytest.mark.parametrize("name", COMPLETE)
def test_every_choice_shows(name):
    record = read_record(COMPLETE[name])
    layout, evaluation = transcribe(record), evaluate(record)
    as_typed = retyped(record, evaluation, layout, {})
    # One row stands for its column.
    chosen = {place.cell.key: key for key, place in layout.places.items() if key in layout.typed}.values()
    keys = [key for key in chosen if layout.places[key].cell.type in ("choice", "check", "tick")]
    assert keys
    for key in keys:
        other = next((each for each in layout.places[key].cell.options if each != layout.typed[key]), "")
        assert retyped(record, evaluation, layout, {key: other}) != as_typed, key


@EITHER_FORM
@pytest.mark.parametrize("name", COMPLETE)
def test_no_number_is_printed_that_was_neither_typed_nor_computed(name, form, monkeypatch, unprinted):
    """With the typed text disguised and nothing computed, only the numbers of the empty form may be left."""
    use_form(monkeypatch, form)
    record = read_record(COMPLETE[name])
    layout = transcribe(record)
    printed = Printed(retyped(record, plan_of_record(record).evaluation, layout, marks(layout, layout.typed)))
    empty = Printed(field_form_of_record(record))
    planned = {*empty.values, *plan_of_record(record).evaluation.figures.values(), *map(str, range(30))}
    assert [text for text in printed.values if re.fullmatch(r"−?[\d.]+", text) and text not in planned] == []


def test_a_form_that_forgets_a_reading_cannot_lose_it(monkeypatch):
    use_form(monkeypatch, lambda paper: PaperForm([]))
    printed = raw_record_of(small_record())
    assert any(FURTHER in heading for heading in printed.headings)
    assert {"2501.85", "2501.97", "2501.73"} <= set(printed.values)


def test_jjf1247_follows_appendix_a():
    printed = raw_record_of(COMPLETE["jjf1247-2010/complete"])
    assert [" ".join(heading.split()[:2])[:14] for heading in printed.headings[:14]] == [
        "1 现场及被校轻轨衡信息",
        "2 标志及功能检查",
        "3 静态称量校准",
        "3.1 置零准确度",
        "3.2 去皮准确度",
        "3.3 偏载",
        "3.4 称量校准",
        "3.5 重复性",
        "4 动态称量校准",
        "4.1 参考车辆质量的约定真",
        "4.1.1 采用分离式控制衡",
        "4.1.2 采用集成式控制衡",
        "4.2 动态称量误差校准",
        "4.3 动态称量校准结果",
    ]
    assert printed.row("动态准确度等级") == ["5", "动态最大秤量", "5000 kg", "动态分度值", "10 kg"]
    assert printed.row("校准载荷") == ["empty", "half", "full", "full—half—empty"]
    assert (printed.row("最大值")[2], printed.row("最小值")[2]) == ("5080", "4940")
    assert (printed.row("最大称量误差")[2], printed.row("动态技术指标")[2]) == ("80.0", "±120")
    assert "静态称量校准结果：最大称量误差" in printed.text
    assert "最大称量误差 80.0 kg（1.60 %），动态技术指标 ±120 kg，U = 34 kg（k = 2）" in printed.text
    assert not re.search(r"可不填|(?<!or )MPE", printed.text)
    assert [text for text in printed.values if re.match(r"-\d", text)] == []


def test_a_test_load_has_one_row_with_k_and_its_correction_is_no_error():
    printed = raw_record_of(small_record())
    readings = ["2501.85", "2501.97", "2501.73"]
    assert printed.row("01") == ["2500", *readings, "2501.85", "−0.05", "1.90", "0.088", "2", "0.18"]
    assert printed.row("专用载荷编号")[-4:] == ["折算质量修正值", "u", "k", "U"]
    assert printed.row("测量结果")[:2] == ["标称质量", "修正值"]
    assert printed.row("试验载荷 01")[2:] == [
        "0.0820",
        "0.00289",
        "0.0300",
        "0.0128",
        "0.0883",
        "2.4",
        "2",
        "0.18",
    ]


def test_a_record_file_keeps_its_digits():
    file = b"""{"procedure": "test-load", "environment": {"temperature_start": -2.50, "temperature_end": 0.0},
        "loads": [{"name": "A", "nominal": 2500, "readings": [2501.80, "2501.00", 2502]}]}"""
    record = read_record_file(file)
    printed = Printed(rendering.raw_record_html(Snapshot([Measurement(record, evaluate(record))])))
    assert printed.row("A")[:4] == ["2500", "2501.80", "2501.00", "2502"]
    assert printed.row("开始时温度 / ℃")[:3] == ["−2.50", "结束时温度 / ℃", "0.0"]


def test_a_calibration_does_not_print_a_kind_of_verification():
    assert "使用中检查" not in raw_record_of(small_record(verification="in-service")).values
    assert "使用中检查" in raw_record_of(example("jjg781-2002") | {"verification": "in-service"}).values


def test_a_voided_run_stays_legible_with_its_reason():
    printed = raw_record_of(COMPLETE["jjf1247-2010/complete-axle"])
    assert "[2140]" in printed.values
    assert "车辆“half”第 5 次称量作废，原因：车辆在承载器上制动" in printed.text


def test_a_load_that_was_planned_and_never_read_is_left_out():
    data = deepcopy(COMPLETE["jjf1247-2010/complete"])
    data["static"]["weighing"].append({"load": 3460})
    assert "3460" not in raw_record_of(data).values


def test_the_first_car_with_weights_added_has_no_weighings_of_its_own(technician):
    cleared = {f"vehicles.1.reference.weighings.{row}.P": "" for row in range(3)}
    job = type_cells(draft_job("jjf1247-2010", technician), technician, cleared | {"vehicles.1._way": "plus"})
    exported = evaluate_job(job)[0].record.to_data()
    for printed in (Printed(rendering.raw_record_html(take_snapshot(job))), raw_record_of(exported)):
        assert printed.row("校准载荷点") == ["empty", "full"]
        assert printed.row("half")[2:] == ["取“empty”的称量结果", "1000.7", "1500", "2500.7"]
        assert FURTHER not in printed.text


def test_the_typed_text_is_printed_and_frozen(technician, reviewer, unprinted):
    typed = {"loads.0.readings.0": "2501.80", "loads.0.readings.1": "2.50190 t"}
    job = type_cells(draft_job(small_record(), technician), technician, typed)
    certificate = approve(submit(job, technician), reviewer)
    printed = Printed(certificate.raw_record_pdf)
    assert printed.row("01")[1:3] == ["2501.80", "2.50190 t"]
    assert certificate.snapshot["typed"]["as-found"].items() >= typed.items()
    assert "更改" not in printed.text
    assert "转录" not in printed.text


def corrected(job, technician, cells, reason):
    job = workflow.take_back_job(job=job, user=technician, version=job.version, reason="复核")
    return submit(type_cells(job, technician, cells, reason=reason), technician)


def test_each_correction_is_struck_through_with_who_when_and_why(job, technician, reviewer, unprinted):
    job = corrected(job, technician, {"loads.0.readings.0": "2501.58"}, "抄写<b>错误")
    job = corrected(job, technician, {"loads.0.readings.0": "2501.88", "loads.0.readings.2": ""}, "再次核对")
    first = approve(job, reviewer)
    amendment = workflow.start_amendment(job=first.job, user=technician, reason="漏记")
    amendment = type_cells(amendment, technician, {"loads.0.readings.2": "2501.70"}, reason="补记")
    second = approve(submit(amendment, technician), reviewer)

    assert b"<s>2501.85</s> <s>2501.58</s> 2501.88<sup>1) 2)</sup>" in first.raw_record_pdf
    place, *change, when, why = Printed(first.raw_record_pdf).row("1)")
    assert (change, why) == (["2501.85", "2501.58", technician.name], "抄写<b>错误")
    assert place.endswith("1")
    assert when.startswith(f"{timezone.localdate():%Y-%m-%d} ")
    listed = [row[2:4] for row in Printed(second.raw_record_pdf).rows if re.fullmatch(r"\d\)", row[0])]
    assert listed[:3] == [["2501.85", "2501.58"], ["2501.58", "2501.88"], ["2501.73", "（删除）"]]
    assert ["（未记录）", "2501.70"] in listed
    assert b"2501.58" not in second.pdf


def test_retyping_the_same_value_is_a_correction_that_the_reviewer_must_see(job, technician):
    before = take_snapshot(job)
    after = take_snapshot(corrected(job, technician, {"loads.0.readings.0": "2501.850"}, "补位"))
    assert after.final.record == before.final.record
    assert after.digest != before.digest


@pytest.mark.process
def test_a_character_that_no_font_has_in_a_reason_does_not_bar_the_issue(job, technician, reviewer):
    job = corrected(job, technician, {"loads.0.readings.0": "2501.58"}, "看错了😅")
    pdf = approve(job, reviewer).raw_record_pdf
    assert "看错了[U+1F605]" in "".join(text_of(pdf).split())
    assert_same_in_all_readers(pdf)


def test_a_job_transcribed_from_paper_says_so(technician, reviewer, unprinted):
    job = type_cells(draft_job(small_record(), technician), technician, {"_transcribed": "yes"})
    assert any("from paper" in point["heading"]["en"] for point in take_snapshot(job).story)
    certificate = approve(submit(job, technician), reviewer)
    assert "由纸质记录转录" in Printed(certificate.raw_record_pdf).values
    assert "转录" not in certificate.pdf.decode()


@pytest.mark.process
def test_a_full_jjf1247_record_fits_four_pages(technician, reviewer):
    job = submit(draft_job(example("jjf1247-2010/complete-axle"), technician), technician)
    assert len(pages_of(approve(job, reviewer).raw_record_pdf)) <= 4


@pytest.mark.process
def test_two_hundred_loads_fit_twelve_pages_each_with_its_heading():
    readings = [2501.85, 2501.97, 2501.73]
    loads = [{"name": f"L{n:03}", "nominal": 2500, "readings": readings} for n in range(200)]
    pages = pages_of(rendering.raw_record_pdf(snapshot_of(small_record(loads=loads))))
    assert len(pages) <= 12
    assert re.findall(r"(?m)^(L\d{3}) ", "\n".join(pages)) == [load["name"] for load in loads]
    assert all("专用载荷编号" in page for page in pages if "2501.97" in page)
    assert "各结果相同的分量：u1=0.0820kg" in "".join("".join(pages).split())


def test_in_a_long_annex_results_with_the_same_budget_share_a_row():
    spreads = {"A": 0.12, "B": 0.24}
    loads = [
        {
            "name": f"{kind}{n:02}",
            "nominal": 2500,
            "readings": [2501 + n, 2501 + n, round(2501 + n + spread, 2)],
        }
        for n in range(30)
        for kind, spread in spreads.items()
    ]
    results = list(evaluate(read_record(small_record(loads=loads))).results.values())
    table = next(part for part in budget_annex(results, PaperForm([])) if isinstance(part, Table))
    rows = [(re.findall(r"[AB]\d\d", row[0].text), row[-1].text) for row in table.body]
    assert [len(names) for names, _U in rows] == [20, 10, 20, 10]
    assert {name: U for names, U in rows for name in names} == {
        load["name"]: result.shown["U"] for load, result in zip(loads, results, strict=True)
    }
    assert rows[0][1] != rows[2][1]


def test_a_long_table_is_cut_into_pages_but_never_inside_a_box_that_spans_rows():
    body = [[Box("series", rows=3), Box(str(row))] if row % 3 == 0 else [Box(str(row))] for row in range(120)]
    pieces = Table([1, 1], [], body).pieces
    assert [sum(len(group.rows) for group in groups) for groups in pieces] == [51, 51, 18]
    assert {(len(group.rows), group.is_spanned) for groups in pieces for group in groups} == {(3, True)}

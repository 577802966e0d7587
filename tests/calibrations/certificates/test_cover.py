"""The cover and the page of particulars, as they come out of the printer."""

import re

import pytest

from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.documents import rendering
from calibrations.documents.templatetags.typesetting import true_minus, weight_classes
from calibrations.lab_settings import artwork
from calibrations.models import ProcedureSettings
from instruments.models import Customer, Instrument
from tests.calibrations.certificates.factories import (
    amended,
    approve,
    confirm_tables,
    pages_of,
    picture,
    qr_codes_of,
)
from tests.calibrations.jobs.factories import example, submitted_job
from tests.calibrations.letterhead.factories import make_mark, make_standard, make_statement
from tests.readers import assert_same_in_all_readers
from weighlab.models import Lab

LONG = "示例壮族自治区样本苗族侗族自治县虚构能源集团有限责任公司演示矿业分公司第三洗选加工厂铁路运销部"


@pytest.mark.process
def test_the_fullest_cover_stays_on_its_page(technician, reviewer, manager):
    procedure = "jjg781-2002"
    job = submitted_job(procedure, technician)
    confirm_tables(procedure)
    ProcedureSettings.objects.update(cmc=[{"from": 0, "to": 50000, "U": "1"}])
    Lab.objects.update(
        name=LONG[:40],
        name_en="Sample Autonomous Region Institute of Metrology, National Station for Weighbridges",
        address=LONG,
        phone="000-00000000",
        email="lab@example.org",
        accreditation_number="L0000",
        authorisation_number="00000",
    )
    Customer.objects.update(name=LONG, address=LONG + LONG[:20])
    Instrument.objects.update(name=LONG[:30], manufacturer=LONG)
    artwork.set_logo(user=manager, image=picture())
    for number in range(4):
        make_mark(manager, [procedure], f"MARK-{number}")
    make_standard(manager, procedure)
    make_statement(manager)
    certificate = amended(approve(job, reviewer), technician, reviewer)

    cover, particulars, results, *_more = ("".join(page.split()) for page in pages_of(certificate.pdf))
    assert all(
        text in cover for text in (LONG + LONG[:20], "MARK-3", "覆盖范围", "本证书替代", certificate.token)
    )
    assert all(text in particulars for text in ("示例检定装置", "M₁₂等级", "十五日", "更正原因"))
    assert "3检定结果" in particulars + results
    assert qr_codes_of(certificate.pdf)[0] == [f"{Lab.current().public_url}/check/{certificate.token}/"]
    assert_same_in_all_readers(certificate.pdf)


@pytest.mark.process
@pytest.mark.parametrize(("statements", "pages"), [(0, 2), (40, 3)])
def test_the_results_follow_the_statements_with_no_page_left_half_empty(statements, pages, job, manager):
    for number in range(1, statements + 1):
        make_statement(manager, f"第{number}条。")
    printed = pages_of(rendering.certificate_pdf(take_snapshot(job)))
    assert len(printed) == pages
    assert "Results of" in printed[-1]
    assert ("第40条" in printed[-1].replace(" ", "")) == bool(statements)


@pytest.mark.usefixtures("unprinted")
def test_sections_count_from_the_first_and_signs_are_typeset(technician, reviewer):
    record = example("jjf1247-2010")
    record["environment"] |= {"temperature_start": -15, "temperature_end": -14.5}
    printed = approve(submitted_job(record, technician), reviewer).pdf.decode()
    headings = re.findall(r"<h[23][^>]*>(\S+)", printed)
    assert headings == ["1", "1.1", "1.2", "1.3", "2", "声明", "3", "3.1", "3.2"]
    assert all(text in printed for text in ("−15 ℃ ～ −14.5 ℃", "M₁ 等级", "(20～5000) kg"))
    assert not re.search(r"-1[45](\.5)? ?[℃°]", printed)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("-5", "−5"),
        ("(-10～-2) ℃，误差为-0.5 kg, E = -3", "(−10～−2) ℃，误差为−0.5 kg, E = −3"),
        ("2026-01-05 QG-01 矿车-2 10-20", "2026-01-05 QG-01 矿车-2 10-20"),
    ],
)
def test_only_a_sign_becomes_a_minus(typed, printed):
    assert true_minus(typed) == printed


def test_only_a_class_gets_subscripts():
    assert weight_classes("F2、M1等级, M23; M100 OIM1 M4") == "F₂、M₁等级, M₂₃; M100 OIM1 M4"

import pytest

from calibrations.pages.home import search
from tests.calibrations.home.rows import certificate_row, job_row, scale
from tests.instruments.factories import make_contact, make_customer, make_vehicle, make_weights
from tests.people import logged_in


def found(text):
    return {kind: shortlist.rows for kind, shortlist in search.find(text).items()}


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("certificates", ["JZ2026-70042", "ｊｚ２０２６－７００４２", "jz2026 70042", "70042"]),
        ("instruments", ["qg-x77", "ＱＧＸ７７", "x7"]),
        ("customers", ["样本(北方)煤业", "北方", "煤"]),
        ("standards", ["w-k20", "Ｋ２０"]),
        ("vehicles", ["示B·Y8812", "示ｂ", "y8812"]),
        ("jobs", ["SY-Z55", "ｓｙｚ５５", "z55"]),
    ],
)
def test_any_part_in_any_case_or_width(kind, texts, technician):
    entries = {
        "certificates": certificate_row(technician, number="JZ2026-70042"),
        "instruments": scale(serial="QG-X77"),
        "customers": make_customer("样本（北方）煤业有限公司"),
        "standards": make_weights(serial="W-K20"),
        "vehicles": make_vehicle(plate="示B·Y8812"),
        "jobs": job_row(technician, receipt_number="SY-Z55"),
    }
    its_order = {"orders": [entries["jobs"].order]} if kind == "jobs" else {}
    for text in texts:
        assert found(text) == {kind: [entries[kind]]} | its_order, text
    page = logged_in(technician).get("/search/", {"q": texts[0]}).text
    assert f'href="{entries[kind].get_absolute_url()}"' in page


def test_a_job_by_its_number(technician):
    job = job_row(technician)
    assert found(f"#{job.pk}") == found(f"＃{job.pk}") == {"jobs": [job]}


def test_a_whole_match_is_not_buried_under_newer_parts(technician):
    whole = scale(serial="AB1")
    for number in range(12):
        scale(serial=f"AB1{number}")
    result = search.find("ab1")["instruments"]
    assert (result.rows[0], len(result.rows), result.has_more) == (whole, 10, True)
    assert "/instruments/?q=ab1" in logged_in(technician).get("/search/?q=ab1").text


def test_a_part_is_found_only_where_it_stands_in_one_piece(technician):
    together, apart = scale(serial="WXYZ"), scale(serial="XYZ-WXY")
    assert found("z") == found("yz") == found("xyz") == {"instruments": [apart, together]}
    assert found("wxyz") == {"instruments": [together]}
    assert found("zy") == {}


@pytest.mark.parametrize("text", ["", " - ", "%", "_", "\\", "#" + "9" * 40, "<script>", "长" * 5000])
def test_odd_text_finds_nothing_and_stays_text(text, technician):
    certificate_row(technician)
    page = logged_in(technician).get("/search/", {"q": text})
    assert page.context["sections"] == []
    assert "type all or part of" in page.text
    assert "<script>" not in page.text


def test_it_is_for_staff(lab, client):
    assert logged_in(make_contact(login=True).user).get("/search/?q=1").status_code == 403
    assert client.get("/search/?q=1").url.startswith("/login/")


@pytest.mark.parametrize("size", [1, 12])
def test_the_queries_do_not_grow(size, technician, django_assert_num_queries):
    for n in range(size):
        instrument = scale(serial=f"ABC{n}", customer=make_customer(f"ABC{n}"))
        (
            certificate_row(technician, number=f"ABC{n}"),
            make_vehicle(plate=f"ABC{n}"),
            make_weights(serial=f"ABC{n}"),
        )
        job_row(technician, instrument=instrument, receipt_number=f"ABC{n}")
    client = logged_in(technician)
    with django_assert_num_queries(22):
        page = client.get("/search/?q=abc")
    assert len(page.context["sections"]) == 7
    assert 'value="abc"' in page.text

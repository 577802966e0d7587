from datetime import timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from calibrations import pdf
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.corrections import withdraw_certificate
from calibrations.certificates.models import Certificate
from calibrations.models import Job
from calibrations.pages.certificates import public
from calibrations.pages.portal import views
from instruments.models import Customer, Instrument
from tests.calibrations.certificates.factories import amended, failing_record, issued, small_record
from tests.calibrations.jobs.factories import example
from tests.instruments.factories import make_contact
from tests.people import PASSWORD, logged_in, make_user
from weighlab.text import InputError, Text

pytestmark = pytest.mark.usefixtures("unprinted")


def url(route, *arguments):
    return reverse(route, args=[getattr(each, "pk", each) for each in arguments])


def body(response):
    assert response.status_code == 200
    return b"".join(response.streaming_content)


@pytest.fixture
def customer(certificate):
    return logged_in(make_contact(certificate.customer, login=True).user)


@pytest.fixture
def foreign(certificate, technician, reviewer):
    other = {
        "customer": {"name": "别家公司", "address": "别处"},
        "item": {"name": "别家载荷", "serial": "FOREIGN-1"},
    }
    return issued(small_record(**other), technician, reviewer)


def test_approval_needs_the_password_and_a_double_click_lands_on_one_certificate(job, reviewer):
    client, address = logged_in(reviewer), url("certificates:approve", job)
    sent = {"digest": take_snapshot(job).digest, "password": PASSWORD}
    assert client.get(address).status_code == 405
    for wrong, cause in (
        ({"password": "no"}, "password is wrong"),
        ({"digest": "old\0"}, "Look at it again"),
    ):
        response = client.post(address, sent | wrong, follow=True)
        assert response.redirect_chain[0][0] == url("jobs:review", job)
        assert cause in response.text
    assert not Certificate.objects.exists()
    landed = {client.post(address, sent).url for _click in range(2)}
    assert landed == {Certificate.objects.get().get_absolute_url()}


def test_the_preview_shows_either_draft_or_says_why_it_cannot(job, technician, monkeypatch):
    client, address = logged_in(technician), url("certificates:preview", job)
    assert "校准证书" in body(client.get(address)).decode()
    assert "校准原始记录" in body(client.get(address, {"part": "raw-record"})).decode()

    def lacking(*_):
        raise InputError(Text("No font has it."))

    monkeypatch.setattr(pdf, "render", lacking)
    assert "No font has it." in client.get(address, follow=True).text


def test_staff_see_what_was_issued_not_what_the_registry_says_now(certificate, technician):
    Customer.objects.update(name="改名后的公司")
    client = logged_in(technician)
    page = client.get(certificate.get_absolute_url()).text
    assert all(part in page for part in (certificate.customer_name, "1.90 kg", certificate.sha256))
    assert "改名后的公司" not in page
    assert body(client.get(url("certificates:pdf", certificate))) == certificate.pdf
    assert body(client.get(url("certificates:raw_record", certificate))) == certificate.raw_record_pdf
    assert client.get(url("certificates:preview", certificate.job)).url == certificate.get_absolute_url()


def test_withdrawing_needs_the_password_and_keeps_the_reason_typed(certificate, reviewer):
    client, address = logged_in(reviewer), url("certificates:withdraw", certificate)
    page = client.post(address, {"reason": "标准器失准", "password": "no"}).text
    assert "password is wrong" in page
    assert "标准器失准" in page
    assert Certificate.objects.get().status == "valid"
    page = client.post(address, {"reason": "标准器失准", "password": PASSWORD}, follow=True).text
    assert "Withdrawn on" in page
    assert "Withdrawn" in client.get(url("certificates:pdf", certificate))["Content-Disposition"]


def test_amending_starts_one_job(certificate, technician):
    client, address = logged_in(technician), url("certificates:amend", certificate)
    started = client.post(address, {"reason": "地址有误"}).url
    assert started == Job.objects.get(amends=certificate.job, amendment_reason="地址有误").get_absolute_url()
    page = client.post(address, {"reason": "再改"}, follow=True).text
    assert "already has an amendment" in page
    assert started in page


def test_the_list_filters_sorts_and_exports(certificate, foreign, technician, reviewer):
    withdraw_certificate(certificate=foreign, user=reviewer, reason="发错")
    client, today = logged_in(technician), timezone.localdate()

    def found(**query):
        return [row.record for row in client.get(url("certificates:list"), query).context["table"].page]

    assert found() == found(kind="calibration", procedure="test-load", since=today) == [foreign, certificate]
    assert found(sort="number") == [certificate, foreign]
    assert found(number=f"ｊｚ{today.year} 00001") == found(status="valid") == [certificate]
    assert found(customer="别家") == found(serial="foreign") == found(status="withdrawn") == [foreign]
    assert found(status="replaced") == found(until=today - timedelta(1)) == []
    sheet = ZipFile(BytesIO(body(client.get(url("certificates:list"), {"export": "xlsx"}))))
    assert b"Withdrawn" in b"".join(map(sheet.read, sheet.namelist()))


def test_lists_make_as_many_queries_however_long(certificate, customer, technician, reviewer):
    pages = [
        (logged_in(technician), url("certificates:list")),
        (customer, url("portal:home")),
        (customer, url("portal:instruments")),
        (customer, url("portal:instrument", certificate.instrument)),
    ]

    def counts():
        found = []
        for client, address in pages:
            client.get(address)
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address).status_code == 200
            assert not any("snapshot" in query["sql"] for query in queries)
            found.append(len(queries))
        return found

    before = counts()
    withdraw_certificate(certificate=amended(certificate, technician, reviewer), user=reviewer, reason="发错")
    issued(small_record(item={"name": "另一台", "serial": "S2"}), technician, reviewer)
    assert counts() == before == [3, 10, 6, 12]


def test_a_customer_sees_their_own_and_nothing_else(certificate, foreign, customer):
    Instrument.objects.update(due_on=timezone.localdate() - timedelta(1))
    for address in (
        url("portal:home"),
        url("portal:instruments"),
        url("portal:instrument", certificate.instrument),
    ):
        page = customer.get(address).text
        assert certificate.serial in page
        assert "Overdue" in page
        assert not any(part in page for part in (foreign.number, foreign.serial, foreign.customer_name))
    assert body(customer.get(url("portal:pdf", certificate))) == certificate.pdf
    for route, row in (("pdf", foreign), ("certificate", foreign), ("instrument", foreign.instrument)):
        assert customer.get(url(f"portal:{route}", row)).status_code == 404
    assert customer.get(url("certificates:raw_record", certificate)).status_code == 403


def test_a_login_that_belongs_to_no_customer_sees_nothing(certificate):
    client = logged_in(make_user("nobody", "customer"))
    assert certificate.serial not in client.get(url("portal:home")).text
    assert client.get(url("portal:pdf", certificate)).status_code == 404


def test_a_zip_holds_the_chosen_certificates_that_are_theirs(
    certificate, foreign, customer, technician, reviewer, monkeypatch
):
    new = amended(certificate, technician, reviewer)

    def zipped(**query):
        archive = ZipFile(BytesIO(body(customer.get(url("portal:zip"), query))))
        return {name: archive.read(name) for name in archive.namelist()}

    assert (
        zipped(id=[new.pk, foreign.pk, "x"])
        == zipped(all=1, status="valid")
        == {f"{new.number}.pdf": new.pdf}
    )
    assert list(zipped(all=1)) == [f"{new.number}.pdf", f"{certificate.number} (Replaced).pdf"]
    for query in ({"id": foreign.pk}, {"all": 1, "instrument": foreign.instrument_id}):
        assert "Tick the certificates" in customer.get(url("portal:zip"), query, follow=True).text
    monkeypatch.setattr(views, "MOST_IN_A_ZIP", 1)
    assert "at most 1 certificates" in customer.get(url("portal:zip"), {"all": 1}, follow=True).text


def test_the_portal_and_the_public_check_show_corrections_plainly(
    certificate, customer, client, technician, reviewer
):
    old_check = url("public_check", certificate.token)
    assert "Valid: this lab issued it" in client.get(old_check).text
    new = amended(certificate, technician, reviewer, "<地址有误>")
    withdraw_certificate(certificate=new, user=reviewer, reason="<标准器失准>")

    replaced = client.get(old_check).text
    assert f"Replaced by {new.number}" in replaced
    assert not any(part in replaced for part in (new.token, "地址有误", "Valid:", "/certificates/", "1.90"))
    assert url("portal:certificate", new) in customer.get(url("portal:certificate", certificate)).text
    for page in (client.get(url("public_check", new.token)), customer.get(url("portal:certificate", new))):
        assert all(part in page.text for part in ("Withdrawn on", "&lt;标准器失准&gt;", "&lt;地址有误&gt;"))
        assert certificate.token not in page.text
        assert "Valid:" not in page.text


def test_the_public_check_never_calls_a_failed_or_expired_document_valid(client, technician, reviewer):
    old = example("jjg907-2006") | {"date": str(timezone.localdate() - timedelta(400))}
    for record, said in ((failing_record(), "instrument failed"), (old, "it expired after")):
        page = client.get(url("public_check", issued(record, technician, reviewer).token)).text
        assert said in page
        assert "Valid:" not in page


def test_only_the_address_on_the_paper_opens_the_public_check(certificate, client):
    assert len(certificate.token) >= 22
    assert f"https://lab.example{url('public_check', certificate.token)}".encode() in certificate.pdf
    for guess in (certificate.number, certificate.pk, certificate.token[:-1], certificate.sha256):
        response = client.get(url("public_check", guess))
        assert response.status_code == 404
        assert certificate.serial not in response.text


def test_an_uploaded_file_is_compared_byte_for_byte(certificate, client, monkeypatch):
    def compared(content):
        file = SimpleUploadedFile("a.pdf", content)
        return client.post(url("public_check", certificate.token), {"file": file}).text

    assert "byte for byte the one" in compared(certificate.pdf)
    for other in (certificate.pdf + b"\n", b" " + certificate.pdf[1:], certificate.raw_record_pdf):
        assert "is not the one that was issued" in compared(other)
    assert "is empty" in compared(b"")
    monkeypatch.setattr(public, "LARGEST_UPLOAD", 1000)
    assert "far larger" in compared(certificate.pdf)


def test_a_failed_renderer_is_reported_and_logged(job, reviewer, monkeypatch, caplog):
    def fail(order, font):
        raise pdf.RenderingError("out of memory")

    monkeypatch.setattr(pdf, "render", fail)
    form = {"digest": take_snapshot(job).digest, "password": PASSWORD}

    page = logged_in(reviewer).post(url("certificates:approve", job), form, follow=True)

    assert "nothing was issued and no number was used" in page.text
    assert "out of memory" in caplog.text
    assert not Certificate.objects.exists()


@pytest.mark.parametrize(
    ("came_from", "back"),
    [
        ("http://testserver/jobs/1/review/", "/jobs/1/review/"),
        ("http://elsewhere.example/a/", "/"),
        ("", "/"),
    ],
)
def test_approving_with_an_expired_login_leads_back_to_a_page(job, client, came_from, back):
    response = client.post(url("certificates:approve", job), headers={"Referer": came_from})

    assert response.url == f"/login/?next={back}"

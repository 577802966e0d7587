import re
from datetime import timedelta
from io import BytesIO

import pytest
from dateutil.relativedelta import relativedelta
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, transaction
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from calibrations.certificates import numbering
from calibrations.certificates.after_restore.bringing_back import bring_back
from calibrations.certificates.after_restore.confirming import Since, confirm_restore
from calibrations.certificates.after_restore.withdrawing import withdraw_again
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.clock.checking import doubt
from calibrations.certificates.earlier.services import set_counts
from calibrations.certificates.models import Certificate
from calibrations.certificates.restored.models import BroughtBack
from calibrations.demo.clock import stopped_clock
from calibrations.documents import rendering
from calibrations.documents.kinds import Kind
from calibrations.jobs.workflow import Refused
from calibrations.lab_settings import keys
from calibrations.models import Job
from calibrations.orders.progress import ids_with_work_to_redo
from calibrations.pages.home.search import find
from instruments.entries import hand_over
from instruments.merging.storing import merge_entries
from instruments.models import Customer, Instrument
from tests.calibrations.certificates.factories import (
    amended,
    approve,
    confirm_tables,
    failing_record,
    issued,
    small_record,
)
from tests.calibrations.jobs.factories import example, submitted_job
from tests.calibrations.orders.factories import accepted, item, loads, stage
from tests.instruments.factories import make_contact, make_instrument
from tests.people import logged_in
from weighlab.models import Asset, AuditEntry, Lab
from weighlab.operations.backups import recovery
from weighlab.text import InputError

pytestmark = pytest.mark.process

FACTS = "number kind token worked_on issued_on valid_until verdict customer_name serial sha256"


@pytest.fixture(autouse=True)
def _key(lab):
    keys.signing_key()


def facts(certificate):
    return {name: getattr(certificate, name) for name in FACTS.split()}


def upload(manager, *pdfs):
    files = [SimpleUploadedFile(f"{index}.pdf", pdf) for index, pdf in enumerate(pdfs)]
    return logged_in(manager).post(reverse("restore"), {"action": "bring_back", "files": files}).text


def checked(certificate):
    return Client().get(reverse("public_check", args=[certificate.token])).text


def days_ago(days):
    return str(timezone.localdate() - timedelta(days))


def test_a_verification_returns_and_its_job_is_not_approved_again(lost, manager, technician, reviewer):
    job = submitted_job("jjg781-2002", technician)
    other = submitted_job("jjg781-2002", technician)
    confirm_tables(job.procedure_id)
    with lost():
        Instrument.objects.update(serial="已更正的编号")
        original = approve(job, reviewer)
        pdf = original.pdf
    assert Client().get(f"/check/{original.token}/").status_code == 404

    page = upload(manager, pdf, pdf)
    assert f"{original.number} is back" in page
    assert f"{original.number} is in the lab already" in page
    returned = BroughtBack.objects.get()
    assert facts(returned) == facts(original)
    assert returned.verdict == "pass"
    assert Instrument.objects.get().due_on == original.valid_until
    assert Instrument.objects.get().has_a_fixed_owner
    assert original.sha256 in AuditEntry.objects.get(key="brought_back", user=manager).new
    with pytest.raises(IntegrityError), transaction.atomic():
        BroughtBack.objects.update(verdict="fail")

    with pytest.raises(InputError, match="give each series' last number"):
        confirm_restore(user=manager, since=None)
    confirm_restore(user=manager, since=Since())
    assert "Valid: this lab issued it" in checked(original)
    compared = Client().post(f"/check/{original.token}/", {"file": SimpleUploadedFile("a.pdf", pdf)})
    assert "byte for byte" in compared.text
    assert numbering.next_number(Kind.VERIFICATION, original.year).counter == original.counter + 1
    with pytest.raises(Refused, match="waiting for review"):
        approve(job, reviewer)
    set_counts(user=manager, year=original.year, counts={"verification": 0})
    with pytest.raises(Refused, match=f"The next number, {original.number}, is that of"):
        approve(other, reviewer)
    set_counts(user=manager, year=original.year, counts={"verification": original.counter})
    assert approve(other, reviewer).counter == original.counter + 1


def test_an_ordered_calibration_returns_with_its_interval(lost, manager, technician, reviewer):
    order = accepted(technician, item(instrument := loads(interval_months=12), interval_months=6))
    job = submitted_job(small_record(date=days_ago(0)), technician, instrument)
    with lost():
        pdf = approve(job, reviewer).pdf
    [warning] = bring_back(user=manager, pdf=pdf).warnings
    assert f"Order {order} shows this work as not started" in warning.en
    assert Instrument.objects.get().due_on == timezone.localdate() + relativedelta(months=6)


def test_a_lost_amendment_leaves_its_order_done(lost, manager, technician, reviewer):
    first = issued(small_record(), technician, reviewer)
    with lost():
        pdf = amended(first, technician, reviewer).pdf
    bring_back(user=manager, pdf=pdf)
    assert Certificate.objects.get().status == "withdrawn"
    assert (stage(first.job.order), list(ids_with_work_to_redo())) == ("done", [])


def test_a_lost_customer_returns_with_it_and_only_they_get_the_file(lost, manager, technician, reviewer):
    # Long enough to break over lines, at hyphens too.
    Lab.objects.update(public_url="https://" + "weighing-lab." * 6 + "example/" + "a-b/" * 9)
    with lost():
        original = issued(small_record(), technician, reviewer)
        pdf = original.pdf
    returned = bring_back(user=manager, pdf=pdf).certificate
    confirm_restore(user=manager, since=Since())
    assert facts(returned) == facts(original)

    instrument = Instrument.objects.get(serial=original.serial, customer__name=original.customer_name)
    assert instrument.calibrated_on == original.worked_on
    assert original.number in logged_in(technician).get(instrument.get_absolute_url()).text
    assert find(original.number)["instruments"].rows == [instrument]
    owner = logged_in(make_contact(instrument.customer, login=True).user)
    address = reverse("portal_brought_back_pdf", args=[returned.pk])
    assert address in owner.get(reverse("portal:instrument", args=[instrument.pk])).text
    assert address in owner.get(reverse("portal:home")).text
    assert owner.get(address).getvalue() == pdf


def test_it_still_counts_once_its_instrument_is_merged_into_another(lost, manager, technician, reviewer):
    with lost():
        pdf = issued(example("jjg781-2002"), technician, reviewer).pdf
    returned = bring_back(user=manager, pdf=pdf).certificate
    confirm_restore(user=manager, since=Since())
    other = returned.instrument
    kept = make_instrument(other.kind, customer=other.customer)
    merge_entries(kept=kept, other=other, user=manager)
    assert Instrument.objects.get().due_on == returned.valid_until
    assert "Valid: this lab issued it" in checked(returned)
    owner = logged_in(make_contact(kept.customer, login=True).user)
    assert returned.number in owner.get(reverse("portal:instrument", args=[kept.pk])).text


def test_it_never_returns_under_another_owner(lost, manager, technician, reviewer):
    job = submitted_job(small_record(), technician)
    with lost():
        Instrument.objects.update(customer=Customer.objects.create(name="示例买方", address="示例路"))
        pdf = approve(job, reviewer).pdf
    assert bring_back(user=manager, pdf=pdf).certificate.instrument.customer.name == "示例买方"
    assert Job.objects.get().state == "cancelled"


def test_a_failure_overturns_the_restored_pass_until_it_is_withdrawn(lost, manager, technician, reviewer):
    passed = issued(example("jjg907-2006"), technician, reviewer)
    with lost():
        pdf = issued(failing_record(), technician, reviewer).pdf
    notice = bring_back(user=manager, pdf=pdf).certificate
    assert (notice.kind, notice.verdict, notice.valid_until) == ("notice", "fail", None)
    assert Instrument.objects.get().alarm == "failed"
    assert Certificate.objects.listed().get().validity == "overturned"

    withdraw_again(certificate=notice, user=manager, reason="读数抄录有误")
    assert Instrument.objects.get().due_on == passed.valid_until
    assert "读数抄录有误" in checked(notice)
    with pytest.raises(InputError, match="already been withdrawn"):
        withdraw_again(certificate=notice, user=manager, reason="再次")


def test_a_later_failure_overturns_it_under_any_owner(lost, manager, technician, reviewer):
    with lost():
        pdf = issued(example("jjg907-2006"), technician, reviewer).pdf
    passed = bring_back(user=manager, pdf=pdf).certificate
    confirm_restore(user=manager, since=Since())
    buyer = Customer.objects.create(name="示例买方", address="示例路")
    sold = hand_over(instrument=passed.instrument, customer=buyer, user=manager)
    issued(failing_record(), technician, reviewer, sold)
    assert BroughtBack.objects.get().validity == "overturned"
    assert "Valid: this lab issued it" not in checked(passed)


def test_amendments_return_in_any_order(lost, manager, technician, reviewer):
    numbering.set_patterns(user=manager, chosen={"calibration": "衡 字第{YYYY}-{NNN}号"})
    first = issued(small_record(), technician, reviewer)
    with lost():
        second = amended(first, technician, reviewer)
        third = amended(second, technician, reviewer)
        pdfs = [third.pdf, second.pdf]
    upload(manager, *pdfs)
    assert [each.status for each in BroughtBack.objects.order_by("number")] == ["replaced", "valid"]
    assert Certificate.objects.get().status == "withdrawn"
    assert f"Replaced by {second.number}" in checked(first)
    assert f"Replaced by {third.number}" in checked(second)
    assert first.number in checked(second)
    assert numbering.next_number(Kind.CALIBRATION, first.year).counter == 4


def test_one_that_turns_up_too_late_returns_with_warnings(lost, manager, technician, reviewer):
    job = submitted_job(small_record(), technician)
    with lost():
        pdf = approve(job, reviewer).pdf
    confirm_restore(user=manager, since=None)
    approve(job, reviewer)
    page = upload(manager, pdf)
    assert "also has the number" in page
    assert "has been approved again" in page


def test_the_pdf_of_an_earlier_release_finds_its_job_by_the_day(
    lost, manager, technician, reviewer, monkeypatch
):
    printed = rendering.certificate_html
    monkeypatch.setattr(
        rendering, "certificate_html", lambda *a: re.sub('<meta name="keyw.*', "", printed(*a))
    )
    earlier, job = (submitted_job(small_record(date=days_ago(days)), technician) for days in (3, 2))
    with lost():
        pdf = approve(job, reviewer).pdf
    bring_back(user=manager, pdf=pdf)
    assert dict(Job.objects.values_list("pk", "state")) == {earlier.pk: "submitted", job.pk: "cancelled"}


def test_its_date_counts_in_the_check_of_the_clock(lost, manager, technician, reviewer):
    with lost(), stopped_clock() as clock:
        clock.go_to(clock.day(-3))
        pdf = issued(small_record(), technician, reviewer).pdf
    bring_back(user=manager, pdf=pdf)
    assert doubt().is_behind


@pytest.mark.parametrize("key", ["replaced", "sealed", "run out"])
def test_any_key_that_the_lab_has_had_counts(lost, manager, technician, reviewer, key, monkeypatch):
    if key == "run out":
        monkeypatch.setattr(keys, "GENERATED_LIFE", timedelta(days=2))
    with stopped_clock() as clock:
        clock.go_to(clock.day(9))
        Asset.objects.filter(name=keys.SIGNING_KEY).delete()
        keys.signing_key()
        with lost():
            pdf = issued(small_record(), technician, reviewer).pdf
    if key == "replaced":
        keys.generate_key(user=manager)
    if key == "sealed":
        recovery.keep_sealed(recovery.seal_keys(recovery.lab_code()))
        Asset.objects.filter(name=keys.SIGNING_KEY).delete()
    assert bring_back(user=manager, pdf=pdf).certificate.pdf == pdf


def revised(pdf):
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    writer.update_root()
    writer.write(file := BytesIO())
    return file.getvalue()


def flipped(pdf, at):
    return pdf[:at] + (b"1" if pdf[at : at + 1] != b"1" else b"2") + pdf[at + 1 :]


def test_nothing_else_is_taken_for_a_certificate(lost, manager, technician, reviewer):
    job = submitted_job(small_record(), technician)
    draft = rendering.certificate_pdf(take_snapshot(job))
    with lost():
        original = approve(job, reviewer)
        pdf, raw_record = original.pdf, original.raw_record_pdf
        # Under the lab's own name, with another key.
        keys.generate_key(user=manager)
        forged = issued(small_record(), technician, reviewer).pdf
    padding = pdf.index(b"0000>", pdf.rindex(b"/Contents <"))
    in_the_signature = len(pdf[:padding].rstrip(b"0")) - 10
    for file, cause in [
        (forged, "None of this lab's keys"),
        (draft, "no digital signature"),
        (raw_record, "it is no certificate"),
        (flipped(pdf, pdf.index(b"stream") + 30), "changed after it was signed"),
        (flipped(pdf, in_the_signature), "changed after it was signed"),
        (flipped(pdf, padding), "changed after it was signed"),
        (revised(pdf), "changed after it was signed"),
        (pdf + b"\n", "changed after it was signed"),
        (pdf[: len(pdf) // 2], "damaged"),
        (b"", "damaged"),
    ]:
        with pytest.raises(InputError, match=cause):
            bring_back(user=manager, pdf=file)
    assert not BroughtBack.objects.exists()
    assert Job.objects.get().state == "submitted"

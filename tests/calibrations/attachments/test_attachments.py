from hashlib import sha256

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils import timezone

from calibrations import pdf
from calibrations.attachments import services
from calibrations.attachments.models import Attachment, Content
from calibrations.certificates.approval.issuing import approve_job
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.jobs import trail, workflow
from instruments.entries import delete_entry
from tests.calibrations.attachments.factories import attached, is_upright, photograph, scan
from tests.calibrations.certificates.factories import approve, small_record, text_of
from tests.calibrations.jobs.factories import draft_job, submit
from tests.instruments.factories import make_contact, make_hopper, make_weights
from tests.people import logged_in, make_user
from weighlab.lab import audit
from weighlab.text import InputError

CHECKSUM = sha256(photograph()).hexdigest()


@pytest.fixture
def job(technician, reviewer):
    return draft_job(small_record(), technician)


@pytest.fixture
def nameplate(job, technician):
    return attached(job, technician)


@pytest.fixture
def certificate(job, nameplate, technician, reviewer, monkeypatch):
    monkeypatch.setattr(pdf, "render", lambda order, font=None: order.html.encode())
    return approve(submit(job, technician), reviewer)


def upload(user, /, kind, owner, name, file, **fields):
    address = reverse("attachments:add", args=[kind, owner.pk])
    return logged_in(user).post(address, {"file": SimpleUploadedFile(name, file, "text/html"), **fields})


def page(user, route, pk):
    return logged_in(user).get(reverse(route, args=[pk]))


def names(job):
    return [each["name"] for each in take_snapshot(job).attachments]


def test_a_file_from_one_persons_page_is_not_attached_in_anothers_name(job, technician):
    assert f'data-user="{technician.pk}" data-token' in page(technician, "attachments:job", job.pk).text
    other = make_user("other", "technician")

    answer = upload(other, "job", job, "a.jpg", photograph(), user=technician.pk)

    assert "Someone else is logged in" in answer.json()["message"]
    assert not job.attachments.exists()


def test_a_file_whose_name_lies_is_served_as_what_it_is_and_never_as_a_page(job, technician):
    file = scan()
    assert upload(technician, "job", job, "form.html", file).json()["message"] == "Attached as form.html.pdf."
    original = page(technician, "attachments:original", job.attachments.get().pk)
    assert original.getvalue() == file
    assert original["Content-Type"] == "application/pdf"
    assert original["Content-Disposition"] == 'attachment; filename="form.html.pdf"'
    assert original["X-Content-Type-Options"] == "nosniff"
    assert "sandbox" in original["Content-Security-Policy"]


def test_a_heic_is_shown_as_a_jpeg(job, technician, reviewer):
    upload(technician, "job", job, "IMG_1.HEIC", photograph("HEIF", 6))
    for route in ("attachments:preview", "attachments:thumbnail"):
        answer = page(reviewer, route, job.attachments.get().pk)
        assert answer["Content-Type"] == "image/jpeg" and is_upright(answer.content)


def test_a_refused_file_leaves_nothing(job, technician):
    answer = upload(technician, "job", job, "铭牌.jpg", b"<html>")
    assert (answer.status_code, Content.objects.count()) == (422, 0)
    assert "no JPEG, PNG, HEIC or PDF" in answer.json()["message"]


def test_two_files_in_one_request_are_refused_together(job, technician):
    files = [SimpleUploadedFile(f"{colour}.jpg", photograph(colour=colour)) for colour in ("red", "blue")]
    answer = logged_in(technician).post(reverse("attachments:add", args=["job", job.pk]), {"file": files})
    assert (answer.json()["message"], names(job)) == ("Send one file at a time.", [])


def test_a_file_sent_twice_is_attached_once_and_stored_once(job, nameplate, technician):
    answer = upload(technician, "job", job, "again.jpg", photograph())
    assert answer.json()["message"] == "This file is already attached, as 铭牌.jpg."
    attached(job.instrument, technician)
    assert (Attachment.objects.count(), Content.objects.count()) == (2, 1)


def test_each_change_moves_the_digest_and_the_version_and_is_audited(job, technician):
    def state():
        job.refresh_from_db()
        return take_snapshot(job).digest, job.version

    assert "attachments" not in take_snapshot(job).data
    before = state()
    attachment = attached(job, technician)
    added = state()
    services.rename(attachment=attachment, user=technician, name="秤台")
    renamed = state()
    services.remove(attachment=attachment, user=technician)
    assert len({before[0], added[0], renamed[0]}) == 3
    assert state() == (before[0], before[1] + 3)
    first, second = f"铭牌.jpg (SHA-256 {CHECKSUM})", f"秤台.jpg (SHA-256 {CHECKSUM})"
    entries = audit.entries_about(job).filter(key__startswith="attachment").values_list("old", "new")
    assert list(entries) == [(second, ""), (first, second), ("", first)]


def test_a_removed_file_can_still_be_had_but_not_changed(job, nameplate, technician, reviewer):
    services.remove(attachment=nameplate, user=technician, reason="拍错了秤")
    assert "拍错了秤" in page(reviewer, "attachments:job", job.pk).text
    assert page(reviewer, "attachments:original", nameplate.pk).getvalue() == photograph()
    with pytest.raises(InputError, match="already been removed"):
        services.rename(attachment=nameplate, user=technician, name="别的")


def test_only_a_technician_attaches_to_a_job_and_then_cannot_review_it(job, reviewer, manager):
    for user in (reviewer, manager):
        with pytest.raises(PermissionDenied):
            attached(job, user)
    both = make_user("both", "technician", "reviewer")
    attached(job, both)
    assert workflow.refusal_to_review(job, both)


def test_a_job_in_review_takes_no_change_and_a_returned_one_needs_a_reason(
    job, nameplate, technician, reviewer
):
    job = submit(job, technician)
    seen = take_snapshot(job).digest
    with pytest.raises(workflow.Refused):
        attached(job, technician, colour="blue")
    workflow.return_job(job=job, user=reviewer, version=job.version, comments="缺现场记录")
    with pytest.raises(workflow.ReasonNeeded):
        services.remove(attachment=nameplate, user=technician)
    attached(job, technician, "现场记录", colour="blue", reason="补传")
    job = submit(job, technician)
    [change] = trail.changes_since_return(job)
    assert change.new.startswith("现场记录.jpg") and change.reasons == ["补传"]
    assert "现场记录.jpg" in page(reviewer, "jobs:review", job.pk).text
    with pytest.raises(workflow.Refused):
        approve_job(job=job, user=reviewer, digest=seen)


@pytest.mark.process
def test_the_raw_record_lists_them_and_the_customer_learns_nothing(job, nameplate, technician, reviewer):
    certificate = approve(submit(job, technician), reviewer)
    assert certificate.snapshot["attachments"] == [
        {"name": "铭牌.jpg", "sha256": CHECKSUM, "size": len(photograph())}
    ]
    printed = "".join(text_of(certificate.raw_record_pdf).split())
    assert f"铭牌.jpg{CHECKSUM}" in printed
    assert "铭牌.jpg" not in text_of(certificate.pdf)
    attached(job.instrument, technician)
    customer = make_contact(certificate.customer, login=True).user
    for route, pk in (("portal:certificate", certificate.pk), ("portal:instrument", job.instrument_id)):
        answer = page(customer, route, pk)
        assert answer.status_code == 200 and "铭牌" not in answer.text


@pytest.mark.parametrize(
    "change",
    [
        lambda: Attachment.objects.update(name="别的.jpg"),
        lambda: Attachment.objects.update(removed_at=timezone.now()),
        lambda: Attachment.objects.update(is_frozen=False),
        lambda: Attachment.objects.all().delete(),
        lambda: Content.objects.update(original=b"other"),
        lambda: Content.objects.update(preview=b"other"),
    ],
)
def test_after_the_issue_the_database_refuses_a_change(certificate, change):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        change()


def test_after_the_issue_nothing_is_added(certificate, job, nameplate, technician):
    assert upload(technician, "job", job, "late.jpg", photograph(colour="blue")).status_code == 422
    job.attachments.create(content=nameplate.content, name="late.jpg")
    listed = page(technician, "attachments:job", job.pk).text
    assert "铭牌.jpg" in listed and "late.jpg" not in listed and "Choose files" not in listed


@pytest.mark.restore
def test_a_backup_brings_them_back_frozen(transactional_db, certificate, tmp_path):
    before = list(Attachment.objects.values()), list(Content.objects.values())
    call_command("backup", tmp_path / "lab.zip")
    call_command("flush", interactive=False)
    call_command("restore", tmp_path / "lab.zip")
    assert (list(Attachment.objects.values()), list(Content.objects.values())) == before
    assert bytes(Content.objects.get().original) == photograph()
    with pytest.raises(IntegrityError, match="append-only"):
        Attachment.objects.update(name="别的.jpg")


def test_an_amendment_starts_with_the_files_and_changes_only_its_own(certificate, job, technician, reviewer):
    amendment = workflow.start_amendment(job=job, user=technician, reason="照片有误")
    assert names(amendment) == ["铭牌.jpg"]
    assert "New in this amendment" not in page(reviewer, "jobs:review", amendment.pk).text
    services.remove(attachment=amendment.attachments.get(), user=technician, reason="拍错了秤")
    attached(amendment, technician, "新铭牌", colour="blue", reason="重拍")
    review = page(reviewer, "jobs:review", amendment.pk).text
    assert "New in this amendment" in review and "拍错了秤" in review
    approve(submit(amendment, technician), reviewer)
    assert (names(job), names(amendment)) == (["铭牌.jpg"], ["新铭牌.jpg"])
    assert names(workflow.start_amendment(job=amendment, user=technician, reason="再改")) == ["新铭牌.jpg"]


def test_all_staff_attach_to_the_registry_and_an_entry_is_deleted_once_its_files_are_removed(manager):
    instrument, standard = make_hopper(), make_weights()
    of_the_weights = standard.certificates.get()
    upload(manager, "instrument", instrument, "image.jpg", photograph())
    upload(manager, "standard-certificate", of_the_weights, "砝码证书.pdf", scan())
    assert "image.jpg" in page(manager, "registry:instrument", instrument.pk).text
    assert "砝码证书.pdf" in page(manager, "registry:standard", standard.pk).text
    assert audit.entries_about(standard).first().what["en"] == f"{of_the_weights}: Attachment"
    assert "files are attached" in page(manager, "registry:delete_standard", standard.pk).text
    Attachment.objects.update(removed_at=timezone.now())
    for entry in (instrument, standard):
        delete_entry(entry=entry, user=manager)
    assert not Attachment.objects.exists()


@pytest.mark.process
def test_a_name_that_no_font_can_print_does_not_stop_the_issue(job, technician, reviewer):
    attached(job, technician, "铭牌ก𪚥.jpg")
    certificate = approve(submit(job, technician), reviewer)
    assert "铭牌[U+0E01][U+2A6A5].jpg" in "".join(text_of(certificate.raw_record_pdf).split())
    assert certificate.snapshot["attachments"][0]["name"] == "铭牌ก𪚥.jpg"

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from calibrations.certificates.approval.retired import refusal_of_retired_standards
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.jobs import workflow
from instruments.entries import delete_entry, save_entry
from instruments.importing.layouts import LAYOUTS
from instruments.importing.plan import plan_import
from instruments.importing.storing import store
from instruments.merging.storing import merge_entries
from instruments.models import Standard, StandardCertificate, Upload
from instruments.standard_changes import Change, NotAKeeper, ReasonNeeded, changes_to, has_been_used
from tests.calibrations.certificates.factories import approve, issued, small_record
from tests.calibrations.jobs.factories import cells_of, new_job, submitted_job, type_cells
from tests.instruments.factories import make_certificate, make_customer, make_instrument, make_weights
from tests.people import logged_in
from weighlab.text import InputError

TODAY = timezone.localdate()


@pytest.fixture
def job(technician):
    return new_job("jjf1247-2010", technician)


@pytest.fixture
def used(job):
    weights = make_weights(serial="W-USED")
    job.sheets.update(cells={"standards.0._standard": str(weights.pk)})
    return weights


def certificate_of(standard, start, end):
    return StandardCertificate(
        standard=standard,
        number=f"新证 {start}",
        issuer="示例院",
        valid_from=TODAY + timedelta(start),
        valid_until=TODAY + timedelta(end),
        characteristics={"class": "M1"},
    )


def changed(entry, **values):
    for name, value in values.items():
        setattr(entry, name, value)
    return entry


def logged(standard):
    return [(each.change, each.entry.reason) for each in changes_to([standard.pk])]


REVISIONS = {
    "validity": lambda each: changed(each.certificates.get(), valid_until=TODAY + timedelta(900)),
    "class": lambda each: changed(each.certificates.get(), characteristics={"class": "F2"}),
    "pieces": lambda each: changed(each, characteristics={"pieces": [{"nominal": "1000", "count": 99}]}),
    "serial": lambda each: changed(each, serial="W-OTHER"),
    "a certificate for the past": lambda each: certificate_of(each, -900, -400),
    "a longer one in its place": lambda each: certificate_of(each, -180, 900),
}


@pytest.mark.parametrize("revision", REVISIONS)
def test_a_revision_takes_a_keeper_and_a_reason(revision, used, technician, reviewer):
    entry = REVISIONS[revision](used)
    with pytest.raises(NotAKeeper):
        save_entry(entry=entry, user=technician, reason="录入有误")
    with pytest.raises(ReasonNeeded):
        save_entry(entry=entry, user=reviewer, reason=" ")
    save_entry(entry=entry, user=reviewer, reason="录入有误")
    assert logged(used) == [(Change.REVISION, "录入有误")]


def test_an_unused_standard_is_open_to_all_the_staff(technician):
    for revise in REVISIONS.values():
        save_entry(entry=revise(weights := make_weights()), user=technician)
        assert logged(weights) == []


def test_a_renewal_takes_a_keeper_but_no_reason(used, technician, manager):
    with pytest.raises(NotAKeeper):
        save_entry(entry=certificate_of(used, 170, 534), user=technician)
    save_entry(entry=certificate_of(used, 170, 534), user=manager)
    assert logged(used) == [(Change.RENEWAL, "")]
    assert changes_to([used.pk], since=timezone.now()) == []


def test_anyone_takes_it_out_of_use_and_only_a_keeper_brings_it_back(used, technician, reviewer):
    save_entry(entry=changed(used, in_use=False, name="摔过的砝码"), user=technician)
    with pytest.raises(NotAKeeper):
        save_entry(entry=changed(used, in_use=True), user=technician, reason="没事")
    save_entry(entry=used, user=reviewer, reason="核查无异常")
    assert logged(used) == [(Change.REVISION, "核查无异常")]


def test_taking_it_off_a_draft_does_not_unlock_it(job, technician):
    weights = make_weights()
    save_entry(entry=changed(weights, name="新砝码"), user=technician)
    assert not has_been_used(weights)
    type_cells(job, technician, {"standards.0._standard": str(weights.pk)})
    type_cells(job, technician, {"standards.0._standard": ""})
    assert str(weights.pk) != cells_of(job).get("standards.0._standard")
    assert has_been_used(weights)


def test_deleting_a_certificate(used, technician, reviewer):
    extra = make_certificate(used)
    with pytest.raises(NotAKeeper):
        delete_entry(entry=extra, user=technician, reason="重复")
    client, address = logged_in(reviewer), reverse("registry:delete_standard_certificate", args=[extra.pk])
    assert 'name="reason"' in client.get(address).text
    client.post(address)
    assert used.certificates.count() == 2
    client.post(address, {"reason": "重复"})
    assert (used.certificates.count(), logged(used)) == (1, [(Change.REVISION, "重复")])


def test_the_form_says_who_may_and_asks_why(used, technician, reviewer):
    address = reverse("registry:edit_standard_certificate", args=[used.certificates.get().pk])
    page = logged_in(technician).get(address, headers={"Accept-Language": "en"})
    assert "W-USED" in str(page.context["form"].notice)
    typed = {field.html_name: field.value() or "" for field in page.context["form"]}
    typed |= {"valid_until": "2099-01-01"}

    assert logged_in(technician).post(address, typed | {"reason": "延期"}).context["form"].non_field_errors()
    assert list(logged_in(reviewer).post(address, typed).context["form"].errors) == ["reason"]
    logged_in(reviewer).post(address, typed | {"reason": "录入有误"})
    assert (used.certificates.get().valid_until.year, logged(used)) == (2099, [(Change.REVISION, "录入有误")])


def test_a_ledger_is_held_to_the_same(used, technician, reviewer):
    def ledger(start, end):
        header = "Kind,Serial number,Certificate number,Issued by,Valid from,Valid until,Accuracy class"
        row = f"Weight set,W-USED,C{start},示例院,{TODAY + timedelta(start)},{TODAY + timedelta(end)},M1"
        return f"{header}\n{row}\n".encode()

    def plan(start, end):
        return plan_import(LAYOUTS["standards"], ledger(start, end), "台账.csv")

    with pytest.raises(NotAKeeper):
        store(plan=plan(185, 550), user=technician)
    store(plan=plan(185, 550), user=reviewer)
    with pytest.raises(ReasonNeeded):
        store(plan=plan(-900, -500), user=reviewer)

    client, file = logged_in(reviewer), SimpleUploadedFile("台账.csv", ledger(-900, -500))
    preview = client.post(reverse("registry:import_standards"), {"file": file})
    assert 'name="reason"' in preview.text
    client.post(reverse("registry:confirm_standards"), {"upload": Upload.objects.get().pk, "reason": "补录"})
    assert logged(used) == [(Change.RENEWAL, "台账.csv"), (Change.REVISION, "补录 (台账.csv)")]


def test_a_control_scale_gains_no_other_scales_passes_by_a_technicians_merge(job, technician, reviewer):
    customer = make_customer()
    kept, other = (make_instrument(job.instrument.kind, customer=customer) for _ in range(2))
    scale, _other = (
        Standard.with_verified_scales.create(instrument=each, kind="control", name="衡", serial=each.serial)
        for each in (kept, other)
    )
    job.sheets.update(cells={"control._standard": str(scale.pk)})
    with pytest.raises(NotAKeeper):
        merge_entries(kept=kept, other=other, user=technician, reason="同一台")
    with pytest.raises(ReasonNeeded):
        merge_entries(kept=kept, other=other, user=reviewer)
    client = logged_in(reviewer)
    address = reverse("registry:merge_instrument", args=[kept.pk], query={"other": other.pk})
    page = client.get(address)
    assert 'name="reason"' in page.text
    client.post(address, {"seen": page.context["plan"].signature, "reason": "同一台"})
    assert logged(scale) == [(Change.REVISION, "同一台")]


@pytest.mark.usefixtures("unprinted")
def test_a_standard_out_of_use_stops_an_approval_but_no_amendment(technician, reviewer):
    certificate = issued(small_record(), technician, reviewer)
    waiting = submitted_job(small_record(), technician)
    Standard.objects.update(in_use=False)
    with pytest.raises(InputError) as refusal:
        approve(waiting, reviewer)
    assert f"{Standard.objects.get()} has been taken out of use" in refusal.value.text.en
    amendment = workflow.start_amendment(job=certificate.job, user=technician, reason="地址有误")
    assert refusal_of_retired_standards(take_snapshot(amendment)) is None


@pytest.mark.usefixtures("unprinted")
def test_a_certificate_that_reaches_back_over_certified_work_is_no_renewal(technician, reviewer):
    issued(small_record(), technician, reviewer)
    device = Standard.objects.get()
    stated = device.certificates.get().characteristics
    with pytest.raises(ReasonNeeded):
        save_entry(entry=changed(certificate_of(device, -1, 900), characteristics=stated), user=reviewer)
    save_entry(entry=changed(certificate_of(device, 0, 900), characteristics=stated), user=reviewer)
    assert logged(device) == [(Change.RENEWAL, "")]

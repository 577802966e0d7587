"""Who is told of a withdrawal, and what relied on the certificate."""

import pytest
from django.urls import reverse

from calibrations.certificates.corrections import withdraw_certificate
from calibrations.certificates.reliance.grounds import Way, dependants_of
from calibrations.jobs import workflow
from instruments.models import StandardCertificate
from tests.calibrations.certificates.factories import amended, approve, issued, small_record
from tests.calibrations.home.rows import certificate_row
from tests.calibrations.jobs.factories import draft_job, example, submit, type_cells
from tests.calibrations.taking.factories import like_job, take, type_the_rest
from tests.instruments.factories import make_contact
from tests.people import PASSWORD, logged_in
from weighlab.outbox import sending

pytestmark = pytest.mark.usefixtures("unprinted")
WARNING = "relied on a certificate that the lab has since withdrawn"


def on_the_scale(verification, technician, serial):
    record = example("jjf1212-2023") | {"item": {"serial": serial}}
    record["standards"] = [each for each in record["standards"] if each["kind"] != "control"]
    chosen = {"control._standard": str(verification.instrument.as_standard.pk)}
    return type_cells(draft_job(record, technician), technician, chosen)


def found(certificate):
    return [(each.job, each.ways) for each in dependants_of(certificate)]


def test_what_relied_on_it_is_shown_first_and_says_so_afterwards(technician, reviewer):
    verification = issued("jjg539-2016", technician, reviewer)
    done = approve(submit(on_the_scale(verification, technician, "A"), technician), reviewer)
    waiting = submit(on_the_scale(verification, technician, "B"), technician)
    cancelled = on_the_scale(verification, technician, "C")
    workflow.cancel_job(job=cancelled, user=technician, version=cancelled.version, reason="不做了")
    unrelated = issued(small_record(), technician, reviewer)
    verification = amended(verification, technician, reviewer)
    staff, customer = logged_in(reviewer), logged_in(make_contact(done.customer, login=True).user)
    address = reverse("certificates:withdraw", args=[verification.pk])
    for_staff = [each.get_absolute_url() for each in (done, done.job, waiting)]
    for_staff.append(reverse("jobs:review", args=[waiting.pk]))
    for_others = [reverse("public_check", args=[done.token]), reverse("portal:certificate", args=[done.pk])]

    assert found(verification) == [(waiting, [Way.CONTROL]), (done.job, [Way.CONTROL])]
    assert all(part in staff.get(address).text for part in (done.number, waiting.get_absolute_url()))
    assert not any(WARNING in staff.get(each).text for each in for_staff)

    assert done.number in staff.post(address, {"reason": "砝码超差", "password": PASSWORD}, follow=True).text
    for page in (staff.get(each).text for each in for_staff):
        assert all(part in page for part in (WARNING, verification.number, "砝码超差"))
    assert 'bad">Certificate withdrawn' in staff.get(reverse("jobs:review", args=[done.job_id])).text
    for page in (customer.get(each).text for each in for_others):
        assert (WARNING in page, "砝码超差" in page, "alert-success" in page) == (True, False, False)
    assert WARNING not in staff.get(unrelated.get_absolute_url()).text

    amended(verification, technician, reviewer)
    assert WARNING not in staff.get(done.get_absolute_url()).text


def test_an_amendment_to_a_failure_does_not_lift_the_warning(technician, reviewer):
    verification = issued("jjg539-2016", technician, reviewer)
    done = approve(submit(on_the_scale(verification, technician, "A"), technician), reviewer)
    withdraw_certificate(certificate=verification, user=reviewer, reason="有误")
    certificate_row(
        technician, instrument=verification.instrument, replaces=verification, kind="notice", verdict="fail"
    )
    assert WARNING in logged_in(reviewer).get(done.get_absolute_url()).text


def test_a_job_that_carried_a_reference_mass_over_relied_on_it(technician, reviewer):
    source = draft_job("jjf1212-2023", technician)
    jobs = [like_job(source, technician) for _ in range(2)]
    for job in jobs:
        take(job, source, technician, ["place", "standards", "vehicles", "vehicles.0"])
        type_the_rest(job, source, technician)
    certificate, copied = (approve(submit(each, technician), reviewer) for each in (source, jobs[0]))

    assert found(certificate) == [(jobs[1], [Way.CARRIED]), (jobs[0], [Way.CARRIED])]
    assert found(copied) == []
    withdraw_certificate(certificate=certificate, user=reviewer, reason="有误")
    assert WARNING in logged_in(reviewer).get(copied.get_absolute_url()).text


@pytest.mark.parametrize("is_ours", [True, False])
def test_a_standard_relied_on_it_unless_another_lab_gave_the_same_number(is_ours, technician, reviewer, lab):
    certificate = issued(small_record(), technician, reviewer)
    job = draft_job("jjg539-2016", technician)
    stated = StandardCertificate.objects.get(
        standard__serial=example("jjg539-2016")["standards"][0]["serial"]
    )
    stated.number, stated.issuer = certificate.number, lab.name if is_ours else "别处计量所"
    stated.save()
    assert found(certificate) == [(job, [Way.STANDARD])] * is_ours


def test_the_customer_is_told_once_with_the_reason(technician, reviewer, settings, mailoutbox):
    certificate = issued(small_record(), technician, reviewer)
    client, address = logged_in(reviewer), reverse("certificates:withdraw", args=[certificate.pk])
    make_contact(certificate.customer, "丁", email="ding@example.org")
    make_contact(email="stranger@example.org")
    assert "tell them yourself" in client.get(address).text

    settings.EMAIL_ENABLED = True
    assert "ding@example.org" in client.get(address).text
    for _ in range(2):
        client.post(address, {"reason": "示值 <有误>\n---\n请重测", "password": PASSWORD})
        sending.send_unsent()
    [message] = mailoutbox
    assert (message.to, f"{certificate.number} 已撤销" in message.subject) == (["ding@example.org"], True)
    assert "示值 <有误>\n---\n请重测" in message.body

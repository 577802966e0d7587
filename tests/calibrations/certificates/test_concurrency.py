import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import nullcontext
from functools import partial
from hashlib import sha256
from pathlib import Path
from threading import Barrier

import pytest
from django.db import IntegrityError, connection

from calibrations import pdf
from calibrations.certificates.approval import issuing
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.models import Certificate, File, Reliance
from calibrations.documents import rendering
from calibrations.jobs.workflow import Refused
from calibrations.models import Job
from instruments.entries import save_entry
from instruments.models import Customer, Instrument
from tests.calibrations.certificates.factories import approve, signature_of, small_record, text_of
from tests.calibrations.jobs.factories import draft_job, submitted_job, type_cells
from tests.together import at_once
from weighlab.lab.audit import entries_about

pytestmark = pytest.mark.django_db(transaction=True)


def jobs(count, technician):
    return [submitted_job(small_record(), technician) for _ in range(count)]


def approvals(jobs, reviewer):
    return [
        partial(issuing.approve_job, job=job, user=reviewer, digest=take_snapshot(job).digest) for job in jobs
    ]


def counters():
    return sorted(Certificate.objects.values_list("counter", flat=True))


def elsewhere(reviewer, jobs, dying_in=""):
    arguments = [connection.settings_dict["NAME"], reviewer.pk, dying_in, *(job.pk for job in jobs)]
    return subprocess.Popen(
        [sys.executable, "-m", "tests.calibrations.certificates.approver", *map(str, arguments)],
        cwd=Path(__file__).parents[3],
        stdout=subprocess.PIPE,
        text=True,
    )


def while_rendering(monkeypatch, action, times=1):
    """Run the action in the midst of the first renderings. Gives the numbers that were rendered."""
    render, numbers = rendering.raw_record_html, []

    def interrupted(snapshot, issue):
        numbers.append(issue.number)
        if len(numbers) <= times:
            action()
        return render(snapshot, issue)

    monkeypatch.setattr(rendering, "raw_record_html", interrupted)
    return numbers


@pytest.fixture
def racing(monkeypatch, unprinted):
    """Two approvals take no turns, and each has read the next number before either commits."""
    monkeypatch.setattr(issuing, "turn_to_issue", nullcontext)
    return while_rendering(monkeypatch, Barrier(2, timeout=60).wait, times=2)


@pytest.mark.usefixtures("unprinted")
def test_without_the_guards_two_approvals_take_one_number(racing, monkeypatch, technician, reviewer):
    monkeypatch.setattr(issuing, "lock_if_unchanged", lambda job, *_: job)
    with pytest.raises(IntegrityError):
        at_once(*approvals(jobs(2, technician), reviewer))
    assert racing[0] == racing[1]


@pytest.mark.usefixtures("unprinted")
def test_the_loser_of_that_race_renders_again_with_the_next_number(racing, technician, reviewer):
    certificates = at_once(*approvals(jobs(2, technician), reviewer))
    assert counters() == [1, 2]
    assert [number[-1] for number in racing] == ["1", "1", "2"]
    assert all(each.number.encode() in each.pdf for each in certificates)


@pytest.mark.process
def test_twenty_threads_get_twenty_consecutive_numbers(monkeypatch, technician, reviewer):
    rendered = while_rendering(monkeypatch, None, times=0)
    certificates = at_once(*approvals(jobs(20, technician), reviewer))
    assert counters() == list(range(1, 21))
    assert len(rendered) == 20
    assert all(each.number in text_of(each.pdf) for each in certificates)


@pytest.mark.process
def test_twenty_approvals_in_four_processes_get_twenty_consecutive_numbers(technician, reviewer):
    waiting = jobs(20, technician)
    processes = [elsewhere(reviewer, waiting[start::4]) for start in range(4)]
    numbers = [number for process in processes for number in process.communicate()[0].split()]
    assert [process.returncode for process in processes] == [0] * 4
    assert counters() == list(range(1, 21))
    assert sorted(numbers) == sorted(Certificate.objects.values_list("number", flat=True))
    assert all(each.number in text_of(each.pdf) for each in Certificate.objects.all())


def test_twenty_approvals_of_one_job_give_one_certificate(unprinted, job, reviewer):
    assert set(at_once(*approvals([job] * 20, reviewer))) == {Certificate.objects.get()}


@pytest.mark.usefixtures("unprinted")
def test_two_approvals_of_one_job_give_one_certificate_even_without_turns(racing, job, reviewer):
    assert set(at_once(*approvals([job] * 2, reviewer))) == {Certificate.objects.get()}


def test_others_save_while_a_certificate_is_rendered(monkeypatch, unprinted, job, technician, reviewer):
    draft = draft_job(small_record(), technician)
    while_rendering(monkeypatch, lambda: at_once(lambda: type_cells(draft, technician, {"place": "二号库"})))
    approve(job, reviewer)
    assert draft.sheets.get().cells["place"] == "二号库"


def test_a_change_during_the_rendering_stops_the_issue(monkeypatch, unprinted, job, reviewer):
    while_rendering(monkeypatch, lambda: at_once(lambda: Customer.objects.update(address="新址")))
    with pytest.raises(Refused, match="has changed"):
        approve(job, reviewer)
    assert counters() == []


@pytest.mark.process
@pytest.mark.parametrize(
    ("step", "whole"),
    [
        ("calibrations.documents.rendering.raw_record_html", False),
        ("calibrations.jobs.workflow.move", False),
        ("calibrations.certificates.mail.mailing.announce", False),
        ("builtins.print", True),
    ],
)
def test_a_killed_process_leaves_a_whole_certificate_or_none(job, reviewer, step, whole):
    trail = entries_about(job).count()
    with elsewhere(reviewer, [job], dying_in=step) as process:
        assert process.wait() == -signal.SIGKILL
    job.refresh_from_db()
    left = (Certificate.objects.count(), File.objects.count(), Reliance.objects.count(), job.state)
    assert left == ((1, 3, 1, Job.State.ISSUED) if whole else (0, 0, 0, Job.State.SUBMITTED))
    assert (entries_about(job).count() > trail) == whole

    # The dead process holds neither the turn nor the number.
    certificate = approve(job, reviewer)
    assert counters() == [1]
    assert sha256(certificate.pdf).hexdigest() == certificate.sha256
    assert signature_of(certificate.pdf).bottom_line


def test_a_certificate_goes_to_the_customer_that_it_names(monkeypatch, unprinted, job, technician, reviewer):
    """Someone corrects the instrument's customer between the approval's last look and its commit."""
    other, store = (
        Customer.objects.create(name="样本物流有限公司", address="样本路 9 号"),
        issuing.store_certificate,
    )
    instrument = Instrument.objects.get()
    instrument.customer = other
    edits = []

    def interrupted(*arguments):
        edits.append(pool.submit(at_once, lambda: save_entry(entry=instrument, user=technician)))
        wait(edits, timeout=1)  # An edit that is held up by the lock does not end before the approval does.
        return store(*arguments)

    monkeypatch.setattr(issuing, "store_certificate", interrupted)
    with ThreadPoolExecutor(1) as pool:
        certificate = approve(job, reviewer)

    assert certificate.customer.name == certificate.customer_name == Instrument.objects.get().customer.name
    assert "belong to this customer" in edits[0].result()[0].text.en


def test_an_approval_renders_both_documents_at_once(monkeypatch, technician, reviewer):
    both = Barrier(2, timeout=60)

    def render(order, font):
        both.wait()
        return order.html.encode()

    monkeypatch.setattr(pdf, "render", render)
    certificate = approve(submitted_job(small_record(), technician), reviewer)

    assert "原始记录" in bytes(certificate.files.get(role="raw-record").content).decode()
    assert "校准证书" in bytes(certificate.pdf).decode()

"""Whole approvals: against a running Chromium that prints both documents, and large ones against small."""

import resource
import sys
from collections.abc import Iterable

from benchmarks import chromium
from benchmarks.lab import full_job, hire, open_lab, varied_loads, waiting_job
from benchmarks.measuring import Work, note, report, side_by_side
from benchmarks.urls import issue_of
from calibrations.certificates.approval.issuing import approve_job
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.documents import rendering
from calibrations.models import Job
from calibrations.pdf import client
from calibrations.procedures.testload.record import MOST_LOADS
from tests.calibrations.jobs.factories import submit
from weighlab.models import Role, User

ROUNDS, WARM_UP = 11, 3
LARGE_ROUNDS = 5


def run() -> None:
    open_lab()
    technician, reviewer = hire(Role.TECHNICIAN), hire(Role.REVIEWER)
    # First, so that no Chromium has yet been among the processes whose memory is reported.
    _large_against_small(technician, reviewer)
    _against_chromium(technician, reviewer)


def _against_chromium(technician: User, reviewer: User) -> None:
    jobs = [waiting_job(technician) for _ in range(WARM_UP + ROUNDS)]
    snapshot = take_snapshot(jobs[0])
    issue = issue_of(snapshot)
    both = [
        chromium.styled(rendering.certificate_html(snapshot, issue), rendering.STYLESHEET),
        chromium.styled(rendering.raw_record_html(snapshot, issue), *rendering.PAPER_STYLESHEETS),
    ]
    with chromium.printer() as print_html:
        ours, theirs = side_by_side(
            _approving(jobs, reviewer), lambda: list(map(print_html, both)), rounds=ROUNDS, warm_up=WARM_UP
        )
    note(f"An approval: {ours:.0f} ms, Chromium printing both documents: {theirs:.0f} ms")
    report("approve/chromium", ours / theirs, most=1.2)


def _large_against_small(technician: User, reviewer: User) -> None:
    def approving(loads: int, times: int) -> Work:
        rows = varied_loads(loads)
        jobs = [submit(full_job(technician, "test-load", loads=rows), technician) for _ in range(times)]
        return _approving(jobs, reviewer)

    sides = [approving(loads, 1 + LARGE_ROUNDS) for loads in (16, 200)]
    small, large = side_by_side(*sides, rounds=LARGE_ROUNDS, warm_up=1)
    note(f"16 test loads: {small:.0f} ms, 200: {large:.0f} ms")
    report("approve-200/approve-16", large / small, most=5)
    report("approve-200-renderer-mb", _renderers_peak(), most=300)
    [largest] = side_by_side(approving(MOST_LOADS, 1), rounds=1, warm_up=0)
    note(f"{MOST_LOADS} test loads: {largest:.0f} ms, and a renderer of {_renderers_peak()} MB")
    # Half as much again as linear growth gives.
    report(f"approve-{MOST_LOADS}/approve-200", largest / large, most=1.5 * MOST_LOADS / 200)


def _approving(jobs: Iterable[Job], reviewer: User) -> Work:
    """Each call approves the next job."""
    waiting = [(job, take_snapshot(job).digest) for job in jobs]

    def approve() -> None:
        job, digest = waiting.pop()
        approve_job(job=job, user=reviewer, digest=digest)

    return approve


def _renderers_peak() -> int:
    """The most MB that any renderer has held. The system tells it only of processes that have ended."""
    client.stop()
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return round(peak * (1 if sys.platform == "darwin" else 1024) / 1e6)

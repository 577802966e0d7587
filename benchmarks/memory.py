"""The memory of the server and its PDF workers after 500 different signed certificates, against after 50."""

import subprocess
from itertools import cycle

from django.urls import reverse

from benchmarks.lab import hire, open_lab, waiting_job
from benchmarks.measuring import note, report
from benchmarks.serving import Browser, log_in, serve
from calibrations.procedures import PROCEDURES
from weighlab.models import Role

FEW, MANY = 50, 500
# An approval takes longer than its certificate alone.
APPROVE_EVERY = 11


def run() -> None:
    open_lab()
    technician, reviewer = hire(Role.TECHNICIAN), hire(Role.REVIEWER)
    sizes = {}
    with serve() as server:
        browser = Browser(server, log_in(reviewer))
        for count, procedure_id in zip(range(1, MANY + 1), cycle(PROCEDURES)):
            job = waiting_job(technician, procedure_id)
            if count % APPROVE_EVERY == 1:
                browser.approve(job)
            else:
                assert b"/ByteRange" in browser.get(reverse("signed", args=[job.pk])), "Not signed"
            if count % FEW == 0:
                sizes[count] = _resident(server.pid)
                note(f"After {count}: " + " and ".join(f"{size:.0f} MB" for size in sizes[count].values()))
    assert sizes[FEW].keys() == sizes[MANY].keys(), "A PDF worker was replaced on the way"
    report("memory-500/memory-50", max(sizes[MANY][pid] / sizes[FEW][pid] for pid in sizes[FEW]), most=1.1)
    own, *workers = sizes[MANY].values()
    report("memory-server-mb", round(own), most=300)
    report("memory-pdf-worker-mb", round(max(workers)), most=300)


def _resident(server: int) -> dict[int, float]:
    """The resident set in MB by process id: the server's, then its workers'."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,rss="], text=True)
    rows = [[int(number) for number in line.split()] for line in listing.splitlines()]
    own = [row for row in rows if row[0] == server] + [row for row in rows if row[1] == server]
    return {pid: kibibytes * 1024 / 1e6 for pid, _parent, kibibytes in own}

"""Technicians each save every two seconds, while two reviewers approve one job after another."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from decimal import Decimal
from statistics import median, quantiles

from django.db import connection
from django.templatetags.static import static

from benchmarks.lab import full_job, hire, open_lab, waiting_job
from benchmarks.measuring import note, report
from benchmarks.serving import BUILT_IN, GUNICORN, Browser, RequestFailed, Wizard, log_in, serve
from calibrations.certificates.models import Certificate
from calibrations.models import Job
from tests.calibrations.jobs.factories import cells_of
from weighlab.lab import audit
from weighlab.models import Role

TECHNICIANS, REVIEWERS = {"sqlite": 50, "postgresql": 100}, 2
SECONDS, PAUSE = 60, 2
# More than each can approve in the time.
JOBS_A_REVIEWER = 60


@dataclass
class Shift:
    """What happened between `start` and `end`. Every thread appends to it."""

    start: float
    end: float
    save_ms: list[float] = field(default_factory=list)
    acknowledged: list[tuple[Job, str, str]] = field(default_factory=list)
    failures: list[RequestFailed] = field(default_factory=list)

    def type_readings(self, wizard: Wizard, job: Job) -> None:
        """Each save goes to a cell of its own, so none can hide the loss of another."""
        offset = random.Random(job.pk).uniform(0, PAUSE)
        for turn in range(SECONDS // PAUSE):
            due = self.start + offset + turn * PAUSE
            time.sleep(max(0, due - time.monotonic()))
            if time.monotonic() > self.end + PAUSE:
                self.failures.append(RequestFailed(f"Job {job}: the time ran out before its last saves"))
                return
            key = wizard.readings[turn]
            text = str(Decimal(wizard.state["cells"][key]) + 2)
            try:
                wizard.type(key, text)
            except RequestFailed as failure:
                self.failures.append(failure)
            else:
                self.acknowledged.append((job, key, text))
            # From when it was due, so that a stall also counts against the saves queued behind it.
            self.save_ms.append(1000 * (time.monotonic() - due))

    def approve_jobs(self, browser: Browser, jobs: list[Job]) -> None:
        while jobs and time.monotonic() < self.end:
            try:
                browser.approve(jobs.pop())
            except RequestFailed as failure:
                self.failures.append(failure)


def run() -> None:
    open_lab()
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SHOW fsync")
            assert cursor.fetchone()[0] == "on", "Saves must reach the disk, as in a lab"
    technicians = TECHNICIANS[connection.vendor]
    author = hire(Role.TECHNICIAN)
    piles = {
        hire(Role.REVIEWER): [waiting_job(author) for _ in range(JOBS_A_REVIEWER)] for _ in range(REVIEWERS)
    }
    # After the piles. All jobs have the same readings, and a story that named a draft would change with it.
    drafts = [full_job(hire(Role.TECHNICIAN)) for _ in range(technicians)]
    command = GUNICORN if connection.vendor == "postgresql" else BUILT_IN
    with serve(command) as server, ThreadPoolExecutor(technicians + REVIEWERS) as people:
        wizards = {job: Wizard(Browser(server, log_in(job.technician)), job) for job in drafts}
        # A browser opens six connections for a page's files, and leaves them open.
        spares = [Browser(server, "") for _ in range(5 * technicians)]
        for spare in spares:
            spare.get(static("weighlab/site.css"))
        desks = [(Browser(server, log_in(reviewer)), jobs) for reviewer, jobs in piles.items()]
        shift = Shift(time.monotonic(), time.monotonic() + SECONDS)
        working = [people.submit(shift.type_readings, wizard, job) for job, wizard in wizards.items()]
        working += [people.submit(shift.approve_jobs, *desk) for desk in desks]
        for person in working:
            person.result()
    _report(shift)


def _report(shift: Shift) -> None:
    lost = sum(not _is_kept(*reading) for reading in shift.acknowledged)
    times, name = shift.save_ms, f"load-{connection.vendor}"
    note(f"{len(times)} saves: median {median(times):.0f} ms, slowest {max(times):.0f} ms")
    for failure in shift.failures[:10]:
        note(str(failure))
    report(f"{name}-failed-requests", len(shift.failures), most=0)
    report(f"{name}-lost-readings", lost, most=0)
    report(f"{name}-save-p95-ms", round(quantiles(times, n=20)[-1]), most=200)
    report(f"{name}-certificates", Certificate.objects.count())


def _is_kept(job: Job, key: str, text: str) -> bool:
    audited = audit.entries_about(job).filter(key__endswith=f":{key}").values_list("new", flat=True).first()
    return cells_of(job)[key] == text == audited

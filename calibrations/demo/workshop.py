"""The staff's actions, each through the service that its page calls, on the sample lab's clock."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random

from calibrations.certificates.approval.checking import check_job
from calibrations.certificates.approval.issuing import approve_job
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.models import Certificate
from calibrations.demo import authority, checks, equipment, letterhead, papers, people, readings
from calibrations.demo.clock import Clock
from calibrations.demo.readings import Data
from calibrations.jobs import origin, workflow
from calibrations.jobs.evaluation import evaluate_job
from calibrations.jobs.importing import import_record
from calibrations.jobs.saving import Change, open_sheet, save_cells
from calibrations.jobs.starting import add_adjustment
from calibrations.models import Job, Sheet
from calibrations.procedures import PROCEDURES, read_record
from calibrations.procedures.drafts.draft import reason_key
from calibrations.procedures.drafts.transcribe import transcribe
from instruments.entries import save_entry
from weighlab.models import Uptime

SEED = 1247


@dataclass(frozen=True)
class Site:
    """A customer's instrument, which is like the one in an example record."""

    procedure_id: str
    example: str
    customer: str
    address: str
    location: str
    serial: str
    interval_months: int | None = None
    # The statement of conformity that its owner asks for.
    conformity: Data | None = None


class Workshop:
    def __init__(self, clock: Clock, public_url: str, issued: Callable[[Certificate], object]) -> None:
        self.clock, self.issued, self.chance = clock, issued, Random(SEED)
        self.renewals = sorted(equipment.renewals(clock.today), key=lambda renewal: renewal[0])
        self.checks = sorted(checks.plan(clock.today), key=lambda planned: planned.measured.made_on)
        clock.go_to(self.renewals[0][0])
        self.staff = people.found_lab(public_url)
        self.technician = self.staff.technician
        people.decide_settings(self.staff.manager)
        papers.number_the_forms(self.staff.manager)
        letterhead.draw_up(self.staff.manager, clock.today)
        authority.authorise_the_technician(self.staff, clock.today)
        equipment.register(self.technician)

    def on(self, *, days_ago: int) -> None:
        """Move on to that morning. The standards are certified again and checked as time passes."""
        day = self.clock.day(days_ago)
        while self.renewals and self.renewals[0][0] <= day:
            renewed_on, held = self.renewals.pop(0)
            self.clock.go_to(renewed_on)
            equipment.renew(held, renewed_on, self.staff.manager)
        while self.checks and self.checks[0].measured.made_on <= day:
            self.clock.go_to(self.checks[0].measured.made_on)
            checks.carry_out(self.checks.pop(0), self.staff)
        self.clock.go_to(day)
        # Its server has never been off, so no long pause between certificates needs confirming.
        Uptime.objects.update_or_create(
            pk=1, defaults={"until": day}, create_defaults={"since": day, "until": day}
        )

    def measure(self, site: Site, *, static: float = 0, dynamic: float = 0, wear: float = 0) -> Data:
        """Today's record. Each drift is in per cent, beyond the errors of the example."""
        record = PROCEDURES[site.procedure_id].examples()[site.example]
        record["date"], record["place"] = self.clock.moment.date().isoformat(), site.location
        record["customer"] = {"name": site.customer, "address": site.address}
        record["item"]["serial"] = site.serial
        record["conformity"] = site.conformity
        temperature = self.chance.randint(12, 24)
        record["environment"] |= {
            "temperature_start": temperature,
            "temperature_end": temperature + self.chance.choice([0.5, 1, 1.5]),
            "humidity": self.chance.randint(40, 70),
        }
        papers.complete(record)
        readings.name_vehicles_in_chinese(record)
        readings.drift_static(record, static)
        readings.drift_runs(record, dynamic, self.chance)
        readings.wear_loads(record, wear, self.chance)
        return record

    def draft(self, site: Site, record: Data) -> Job:
        self.clock.wait(self.chance.randint(5, 25))
        job = import_record(record=read_record(record), user=self.technician)
        # The import stands for the technician's typing.
        job.origin = [[origin.TYPED, ""]]
        job.save(update_fields=["origin"])
        instrument = job.instrument
        if not instrument.location:
            instrument.location, instrument.interval_months = site.location, site.interval_months
            save_entry(entry=instrument, user=self.technician)
        return job

    def adjust(self, job: Job, record: Data) -> None:
        """`record` has the readings after the adjustment."""
        self.clock.wait(90)
        add_adjustment(job=job, user=self.technician, version=_version(job))
        self.enter(job, transcribe(read_record(record)).form.cells, phase=Sheet.Phase.AS_LEFT)

    def enter(
        self, job: Job, cells: Mapping[str, str], *, phase: str = Sheet.Phase.AS_FOUND, reason: str = ""
    ) -> None:
        self.clock.wait(10)
        sheet = open_sheet(job.pk, phase)
        changes = [Change(key=key, value=text, base=sheet.cells.get(key, "")) for key, text in cells.items()]
        save_cells(sheet=sheet, user=self.technician, changes=changes, reason=reason)

    def explain(self, job: Job, reason: str) -> None:
        (sheet,) = evaluate_job(job)
        self.enter(job, {reason_key(warning): reason for warning in sheet.draft.unexplained})

    def submit(self, job: Job) -> Job:
        self.clock.wait(self.chance.randint(100, 160))
        return workflow.submit_job(job=job, user=self.technician, version=_version(job))

    def send_back(self, job: Job, comments: str) -> None:
        self.clock.wait(45)
        workflow.return_job(job=job, user=self.staff.reviewer, version=_version(job), comments=comments)

    def cancel(self, job: Job, reason: str) -> None:
        self.clock.wait(45)
        workflow.cancel_job(job=job, user=self.technician, version=_version(job), reason=reason)

    def check(self, job: Job) -> str:
        """Gives the digest of what was checked."""
        self.clock.wait(self.chance.randint(40, 90))
        digest = take_snapshot(job).digest
        check_job(job=job, user=self.staff.reviewer, version=_version(job), digest=digest)
        return digest

    def issue(self, job: Job) -> Certificate:
        digest = self.check(self.submit(job))
        self.clock.wait(self.chance.randint(20, 60))
        certificate = approve_job(job=job, user=self.staff.approver, digest=digest)
        self.issued(certificate)
        return certificate

    def certify(self, site: Site, **drift: float) -> Certificate:
        return self.issue(self.draft(site, self.measure(site, **drift)))


def _version(job: Job) -> int:
    job.refresh_from_db()
    return job.version

"""A customer from the lab's old ledger, whose three like weighers come under one receipt."""

from datetime import timedelta

from calibrations.certificates.earlier.services import match_file, save_earlier, show_in_portal
from calibrations.demo.attachments import sample_scan
from calibrations.demo.workshop import Site, Workshop
from calibrations.jobs.evaluation import layout_of
from calibrations.orders.starting import start_jobs
from calibrations.procedures import read_record
from calibrations.procedures.drafts.transcribe import transcribe
from calibrations.taking.services import take_from_job
from instruments.copying import copy_instrument
from instruments.models import EarlierCertificate, Instrument


def bring_the_past(lab: Workshop, instrument: Instrument, number: str, *, days_ago: int) -> None:
    """A certificate from before Weighlab, with its scan."""
    day = lab.clock.day(days_ago)
    certificate = EarlierCertificate(
        instrument=instrument,
        number=f"示例字 {day.year}-{number}",
        worked_on=day,
        valid_until=day + timedelta(364),
        issuer="示例市计量检定所",
    )
    save_earlier(certificate=certificate, user=lab.technician)
    facts = {"证书编号": certificate.number, "出厂编号": instrument.serial, "校准日期": day}
    match_file(name=f"{certificate.number}.pdf", file=sample_scan("校准证书", facts), user=lab.technician)
    show_in_portal(user=lab.staff.manager, shown=True)


def work_like_instruments(lab: Workshop, site: Site, serials: list[str]) -> None:
    """The first two wait for review, the second with the first one's reference masses. The last is set up."""
    first = lab.submit(lab.draft(site, lab.measure(site, dynamic=0.6)))
    copies = copy_instrument(instrument=first.instrument, serials=serials, user=lab.technician)
    for number, instrument in enumerate([first.instrument, *copies], start=417):
        bring_the_past(lab, instrument, f"{number:04}", days_ago=355)
    second, third = start_jobs(
        instruments=copies,
        user=lab.technician,
        procedure_ids={first.instrument.kind: site.procedure_id},
        receipt_number=first.receipt_number,
    )
    record = lab.measure(site, dynamic=1.4)
    references = [f"vehicles.{row}" for row in range(len(record["vehicles"]))]
    for job in (second, third):
        wanted = ["place", "standards", "vehicles", *references]
        take_from_job(job=job, source=first, user=lab.technician, version=None, wanted=wanted)
    taken = layout_of(second.sheets.get()).form
    cells = transcribe(read_record(record)).form.cells
    lab.enter(second, {key: text for key, text in cells.items() if not taken.text(key)})
    lab.submit(second)

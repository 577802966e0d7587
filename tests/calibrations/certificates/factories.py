"""Certificates for tests, issued through the real code."""

from datetime import date
from io import BytesIO

import pypdfium2
import zxingcpp
from django.utils import timezone
from PIL import Image, ImageDraw
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from calibrations.certificates.approval.issuing import approve_job
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.certificates.clock.checking import doubt
from calibrations.certificates.clock.models import ConfirmedDay
from calibrations.jobs import workflow
from calibrations.lab_settings.keys import signing_key
from calibrations.letterhead.models import MeasurementStandard
from calibrations.models import Job, ProcedureSettings
from calibrations.procedures import PROCEDURES
from tests.calibrations.jobs.factories import example, submit, submitted_job
from tests.together import at_once


def small_record(**changes):
    """The quickest record to print: one test load."""
    record = example("test-load")
    return record | {"loads": record["loads"][:1]} | changes


def failing_record(**changes):
    record = example("jjg907-2006")
    record["vehicles"][0]["runs"][2]["groups"][0] += 300
    return record | changes


def enter_measurement_standard(procedure_id):
    """One that covers every job, unless the procedure has one."""
    if not MeasurementStandard.objects.filter(procedure_id=procedure_id).exists():
        MeasurementStandard.objects.create(
            procedure_id=procedure_id,
            name="示例衡器检定装置",
            range="(0～500) t",
            greatest_load=500_000,
            accuracy="M1 等级",
            certificate="示量标证字第 0 号",
            valid_from=date(2000, 1, 1),
            valid_until=date(2099, 12, 31),
        )


def confirm_tables(procedure_id):
    """A verification also gets the measurement standard without which it cannot be approved."""
    if PROCEDURES[procedure_id].verification:
        enter_measurement_standard(procedure_id)
    confirmed = {"confirmed_at": timezone.now(), "confirmed_digest": ""}
    ProcedureSettings.objects.update_or_create(pk=procedure_id, defaults=confirmed)


def approve(job, reviewer):
    """The manager has confirmed the day, however long ago the last certificate was."""
    if doubt():
        ConfirmedDay.objects.update_or_create(pk=1, defaults={"day": timezone.localdate()})
    return approve_job(job=job, user=reviewer, digest=take_snapshot(job).digest)


def issued(record, technician, reviewer, instrument=None):
    """`record` is a record's data, or a name for `example`."""
    job = submitted_job(record, technician, instrument)
    if job.procedure.verification:
        confirm_tables(job.procedure_id)
    return approve(job, reviewer)


def amended(certificate, technician, reviewer, reason="委托方名称有误"):
    job = workflow.start_amendment(job=certificate.job, user=technician, reason=reason)
    return approve(submit(job, technician), reviewer)


def check(job, reviewer):
    job = Job.objects.get(pk=job.pk)
    job.checked_by, job.checked_digest = reviewer, take_snapshot(job).digest
    workflow.move(job, Job.State.CHECKED, user=reviewer)
    return job


def picture(colour="red", kind="PNG", **options):
    image = Image.new("RGB", (900, 600), "white")
    ImageDraw.Draw(image).ellipse((300, 100, 700, 500), outline=colour, width=20)
    file = BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def pages_of(pdf):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)]


def text_of(pdf):
    """With the lines of a paragraph joined again."""
    return "".join(pages_of(pdf)).replace("\r\n", "")


def qr_codes_of(pdf):
    """What a decoder reads on each page, drawn in black and white at a label printer's 203 dpi."""
    pages = (page.render(203 / 72, grayscale=True).to_pil() for page in pypdfium2.PdfDocument(pdf))
    dots = (page.point(lambda level: 255 * (level > 127)) for page in pages)
    return [[code.text for code in zxingcpp.read_barcodes(page)] for page in dots]


def attachments_of(pdf):
    document = pypdfium2.PdfDocument(pdf)
    files = map(document.get_attachment, range(document.count_attachments()))
    return {file.get_name(): bytes(file.get_data()) for file in files}


def signature_of(pdf, root=None):
    """pyHanko's verdict, trusting the lab's own key unless given another root as PEM."""
    context = ValidationContext(trust_roots=list(load_certs_from_pemder_data(root or _own_certificate())))
    [signature] = PdfFileReader(BytesIO(pdf)).embedded_signatures
    # pyHanko starts an event loop, and a browser test may have left one running in this thread.
    [status] = at_once(lambda: validate_pdf_signature(signature, context))
    return status


def _own_certificate():
    key = signing_key()
    return bytes(key).removesuffix(key.archive)

"""A warm, signed JJF 1247 certificate against a running Chromium that prints the same HTML."""

from functools import partial

import pypdfium2

from benchmarks import chromium
from benchmarks.lab import hire, open_lab, waiting_job
from benchmarks.measuring import note, report, side_by_side
from benchmarks.urls import issue_of
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.documents.rendering import STYLESHEET, certificate_html, certificate_pdf
from weighlab.models import Role


def run() -> None:
    open_lab()
    hire(Role.REVIEWER)
    snapshot = take_snapshot(waiting_job(hire(Role.TECHNICIAN)))
    issue = issue_of(snapshot)
    html = chromium.styled(certificate_html(snapshot, issue), STYLESHEET)
    with chromium.printer() as print_html:
        ours, theirs = partial(certificate_pdf, snapshot, issue), partial(print_html, html)
        times = side_by_side(ours, theirs, rounds=21)
        for name, pdf, time in zip(("Weighlab", "Chromium"), (ours(), theirs()), times, strict=True):
            note(f"{name}: {time:.0f} ms, {len(pypdfium2.PdfDocument(pdf))} pages, {len(pdf) // 1000} kB")
    report("pdf/chromium", times[0] / times[1])

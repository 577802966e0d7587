"""A warm, signed JJF 1247 certificate against a running Chromium that prints the same HTML."""

import os
import shutil

import pypdfium2
from django.conf import settings
from playwright.sync_api import sync_playwright

from benchmarks.lab import hire, open_lab, waiting_job
from benchmarks.measuring import note, report, side_by_side
from benchmarks.urls import issue_of
from calibrations.certificates.documents import STYLESHEET, certificate_html, certificate_pdf
from calibrations.certificates.pdf import fonts
from calibrations.certificates.snapshot import take_snapshot
from weighlab.models import Role


def run() -> None:
    open_lab()
    hire(Role.REVIEWER)
    snapshot = take_snapshot(waiting_job(hire(Role.TECHNICIAN)))
    issue = issue_of(snapshot)
    style = f"<style>{STYLESHEET.read_text(encoding='utf-8')}</style></head>"
    html = certificate_html(snapshot, issue).replace("</head>", style)
    # Playwright's event loop shares the thread with our own queries.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    with sync_playwright() as playwright:
        # The application's fonts as its only installed ones, so Chromium too keeps them loaded.
        page = playwright.chromium.launch(
            executable_path=os.environ.get("WEIGHLAB_CHROMIUM") or shutil.which("chromium"),
            env={**os.environ, "FONTCONFIG_FILE": str(fonts.configure(settings.DATA_DIR))},
        ).new_page()

        def ours() -> bytes:
            return certificate_pdf(snapshot, issue)

        def chromium() -> bytes:
            page.set_content(html)
            return page.pdf(prefer_css_page_size=True, print_background=True)

        times = side_by_side(ours, chromium, rounds=21)
        for name, pdf, time in zip(("Weighlab", "Chromium"), (ours(), chromium()), times, strict=True):
            note(f"{name}: {time:.0f} ms, {len(pypdfium2.PdfDocument(pdf))} pages, {len(pdf) // 1000} kB")
    report("pdf/chromium", times[0] / times[1], most=1.3)

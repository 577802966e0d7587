"""From a snapshot to the certificate and the raw record. Without an `Issue` they are watermarked drafts."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.conf import settings
from django.forms import model_to_dict
from django.template.loader import render_to_string
from django.utils import translation

from calibrations import pdf
from calibrations.controlled_forms.models import Form
from calibrations.documents import dcc
from calibrations.documents.attached import attached_files
from calibrations.documents.issue import Issue, check_address, qr_code
from calibrations.documents.kinds import WORDINGS
from calibrations.documents.paper_forms import paper_context
from calibrations.documents.snapshot import Person, Snapshot
from calibrations.documents.statements import statements_of
from calibrations.jobs.corrected_cells import with_codes
from calibrations.procedures.evaluation import OUTCOMES
from weighlab.models import Lab
from weighlab.text import CHINESE

FOLDER = "calibrations/certificates"
STYLESHEET = settings.ASSET_DIR / "static" / FOLDER / "print.css"
PAPER_STYLESHEETS = (STYLESHEET, STYLESHEET.with_name("paper.css"))
_HAND_OVER_SECONDS = 0.004


def certificate_pdf(snapshot: Snapshot, issue: Issue | None = None) -> bytes:
    order = _certificate_order(snapshot, issue, _dcc_if_any(snapshot, issue))
    return pdf.render(order, snapshot.fallback_font)


def issued_files(snapshot: Snapshot, issue: Issue) -> tuple[bytes, bytes, bytes | None]:
    """The certificate, the raw record and any DCC. The others are made while the raw record renders."""
    font = snapshot.fallback_font
    if font:
        # Read here, since another thread would need a database connection of its own.
        content = font.read()
        font = font._replace(read=lambda: content)
    with ThreadPoolExecutor(1) as background:
        raw_record = background.submit(pdf.render, _raw_record_order(snapshot, issue), font)
        # The raw record takes longest, and its thread cannot hand it over while this one is computing.
        wait([raw_record], _HAND_OVER_SECONDS)
        digital = _dcc_if_any(snapshot, issue)
        certificate = pdf.render(_certificate_order(snapshot, issue, digital), font)
    try:
        return certificate, raw_record.result(), digital
    except pdf.MissingCharacters:
        # This knows which characters a raw record may do without.
        return certificate, raw_record_pdf(snapshot, issue), digital


def _dcc_if_any(snapshot: Snapshot, issue: Issue | None) -> bytes | None:
    return dcc.dcc_xml(snapshot, issue) if dcc.takes_dcc(snapshot) else None


def _certificate_order(snapshot: Snapshot, issue: Issue | None, digital: bytes | None) -> pdf.Order:
    about = f"The Digital Calibration Certificate, in schema {dcc.SCHEMA_VERSION}"
    attached = attached_files(snapshot, stays_in_the_lab=False)
    attached += [pdf.Attachment("dcc.xml", about, digital)] if digital else []
    return _order(certificate_html(snapshot, issue), issue, attached, (STYLESHEET,))


def _raw_record_order(snapshot: Snapshot, issue: Issue | None) -> pdf.Order:
    attached = attached_files(snapshot, stays_in_the_lab=True)
    return _order(raw_record_html(snapshot, issue), issue, attached, PAPER_STYLESHEETS)


def raw_record_pdf(snapshot: Snapshot, issue: Issue | None = None) -> bytes:
    try:
        return pdf.render(_raw_record_order(snapshot, issue), snapshot.fallback_font)
    except pdf.MissingCharacters as error:
        # Nobody can reword the audit trail, so a character of a correction must not bar the issue for good.
        corrected = [change.without(error.characters) for change in snapshot.corrected]
        # Nor one of a file's name: it is the checksum that tells which file is meant.
        files = [file | {"name": with_codes(file["name"], error.characters)} for file in snapshot.attachments]
        origin = [[way, with_codes(name, error.characters)] for way, name in snapshot.origin]
        if [*corrected, *files, *origin] == [*snapshot.corrected, *snapshot.attachments, *snapshot.origin]:
            raise
        return raw_record_pdf(replace(snapshot, corrected=corrected, attachments=files, origin=origin), issue)


def raw_record_html(snapshot: Snapshot, issue: Issue | None = None) -> str:
    return _paper_html(snapshot, issue, blank=False)


def blank_form_pdf(snapshot: Snapshot, wizard: str = "") -> bytes:
    """The raw record's form with room for the readings. `wizard` is the address in its QR code."""
    html = _paper_html(snapshot, None, blank=True, wizard=wizard)
    return pdf.render(pdf.Order(html, PAPER_STYLESHEETS), snapshot.fallback_font)


def _paper_html(snapshot: Snapshot, issue: Issue | None, *, blank: bool, wizard: str = "") -> str:
    with translation.override(CHINESE):
        context = _context(snapshot, issue) | paper_context(snapshot, blank=blank)
        context["qr_code"] = qr_code(wizard) if wizard else ""
        context["form_number"] = snapshot.form_numbers.get(Form.FIELD_FORM if blank else Form.RAW_RECORD, "")
        return render_to_string(f"{FOLDER}/print/raw_record.html", context)


def certificate_html(snapshot: Snapshot, issue: Issue | None = None) -> str:
    """Self-contained but for `STYLESHEET` and the fonts."""
    with translation.override(CHINESE):
        context = _context(snapshot, issue) | {
            "address": "",
            "qr_code": "",
            "seal": "",
            "form_number": snapshot.form_numbers.get(snapshot.kind, ""),
            "logo": snapshot.logo,
            # A draft shows only where each mark will stand.
            "marks": [(mark, issue.marks[mark.image_name] if issue else "") for mark in snapshot.marks],
            "statements": statements_of(snapshot),
        }
        if issue:
            address = check_address(snapshot.lab["public_url"], issue.token)
            context |= {
                "address": address,
                "qr_code": qr_code(address),
                "seal": issue.seal,
            }
        return render_to_string(f"{FOLDER}/print/certificate.html", context)


def _context(snapshot: Snapshot, issue: Issue | None) -> dict[str, Any]:
    record, procedure = snapshot.final.record, snapshot.procedure
    basis = record.basis or procedure.designation

    def signed(person: Person | None) -> dict[str, str]:
        if person is None:
            return {"name": "", "title": "", "signature": ""}
        image = issue.signatures[person.id] if issue else ""
        return {"name": person.name, "title": person.title, "signature": image}

    return {
        "snapshot": snapshot,
        "issue": issue,
        # A record that is printed by itself has no lab.
        "lab": snapshot.lab or model_to_dict(Lab()),
        "record": record,
        "outcome": snapshot.final.evaluation,
        "verdict": OUTCOMES.get(snapshot.final.evaluation.verdict or "", ""),
        "procedure": procedure,
        "words": WORDINGS[snapshot.kind],
        "designation": basis,
        "basis": basis if "《" in basis else f"{basis}《{procedure.title.zh}》",
        "characteristics": snapshot.final.characteristics,
        "standards": snapshot.standards,
        "adjusted": len(snapshot.measurements) > 1,
        "results_template": f"calibrations/procedures/{procedure.package}/results.html",
        # The first of these that exists is printed.
        "after_results_templates": [
            f"calibrations/procedures/{procedure.package}/after_results.html",
            f"{FOLDER}/print/after_results.html",
        ],
        "technician": signed(snapshot.technician),
        "checker": signed(issue.checker if issue else None),
        "approver": signed(issue.approver if issue else None),
    }


def _order(
    html: str, issue: Issue | None, attached: list[pdf.Attachment], stylesheets: tuple[Path, ...]
) -> pdf.Order:
    return pdf.Order(html, stylesheets, tuple(attached), issue.signing_key if issue else None)

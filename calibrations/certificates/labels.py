"""The sticker for an instrument. It is made on request, and only from what its certificate froze."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db import models
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext_lazy

from calibrations.certificates import artwork, documents, pdf
from calibrations.certificates.kinds import WORDINGS, Kind
from calibrations.certificates.models import Certificate
from calibrations.certificates.standing import _failures_elsewhere, _place_in_history
from instruments.models import EarlierCertificate
from weighlab._dates import months_after
from weighlab.text import CHINESE, InputError, Text, _

# labels.css lays these out.
PLACES_ON_A_SHEET = 21
MOST_LABELS = 10 * PLACES_ON_A_SHEET
_STYLESHEET = documents.STYLESHEET.with_name("labels.css")
_TITLES = {
    Kind.CALIBRATION: ("校准", "Calibrated"),
    Kind.VERIFICATION: ("检定合格", "Verified"),
    Kind.INSPECTION: ("使用中检查", "Inspected in service"),
}


class Paper(models.TextChoices):
    ROLL = "roll", gettext_lazy("Label printer: one label of 60 mm × 40 mm to a page")
    SHEET = "sheet", gettext_lazy("A4 sheet: 3 × 7 labels of 63.5 mm × 38.1 mm")


@dataclass(frozen=True)
class _Label:
    certificate: Certificate
    title: str
    title_en: str
    work: str
    lab: str
    recalibrate_on: date | None
    qr_code: str


def labels_pdf(
    certificates: Sequence[Certificate], *, paper: str = Paper.SHEET, first_place: int = 1
) -> bytes:
    """A label for each, in this order. `first_place` counts along the rows of a part-used sheet.

    If `refusals_of_labels` names any of them, an `InputError` says so and none is printed.
    """
    paper = Paper(paper)
    if not 1 <= len(certificates) <= MOST_LABELS:
        message = _("From 1 to {most} labels can be printed at once, and this would be {count}.")
        raise InputError(message.format(most=MOST_LABELS, count=len(certificates)))
    if not 1 <= first_place <= PLACES_ON_A_SHEET:
        raise InputError(_("A sheet has the places 1 to {last}.").format(last=PLACES_ON_A_SHEET))
    if refusals := refusals_of_labels(certificates):
        refused = next(each for each in certificates if each.pk in refusals)
        message = _("{number} gets no label. {reason}")
        raise InputError(message.format(number=refused.number, reason=refusals[refused.pk]))

    labels = _labels(certificates)
    used, size = (first_place - 1, PLACES_ON_A_SHEET) if paper == Paper.SHEET else (0, 1)
    places = [None] * used + [labels[each.pk] for each in certificates]
    pages = [places[start : start + size] for start in range(0, len(places), size)]
    with translation.override(CHINESE):
        html = render_to_string(f"{documents.FOLDER}/print/labels.html", {"pages": pages, "paper": paper})
    font = artwork.fallback_font(artwork.fingerprints([artwork.FALLBACK_FONT]))
    return pdf.render(pdf.Order(html, (_STYLESHEET,)), font)


def refusals_of_labels(certificates: Sequence[Certificate]) -> dict[int, Text]:
    """Why a certificate gets no label, by its id. A label must be true of the instrument today."""
    ids = {each.pk for each in certificates}
    # Read afresh: one may have been withdrawn since the caller read it.
    related = Certificate.objects.listed().filter(
        instrument__in={each.instrument_id for each in certificates}
    )
    histories: dict[int, list[Certificate]] = {}
    for each in related:
        histories.setdefault(each.instrument_id, []).append(each)
    elsewhere = _failures_elsewhere(histories.keys())
    return {
        each.pk: refusal
        for history in histories.values()
        for each in history
        if each.pk in ids and (refusal := _refusal(each, history) or _failed_elsewhere(each, elsewhere))
    }


def _refusal(certificate: Certificate, history: list[Certificate]) -> Text | None:
    if certificate.status == Certificate.Status.WITHDRAWN:
        return _("It has been withdrawn.")
    if certificate.status == Certificate.Status.REPLACED:
        return _("{number} has replaced it.").format(number=certificate.replacement.number)
    if certificate.has_expired:
        return _("It expired after {day}.").format(day=certificate.valid_until)
    # A failure ends any earlier label, and only a passed verification ends a failure.
    overturning = [
        other
        for other in history
        if other.status == Certificate.Status.VALID
        and (other.kind == Kind.VERIFICATION if _has_failed(certificate) else _has_failed(other))
        and _place_in_history(other) > _place_in_history(certificate)
    ]
    if not overturning:
        return None
    if _has_failed(certificate):
        return _("The instrument has since passed: see {number}.").format(number=overturning[0].number)
    return _("The instrument has since failed: see {number}.").format(number=overturning[0].number)


def _failed_elsewhere(certificate: Certificate, failures: list[EarlierCertificate]) -> Text | None:
    for failure in failures:
        is_later = failure.place_in_history > certificate.worked_on
        if failure.instrument_id == certificate.instrument_id and is_later and not _has_failed(certificate):
            return _("The instrument has since failed: see {number}.").format(number=str(failure))
    return None


def _has_failed(certificate: Certificate) -> bool:
    return certificate.verdict == Certificate.Verdict.FAIL


def _labels(certificates: Sequence[Certificate]) -> dict[int, _Label]:
    """The rest of each snapshot stays in the database: it may hold hundreds of results."""
    by_id = {each.pk: each for each in certificates}
    frozen = Certificate.objects.filter(pk__in=by_id).values_list(
        "pk", "snapshot__lab", "snapshot__interval_months"
    )
    return {pk: _label(by_id[pk], lab, months) for pk, lab, months in frozen}


def _label(certificate: Certificate, lab: dict[str, str], interval_months: int | None) -> _Label:
    kind = Kind(certificate.kind)
    title, title_en = ("不合格", "Failed") if _has_failed(certificate) else _TITLES[kind]
    return _Label(
        certificate,
        title,
        title_en,
        work=WORDINGS[kind].work,
        lab=lab["name"],
        recalibrate_on=months_after(certificate.worked_on, interval_months) if interval_months else None,
        qr_code=documents._qr_code(documents.check_address(lab["public_url"], certificate.token)),
    )

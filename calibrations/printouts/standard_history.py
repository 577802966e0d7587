"""A standard's history (履历书): its particulars, certificates, checks, events and uses."""

from datetime import date

from django.conf import settings
from django.db.models import Count
from django.template.loader import render_to_string
from django.utils import timezone, translation

from calibrations import pdf
from calibrations.certificates.models import Certificate
from calibrations.controlled_forms.printed import form_numbers
from calibrations.documents.rendering import STYLESHEET
from calibrations.jobs.corrected_cells import with_codes
from calibrations.lab_settings import artwork
from calibrations.standard_checks.wording import numbers_of, worded
from instruments.models import Standard
from instruments.standard_history import events_of
from weighlab.models import Lab
from weighlab.text import CHINESE

MOST_USES = 300
_FOLDER = "calibrations/standard_checks"
_STYLESHEETS = (STYLESHEET, settings.ASSET_DIR / "static" / _FOLDER / "print.css")


def history_pdf(standard: Standard, since: date | None = None, until: date | None = None) -> bytes:
    """The period narrows only the list of uses. It is not sealed: the lab signs it by hand."""
    html, font = history_html(standard, since, until), artwork.current_font()
    try:
        return pdf.render(pdf.Order(html, _STYLESHEETS), font)
    except pdf.MissingCharacters as error:
        # Nobody can reword a check or the audit trail.
        return pdf.render(pdf.Order(with_codes(html, error.characters), _STYLESHEETS), font)


def history_html(standard: Standard, since: date | None = None, until: date | None = None) -> str:
    uses = standard.reliances.filter(worked_on__range=(since or date.min, until or date.max))
    latest = list(uses.order_by("-worked_on", "-certificate_id")[:MOST_USES])
    certificates = Certificate.objects.listed().in_bulk([use.certificate_id for use in latest])
    years = standard.reliances.values_list("worked_on__year").order_by("worked_on__year")
    checks = standard.checks.select_related("recorded_by", "confirmed_by", "voided_by")
    with translation.override(CHINESE):
        context = {
            "lab": Lab.current(),
            "form_number": form_numbers().get("standard-history", ""),
            "standard": standard,
            "today": timezone.localdate(),
            "certificates": standard.certificates.order_by("valid_from", "id"),
            "checks": [(worded(check), list(numbers_of(check))) for check in checks],
            "rules": dict.fromkeys(check.rule for check in checks),
            "events": events_of(standard),
            "since": since,
            "until": until,
            "years": years.annotate(count=Count("certificate", distinct=True)),
            "uses": [(use.worked_on, certificates[use.certificate_id]) for use in reversed(latest)],
            "left_out": uses.count() - len(latest),
        }
        return render_to_string(f"{_FOLDER}/print.html", context)

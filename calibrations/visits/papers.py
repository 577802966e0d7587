"""What a crew takes along on paper: the loading list, and then each draft's field form."""

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import timezone, translation

from calibrations import pdf
from calibrations.controlled_forms.printed import form_numbers
from calibrations.documents.rendering import STYLESHEET
from calibrations.lab_settings import artwork
from calibrations.printouts.field_form import field_form_pdf, joined
from calibrations.visits.gaps import clashes_and_gaps
from calibrations.visits.loading import loading_list
from calibrations.visits.models import Visit
from calibrations.visits.plan import Plan
from calibrations.visits.planning import refuse_if_cancelled
from weighlab.models import Lab
from weighlab.text import CHINESE

_FOLDER = "calibrations/visits"
_STYLESHEETS = (STYLESHEET, settings.ASSET_DIR / "static" / _FOLDER / "print.css")


def papers_pdf(visit: Visit, site: str) -> bytes:
    """`site` is for the field forms' QR codes."""
    refuse_if_cancelled(visit)
    first = pdf.render(pdf.Order(loading_list_html(visit), _STYLESHEETS), artwork.current_font())
    forms = [field_form_pdf(job, site) for job in visit.drafts()]
    return joined([first, *forms]) if forms else first


def loading_list_html(visit: Visit) -> str:
    context = {
        "lab": Lab.current(),
        "form_number": form_numbers().get("visit", ""),
        "visit": visit,
        "loading": loading_list(visit),
        "clashes": clashes_and_gaps(Plan.of(visit)),
        "not_started": visit.items_without_a_job(),
        "printed_at": timezone.localtime(),
    }
    with translation.override(CHINESE):
        return render_to_string(f"{_FOLDER}/loading_list.html", context)

"""The list of procedures, and the page of each."""

import re
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from calibrations.authority.models import Authorisation
from calibrations.lab_settings import wording
from calibrations.lab_settings.procedure_settings import CORRECTION_KEY
from calibrations.letterhead.models import MeasurementStandard
from calibrations.letterhead.printed import marks_for
from calibrations.metrology.budget import RANGE_METHOD
from calibrations.models import ProcedureSettings
from calibrations.procedures import PROCEDURES
from calibrations.procedures.tables import Fact
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.lab import audit

LATEST_CHANGES = 20


def settings_or_404(id: str) -> ProcedureSettings:
    if id not in PROCEDURES:
        raise Http404
    return ProcedureSettings.of(id)


@allow(*STAFF)
def procedures(request: UserRequest) -> HttpResponse:
    rows = [
        (settings, settings.procedure, any(table.unchecked for table in settings.procedure.tables))
        for settings in map(ProcedureSettings.of, PROCEDURES)
    ]
    context = {"title": _("Procedures"), "rows": rows, "refusals": PROCEDURES.refusals}
    return render(request, "calibrations/procedure_pages/list.html", context)


@allow(*STAFF)
def detail(request: UserRequest, id: str) -> HttpResponse:
    settings = settings_or_404(id)
    procedure, changes = settings.procedure, audit.entries_about(settings)
    corrected = {entry.key: entry for entry in changes.filter(key__startswith=CORRECTION_KEY).reverse()}

    def cell(fact: Fact) -> dict[str, Any]:
        # As text, or the page's locale would format the numbers.
        return {
            "original": f"{fact.value:f}",
            "correction": str(settings.corrections.get(fact.key, "")),
            "entry": corrected.get(CORRECTION_KEY + fact.key),
        }

    context = {
        "title": procedure.name,
        "procedure": procedure,
        "settings": settings,
        "text_read": any(step.clause for step in procedure.steps),
        "tables": [
            (table, [(row.label, [cell(fact) for fact in row.facts]) for row in table.rows])
            for table in procedure.tables
        ],
        "uses_range_method": any(re.search(r"\bC\b", each.formula) for each in procedure.formulas),
        "range_method": [(n, f"{C:.2f}", f"{dof:.1f}") for n, (C, dof) in RANGE_METHOD.items()],
        "signatories": ProcedureSettings(pk=id).signatories.all(),
        "measurement_standards": MeasurementStandard.objects.filter(procedure_id=id),
        "authorisations": Authorisation.objects.filter(procedure_id=id).select_related("technician"),
        "marks": marks_for(id),
        "today": timezone.localdate(),
        "cmc": [wording.cmc_in_words(entry) for entry in settings.cmc],
        "components": [wording.component_in_words(entry) for entry in settings.components],
        "entries": changes[:LATEST_CHANGES],
    }
    return render(request, "calibrations/procedure_pages/detail.html", context)

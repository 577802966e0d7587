"""The work that a failed check casts doubt on."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from calibrations.jobs.registry import sheets_naming
from calibrations.models import Job
from calibrations.pages.registry.reliance import (
    PeriodForm,
    RelianceTable,
    ThroughAScale,
    relying_on,
    relying_through_scales,
)
from calibrations.standard_checks import failures
from calibrations.standard_checks.models import Check
from weighlab.web.lists import paginate


def work_in_doubt(request: HttpRequest, failure: Check) -> dict[str, Any]:
    standard, (since, until) = failure.standard, failures.period_in_doubt(failure)
    until = until or timezone.localdate()
    ends = {"since": str(since or ""), "until": str(until)}
    period = PeriodForm(ends)
    table = RelianceTable(relying_on(standard, period), orderable=False, exclude=["kind", "issued_on"])
    paginate(table, request.GET.get("page", ""))
    open_sheets = sheets_naming("standard", standard.pk).filter(job__state__in=Job.OPEN)
    return {
        "last_good": failures.last_good_before(failure),
        "until": until,
        "table": table,
        "indirect": ThroughAScale.on_a_page(request, relying_through_scales(standard, period)),
        "export": reverse("export_reliance", args=[standard.pk], query=ends),
        "jobs": Job.objects.filter(pk__in=open_sheets.values("job"))
        .select_related("instrument")
        .order_by("id"),
        "is_unanswered": not standard.in_use and failure in failures.unanswered(standard),
        "ways_back": failures.WAYS_BACK,
    }

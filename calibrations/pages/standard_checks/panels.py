"""What checks add to a standard's page, and to the home page."""

from collections import defaultdict

from django.db.models import F, Q
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import timezone

from calibrations.pages.shortlists import Shortlist, shortlist
from calibrations.pages.standard_checks.charts import chart_of
from calibrations.pages.standard_checks.forms import rule_after
from calibrations.pages.standard_checks.lists import CheckTable
from calibrations.standard_checks import failures
from calibrations.standard_checks.judging import Outcome
from calibrations.standard_checks.models import Check
from calibrations.standard_checks.rules import RULES
from instruments import panels
from instruments.models import Standard
from instruments.standard_changes import is_keeper
from instruments.standard_history import events_of
from instruments.tables import SOON
from weighlab.models import User

_MOST_EVENTS = 25


def register() -> None:
    panels.register(Standard, _failures, urgent=True)
    panels.register(Standard, _checks)
    panels.register(Standard, _history)


def checks_for(user: User) -> dict[str, Shortlist]:
    """The home page's lists. A standard that is out of use has no check due."""
    checks = Check.objects.standing().select_related("standard", "recorded_by")
    is_due = Q(next_on__lte=timezone.localdate() + SOON) | Q(outcome=Outcome.REEVALUATE)
    due = checks.filter(is_due, standard__in_use=True).latest_of_each_series()
    unconfirmed = checks.filter(confirmed_at=None).exclude(recorded_by=user)
    return {
        "due_checks": shortlist(due.order_by(F("next_on").asc(nulls_first=True), "id")),
        "checks_to_confirm": shortlist(unconfirmed.order_by("-id") if is_keeper(user) else []),
    }


def _failures(request: HttpRequest, standard: Standard) -> str:
    if standard.in_use or not standard.checks.filter(outcome=Outcome.FAILED).exists():
        return ""
    return _render(
        request,
        "failures",
        standard=standard,
        failures=failures.unanswered(standard),
        ways=failures.WAYS_BACK,
    )


def _checks(request: HttpRequest, standard: Standard) -> str:
    checks = list(standard.checks.select_related("recorded_by", "confirmed_by"))
    series: defaultdict[tuple[str, str], list[Check]] = defaultdict(list)
    for check in checks:
        if not check.voided_at:
            series[check.kind, check.item_key].append(check)
    return _render(
        request,
        "panel",
        standard=standard,
        rules=RULES.values(),
        today=timezone.localdate(),
        series=[(each[-1], rule_after(each[-1]), chart_of(each)) for each in series.values()],
        table=shortlist(checks[::-1]).table(CheckTable, exclude=["standard", "next_on"]),
    )


def _history(request: HttpRequest, standard: Standard) -> str:
    latest = events_of(standard, _MOST_EVENTS + 1)[::-1]
    return _render(request, "history", standard=standard, events=shortlist(latest, _MOST_EVENTS))


def _render(request: HttpRequest, name: str, **context: object) -> str:
    return render_to_string(f"calibrations/standard_checks/{name}.html", context, request)

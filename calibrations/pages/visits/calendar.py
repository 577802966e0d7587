"""A week's visits, and a person's own as a calendar file."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_GET

from calibrations.visits.clashes import Clash, clashes_of, overdue_outings
from calibrations.visits.ical import calendar_of
from calibrations.visits.models import Visit
from calibrations.visits.plan import Plan
from weighlab.accounts.access import STAFF, UserRequest, allow
from weighlab.text import InputError, _
from weighlab.typed import parse_date
from weighlab.web.downloads import download

_WEEK = timedelta(7)


@dataclass(frozen=True)
class _Bar:
    """A visit across the week's columns, from Monday as 1."""

    visit: Visit
    clashes: list[Clash]
    first_column: int
    last_column: int

    @property
    def is_clashing(self) -> bool:
        return any(clash.is_grave for clash in self.clashes)


@allow(*STAFF)
@require_GET
def week(request: UserRequest) -> HttpResponse:
    """`week` is any day of it, and `whose=mine` leaves out the other crews."""
    day = _chosen_day(request)
    days = [day + timedelta(number - day.weekday()) for number in range(7)]
    monday, sunday, is_mine = days[0], days[-1], request.GET.get("whose") == "mine"
    rows = Visit.objects.during(monday, sunday).in_full()
    visits = list(rows.filter(crew=request.user) if is_mine else rows)
    standing = [visit for visit in visits if not visit.cancelled]
    bars = [
        _Bar(
            visit,
            clashes,
            max(visit.first_day, monday).isoweekday(),
            min(visit.last_day, sunday).isoweekday(),
        )
        for visit, clashes in zip(standing, clashes_of([Plan.of(each) for each in standing]), strict=True)
    ]
    context = {
        "title": _("Visits"),
        "days": days,
        "today": timezone.localdate(),
        "previous": str(monday - _WEEK),
        "next": str(monday + _WEEK),
        "is_mine": is_mine,
        "bars": bars,
        "cancelled": [visit for visit in visits if visit.cancelled],
        "overdue": overdue_outings(),
    }
    return render(request, "calibrations/visits/calendar.html", context)


@allow(*STAFF)
@require_GET
def ical(request: UserRequest) -> HttpResponseBase:
    try:
        content = calendar_of(request.user, request.build_absolute_uri("/"))
    except InputError as error:
        messages.error(request, str(error.text))
        return redirect("visits:calendar")
    response = download(content, f"{_('My visits')}.ics")
    response["Content-Type"] = "text/calendar; charset=utf-8"
    return response


def _chosen_day(request: UserRequest) -> date:
    if text := request.GET.get("week"):
        try:
            return parse_date(text)
        except InputError as error:
            messages.error(request, str(error.text))
    return timezone.localdate()

"""Checking or approving, together, the jobs that a reviewer has opened."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from calibrations.certificates.approval.conditions import CHANGED
from calibrations.certificates.approval.snapshots import take_snapshot
from calibrations.openings import approve_opened, check_opened, last_outcomes, waiting_for
from calibrations.pages.review.concerns import Rank, concerns_of, retired_standards, sections_of
from calibrations.pages.review.decision import decision_of
from calibrations.wizard.layout import entry_id
from weighlab.accounts.access import UserRequest, allow
from weighlab.accounts.throttle import confirm_password
from weighlab.models import Role, User
from weighlab.text import InputError, _
from weighlab.web.progress_page import with_progress

_MOST_LISTED = 100


@allow(Role.REVIEWER)
def opened(request: UserRequest) -> HttpResponseBase:
    if request.method != "POST":
        return _page(request)
    pairs = (text.partition(":") for text in request.POST.getlist("job"))
    digests = {pk: digest for job, _colon, digest in pairs if (pk := entry_id(job))}
    only_check = "check" in request.POST
    if not digests:
        messages.error(request, str(_("Tick at least one job.")))
    elif not (only_check or confirm_password(request, request.POST.get("password", ""))):
        messages.error(request, str(_("The password is wrong. Nothing was issued.")))
    else:
        return with_progress(request, lambda: _decide(request.user, digests, only_check=only_check))
    return _page(request)


def _decide(user: User, digests: dict[int, str], *, only_check: bool) -> HttpResponse:
    decide = check_opened if only_check else approve_opened
    decide(user=user, digests=digests)
    return redirect("jobs:opened")


def _page(request: UserRequest) -> HttpResponse:
    waiting: Any = waiting_for(request.user)
    rows = [_row(job, request.user) for job in waiting.exclude(opened=None)[:_MOST_LISTED]]
    for row in rows:
        # A page that comes back must not tick again what the reviewer had unticked.
        row["is_ticked"] = request.method != "POST" or row["value"] in request.POST.getlist("job")
    context = {
        "title": _("Jobs I have opened"),
        "outcomes": [] if request.method == "POST" else list(last_outcomes(request.user)),
        "rows": rows,
        "may_approve": any(not row["refusal"] for row in rows),
        "may_check": any(row["may_check"] for row in rows),
        "unopened": waiting.filter(opened=None)[:_MOST_LISTED],
    }
    return render(request, "calibrations/review/opened.html", context)


def _row(job: Any, user: User) -> dict[str, Any]:
    row = {
        "job": job,
        "value": f"{job.pk}:{job.opened}",
        "snapshot": None,
        "worst": None,
        "doubts": (),
        "cautions": (),
        "may_check": False,
    }
    try:
        snapshot = take_snapshot(job)
    except InputError as error:
        return row | {"refusal": error.text}
    if snapshot.digest != job.opened:
        return row | {"refusal": CHANGED}
    decision = decision_of(job, user, snapshot)
    concerns = concerns_of(snapshot, sections_of(snapshot), retired_standards(snapshot))
    row["worst"] = next((each for each in concerns if each.tone and each.rank != Rank.DOUBT), None)
    # All of them: a doubt is printed nowhere, so one that arose since the opening has not moved the digest.
    row["doubts"] = [line.text for each in concerns if each.rank == Rank.DOUBT for line in each.lines]
    return row | {
        "snapshot": snapshot,
        "refusal": decision.refusal,
        "cautions": decision.cautions,
        "may_check": decision.may_check,
    }

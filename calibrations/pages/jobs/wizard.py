"""The wizard's page, and the addresses that its script talks to."""

import json
import re

from django.http import Http404, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST
from pydantic import BaseModel, Field, ValidationError
from pydantic_core import to_json

from calibrations.jobs.evaluation import layout_of
from calibrations.jobs.saving import REMOVED, Change, Saved, Typed, open_sheet, save_cells
from calibrations.jobs.workflow import ReasonNeeded, Refused
from calibrations.models import Job, Sheet
from calibrations.pages.jobs.answers import answer_with
from calibrations.pages.jobs.drawing import changed_blocks, script_words, sheet_state
from calibrations.pages.jobs.frame import job_page
from calibrations.pages.jobs.variants import drawn_variants
from calibrations.wizard.file_preview import paste_warning, preview_of
from calibrations.wizard.file_readings import find_readings
from calibrations.wizard.files import fill_grid, takes_files
from weighlab import spreadsheets
from weighlab.accounts.access import UserRequest, allow
from weighlab.models import Role
from weighlab.spreadsheets.encoding import ENCODINGS, encoding_note
from weighlab.text import InputError


class Delivery(BaseModel):
    """`signatures` are those of the blocks on the page. Without them, the answer holds no blocks.

    `since` is the id of the page's last answer, or empty. Without it, every answer is whole.
    """

    owner: str = ""
    changes: list[Change] = Field([], max_length=5000, fail_fast=True)
    reason: Typed | None = None
    signatures: dict[str, int] | None = Field(None, fail_fast=True)
    since: str | None = None


@allow(Role.TECHNICIAN)
@require_GET
def step(request: UserRequest, pk: int, phase: str, step: str = "") -> HttpResponse:
    """With `copy` in the query, it is the page that the browser keeps for every step, to open offline."""
    sheet, is_copy = _find_sheet(pk, phase), "copy" in request.GET
    if sheet.job.state != Job.State.DRAFT:
        return redirect(sheet.job)
    layout = layout_of(sheet)
    state = sheet_state(sheet, layout)
    if not is_copy and not any(each["id"] == step and each["blocks"] for each in state["steps"]):
        blocked = {notice["step"] for notice in state["notices"] if notice["level"] in ("bad", "error")}
        open_steps = (each for each in state["steps"] if each["blocks"] and each["id"] in blocked)
        return redirect("jobs:step", pk, phase, next(open_steps, state["steps"][-1])["id"])
    state["html"] = changed_blocks(state, layout, {})
    context = {"sheet": sheet, "tab": phase, "steps": layout.steps, "state": state, "words": script_words()}
    if is_copy:
        context["messages"] = ()  # They are for the next page that someone sees.
    return job_page(
        request, sheet.job, "calibrations/wizard/wizard.html", context | {"owner": _owner(request, sheet)}
    )


@allow(Role.TECHNICIAN)
@require_http_methods(["GET", "POST"])
def sheet(request: UserRequest, pk: int, phase: str) -> HttpResponse:
    """GET gives the sheet's state. POST saves changes first."""
    try:
        delivery = (
            Delivery.model_validate(json.loads(request.body)) if request.method == "POST" else Delivery()
        )
    except (ValueError, RecursionError) as error:
        place = ".".join(map(str, error.errors()[0]["loc"])) if isinstance(error, ValidationError) else "JSON"
        return _problem("refused", _("The request cannot be read at: {place}.").format(place=place), 400)
    try:
        found = open_sheet(pk, phase)
    except Sheet.DoesNotExist:
        return _problem("refused", str(REMOVED), 404)
    if delivery.owner not in ("", _owner(request, found)):
        return _problem("login", _("Someone else is logged in now. Log in as yourself to save."), 403)
    try:
        saved = (
            save_cells(sheet=found, user=request.user, changes=delivery.changes, reason=delivery.reason or "")
            if delivery.changes
            else Saved(found, layout_of(found))
        )
    except Refused as refusal:
        return _problem("reason" if isinstance(refusal, ReasonNeeded) else "refused", str(refusal.text), 409)
    state, known = sheet_state(saved.sheet, saved.layout, saved.evaluated), delivery.signatures
    answer = state if delivery.since is None else answer_with(state, delivery.since)
    answer["html"] = {} if known is None else changed_blocks(state, saved.layout, known)
    if request.method == "GET":
        answer["token"] = get_token(request)
    # Several times as quick as JsonResponse, for the hundreds of figures that go with every save.
    return HttpResponse(to_json(answer), "application/json")


@allow(Role.TECHNICIAN)
@require_GET
def variants(request: UserRequest, pk: int, phase: str) -> HttpResponse:
    """The steps as other choices would lay them out."""
    found = _find_sheet(pk, phase)
    return HttpResponse(to_json(drawn_variants(found, layout_of(found))), "application/json")


@allow(Role.TECHNICIAN)
@require_POST
def sheet_file(request: UserRequest, pk: int, phase: str) -> HttpResponse:
    """The cells that a file would fill. The page then enters them as if they were typed.

    `answer=preview` gives the dialog that comes first, and `answer=warning` what to check in pasted numbers.
    The dialog's choices come back as `sheet`, `vehicle`, `encoding` and `keep`, which lists the ticked rows.
    """
    layout, file = layout_of(_find_sheet(pk, phase)), request.FILES.get("file")
    block = next(
        (block for _step, block in layout.all_blocks() if block.id == request.POST.get("block")), None
    )
    if not (file and block and takes_files(block)):
        return _problem("refused", _("Choose a file and the grid that it is for."), 400)
    asked, name, sheets = request.POST, file.name or "", []
    try:
        data = file.read(spreadsheets.MAX_BYTES + 1)
        sheets = spreadsheets.read_workbook(data, name, asked.get("encoding", ""))
        readings = find_readings(
            sheets, block, layout.form, sheet=asked.get("sheet", ""), vehicle=asked.get("vehicle")
        )
        if asked.get("answer") == "warning":
            return JsonResponse({"note": str(paste_warning(readings) or "")})
        if asked.get("answer") == "preview":
            preview = preview_of(readings, block, layout)
            context = {"preview": preview, "part": block, "name": name, "encodings": ENCODINGS}
            return JsonResponse({"html": render_to_string("calibrations/wizard/file_preview.html", context)})
        keep = set(map(int, re.findall("[0-9]{1,9}", asked["keep"]))) if "keep" in asked else None
        filling = fill_grid(readings, block, layout, keep)
    except InputError as error:
        # A wrong guess at the encoding may be the cause, and no preview will show it.
        guesses = [encoding_note(each.encoding) for each in sheets if each.encoding not in ("", "utf_8")]
        return _problem("refused", " ".join(map(str, [error.text, *guesses])), 400)
    notes = " ".join(map(str, filling.notes))
    return JsonResponse({"cells": filling.cells, "rows": filling.rows, "note": notes})


def _find_sheet(pk: int, phase: str) -> Sheet:
    try:
        return open_sheet(pk, phase)
    except Sheet.DoesNotExist:
        raise Http404 from None


def _owner(request: UserRequest, sheet: Sheet) -> str:
    """Ties unsent readings to this person and job, though another lab may later answer at the address."""
    return f"{request.user.pk}-{int(sheet.job.created_at.timestamp())}"


def _problem(problem: str, message: str, status: int) -> JsonResponse:
    return JsonResponse({"problem": problem, "message": message}, status=status)

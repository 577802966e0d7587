"""What the wizard's script is given to paint: the sheet's state, its blocks as HTML, and its own words."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db.models import Q
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from calibrations.certificates.stored.snapshot import snapshot_as_issued
from calibrations.jobs import conflicts, replaced, trail
from calibrations.jobs.consistency import differing_copies
from calibrations.jobs.evaluation import EvaluatedSheet, evaluate_sheet
from calibrations.models import Job, Sheet
from calibrations.pages.offline.release import release
from calibrations.procedures.drafts.draft import Draft
from calibrations.procedures.drafts.readings import column_groups
from calibrations.procedures.drafts.state import state_of
from calibrations.wizard.cells import Cell, Figure
from calibrations.wizard.files import takes_files
from calibrations.wizard.layout import Block, cells_in, entry_id
from calibrations.wizard.page import Layout
from weighlab.spreadsheets import MAX_BYTES


def sheet_state(sheet: Sheet, layout: Layout, evaluated: EvaluatedSheet | None = None) -> dict[str, Any]:
    evaluated = evaluated or evaluate_sheet(sheet, layout)
    if sheet.job.state == Job.State.ISSUED:
        state = _state_as_issued(sheet, evaluated.draft)
    else:
        state = state_of(evaluated.draft, evaluated.job_obstacles(), evaluated.hints)
    other = sheet.other and {
        "url": reverse("jobs:sheet", args=[sheet.job_id, sheet.other.phase]),
        "differing": differing_copies(sheet, layout),
        "has_conflicts": bool(conflicts.open_conflicts(sheet.other)),
    }
    state["conflicts"] = conflicts.listed(sheet, layout)
    state["replaced"] = replaced.questions(sheet)
    return state | {"version": sheet.job.version, "release": release(), "other": other}


def _state_as_issued(sheet: Sheet, draft: Draft) -> dict[str, Any]:
    """For a wizard that was left open: nothing in it may follow today's rules or the registry."""
    measurements = snapshot_as_issued(sheet.job.certificate.snapshot).measurements
    evaluation = next(each.evaluation for each in measurements if each.phase == sheet.phase)
    figures = {key: str(figure) for key, figure in evaluation.figures.items()}
    return state_of(replace(draft, evaluation=evaluation, refused={})) | {"figures": figures, "proposals": {}}


def changed_blocks(state: dict[str, Any], layout: Layout, known: Mapping[str, int]) -> dict[str, str]:
    """The HTML of each block whose signature is not the `known` one."""
    signatures = {block["id"]: block["signature"] for step in state["steps"] for block in step["blocks"]}
    return {
        block.id: block_html(block, signatures[block.id], layout)
        for _step, block in layout.all_blocks()
        if known.get(block.id) != signatures[block.id]
    }


def block_html(block: Block, signature: int, layout: Layout) -> str:
    context = {
        "part": block,
        "signature": signature,
        "fields": [(box, _options(box, layout)) for box in block.fields],
        "columns": [(box, _options(box, layout)) for box in block.columns],
        "groups": column_groups(block.columns),
        "has_extras": any(box.extra for box in block.fields),
        "takes_files": takes_files(block),
        "most_bytes": MAX_BYTES,
        "source": next((cell.source for cell in cells_in(block.columns) if cell.source), ()),
    }
    return render_to_string("calibrations/wizard/block.html", context)


def _options(box: Figure, layout: Layout) -> list[tuple[object, object]] | None:
    if not isinstance(box, Cell) or box.type not in ("choice", "check", "entry"):
        return None
    if not box.source:
        return list(box.options.items())
    name, *kinds = box.source
    chosen = [entry_id(layout.form.text(key)) for key, place in layout.places.items() if place.cell is box]
    offered = Q(in_use=True, **{"kind__in" if name == "standard" else "type__in": kinds})
    registry = trail.REGISTRY[name]
    # Of the scales that the lab has verified, `objects` has none, so only the chosen one is listed.
    entries = registry.objects.filter(offered) | registry._base_manager.filter(pk__in=chosen)
    return sorted(((entry.pk, str(entry)) for entry in entries), key=lambda option: str(option[1]))


def script_words() -> dict[str, str]:
    return {
        "saved": _("All saved"),
        "saving": _("Saving…"),
        "offline": _("No connection. Go on typing: results and hints are waiting until it is back."),
        "failed": _("The server did not answer properly. Go on typing: results and hints are waiting."),
        "login": _("Your login has expired. Go on typing: results and hints are waiting until you log in."),
        "kept": _("Cells kept on this device, not yet saved: {count}."),
        "mayBeCleared": _(
            "The browser has not agreed to keep them, and Safari clears them after seven days. "
            "Connect soon, or write them down."
        ),
        "keepOpen": _("Cells not yet saved: {count}. This browser cannot store them, so keep the tab open."),
        "conflict": _("Two values were typed for the same cell. Choose which value stands."),
        "otherConflict": _("The job's other sheet has a cell with two values. Open it, and choose."),
        "disputed": _("A second value was typed for this cell. Choose at the top of the page."),
        "offered": _("Use the other value ({name}):"),
        "theirs": _("Keep the saved value ({name}):"),
        "mine": _("Use mine:"),
        "replaced": _("A reading outside its limit was replaced."),
        "whyReplaced": _("Why? The raw record will show both values and your reason."),
        "slip": _("A typing slip"),
        "giveReason": _("Give this reason"),
        "reasonForAll": _("Give it for all {count}"),
        "blank": _("(blank)"),
        "notSaved": _("Not everything is saved yet. See the line at the top."),
        "otherSheet": _("The job's other sheet has cells that are not saved yet. Open it first."),
        "fileWaiting": _(
            "A photograph or file has not been sent. Send or discard it under “Photographs and files”."
        ),
        "outside": _("Outside the limit"),
        "floored": _("U raised to the CMC"),
        "copied": _("This page opens offline"),
        "notCopied": _("Not kept on this device: reloading needs the connection."),
        "noReload": _("Reloading this page needs the connection."),
        "choose": _("Choose one by its number, or pass it with Tab:"),
        "unforeseen": _(
            "This is kept on this device. Any step, field or column that it brings needs the connection."
        ),
        "columnsKept": _(
            "A step that already holds readings keeps its columns. To change them, clear it and choose again."
        ),
        "correctOther": _("It was a slip: put {text} on the other sheet too"),
        "row": _("Row {number}"),
        "limit": _("Limit"),
        "goToField": _("Go to the field"),
        "filled": _("Cells filled: {count}."),
        "tooWide": _("Nothing was pasted: it has more columns than the grid has from this cell on."),
        "unclearColumns": _(
            "Nothing was pasted: it is not clear whether it has the computed columns too. "
            "Paste the columns on each side of them separately."
        ),
        "computedLeftOut": _("These columns are worked out here, so they were not pasted: {columns}."),
        "tooLong": _("Nothing was pasted: the grid holds at most {count} rows."),
        "noChoice": _("Nothing was pasted: “{text}” is not one of the choices in its column."),
        "pasted": _("the clipboard"),
        "notPasted": _("Nothing was pasted. {cause}"),
        "pasteOffline": _("Headings and labels need the connection to be read. Copy the numbers alone."),
        "gridNotSaved": _(
            "Nothing was filled: this grid has cells that are not saved yet. See the line at the top."
        ),
        "fileTooLarge": _("The file is larger than {size} MB.").format(size=MAX_BYTES // 2**20),
        "fileFailed": _("The file could not be sent. Check the connection and the login, and try again."),
    }

"""What the browser paints after each save, in the language of the request."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from calibrations.procedures import Evaluation, Finding
from calibrations.procedures.drafts.draft import FINISH, Draft
from calibrations.procedures.drafts.proposals import proposals_of
from calibrations.wizard.anchors import Anchors
from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import Block
from calibrations.wizard.page import Layout
from weighlab.text import Text, _, current_language, translate

STEP_STATES = {
    "empty": _("Not started"),
    "begun": _("Unfinished"),
    "bad": _("Has a bad value"),
    "warning": _("Needs a reason"),
    "outside": _("Outside a limit"),
    "done": _("Done"),
}
# The notes that are about the instrument, not about the typing.
OUTSIDE_CODES = ("outside-limit", "range-outside-limit", "check-failed", "not-conforming")


def state_of(
    draft: Draft, obstacles: Iterable[Text] = (), hints: Iterable[tuple[str, Text]] = ()
) -> dict[str, Any]:
    """`obstacles`, and `hints` with their cells, are those that come from outside the sheet."""
    layout, evaluation = draft.layout, draft.evaluation
    notices = _notices(draft)
    notices += ({"level": "error", "text": str(each), "step": FINISH.id, "cell": None} for each in obstacles)
    notices += (
        {"level": "note", "text": str(hint), "step": layout.step_of(key).id, "cell": key}
        for key, hint in hints
    )
    return {
        "cells": layout.form.cells,
        "proposals": proposals_of(draft),
        "figures": _figures(evaluation) | layout.form.figures,
        "notices": notices,
        "steps": _steps(draft, notices),
        "results": [
            {"label": str(result.label), "unit": result.unit, "within": result.within}
            | {name: result.shown[name] for name in ("reference", "limit", "U")}
            | {"error": result.shown_error, "k": result.shown.get("k"), "floored": result.floored}
            for result in evaluation.results.values()
        ],
        "verdict": str(_verdict(evaluation)),
    }


def _figures(evaluation: Evaluation) -> dict[str, str]:
    """A U that is the lab's CMC says so, or it would seem not to follow from the readings."""
    language = current_language()
    figures = {
        key: figure if isinstance(figure, str) else figure.into(language)
        for key, figure in evaluation.figures.items()
    }
    floored = (path for path, result in evaluation.rows.items() if result.floored)
    keys = (f"{path}.{name}" for path in floored for name in ("U", "U_percent"))
    return figures | {key: f"{figures[key]} (CMC)" for key in keys if key in figures}


def _verdict(evaluation: Evaluation) -> Text | str:
    if evaluation.failed:
        return _("Verdict: failed ({items})").format(items=[item.label for item in evaluation.failed])
    if evaluation.decided:
        return _("Statement of conformity: {outcomes}").format(outcomes=evaluation.tally)
    return _("Verdict so far: passed") if evaluation.verdict else ""


def _notices(draft: Draft) -> list[dict[str, Any]]:
    """Bad values and findings, each with its step, and its cell, blank cell or block where it has one."""
    layout, anchors, language = draft.layout, Anchors(draft.layout), current_language()
    notices: list[dict[str, Any]] = [
        {
            "level": "bad",
            "text": str(cause),
            "step": layout.step_of(path).id,
            "cell": path if path in layout.places else None,
        }
        for path, cause in draft.refused.items()
    ]
    unexplained = {(each.code, each.where) for each in draft.unexplained}
    for finding in draft.evaluation.findings:
        # The record lacks a refused value, but its cell already says why.
        if finding.where not in draft.refused:
            cell = layout.cell_at(finding.where)
            notices.append(
                {
                    "level": _level(finding, unexplained),
                    "text": _with_remedy(finding, layout).into(language),
                    "step": layout.step_of(finding.where).id,
                    "cell": cell,
                    "blank": None if cell else anchors.blank_cell(finding.where),
                    "block": None if cell else anchors.block(finding.where),
                }
            )
    return notices


def _with_remedy(finding: Finding, layout: Layout) -> Text:
    """No cell holds what the registry knows of the instrument, so the notice says where it is entered."""
    is_of_the_registry = finding.where.startswith("instrument.") and finding.where not in layout.places
    if is_of_the_registry and finding.code in ("missing", "not-checked"):
        return _("{notice} Enter it on the instrument's page.").format(notice=finding.message)
    return finding.message


def _level(finding: Finding, unexplained: set[tuple[str, str]]) -> str:
    if finding.level == "warning" and (finding.code, finding.where) not in unexplained:
        return "explained"
    return "outside" if finding.code in OUTSIDE_CODES else finding.level


def _steps(draft: Draft, notices: list[dict[str, Any]]) -> list[dict[str, Any]]:
    layout, language = draft.layout, current_language()
    levels = defaultdict(set)
    for notice in notices:
        levels[notice["step"]].add(notice["level"])
        levels[FINISH.id].add("error" if notice["level"] == "bad" else notice["level"])
    # What was preset or carried over from the last job does not begin a step that asks for more.
    filled = [place for key, text in layout.form.cells.items() if text and (place := layout.places.get(key))]
    begun = {place.step.id for place in filled if not place.cell.is_set_up}
    carried = {place.step.id for place in filled} - begun
    begun |= {step for step in carried if _is_carried_whole(layout.blocks[step])}
    if draft.evaluation.results or "error" not in levels[FINISH.id]:
        begun.add(FINISH.id)
    steps = []
    for step in layout.steps:
        state = _step_state(levels[step.id], begun=step.id in begun)
        blocks = [outline_of(block, layout) for block in layout.blocks[step.id]]
        needs = [translate(need, language) for need in step.needs(draft.record)]
        label = STEP_STATES[state].into(language)
        steps.append({"id": step.id, "state": state, "label": label, "blocks": blocks, "needs": needs})
    return steps


def _is_carried_whole(blocks: Iterable[Block]) -> bool:
    boxes = (box for block in blocks for box in (*block.fields, *block.columns))
    return all(box.carry == "next job" for box in boxes if isinstance(box, Cell))


def outline_of(block: Block, layout: Layout) -> dict[str, Any]:
    return {"id": block.id, "signature": block.signature, "due": _rows_due(block, layout)}


def _step_state(levels: set[str], *, begun: bool) -> str:
    if "bad" in levels:
        return "bad"
    if not begun:
        return "empty"
    if "error" in levels:
        return "begun"
    return next((each for each in ("warning", "outside") if each in levels), "done")


def _rows_due(block: Block, layout: Layout) -> int:
    """The rows asked for, and one more for each run that was voided."""
    if (void := block.void) is None:
        return block.rows
    return block.rows + sum(
        layout.form.filled(void.key.format(row)) for row in range(layout.row_count(block))
    )

"""A sheet as it stands before the work: its set-up and its planned loads, with no reading."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

from calibrations.procedures import PROCEDURES, Procedure, Record
from calibrations.procedures.drafts.draft import Draft, lay_out, read_draft
from calibrations.procedures.drafts.proposals import with_follow_ups
from calibrations.procedures.drafts.transcribe import spelled_out, transcribe, without_a_cell
from calibrations.wizard.layout import Form
from calibrations.wizard.page import Layout
from weighlab import nesting

# The day chooses the standards' certificates, and the kind of verification or the agreement the limits.
_OCCASION = ("date", "verification", "conformity")

Reader = Callable[[dict[str, str]], Draft]


def over_presets(
    procedure: Procedure, instrument: Mapping[str, Any], carried: dict[str, str]
) -> dict[str, str]:
    """The cells of a new job, with these in place of its presets."""
    form = Form({}, instrument)
    steps = [step for step in procedure.steps if step.applies(form)]
    presets = {key: text for step in steps for key, text in step.presets(form).items()}
    # A list that is carried over stands as it is: a vehicle that was removed must not come back.
    paths = (key.split(".") for key in carried)
    lists = {name for name, *below in paths if below and below[0].isdecimal()}
    return {key: text for key, text in presets.items() if key.partition(".")[0] not in lists} | carried


def plan(procedure: Procedure, layout: Layout, read: Reader, *, keep: Collection[str] = ()) -> Draft:
    """`read` evaluates other cells in this sheet's place. `keep` names readings that the work builds on."""
    set_up = {
        key: text
        for key, text in layout.typed.items()
        if layout.places[key].cell.carry == "next job" or key.partition(".")[0] in _OCCASION or key in keep
    }
    cells = over_presets(procedure, layout.form.instrument, set_up)
    draft = read(dict(cells))
    for _step, block in draft.layout.all_blocks():
        if block.propose and not block.optional:
            proposed = block.propose(draft.record)
            if cells.keys().isdisjoint(proposed):
                cells |= proposed
    draft = read(dict(cells))
    further = with_follow_ups(draft, {})
    return read(cells | further) if further else draft


def plan_of_record(record: Record) -> Draft:
    layout = transcribe(record)
    return plan(PROCEDURES[record.procedure], layout, partial(_read_in_place_of, record, layout))


def _read_in_place_of(record: Record, layout: Layout, cells: dict[str, str]) -> Draft:
    """What a job would take from the registry and the settings comes from the record."""
    procedure, data = PROCEDURES[record.procedure], spelled_out(record)
    data.pop("deviations", None)
    with_cells = {key.partition(".")[0] for key in layout.places if "._" not in key}
    given = {name: value for name, value in data.items() if name not in with_cells}
    beside_cells = without_a_cell(record, layout, apart_from={*given, "deviations"})
    given |= {path: nesting.get(data, path) for path in beside_cells if path.partition(".")[0] in with_cells}
    # Steps lay themselves out by the weights on hand, and then put there what the cells name in the registry.
    form = Form(cells, layout.form.instrument, given={"weights": record.to_data().get("weights", [])})
    planned = lay_out(procedure, form)
    form.given = given
    return read_draft(procedure, planned)

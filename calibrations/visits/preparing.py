"""Getting a visit's jobs ready for a site with no connection, where nothing can be started or chosen."""

from collections.abc import Mapping
from datetime import date
from operator import attrgetter

from calibrations.jobs.evaluation import layout_of
from calibrations.jobs.saving import Change, open_sheet, save_cells
from calibrations.models import Job, Order, Sheet
from calibrations.orders.starting import start_items
from calibrations.printouts.field_form import draft_with
from calibrations.procedures.drafts.draft import Draft
from calibrations.procedures.drafts.proposals import proposals_of
from calibrations.taking.set_up import readings_in
from calibrations.visits.models import Visit
from calibrations.visits.plan import Plan
from calibrations.visits.planning import refuse_if_cancelled
from calibrations.visits.weights import Counts, Need, by_set, need_of
from calibrations.wizard.layout import entry_id
from calibrations.wizard.page import Layout
from instruments.models import Standard
from weighlab.accounts.access import require
from weighlab.models import Role, User
from weighlab.text import InputError, Text

_STANDARD, _VEHICLE = "standards.{}._standard", "vehicles.{}._vehicle"
_SINGLE = (Standard.Kind.WAGON, Standard.Kind.DEVICE)
# The kinds that make a job's loads. Without them on the truck, the job cannot be done.
CARRIED = (Standard.Kind.WEIGHTS, *_SINGLE)


def prepare_jobs(*, visit: Visit, user: User, worked_on: date | None = None) -> list[Text]:
    """Start what its accepted orders ask for, and give each untouched draft the visit's equipment.

    Returns why an instrument got no job. That stops no other.
    """
    require(user, Role.TECHNICIAN)
    refuse_if_cancelled(visit)
    started: list[Job] = []
    refusals = []
    for item in visit.items_without_a_job().filter(order__state=Order.State.ACCEPTED):
        try:
            started += start_items(order=item.order, items=[item], user=user, worked_on=worked_on)
        except InputError as refusal:
            refusals.append(refusal.text)
    plan = Plan.of(visit)
    for job in visit.drafts():
        sheet = open_sheet(job.pk, Sheet.Phase.AS_FOUND)
        if cells := set_up_for(sheet, plan, is_new=job in started):
            changes = [
                Change(key=key, value=text, base=sheet.cells.get(key, "")) for key, text in cells.items()
            ]
            save_cells(sheet=sheet, user=user, changes=changes)
    return refusals


def set_up_for(sheet: Sheet, plan: Plan, *, is_new: bool = False) -> dict[str, str]:
    """The cells to change. What someone has chosen stays, but a new job has only its last job's choices."""
    layout = layout_of(sheet)
    if sheet.other or sheet.job.changes_need_reason or readings_in(layout):
        return {}
    cells = _own_cells(layout, plan, is_new) | _vehicles(layout, plan)
    cells |= _standards(sheet, layout, plan, is_new)
    return {key: text for key, text in cells.items() if text != sheet.cells.get(key, "")}


def weights_for(sheet: Sheet, cells: Mapping[str, str]) -> tuple[Draft, Need, dict[int, Counts]]:
    """With these cells changed, and the loads that the wizard would propose. The counts are by weight set."""
    draft = draft_with(sheet, {**sheet.cells, **cells})
    draft = draft_with(sheet, {**sheet.cells, **cells, **proposals_of(draft)})
    named = draft.layout.form.entries["standard"]
    sets = {pk: each.values for pk, each in named.items() if each.listing["kind"] == Standard.Kind.WEIGHTS}
    need = need_of(draft.record)
    return draft, need, by_set(need.pieces, sets)


def _standards(sheet: Sheet, layout: Layout, plan: Plan, is_new: bool) -> dict[str, str]:
    """A certificate lists every standard of its job, so a weight set that no load takes is left out."""
    form, kinds = layout.form, _source(layout, _STANDARD.format(0))
    sets = _taken(plan, Standard.Kind.WEIGHTS) if Standard.Kind.WEIGHTS in kinds else []
    # A job relies on one wagon or device. Which of two is the technician's choice.
    others = [ids[0] for kind in _SINGLE if kind in kinds and len(ids := _taken(plan, kind)) == 1]
    rows = [_STANDARD.format(row) for row in form.rows("standards")]
    listed = {
        entry_id(form.text(key)): each.listing["kind"]
        for key in rows
        if (each := form.entry("standard", key))
    }
    chosen = {pk for pk, kind in listed.items() if kind in CARRIED}
    if not (sets or others) or (chosen and (not is_new or chosen <= {each.pk for each in plan.standards})):
        return {}
    others += [pk for pk in listed if pk and pk not in chosen]
    blank = dict.fromkeys(rows, "")
    _draft, _need, used = weights_for(sheet, blank | _rows(_STANDARD, [*sets, *others]))
    return blank | _rows(_STANDARD, [*used, *others])


def _own_cells(layout: Layout, plan: Plan, is_new: bool) -> dict[str, str]:
    """The standards that have a cell of their own, as the control instrument has."""
    cells = {}
    for kind in Standard.Kind.values:
        key, ids = f"{kind}._standard", _taken(plan, kind)
        if key in layout.places and len(ids) == 1 and (is_new or not layout.form.text(key)):
            cells[key] = str(ids[0])
    return cells


def _taken(plan: Plan, kind: str) -> list[int]:
    return [each.pk for each in plan.standards if each.kind == kind and each.in_use]


def _vehicles(layout: Layout, plan: Plan) -> dict[str, str]:
    """Only into a job that names none. A row with a name, such as the empty car, wants a certain vehicle."""
    form, types = layout.form, _source(layout, _VEHICLE.format(0))
    if any(
        form.text(f"vehicles.{row}.{name}") for row in form.rows("vehicles") for name in ("name", "_vehicle")
    ):
        return {}
    fitting = sorted(
        (each for each in plan.vehicles if each.type in types and each.in_use), key=attrgetter("axles")
    )
    return _rows(_VEHICLE, [each.pk for each in fitting])


def _source(layout: Layout, key: str) -> tuple[str, ...]:
    """The kinds of registry entry that the cell takes."""
    return layout.places[key].cell.source[1:] if key in layout.places else ()


def _rows(key: str, ids: list[int]) -> dict[str, str]:
    return {key.format(row): str(pk) for row, pk in enumerate(ids)}

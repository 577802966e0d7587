"""Which cells of a job another may take. Its procedure's layout decides, so this names no procedure.

A cell marked `carry="next job"` is set-up, unless it is `individual`. A vehicle's reference cell marked
`carry="same job"` outlasts an adjustment, so it does not depend on the scale under test. Every other cell
stays with its job.
"""

from django.db import models
from django.utils.translation import gettext_lazy as _

from calibrations.jobs.carried_references import REFERENCE, reference_cells
from calibrations.jobs.starting import carried_cells
from calibrations.wizard.layout import cells_in
from calibrations.wizard.page import Layout


class Part(models.TextChoices):
    PLACE = "place", _("Place of the work")
    STANDARDS = "standards", _("Standards used")
    VEHICLES = "vehicles", _("Reference vehicles")
    PLAN = "plan", _("Planned loads and methods")


def set_up_of(layout: Layout, part: Part) -> dict[str, str]:
    """The filled cells of that part, in the order of the form."""
    cells, lists = carried_cells(layout, ["next job"]), _vehicle_lists(layout)
    filled = (
        key
        for key, place in layout.places.items()
        if cells.get(key, "").strip() and not place.cell.individual
    )
    return {key: cells[key] for key in filled if _part_of(key, layout, lists) == part}


def weighed_vehicles(layout: Layout) -> list[str]:
    """The paths of the vehicles that have reference readings, all of which may be carried over."""
    found = []
    for vehicle in vehicles_in(layout):
        keys = [vehicle + REFERENCE + key for key in reference_cells(layout.form.cells, vehicle)]
        carries = {layout.places[key].cell.carry if key in layout.places else "never" for key in keys}
        if "same job" in carries and "never" not in carries:
            found.append(vehicle)
    return found


def vehicles_in(layout: Layout) -> list[str]:
    return [f"{stem}.{row}" for stem in _vehicle_lists(layout) for row in layout.form.rows(stem)]


def readings_in(layout: Layout) -> list[str]:
    """The keys of the masses that were read."""
    return [
        key
        for key, place in layout.places.items()
        if place.cell.type == "mass" and place.cell.carry != "next job" and layout.form.text(key)
    ]


def reading_in_the_way(before: Layout, after: Layout, part: Part, changed: list[str]) -> str | None:
    """A reading that the change might give another load, unit or vehicle: one from the same step on."""
    if part in (Part.PLACE, Part.STANDARDS) or not changed:
        return None
    order = {step.id: index for index, step in enumerate(after.steps)}
    places = after.places | before.places
    first = min(order.get(places[key].step.id, 0) for key in changed)
    lists = _vehicle_lists(before)
    for key in readings_in(before):
        is_apart = part == Part.PLAN and _part_of(key, before, lists) == Part.VEHICLES
        if not is_apart and order.get(before.places[key].step.id, first) >= first:
            return key
    return None


def _part_of(key: str, layout: Layout, vehicle_lists: list[str]) -> Part:
    if key == "place":
        return Part.PLACE
    if layout.places[key].cell.source[:1] == ("standard",):
        return Part.STANDARDS
    if key.startswith(tuple(f"{stem}." for stem in (*vehicle_lists, "control"))):
        return Part.VEHICLES
    return Part.PLAN


def _vehicle_lists(layout: Layout) -> list[str]:
    return [
        block.stems[0]
        for _step, block in layout.all_blocks()
        if any(cell.source[:1] == ("vehicle",) for cell in cells_in(block.columns))
    ]

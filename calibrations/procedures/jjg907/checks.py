"""What JJG 907—2006 judges, and what it asks of the work. `common.road_checks` has the rest.

The regulation was not at hand, so no clause is named. The tables say which values are unchecked.
"""

from collections import Counter
from dataclasses import replace

from weighlab.text import _

from ..common import verification
from ..common.road_record import LANES
from ..common.road_rows import Rolled
from ..common.sheet import Sheet
from ..evaluation import Item

FUNCTIONS = Item(
    "functions",
    _("Function checks"),
    _("The instrument works as the regulation requires"),
    covers=("checks.functions",),
)
WEIGHING = replace(verification.WEIGHING, covers=("static.zero", *verification.WEIGHING.covers))
TOTAL_MASS = Item(
    "total_mass",
    _("Total mass in motion"),
    _("Every run's total is within its limit"),
    covers=("vehicles", "control"),
)
AXLE_LOADS = Item(
    "axle_loads",
    _("Axle and group loads in motion"),
    _("Every axle or group load is within its limit"),
    taken_with=TOTAL_MASS.id,
    covers=("vehicles.*.groups.*", "vehicles.*.runs.*.groups", "vehicles.*.reference.groups.*", "control"),
)


def runs_in_the_lanes_asked(sheet: Sheet, rolled: Rolled) -> None:
    """Six runs of each vehicle are in the centre, two on the left and two on the right."""
    found = Counter(run.lane for run in rolled.runs.values())
    asked = {lane: int(sheet.facts[f"lanes.{lane}"]) for lane in LANES}
    if found and None not in found and any(found[lane] < asked[lane] for lane in LANES):
        message = _("{subject}: the runs in the centre, left and right were {found}, not {asked}.").format(
            subject=rolled.subject,
            found=" / ".join(str(found[lane]) for lane in LANES),
            asked=" / ".join(map(str, asked.values())),
        )
        sheet.warning("lanes", f"{rolled.where}.runs", message)


def axle_loads_have_a_class(sheet: Sheet, rolled: Rolled, axle_class: str | None) -> None:
    """Axle loads are judged only on a scale that has a class for them."""
    if rolled.groups and not axle_class:
        message = _("The scale has no class for axle loads, so they do not count towards the verdict.")
        sheet.note("not-evaluated", "instrument.axle_class", message)

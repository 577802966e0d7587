"""The rules that the procedures for road vehicles share.

Neither JJF 1212 nor JJG 907 was at hand, so no clause is named. The tables say which values are unchecked.
"""

from decimal import Decimal

from weighlab.text import Text, _

from .road_record import RIGID, RoadInstrument, RoadRun
from .road_rows import Rolled
from .sheet import Sheet, kg


def d_suits_the_class(sheet: Sheet, instrument: RoadInstrument, name: str) -> None:
    """Each class for total mass has a largest scale interval."""
    largest = sheet.facts[f"mass_classes.{name}.d_max"]
    if instrument.d and instrument.d > largest:
        message = _("Class {name} allows d up to {largest} kg, not {d} kg.")
        sheet.note(
            "check-failed", "instrument.d", message.format(name=name, largest=kg(largest), d=kg(instrument.d))
        )


def classes_go_together(sheet: Sheet, axle_class: str, name: str) -> None:
    """Each class for axle loads goes with some of the classes for total mass."""
    row = f"axle_classes.{axle_class}"
    if not sheet.facts[f"{row}.class_min"] <= Decimal(name) <= sheet.facts[f"{row}.class_max"]:
        message = _("Axle class {axle} does not go with mass class {name}.")
        sheet.note("check-failed", "instrument.axle_class", message.format(axle=axle_class, name=name))


def rigid_has_two_axles(
    sheet: Sheet, type: str | None, axles: tuple[int, ...], where: str, subject: Text
) -> None:
    if type == RIGID and axles != (1, 1):
        message = _("{subject}: a two-axle rigid vehicle has two single axles.")
        sheet.error("axle-count", where, message.format(subject=subject))


def static_axles_add_up(
    sheet: Sheet, mass: Decimal, total: Decimal, allowed: Decimal, where: str, subject: Text
) -> None:
    """A mistyped static axle load would fail a good scale. The control instrument's limits are `allowed`."""
    if allowed and abs(mass - total) > allowed:
        message = _("{subject}: the static axle loads add up to {total} kg, not {mass} kg. Check them.")
        sheet.note("total-differs", where, message.format(subject=subject, total=kg(total), mass=kg(mass)))


def run_adds_up(sheet: Sheet, run: RoadRun, total: Decimal, where: str, subject: Text) -> None:
    """A total that is typed beside the groups is their sum."""
    if run.mass is not None and run.mass != total:
        message = _("{subject}: the groups add up to {total} kg, not {mass} kg. Their sum is taken.")
        sheet.note(
            "total-differs", where, message.format(subject=subject, total=kg(total), mass=kg(run.mass))
        )


def runs_have_speed_and_lane(sheet: Sheet, rolled: Rolled) -> None:
    """Only the first gap is named: ten findings for one empty column would bury the rest."""
    for name, what in (("speed", _("the speed of a run")), ("lane", _("the lane position of a run"))):
        if path := next((path for path, run in rolled.runs.items() if getattr(run, name) is None), None):
            sheet.need(None, f"{path}.{name}", what, rolled.subject)


def runs_have_axle_loads(sheet: Sheet, rolled: Rolled) -> None:
    """Where axle loads are evaluated, every run has them."""
    if len(rolled.groups) < len(rolled.runs):
        message = _("{subject}: only {found} of the {runs} runs have axle loads.")
        message = message.format(subject=rolled.subject, found=len(rolled.groups), runs=len(rolled.runs))
        sheet.warning("no-axle-loads", f"{rolled.where}.runs", message)

"""The wizard of a truck scale's verification."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from calibrations.wizard.cells import Cell, Figure
from calibrations.wizard.deck import Spot, along, over_supports, quarters
from calibrations.wizard.layout import Block, Form, Step
from weighlab.text import Text, _

from ..common.static import steps as static
from ..common.static.ballast_steps import ballast_columns, known_or_unknown_load
from ..common.static.loads import needs_ballast
from ..common.truck import steps as truck
from ..common.verification import CLASS
from ..forms import scales
from ..forms.identification import identification_block
from ..forms.site import INSTRUCTION, TITLE
from . import needs, proposals, requirements
from .checks import TICKS
from .record import TruckVerificationRecord

_TRACKING = {"none": _("Not fitted"), "off": _("Not in operation"), "on": _("In operation")}
_ECCENTRICITY_TRACKING = {
    "off": _("Not fitted, or not in operation"),
    "out-of-range": _("Out of its working range"),
    "on": _("In operation"),
}
_WAYS = {"supports": _("On each quarter or support"), "rolling": _("With a rolling load")}
_PLACES = {"start": _("Start of the deck"), "middle": _("Middle of the deck"), "end": _("End of the deck")}
_DIRECTIONS = {"forward": _("Outward"), "back": _("Homeward")}
_ROW = "static.eccentricity.{}"


def _checks(form: Form) -> Iterator[Block]:
    ticks = [Cell(f"checks.{item.id}", item.label, type="check", carry="same job") for item in TICKS]
    yield Block("checks", fields=[Figure(f"{CLASS}.outcome", scales.CLASS), *ticks])
    yield identification_block()


def _zero(form: Form) -> Iterator[Block]:
    yield Block("static.reading", fields=[static.method_cell()], covers=("static",))
    tracking = Cell(
        "static.zero_tracking", _("Zero tracking"), type="choice", choices=_TRACKING, carry="next job"
    )
    block = static.zero_block(form, "static.zero", _("Zero accuracy"), method="changeover")
    yield Block("static.zero_tracking", fields=[tracking])
    yield replace(
        block, propose=lambda record: static.proposed("static.zero.load", [requirements.zero_load(record)])
    )


def _eccentricity(form: Form) -> Iterator[Block]:
    way = Cell(
        "static.eccentricity_by",
        _("Way of testing"),
        type="choice",
        choices=_WAYS,
        carry="next job",
        unless_chosen=_WAYS["supports"],
    )
    tracking = Cell(
        "static.eccentricity_tracking",
        _("Zero tracking in this test"),
        type="choice",
        choices=_ECCENTRICITY_TRACKING,
        carry="next job",
    )
    yield Block("static.eccentricity_by", fields=[way, tracking], covers=("instrument.supports",))
    rolling = form.text(way.key) == "rolling"
    label, deck = _places(form, rolling=rolling)
    choices = {spot.id: spot.label for spot in deck}
    cells = [Cell(f"{_ROW}.position", label, type="choice", choices=choices, carry="next job")]
    if rolling or form.column_filled(f"{_ROW}.direction"):
        cells.append(
            Cell(f"{_ROW}.direction", _("Direction"), type="choice", choices=_DIRECTIONS, carry="next job")
        )
    stops = proposals.stops() if rolling else [(spot.id, "") for spot in deck]
    propose = partial(_propose_stops, stops)
    yield static.eccentricity_block(
        form,
        cells,
        ballast_columns(form, _ROW),
        rows=len(stops),
        propose=propose,
        deck=deck,
        planned_by=way.key,
    )


def _places(form: Form, *, rolling: bool) -> tuple[Text, list[Spot]]:
    """What the places of the load are called, and where they are."""
    if rolling:
        return _("Position"), along(_PLACES)
    supports = int(form.instrument.get("supports", 1))
    if requirements.is_loaded_by_quarters(supports):
        return _("Quarter of the deck"), quarters()
    return _("Support"), over_supports(supports)


def _propose_stops(stops: list[tuple[str, str]], record: TruckVerificationRecord) -> dict[str, str]:
    cells = static.proposed(f"{_ROW}.load", [proposals.eccentric_load(record)] * len(stops))
    for row, (position, direction) in enumerate(stops):
        cells[f"{_ROW}.position".format(row)] = position
        if direction:
            cells[f"{_ROW}.direction".format(row)] = direction
    return cells


def _weighing(form: Form) -> Iterator[Block]:
    yield static.weighing_block(
        form,
        ballast_columns(form, "static.weighing.{}"),
        rows=5,
        propose=lambda record: static.proposed("static.weighing.{}.load", proposals.weighing_loads(record)),
    )


def _tare(form: Form) -> Iterator[Block]:
    no_device = Cell(
        "static.no_tare_device", _("The scale has no tare device"), type="tick", carry="next job", lap=0
    )
    yield Block("static.no_tare_device", fields=[no_device])
    if form.filled(no_device.key) and not (form.filled("static.tare") or form.filled("static.net")):
        return
    tare = Cell("static.tare.tare", _("Load tared off"), "kg", carry="next job")
    block = static.zero_block(form, "static.tare", _("Tare accuracy"), [tare])
    yield replace(block, propose=propose_tare)
    yield static.weighing_block(
        form,
        ballast_columns(form, "static.net.{}"),
        stem="static.net",
        title=_("Net loads on the tare"),
        rows=1,
        propose=lambda record: static.proposed("static.net.{}.load", [proposals.tare_load(record)]),
    )


def propose_tare(record: TruckVerificationRecord) -> dict[str, str]:
    cells = static.proposed("static.tare.tare", [proposals.tare_load(record)])
    return cells | static.proposed("static.tare.load", [requirements.load_against_tracking(record)])


def _repeatability(form: Form) -> Iterator[Block]:
    def propose(record: TruckVerificationRecord) -> dict[str, str]:
        load = proposals.repeatability_load(record)
        # A truck as it stands is quicker than weights on measured ballast, and shows the range as well.
        kind = "yes" if needs_ballast(record.weights, load) else "no"
        cells = static.proposed("static.repeatability.{}.load", [load])
        return cells | {"static.repeatability.0.unknown_mass": kind}

    yield from static.series_blocks(form, 1, propose, partial(known_or_unknown_load, form))


def _discrimination(form: Form) -> Iterator[Block]:
    on_ballast = ballast_columns(form, "static.discrimination.{}", with_actual_load=False)
    yield static.discrimination_block(proposals.discrimination_loads, on_ballast, rows=3)


STEPS = (
    Step("site", TITLE, INSTRUCTION, partial(truck.site_blocks, verification=True), needs=needs.site),
    Step(
        "checks",
        _("General checks"),
        _("Look at the markings and the seals, and try the scale's functions."),
        _checks,
    ),
    Step(
        "zero",
        _("Zero accuracy"),
        _("Set the scale to zero, and add small weights until it shows one interval more."),
        _zero,
        presets=static.method_preset,
        needs=needs.zero,
    ),
    Step(
        "eccentricity",
        _("Eccentricity test"),
        _("Put the load at each marked place of the deck in turn."),
        _eccentricity,
        needs=needs.eccentricity,
    ),
    truck.ballast_step(least_share=True),
    Step(
        "weighing",
        _("Weighing test"),
        _("Load the scale step by step from zero to Max, then unload it by the same steps."),
        _weighing,
        needs=needs.weighing,
    ),
    Step(
        "tare",
        _("Tare test"),
        _("Tare a load off, find the changeover point, and then weigh on top of the tare."),
        _tare,
        needs=needs.tare,
    ),
    Step(
        "repeatability",
        _("Repeatability test"),
        _("Put the same load on three times, unloading the scale in between."),
        _repeatability,
        needs=needs.repeatability,
    ),
    Step(
        "discrimination",
        _("Discrimination test"),
        _("With the load at rest, gently add the extra load and see that the indication changes."),
        _discrimination,
        needs=needs.discrimination,
    ),
)

"""The registry fields and the wizard of a road weigh-in-motion scale."""

from collections.abc import Iterator

from instruments.kinds import Kind
from weighlab.text import _

from ..common.road_record import LANES
from ..common.verification import MARKINGS
from ..forms import road, site
from ..forms.cells import Cell
from ..forms.layout import Block, Form, Step
from ..forms.scales import check_order
from .checks import FUNCTIONS

KIND = Kind(
    "road-wim-scale", _("Road weigh-in-motion scale"), road.characteristics(class_required=True), check_order
)


def _site(form: Form) -> Iterator[Block]:
    site.take_instrument(form)
    yield from site.site_blocks(form, "weights", "control", timed=True, verification=True)


def _checks(form: Form) -> Iterator[Block]:
    cells = [
        Cell(f"checks.{item.id}", item.label, type="check", carry="same job")
        for item in (MARKINGS, FUNCTIONS)
    ]
    yield Block("checks", fields=cells)


STEPS = (
    Step("site", site.TITLE, site.INSTRUCTION, _site),
    Step(
        "checks",
        _("Markings and functions"),
        _("Look at the markings, and try the scale's functions."),
        _checks,
    ),
    road.static_step(series=1),
    road.vehicles_step(
        _("Weigh each reference vehicle at rest on the control instrument."), count=1, may_be_itself=True
    ),
    road.runs_step(
        _("Drive each vehicle over the scale ten times at a steady speed, in the lane positions shown."),
        lambda record: [lane for lane in LANES for _run in range(int(record.facts[f"lanes.{lane}"]))],
    ),
)

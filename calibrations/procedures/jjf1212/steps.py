"""The registry fields and the wizard of a portable axle weigher."""

from collections.abc import Iterator
from functools import partial

from instruments.kinds import Kind
from weighlab.text import _

from ..forms import road, site
from ..forms.layout import Block, Form, Step
from ..forms.scales import check_order

# The 2023 edition has no classes.
KIND = Kind(
    "axle-weigher", _("Portable axle weigher"), road.characteristics(class_required=False), check_order
)


def _site(*kinds: str) -> Step:
    def blocks(form: Form) -> Iterator[Block]:
        site.take_instrument(form)
        yield from site.site_blocks(form, *kinds)

    return Step("site", site.TITLE, site.INSTRUCTION, blocks)


_runs = partial(
    road.runs_step,
    _("Drive each vehicle over the weigher ten times at a steady walking pace."),
    lambda record: ["centre"] * 10,
)

STEPS_2023 = (
    _site("control"),
    road.vehicles_step(
        _("Take the vehicles that the customer weighs, and weigh each at rest on the control instrument."),
        count=1,
        may_be_itself=False,
    ),
    _runs(limits=False),
)
STEPS_2008 = (
    _site("weights", "control"),
    road.static_step(series=0),
    road.vehicles_step(
        _(
            "Take a two-axle rigid vehicle and one of another type, and weigh each "
            "at rest on the control instrument."
        ),
        count=2,
        may_be_itself=True,
    ),
    _runs(),
)

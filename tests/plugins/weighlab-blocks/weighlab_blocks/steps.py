from collections.abc import Iterator

from calibrations.procedures.forms import site
from calibrations.wizard.cells import Cell, Figure
from calibrations.wizard.layout import Block, Form, Step
from instruments.kinds import Characteristic, Kind
from weighlab.text import _

KIND = Kind(
    "ballast-block", _("Ballast block"), (Characteristic("nominal", _("Mass cast on the block"), "mass"),)
)


def _site(form: Form) -> Iterator[Block]:
    site.take_instrument(form)
    yield from site.site_blocks(form, "device")


def _weighing(form: Form) -> Iterator[Block]:
    yield Block(
        "readings",
        columns=[Cell("readings.{}", _("Indication"), "kg")],
        totals=[
            Figure("readings.range", _("Spread of the three lifts"), "kg"),
            Figure("readings.error", _("Deviation of the block"), "kg"),
        ],
        rows=3,
    )


STEPS = (
    Step("site", site.TITLE, site.INSTRUCTION, _site),
    Step("weighing", _("Weighing the block"), _("Lift the block three times."), _weighing),
)

"""The registry fields and the wizard of a digital rail scale."""

from collections.abc import Iterator

from instruments.kinds import Characteristic, Kind
from weighlab.text import _
from weighlab.typed import format_number

from ..common.verification import MARKINGS
from ..forms import scales, site, static
from ..forms.cells import Cell, Figure
from ..forms.layout import Block, Form, Step
from .proposals import eccentricity_positions, weighing_points
from .record import RailScaleRecord

KIND = Kind(
    "rail-scale",
    _("Digital rail scale"),
    (
        Characteristic("class", scales.CLASS, "choice", choices={"III": "Ⅲ"}),
        Characteristic("max", scales.MAX, "mass"),
        Characteristic("min", scales.MIN, "mass", required=False),
        Characteristic("d", scales.INTERVAL, "mass"),
        Characteristic("support_pairs", _("Pairs of supports"), "count"),
    ),
    scales.check_order,
)
DIRECTIONS = {"forward": _("Outward"), "back": _("Homeward")}


def _with_wagon(path: str) -> list[Figure]:
    return [Cell(f"{path}.with_wagon", _("Includes the test wagon"), type="tick", carry="next job", lap=0)]


def _site(form: Form) -> Iterator[Block]:
    site.take_instrument(form)
    yield from site.site_blocks(form, "weights", "wagon", verification=True)


def _zero(form: Form) -> Iterator[Block]:
    markings = Cell("checks.markings", MARKINGS.label, type="check", carry="same job")
    yield Block("checks", fields=[markings, static.method_cell()])
    yield static.zero_block(form, "static.zero", _("Zero accuracy"))


def _eccentricity(form: Form) -> Iterator[Block]:
    path = "static.eccentricity.{}"
    pair = Cell(f"{path}.pair", _("Pair of supports"), type="count", carry="next job")
    direction = Cell(f"{path}.direction", _("Direction"), type="choice", choices=DIRECTIONS, carry="next job")

    def propose(record: RailScaleRecord) -> dict[str, str]:
        cells: dict[str, str] = {}
        for row, (number, way) in enumerate(eccentricity_positions(record)):
            cells |= {pair.key.format(row): str(number), direction.key.format(row): way}
        return cells

    yield static.eccentricity_block(form, [pair, direction], _with_wagon(path), propose=propose)


def _propose_points(record: RailScaleRecord) -> dict[str, str]:
    cells = {}
    for index, (load, with_wagon) in enumerate(weighing_points(record)):
        cells[f"static.repeatability.{index}.load"] = format_number(load)
        if with_wagon:
            cells[f"static.repeatability.{index}.with_wagon"] = "yes"
    return cells


def _weighing(form: Form) -> Iterator[Block]:
    yield from static.series_blocks(form, 3, _propose_points, _with_wagon)
    title = _("Further loads, weighed once each way")
    yield static.weighing_block(form, _with_wagon("static.weighing.{}"), title=title, optional=True)


def _discrimination(form: Form) -> Iterator[Block]:
    path = "static.discrimination.{}"
    yield Block(
        "static.discrimination",
        columns=[
            static.load_cell(path),
            Cell(f"{path}.before", _("Indication before"), "kg"),
            Figure(f"{path}.extra", _("Extra load"), "kg"),
            Cell(f"{path}.after", _("Indication after"), "kg"),
            Figure(f"{path}.change", _("Change of indication"), "kg"),
            Figure(f"{path}.outcome", static.OUTCOME),
        ],
        rows=1,
        open_ended=True,
    )


STEPS = (
    Step("site", site.TITLE, site.INSTRUCTION, _site),
    Step(
        "zero",
        _("Markings and zero"),
        _(
            "Look at the markings. Set the scale to zero, and add small weights "
            "until it shows one interval more."
        ),
        _zero,
        presets=static.method_preset,
    ),
    Step(
        "eccentricity",
        _("Eccentricity test"),
        _("Stop the load over each pair of supports, first one way along the scale and then back."),
        _eccentricity,
    ),
    Step(
        "weighing",
        _("Weighing and repeatability"),
        _("Weigh each test point three times. The heaviest is the test wagon with its weights."),
        _weighing,
    ),
    Step(
        "discrimination",
        _("Discrimination test"),
        _("With the load at rest, gently add the extra load and see that the indication changes."),
        _discrimination,
    ),
)

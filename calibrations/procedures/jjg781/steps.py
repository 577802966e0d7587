"""The registry fields and the wizard of a digital rail scale."""

from collections.abc import Iterator

from calibrations.wizard.cells import Cell, Figure
from calibrations.wizard.layout import Block, Form, Step
from instruments.kinds import Characteristic, Kind
from weighlab.text import Text, _
from weighlab.typed import format_number

from ..common import needs
from ..common.sheet import kg
from ..common.static import steps as static
from ..common.static.discrimination import extra_load
from ..common.static.needs import zero_needs
from ..common.verification import CLASS, MARKINGS
from ..forms import scales, site
from ..forms.identification import identification_block
from . import requirements
from .proposals import eccentric_load, eccentricity_positions, weighing_points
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
    other_names=("轨道衡", "静态轨道衡"),
)
DIRECTIONS = {"forward": _("Outward"), "back": _("Homeward")}


def _with_wagon(path: str) -> list[Figure]:
    return [Cell(f"{path}.with_wagon", _("Includes the test wagon"), type="tick", carry="next job", lap=0)]


def _site(form: Form) -> Iterator[Block]:
    site.take_instrument(form)
    yield from site.site_blocks(form, "weights", "wagon", verification=True)


def _zero(form: Form) -> Iterator[Block]:
    markings = Cell("checks.markings", MARKINGS.label, type="check", carry="same job")
    yield Block("checks", fields=[Figure(f"{CLASS}.outcome", scales.CLASS), markings, static.method_cell()])
    yield identification_block()
    yield static.zero_block(form, "static.zero", _("Zero accuracy"))


def _eccentricity(form: Form) -> Iterator[Block]:
    path = "static.eccentricity.{}"
    pair = Cell(f"{path}.pair", _("Pair of supports"), type="count", carry="next job")
    direction = Cell(f"{path}.direction", _("Direction"), type="choice", choices=DIRECTIONS, carry="next job")

    def propose(record: RailScaleRecord) -> dict[str, str]:
        cells: dict[str, str] = {}
        load, with_wagon = eccentric_load(record)
        for row, (number, way) in enumerate(eccentricity_positions(record)):
            cells |= {pair.key.format(row): str(number), direction.key.format(row): way}
            cells[f"{path}.load".format(row)] = format_number(load)
            if with_wagon:
                cells[f"{path}.with_wagon".format(row)] = "yes"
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
    yield static.discrimination_block(
        lambda record: [load for load, _wagon in weighing_points(record)], rows=1
    )


def _zero_needs(record: RailScaleRecord) -> Iterator[Text]:
    yield _("Read by the changeover point, here and in the next two steps.")
    yield from zero_needs(record, record.instrument.d)


def _eccentricity_needs(record: RailScaleRecord) -> Iterator[Text]:
    yield _("A load of at least {load} kg.").format(load=kg(requirements.eccentric_load(record)))
    if pairs := record.instrument.support_pairs:
        yield _("{count} readings: each pair of supports, from each direction.").format(count=2 * pairs)


def _weighing_needs(record: RailScaleRecord) -> Iterator[Text]:
    facts = {key: kg(record.facts[f"points.{key}"]) for key in ("first", "second", "third_above")}
    yield _(
        "Test points of {first} kg, {second} kg and above {third_above} kg, with about Max in place of any "
        "that Max does not reach."
    ).format(**facts)
    yield _("{count} loadings of each.").format(count=needs.count(record, "counts.loadings"))


def _discrimination_needs(record: RailScaleRecord) -> Iterator[Text]:
    if (d := record.instrument.d) and (extra := extra_load(record.facts, record.instrument, None)):
        message = _("At one load or more, an extra {extra} kg raises the indication by at least {d} kg.")
        yield message.format(extra=kg(extra), d=kg(d))


STEPS = (
    Step(
        "site",
        site.TITLE,
        site.INSTRUCTION,
        _site,
        needs=lambda record: [
            needs.WEIGHTS,
            _("The test wagon, where the weights alone do not make the top point."),
        ],
    ),
    Step(
        "zero",
        _("Markings and zero"),
        _(
            "Look at the markings. Set the scale to zero, and add small weights "
            "until it shows one interval more."
        ),
        _zero,
        presets=static.method_preset,
        needs=_zero_needs,
    ),
    Step(
        "eccentricity",
        _("Eccentricity test"),
        _("Stop the load over each pair of supports, first one way along the scale and then back."),
        _eccentricity,
        needs=_eccentricity_needs,
    ),
    Step(
        "weighing",
        _("Weighing and repeatability"),
        _("Weigh each test point three times. The heaviest is the test wagon with its weights."),
        _weighing,
        needs=_weighing_needs,
    ),
    Step(
        "discrimination",
        _("Discrimination test"),
        _("With the load at rest, gently add the extra load and see that the indication changes."),
        _discrimination,
        needs=_discrimination_needs,
    ),
)

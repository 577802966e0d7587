"""The sections on reference vehicles and their runs, for the scales that weigh road vehicles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calibrations.metrology.rounding import plain
from weighlab.typed import format_groups

from ...fields import filled_rows
from ...raw_record.blocks import void_reasons
from ...raw_record.parts import Box, Line, Part, Section, label
from ...raw_record.source import Paper
from ...raw_record.tables import Column, filled, grid, labelled
from ...raw_record.vehicles import control_tables, run_box, run_rows
from .. import labels
from ..static.raw_record import StaticSections
from .record import RIGID, RoadVehicle
from .steps import LANES, TYPES

# Room on the field form for a vehicle whose axles are not known yet.
_USUAL_GROUPS = 4
_TOTAL = "整车总重量"


@dataclass(frozen=True)
class _Vehicle:
    path: str
    name: str
    stated: RoadVehicle
    # The heading of each axle or group, front to back.
    groups: Sequence[str]


def static_section(paper: Paper) -> list[Section]:
    """No section for a scale that does not weigh statically. Its optional tests are printed once used."""
    if "static.weighing" not in paper.blocks:
        return []
    static = StaticSections(paper)
    parts = static.method_lines()
    if paper.was_read("static.zero") or paper.blank or paper.judged:
        parts.append(static.zero(title="置零准确度" if paper.judged else "零点误差"))
    parts.append(static.weighing())
    if paper.judged or paper.rows("static.repeatability"):
        parts.append(static.repeatability())
    parts += static.substitution("substitution")
    return [paper.section("静态称量", "Static weighing", parts, "static")]


def vehicles_section(paper: Paper) -> Section:
    parts = control_tables(paper)
    for vehicle in _vehicles(paper):
        parts += (*_identity(paper, vehicle), *_at_rest(paper, vehicle))
    return paper.section("参考车辆", "Reference vehicles", parts, "vehicles")


def runs_section(paper: Paper, *, limits: bool = True) -> Section:
    parts = [*_limit_rules(paper)] if limits and paper.blank else []
    for vehicle in _vehicles(paper):
        parts += _runs(paper, vehicle, limits)
    return paper.section("动态称量", "Weighing in motion", parts, "runs")


def _vehicles(paper: Paper) -> Iterator[_Vehicle]:
    stated = dict(filled_rows(paper.record.vehicles))
    if paper.blank:
        stated = {row: RoadVehicle() for row in range(paper.rows_asked("vehicles"))} | stated
    for row, vehicle in sorted(stated.items()):
        path = f"vehicles.{row}"
        axles = vehicle.groups or ((1, 1) if vehicle.type == RIGID else ())
        typed = [len(vehicle.reference.groups), len(vehicle.reference.groups_added)]
        typed += (len(run.groups) for run in vehicle.runs)
        count = max(len(axles), *typed) or (_USUAL_GROUPS if paper.blank else 0)
        groups = [_group_heading(axles, index) for index in range(count)]
        yield _Vehicle(path, labels.name_or_number(vehicle.name, row), vehicle, groups)


def _group_heading(axles: Sequence[int], index: int) -> str:
    if index >= len(axles):
        return f"轴（组）{index + 1}"
    if max(axles) == 1:
        return f"轴 {index + 1}"
    return f"轴组 {index + 1}（{'单' if axles[index] == 1 else f'{axles[index]} '}轴）"


def _identity(paper: Paper, vehicle: _Vehicle) -> Sequence[Part]:
    path, stated = vehicle.path, vehicle.stated
    pairs = [
        ("车辆名称", paper.entry(f"{path}.name", stated.name)),
        ("车牌号", paper.entry(f"{path}.plate", stated.plate)),
        ("车型", paper.choice(f"{path}.type", TYPES, stated.type)),
        ("各轴组的轴数", paper.entry(f"{path}.groups", format_groups(stated.groups))),
    ]
    return labelled(pairs, caption=labels.vehicle(vehicle.name))


def _at_rest(paper: Paper, vehicle: _Vehicle) -> Sequence[Part]:
    path = f"{vehicle.path}.reference"
    if not paper.wants(path):
        return []
    keys = {_TOTAL: (f"{path}.mass", f"{path}.added")} | {
        heading: (f"{path}.groups.{index}", f"{path}.groups_added.{index}")
        for index, heading in enumerate(vehicle.groups)
    }
    has_added = any(paper.form.text(added) for _shown, added in keys.values())
    count = 2 if has_added or (paper.blank and paper.form.text("control.reading") == "changeover") else 1
    columns = [
        Column("静态称量", [label("示值"), label("附加砝码 $Δm$")][:count]),
        *(Column(heading, [paper.entry(key) for key in both[:count]]) for heading, both in keys.items()),
        Column("整车约定真值", [paper.figure(f"{path}.value"), Box()][:count]),
    ]
    return grid(columns if paper.blank else filled(columns))


def _limit_rules(paper: Paper) -> Iterator[Part]:
    """A limit is not known in kg until the vehicle has been weighed, so the field form gives the rule."""
    record = paper.record
    scale, factor = record.instrument, record.limit_factor
    facts = {
        _TOTAL: f"mass_classes.{scale.accuracy_class}.percent",
        "双轴刚性车辆的单轴载荷": f"axle_classes.{scale.axle_class}.rigid",
        "其他车辆的单轴或轴组载荷": f"axle_classes.{scale.axle_class}.other",
    }
    rules = [
        f"{of} ±{plain(record.facts[key] * factor)} %" for of, key in facts.items() if key in record.facts
    ]
    if rules and scale.d:
        rounding = f"按 {plain(scale.d)} kg 修约，且不小于 {plain(scale.d * factor)} kg × 轴数"
        yield Line(f"{paper.limit_term}：{'；'.join(rules)}。{rounding}。")


def _runs(paper: Paper, vehicle: _Vehicle, limits: bool) -> Sequence[Part]:
    path = vehicle.path
    rows = run_rows(paper, f"{path}.runs")
    runs = [f"{path}.runs.{row}" for row in rows]
    if not runs:
        return []
    summary = _summary(paper, limits)
    below = [Box()] * len(summary)

    def summed_up(where: str) -> list[Box]:
        return [
            paper.limit(where) if name == "limit" else paper.figure(f"{where}.{name}") for name in summary
        ]

    def read(heading: str, name: str, under: Sequence[Box] = below) -> Column:
        return Column(heading, [*(run_box(paper, run, name) for run in runs), *under])

    def computed(heading: str, name: str, under: Sequence[Box] = below) -> Column:
        return Column(heading, [*(paper.figure(f"{run}.{name}") for run in runs), *under])

    has_groups = paper.form.column_filled(f"{path}.runs.{{}}.groups") or (
        paper.blank and paper.form.text(f"{path}._recorded") != "total"
    )
    columns = [
        Column("次数", [*(Box(str(row + 1)) for row in rows), *map(label, summary.values())], width=1.6),
    ]
    if has_groups:
        columns += (
            read(heading, f"groups.{index}", summed_up(f"{path}.groups.{index}"))
            for index, heading in enumerate(vehicle.groups)
        )
        columns += filled([read("总重量示值", "mass")])
        columns.append(computed(_TOTAL, "total", summed_up(path)))
    else:
        columns.append(read(_TOTAL, "mass", summed_up(path)))
    columns += [
        read("速度 / (km/h)", "speed"),
        Column(
            "车道位置",
            [*(paper.choice(f"{run}.lane", LANES) for run in runs), *below],
            width=2.6 if paper.blank else 1,
        ),
    ]
    if not paper.blank:
        columns = filled(
            [*columns, computed("总重量误差", "error"), computed("相对误差 / %", "error_percent")]
        )
    voided = void_reasons(paper, f"{path}.runs.{{}}.void", rows)
    return [*grid(columns, labels.vehicle(vehicle.name)), *voided]


def _summary(paper: Paper, limits: bool) -> dict[str, str]:
    """The rows under the runs, by the name of their figure."""
    rows = {"reference": "参考值", "largest": "最大误差"}
    if not paper.blank:
        rows = {"mean": "平均值", "corrected_mean": "修正平均值", **rows, "largest_percent": "最大误差 / %"}
    return rows | {"limit": paper.limit_term} if limits else rows

"""What the first section of every form says of one sheet: its day, its place and its environment."""

from dataclasses import replace

from calibrations.metrology.rounding import written

from .parts import Box, Table, label
from .source import Paper, signed
from .tables import Pair, labelled

_ENVIRONMENT = {
    "temperature_start": "开始时温度 / ℃",
    "temperature_end": "结束时温度 / ℃",
    "humidity": "相对湿度 / %",
    "hours": "持续时间 / h",
}
_CONFORMITY = {
    "conformity.rule": "符合性判定规则",
    "conformity.tolerance": "允差 ± / kg",
    "conformity.relative_tolerance": "相对允差 ± / %",
}
_WEATHER = "environment.bad_weather"


def site_table(paper: Paper, work: str, caption: str = "") -> Table:
    """`work` is what the document calls the work, such as 校准."""
    record = paper.record
    day = f"{record.date:%Y-%m-%d}" if record.date and not paper.blank else ""
    where_and_when = [
        label(f"{work}地点"),
        paper.entry("place", record.place).across(3),
        label(f"{work}日期"),
        replace(paper.entry("date"), text=day),
    ]
    pairs: list[Pair] = []
    for name, wording in _ENVIRONMENT.items():
        key, value = f"environment.{name}", getattr(record.environment, name)
        box = paper.entry(key, None if value is None else signed(written(value)))
        if box or name != "hours" or (paper.blank and key in paper.cells):
            pairs.append((wording, box))
    if weather := paper.answer(_WEATHER):
        pairs.append(("风雨雪或振动影响", weather))
    if paper.judged:
        pairs.append(("类别", paper.answer("verification")))
    pairs += [(wording, box) for key, wording in _CONFORMITY.items() if (box := paper.entry(key))]
    [table] = labelled(pairs, across=3, caption=caption)
    return replace(table, body=[where_and_when, *table.body])


def remarks(paper: Paper) -> Box:
    return paper.entry("remarks", paper.record.remarks)

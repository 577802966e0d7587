"""The sections of the static tests. A procedure puts those that it has in its own order.

Each table also takes any further column that the wizard's block has, such as a direction or ballast.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

from calibrations.wizard.cells import Figure

from ...raw_record.blocks import columns_of, heading_of, width_of
from ...raw_record.parts import Box, Line, Markup, Part, Section, Table, typeset
from ...raw_record.source import Paper
from ...raw_record.tables import Column, down, filled, grid, row_numbers
from .reading_boxes import SYMBOLS, heading_of_part, part_box, parts_of

_LOAD = "砝码 $m$"
_ERROR = "误差 $E$"
_CORRECTED = "修正误差 $E_c$"
_RANGE = "$P_max$ − $P_min$"
_WAYS = {"up": ("↑", "加载"), "down": ("↓", "卸载")}
# Room on the field form where the instrument is not known well enough to plan the loads.
_USUAL_ROWS = 5
_USUAL_STEPS, _ROWS_ON_BALLAST = 3, 3
_STEPS = "static.substitution.steps"
# Other figures of a row, which are in the annex or beneath the table.
_ELSEWHERE = ("limit", "U", "made_of")


class StaticSections:
    """`limit` is what the specification calls the limit of a static error.

    Each section takes the ids of the wizard's `steps` whose needs it states, and parts to stand `above`
    its table. Columns stand as on the screen, unless an appendix has loading and unloading `side_by_side`.
    """

    def __init__(self, paper: Paper, limit: str = "", *, side_by_side: bool = False) -> None:
        self.paper, self.limit, self.side_by_side = paper, limit or paper.limit_term, side_by_side
        self.method = paper.form.text("static.reading")

    def method_lines(self) -> list[Part]:
        """How the scale was read, and how the errors follow from that."""
        formula = "$E$ = $P$ − $m$"
        if self.method == "changeover":
            formula += f" = $I$ + 0.5${self.paper.record.interval_symbol}$ − $Δm$ − $m$"
        return [
            Line("读数方法：", self.paper.options("static.reading")),
            Line(typeset(f"{formula}，$E_c$ = $E$ − $E_0$")),
        ]

    def zero(self, *steps: str, above: Sequence[Part] = (), title: str = "置零准确度") -> Section:
        parts = [*above, *self._zero_table("static.zero", "误差 $E_0$")]
        return self.paper.section(title, "Zero", parts, *steps)

    def tare(self, *steps: str, above: Sequence[Part] = (), below: Sequence[Part] = ()) -> Section:
        paper, no_device = self.paper, "static.no_tare_device"
        parts = [*above]
        if paper.form.text(no_device):
            paper.entry(no_device)
            parts.append(Line("该衡器没有去皮装置。"))
        if paper.was_read("static.tare") or not paper.form.text(no_device):
            parts += self._zero_table(
                "static.tare", _ERROR, Column("皮重", [paper.entry("static.tare.tare")])
            )
        return paper.section("去皮" if below else "去皮准确度", "Tare", [*parts, *below], *steps)

    def _zero_table(self, path: str, error: str, *first: Column) -> list[Part]:
        paper = self.paper
        if not paper.wants(path):
            return []
        columns = [
            *first,
            Column(_LOAD, [paper.entry(f"{path}.load", None if paper.blank else "0")]),
            *self._readings([f"{path}.reading"]),
            Column(error, [paper.figure(f"{path}.E")]),
            *filled([Column(self.limit, [paper.limit(path)])]),
        ]
        return [*grid(columns)]

    def eccentricity(self, *steps: str, above: Sequence[Part] = ()) -> Section:
        paper, stem = self.paper, "static.eccentricity"
        path, rows = (
            f"{stem}.{{}}",
            paper.rows(stem, paper.rows_asked(stem, "counts.positions") or _USUAL_ROWS),
        )
        places = [paper.entry(f"{stem}.{row}.position", row + 1) for row in rows]
        is_named = f"{stem}.0.position" in paper.cells or not paper.rows(stem, 1)
        ahead = self._ahead_of_the_load(stem)
        columns = [
            Column("位置", places, width=width_of(places)) if is_named else row_numbers(rows),
            *columns_of(paper, self._others(ahead, path, ["position"]), rows),
            paper.column(self._load_heading(stem), f"{path}.load", rows, paper.entry),
            *self._further(stem, rows, "position", "reading", *(box.key.rpartition(".")[2] for box in ahead)),
            *self._readings([f"{stem}.{row}.reading" for row in rows]),
            paper.column(_ERROR, f"{path}.reading.E", rows, paper.figure),
            paper.column(_CORRECTED, f"{path}.reading.Ec", rows, paper.figure),
            paper.column(self.limit, path, rows, paper.limit),
            *self._further(stem, rows, "reading", extra=True),
        ]
        parts = [*above, *grid(columns), *self.deck(), *self._weights(stem, rows)]
        return paper.section("偏载", "Eccentricity", parts, *steps)

    def _ahead_of_the_load(self, stem: str) -> list[Figure]:
        block = self.paper.blocks.get(stem)
        return list(takewhile(lambda box: not box.key.endswith(".load"), block.columns if block else ()))

    def deck(self) -> list[Part]:
        """Where the positions of the eccentricity test lie, if the wizard draws them."""
        block = self.paper.blocks.get("static.eccentricity")
        if not (block and block.deck and self.paper.wants(block.id)):
            return []
        spots = {(spot.x, spot.y): spot.label for spot in block.deck}
        along, across = (sorted({place[axis] for place in spots}) for axis in (0, 1))
        body = [[Box(spots.get((x, y), "")) for x in along] for y in across]
        return [Table([1] * len(along), [], body, "各位置在承载器上的分布（俯视）")]

    def weighing(self, *steps: str, above: Sequence[Part] = (), title: str = "称量") -> Section:
        return self.paper.section(title, "Weighing", [*above, *self.weighing_table()], *steps)

    def weighing_table(self, stem: str = "static.weighing", caption: str = "") -> list[Part]:
        paper, path = self.paper, f"{stem}.{{}}"
        rows = paper.rows(stem, (paper.rows_asked(stem) or _USUAL_ROWS) + self._room_for_ballast(stem))
        parts = parts_of(paper, [f"{stem}.{row}.{way}" for row in rows for way in _WAYS], self.method)
        columns = [
            row_numbers(rows),
            paper.column(self._load_heading(stem), f"{path}.load", rows, paper.entry),
            *self._further(stem, rows, *_WAYS),
        ]
        for way, name, heading, group in self._both_ways(parts):
            box = (lambda key: part_box(paper, key)) if name in parts else paper.figure
            width = 1 if name in ("I", "P") else 0.8
            columns.append(paper.column(heading, f"{path}.{way}.{name}", rows, box, group=group, width=width))
        columns.append(paper.column(self.limit, path, rows, paper.limit, width=1.4))
        columns += self._further(stem, rows, *_WAYS, extra=True)
        return [*grid(columns, caption), *self._weights(stem, rows)]

    def _both_ways(self, parts: Sequence[str]) -> list[tuple[str, str, str, str]]:
        """Each column's way and quantity, with its heading and the one above that."""
        if self.side_by_side:
            named = {part: heading_of_part(part, parts) for part in parts} | {"E": _ERROR, "Ec": _CORRECTED}
            return [(way, name, arrow, named[name]) for name in named for way, (arrow, _to) in _WAYS.items()]
        symbols = {part: SYMBOLS[part] for part in parts} | {"E": "$E$", "Ec": "$E_c$"}
        return [(way, name, symbols[name], " ".join(_WAYS[way])) for way in _WAYS for name in symbols]

    def _room_for_ballast(self, stem: str) -> int:
        """The loads on ballast cannot be planned, so the field form leaves rows for them."""
        return _ROWS_ON_BALLAST if stem == "static.weighing" and self.paper.form.rows(_STEPS) else 0

    def repeatability(
        self,
        *steps: str,
        above: Sequence[Part] = (),
        title: str = "重复性",
        figures: Mapping[str, str] | None = None,
    ) -> Section:
        """All the series stand in one table. A verification adds each error, since it judges each.

        `figures` names those of a series by their headings, in place of its range and limit.
        """
        paper, stem = self.paper, "static.repeatability"
        blocks = (block for block in paper.blocks.values() if block.id.startswith(f"{stem}."))
        numbers = paper.rows(stem, sum(not block.optional for block in blocks))
        series = {
            path: paper.rows(f"{path}.readings", paper.rows_asked(path, "counts.loadings"))
            for path in (f"{stem}.{number}" for number in numbers)
        }
        readings = [f"{path}.readings.{row}" for path, rows in series.items() for row in rows]

        def by_series(heading: str, boxes: Iterable[Box]) -> Column:
            spans = zip(boxes, series.values(), strict=True)
            spanned = [each for box, rows in spans if rows for each in down(box, len(rows))]
            has_choices = any(box and isinstance(box.text, Markup) for box in spanned)
            return Column(heading, spanned, width=2.4 if has_choices else 1)

        errors = Column(_CORRECTED, [paper.figure(f"{path}.Ec") for path in readings])
        columns = [
            row_numbers(range(len(readings))),
            by_series(
                "载荷" if figures else self._load_heading(stem),
                (paper.entry(f"{path}.load") for path in series),
            ),
            *(by_series(*further) for further in self._further_of_series(series)),
            *self._readings(readings, with_p=True),
            *([errors] if paper.judged else []),
            *(by_series(*summary) for summary in self._summary_of_series(series, figures)),
        ]
        parts = [*above, *grid(columns), *self._weights(stem, numbers)]
        return paper.section(title, "Repeatability", parts, *steps)

    def discrimination(self, *steps: str) -> Section:
        return self.paper.section(
            "鉴别力", "Discrimination", self.block_table("static.discrimination"), *steps
        )

    def block_table(self, stem: str) -> list[Part]:
        """A table with the columns of the wizard's block."""
        paper = self.paper
        rows = paper.rows(stem, paper.rows_asked(stem))
        boxes = [box for box in paper.blocks[stem].columns if not box.key.endswith(".made_of")]
        return [*grid([row_numbers(rows), *columns_of(paper, boxes, rows)]), *self._weights(stem, rows)]

    def substitution(self, *steps: str) -> list[Section]:
        """No section where the weights reach Max."""
        paper, path = self.paper, "static.substitution"
        if f"{path}.steps" not in paper.blocks or not paper.wants(path):
            return []
        parts = [*self._ballast_repeatability(path), *self._ballast_steps(f"{path}.steps")]
        return [paper.section("标准砝码的替代", "Substitution of weights", parts, *steps)]

    def _ballast_repeatability(self, path: str) -> Sequence[Part]:
        paper, stem = self.paper, f"{path}.readings"
        if not (rows := paper.rows(stem, paper.rows_asked(stem))):
            return []
        columns = [
            row_numbers(rows),
            *self._readings([f"{stem}.{row}" for row in rows], with_p=True),
            Column(_RANGE, down(paper.figure(f"{path}.range"), len(rows))),
            Column("标准砝码的最少量", down(paper.figure(f"{path}.least_weights"), len(rows))),
        ]
        return grid(columns, "替代物质量附近的重复性")

    def _ballast_steps(self, stem: str) -> Sequence[Part]:
        paper = self.paper
        rows = paper.rows(stem, _USUAL_STEPS)
        columns = [row_numbers(rows), paper.column("被替代的载荷", f"{stem}.{{}}.load", rows, paper.entry)]
        # The weighing test has the reading before the ballast, unless the steps have one of their own.
        has_own = paper.form.column_filled(f"{stem}.{{}}.before")

        def read(name: str, group: str) -> list[Column]:
            readings = self._readings([f"{stem}.{row}.{name}" for row in rows])
            return [replace(column, group=group) for column in readings]

        columns += read("before", "替代前") if has_own else []
        if not has_own or any(paper.figure(f"{stem}.{row}.in_the_row") for row in rows):
            columns.append(paper.column("称量试验的示值 $P$", f"{stem}.{{}}.in_the_row", rows, paper.figure))
        columns += read("ballast", "加放替代物后")
        for extra in (False, True):
            columns += self._further(stem, rows, "before", "in_the_row", "ballast", extra=extra)
        return grid(columns, "替代过程")

    def _load_heading(self, stem: str) -> str:
        """On ballast, or of unknown mass, a load is no mass of weights but only a name."""
        form = self.paper.form
        is_unknown = any(form.text(f"{stem}.{row}.unknown_mass") == "yes" for row in form.rows(stem))
        return "标称载荷" if is_unknown or form.column_filled(f"{stem}.{{}}.on_ballast") else _LOAD

    def _readings(self, paths: Sequence[str], *, with_p: bool = False) -> list[Column]:
        parts = parts_of(self.paper, paths, self.method, with_p=with_p)
        return [
            Column(heading_of_part(part, parts), [part_box(self.paper, f"{path}.{part}") for path in paths])
            for part in parts
        ]

    def _further(self, stem: str, rows: Sequence[int], *known: str, extra: bool = False) -> list[Column]:
        """The screen has its `extra` columns last."""
        block = self.paper.blocks.get(stem)
        boxes = self._others(block.columns if block else (), f"{stem}.{{}}", known)
        return columns_of(self.paper, [box for box in boxes if box.extra == extra], rows)

    def _further_of_series(self, series: Collection[str]) -> Iterable[tuple[str, list[Box]]]:
        paper = self.paper
        boxes = {
            box.key.removeprefix(path): box
            for path in series
            if path in paper.blocks
            for box in self._others(paper.blocks[path].fields, path, ())
        }
        for ending, box in boxes.items():
            values = [paper.box(box, path + ending) for path in series]
            if any(values):
                yield heading_of(paper, box, with_unit=False), values

    def _summary_of_series(
        self, series: Collection[str], figures: Mapping[str, str] | None
    ) -> list[tuple[str, list[Box]]]:
        def of_each(name: str) -> list[Box]:
            return [self.paper.figure(f"{path}.{name}") for path in series]

        if figures:
            return [(heading, of_each(name)) for heading, name in figures.items()]
        limits = zip(of_each("range_limit"), of_each("limit"), strict=True)
        has_own_limit = any(own and own != limit for own, limit in limits)
        return [
            (_RANGE, of_each("range")),
            *([("极差限", of_each("range_limit"))] if has_own_limit else []),
            (self.limit, [self.paper.limit(path) for path in series]),
        ]

    def _others(self, boxes: Iterable[Figure], path: str, known: Collection[str]) -> Iterable[Figure]:
        placed = ("load", *known, *_ELSEWHERE)
        return [box for box in boxes if box.key.removeprefix(f"{path}.").partition(".")[0] not in placed]

    def _weights(self, stem: str, rows: Iterable[int]) -> list[Line]:
        """On the field form, which weights make each load."""
        paper = self.paper
        paths = (f"{stem}.{row}" for row in rows if paper.blank)
        made = {paper.form.text(f"{path}.load"): paper.figure(f"{path}.made_of").text for path in paths}
        listed = "；".join(f"{load}：{weights}" for load, weights in made.items() if weights)
        return [Line(f"砝码组合　{listed}")] if listed else []

"""A procedure's steps laid out for one form, with the place of every cell."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import ROW, Block, Form, Step, cells_in
from weighlab.nesting import upwards
from weighlab.text import Text, _


class Place(NamedTuple):
    step: Step
    block: Block
    cell: Cell
    row: int | None

    @property
    def label(self) -> Text:
        """Names the cell among all those of the job."""
        row = "" if self.row is None else _("row {number}").format(number=self.row + 1)
        names = (self.step.title, self.block.title, row, self.cell.group, self.cell.label)
        parts = {f"part{index}": name for index, name in enumerate(dict.fromkeys(filter(None, names)))}
        return Text(" › ".join(f"{{{name}}}" for name in parts), dict(parts))


@dataclass
class Layout:
    form: Form
    steps: list[Step] = field(default_factory=list)
    blocks: dict[str, list[Block]] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    # The parts of the record that was last read from it or from a copy, each with what it was made from.
    checked: dict[str, tuple[str, Any]] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def of(cls, steps: Iterable[Step], form: Form) -> "Layout":
        layout = cls(form, [step for step in steps if step.applies(form)])
        for step in layout.steps:
            layout.blocks[step.id] = []
            for block in step.blocks(form):
                layout.add(step, block)
        return layout

    def copy_for(self, form: Form) -> "Layout":
        """For another form of the same shape. Blocks can be added to the copy alone."""
        blocks = {step: list(blocks) for step, blocks in self.blocks.items()}
        return Layout(form, self.steps, blocks, dict(self.places), self.checked)

    def add(self, step: Step, block: Block) -> None:
        self.blocks[step.id].append(block)
        for cell in cells_in(block.fields):
            self.places[cell.key] = Place(step, block, cell, None)
        rows = range(self.row_count(block))
        for cell in cells_in(block.columns):
            before, _row, after = cell.key.partition(ROW)
            for row in rows:
                self.places[f"{before}{row}{after}"] = Place(step, block, cell, row)

    @property
    def typed(self) -> dict[str, str]:
        """The text of each cell that is laid out and holds any."""
        return {key: text for key in self.places if (text := self.form.text(key))}

    def all_blocks(self) -> Iterator[tuple[Step, Block]]:
        return ((step, block) for step in self.steps for block in self.blocks[step.id])

    def row_count(self, block: Block) -> int:
        """The rows asked for, or as far as any are filled."""
        filled = (row + 1 for stem in block.stems for row in self.form.rows(stem))
        return min(max([block.rows, *filled]), block.most)

    def step_of(self, path: str) -> Step:
        """The step where a finding at this place in the record is dealt with."""
        if path in self.places:
            return self.places[path].step
        return next((self._owners[above] for above in upwards(path) if above in self._owners), self.steps[-1])

    def cell_at(self, path: str) -> str | None:
        """The cell that a finding is about: a filled one, or the gap in a row that is begun.

        A finding about a reading or a run stands at its number.
        """
        for key in (path, f"{path}.I", f"{path}.P", f"{path}.mass"):
            if key in self.places and self.form.text(key):
                return key
        is_in_a_grid = path in self.places and self.places[path].row is not None
        return path if is_in_a_grid and self.form.filled(path.rpartition(".")[0]) else None

    @cached_property
    def _owners(self) -> dict[str, Step]:
        owners = {path: step for step, block in self.all_blocks() for path in block.covers}
        for step, block in self.all_blocks():
            for path in block.paths:
                owners.setdefault(path, step)
        return owners

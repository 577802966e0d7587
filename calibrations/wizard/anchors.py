"""Where on the page a finding stands, if no filled cell is at fault."""

from functools import cached_property

from calibrations.wizard.page import Layout
from weighlab.nesting import upwards


class Anchors:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def blank_cell(self, path: str) -> str | None:
        """The blank field that the finding is about, or the first gap in its row or its empty grid."""
        # What comes from the registry, such as the control instrument, is mended by choosing it.
        for key in (path, f"{path}._standard"):
            if key in self.layout.places and not self.layout.form.text(key):
                return key
        is_of_a_grid = any(above in self._stems for above in upwards(path))
        return self._first_gaps.get(path) if is_of_a_grid else None

    def block(self, path: str) -> str | None:
        """The id of the block of its step that the finding is about."""
        blocks = self.layout.blocks[self.layout.step_of(path).id]
        for above in upwards(path):
            for block in blocks:
                if above == block.id or above in block.covers or above in block.stems:
                    return block.id
        return None

    @cached_property
    def _stems(self) -> set[str]:
        return {stem for _step, block in self.layout.all_blocks() for stem in block.stems}

    @cached_property
    def _first_gaps(self) -> dict[str, str]:
        gaps: dict[str, str] = {}
        for key, place in self.layout.places.items():
            if place.row is not None and place.cell.lap and not self.layout.form.text(key):
                stem = place.cell.key.partition(".{}")[0]
                for path in upwards(key):
                    if path != stem or not self.layout.form.filled(stem):
                        gaps.setdefault(path, key)
                    if path == stem:
                        break
        return gaps

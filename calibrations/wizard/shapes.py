"""A sheet is laid out once for each shape. Most saves change a reading, which no step asks about."""

import weakref
from collections.abc import Callable, Hashable, Mapping
from copy import copy, deepcopy
from dataclasses import dataclass
from typing import Any

from calibrations.wizard.layout import Form
from calibrations.wizard.page import Layout
from weighlab.recent import Recent
from weighlab.text import current_language

# As many sheets as a server has open at once. Each takes about 100 kB.
_MOST_SHEETS = 128

_Question = tuple[Callable[[Form, str], object], str]


class _QuestionedForm(Form):
    """Notes what the steps ask of the cells, and the answers."""

    def __init__(self, form: Form) -> None:
        self.instrument, self.entries = form.instrument, form.entries
        self.given, self.figures, self.refused = {}, {}, {}
        self.answers: dict[_Question, object] = {}
        self._form = form

    def _ask(self, question: Callable[[Form, str], Any], path: str) -> Any:
        answer = question(self._form, path)
        self.answers[question, path] = copy(answer)
        return answer

    @property
    def cells(self) -> Mapping[str, str]:  # type: ignore[override]
        return self._ask(_all_cells, "")

    def text(self, key: str) -> str:
        return self._ask(Form.text, key)

    def filled(self, path: str) -> bool:
        return self._ask(Form.filled, path)

    def rows(self, path: str) -> list[int]:
        return self._ask(Form.rows, path)

    def names(self, path: str) -> set[str]:
        return self._ask(Form.names, path)

    def column_filled(self, key: str) -> bool:
        return self._ask(Form.column_filled, key)


def _all_cells(form: Form, _path: str) -> Mapping[str, str]:
    return form.cells


@dataclass(frozen=True)
class _Shape:
    """A layout with all that it was made from. Its form has no cells, only what the steps put there."""

    layout: Layout
    registry: str
    answers: Mapping[_Question, object]

    def fits(self, form: Form) -> bool:
        return self.registry == _registry_of(form) and all(
            question(form, path) == answer for (question, path), answer in self.answers.items()
        )

    def for_form(self, form: Form) -> Layout:
        made = self.layout.form
        # A cell's value may later be put inside a branch that is given.
        form.given |= {path: deepcopy(v) if isinstance(v, dict) else v for path, v in made.given.items()}
        form.figures |= made.figures
        form.refused |= made.refused
        return self.layout.copy_for(form)


def _registry_of(form: Form) -> str:
    """As text, since 20 and 20.0 are equal but print differently. A model's own state is no part of it."""
    entries = [
        (kind, pk, [value for name, value in vars(entry).items() if not name.startswith("_")])
        for kind, chosen in form.entries.items()
        for pk, entry in chosen.items()
    ]
    return repr((form.instrument, entries))


class Shapes:
    """The last shape of each sheet that was saved lately."""

    def __init__(self) -> None:
        self._by_sheet: Recent[_Shape] = Recent(_MOST_SHEETS)

    def lay_out(self, sheet: Hashable, form: Form, lay_out: Callable[[Form], Layout]) -> Layout:
        """What `lay_out(form)` gives. For one `sheet`, that must always be the same steps."""
        sheet = (sheet, current_language())
        shape = self._by_sheet.get(sheet)
        if shape and shape.fits(form):
            return shape.for_form(form)
        questioned = _QuestionedForm(form)
        layout = lay_out(questioned)
        layout.form = Form({}, {}, {}, questioned.given, questioned.figures, questioned.refused)
        shape = _Shape(layout, _registry_of(form), questioned.answers)
        # A block that keeps its form may ask it anything later, when the cells have changed.
        kept = weakref.ref(questioned)
        del questioned
        if kept() is None:
            self._by_sheet.put(sheet, shape)
        return shape.for_form(form)

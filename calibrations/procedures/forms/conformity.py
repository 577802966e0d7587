"""The wizard's block for a statement of conformity. It is folded away, as most jobs have none."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from calibrations.wizard.cells import Cell
from calibrations.wizard.layout import Block, Step, cells_in
from weighlab.text import _

from ..conformity import RULES, Conformity

# An agreement is for one job, so the next does not take it over.
# The tolerance is a "number", since a "mass" that does not carry to the next job counts as a reading.
BLOCK = Block(
    "conformity",
    _("Statement of conformity"),
    _(
        "Only if the customer asks for one. Agree on the rule and the tolerance before the work. "
        "With both tolerances left empty, the specification's own limits serve."
    ),
    fields=[
        Cell(
            "conformity.rule",
            _("Decision rule"),
            type="choice",
            choices=RULES,
            unless_chosen=_("No statement"),
            carry="same job",
            lap=0,
        ),
        Cell("conformity.tolerance", _("Tolerance ±"), "kg", type="number", carry="same job", lap=0),
        Cell(
            "conformity.relative_tolerance",
            _("Or relative tolerance ±"),
            "%",
            type="percent",
            carry="same job",
            lap=0,
        ),
    ],
    optional=True,
    on_paper=False,
)
_CELLS = cells_in(BLOCK.fields)


@cache
def with_conformity(step: Step) -> Step:
    return replace(step, blocks=lambda form: [*step.blocks(form), BLOCK])


def values_in(cells: Mapping[str, str]) -> dict[str, object]:
    """What a sheet's text says of the statement, or an `InputError`."""
    return {cell.key: cell.read(text) for cell in _CELLS if (text := cells.get(cell.key, "").strip())}


def cells_of(agreed: Conformity) -> dict[str, str]:
    values = ((cell, getattr(agreed, cell.key.partition(".")[2])) for cell in _CELLS)
    return {cell.key: cell.write(value) for cell, value in values if value is not None}

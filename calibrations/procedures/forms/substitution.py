"""The step and the columns of a static test in which ballast stands in for weights."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from weighlab.text import Text, _

from ..common.loads import stock_of
from ..common.parts import Range
from ..common.proposals import Proposer
from ..common.sheet import kg
from . import needs, static
from .cells import Cell, Figure
from .layout import Block, Form, Step

_PATH = "static.substitution"


def ballast_columns(form: Form, path: str) -> list[Figure]:
    """A load with ballast in it is not quite its nominal mass."""
    if not (form.filled(_PATH) or form.column_filled(f"{path}.substitutions")):
        return []
    steps = _("Substitution steps in the load, if not all the lighter ones")
    return [
        Figure(f"{path}.on_ballast", _("Weights on the ballast"), "kg"),
        Figure(f"{path}.actual_load", _("Actual load"), "kg"),
        Cell(f"{path}.substitutions", steps, type="count", extra=True, lap=0),
    ]


def substitution_step(
    maximum: Callable[[Form], Any],
    scale: Callable[[Any], Range],
    applies: Callable[[Form], bool],
    clause: str = "",
    *,
    least_share: bool = True,
) -> Step:
    """It is hidden while the weights reach Max. `maximum` reads a form, and `scale` a record.

    With `least_share`, the weights must make a share of Max that depends on the scale's repeatability.
    """

    def propose(record: Any) -> dict[str, str]:
        loads = Proposer(scale(record), record.weights).substitution()
        return static.proposed(f"{_PATH}.steps.{{}}.load", loads)

    def blocks(form: Form) -> Iterator[Block]:
        on_hand = sum(pieces["nominal"] * pieces["count"] for pieces in form.given.get("weights", ()))
        if 0 < on_hand < Decimal(maximum(form) or 0) or form.filled(_PATH):
            if least_share:
                yield _repeatability(form)
            yield _steps(form, propose)

    return Step(
        "substitution",
        _("Substitution of weights"),
        _(
            "The weights do not reach Max. Take them off, put ballast on to about "
            "the same indication, and go on."
        ),
        blocks,
        clause,
        applies,
        needs=lambda record: _needs(record, scale(record) if least_share else None),
    )


def _needs(record: Any, scale: Range | None) -> Iterator[Text]:
    total = stock_of(record.weights).total
    if total:
        yield _("The weights that you chose make {mass} kg.").format(mass=kg(total))
    yield _("For a heavier load, put on the ballast weights equal to that load less the load replaced.")
    if not (scale and scale.max and (d := scale.d_at(total))):
        return
    yield _(
        "Weights of at least {half} kg; or {third} kg if three loadings differ by at most {coarse} kg; "
        "or {fifth} kg if by at most {fine} kg."
    ).format(
        half=needs.share(scale.max, 1, 2),
        third=needs.share(scale.max, 1, 3),
        fifth=needs.share(scale.max, 1, 5),
        coarse=kg(record.facts["substitution.third"] * d),
        fine=kg(record.facts["substitution.fifth"] * d),
    )


def _repeatability(form: Form) -> Block:
    return Block(
        f"{_PATH}.readings",
        _("Repeatability at about the ballast's mass"),
        _("Needed only with less than Max/2 in weights: load the scale three times."),
        columns=static.reading_cells(form, f"{_PATH}.readings.{{}}", with_p=True),
        totals=[
            Figure(f"{_PATH}.range", static.RANGE, "kg"),
            Figure(f"{_PATH}.least_weights", _("Least mass of weights"), "kg"),
        ],
        rows=3,
    )


def _steps(form: Form, propose: static.Proposal) -> Block:
    step = f"{_PATH}.steps.{{}}"
    return Block(
        f"{_PATH}.steps",
        _("Substitution steps"),
        columns=[
            static.load_cell(step, _("Load replaced")),
            *static.reading_cells(form, f"{step}.before", group=_("With that load")),
            *static.reading_cells(form, f"{step}.ballast", group=_("With the ballast")),
            Figure(f"{step}.mass", _("Mass of all the ballast"), "kg"),
            static.pieces_cell(step),
            static.made_of(step),
        ],
        rows=1,
        open_ended=True,
        extra_label=static.CHOOSE_PIECES,
        propose=propose,
    )

"""An invented procedure: a ballast block is weighed a few times on a load-cell device."""

from calibrations.procedures import Procedure
from calibrations.procedures.tables import Formula
from weighlab.text import _

from .evaluation import evaluate
from .record import BlockRecord
from .steps import KIND, STEPS

PROCEDURE = Procedure(
    id="example-block",
    designation="EX 1—2026",
    title=_("Example Specification for Ballast Blocks"),
    record=BlockRecord,
    evaluate=evaluate,
    formulas=(Formula(_("Deviation of the block"), "E = mean(I) − m_N"),),
    kind=KIND,
    steps=STEPS,
)

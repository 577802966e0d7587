"""JJG 907—2006: scales that weigh road vehicles in motion."""

from weighlab.text import _

from ..procedure import Procedure
from .evaluation import evaluate
from .record import RoadScaleRecord
from .steps import KIND, STEPS
from .tables import FORMULAS

PROCEDURE = Procedure(
    id="jjg907-2006",
    designation="JJG 907—2006",
    title=_("Verification Regulation of Automatic Instruments for Weighing Road Vehicles in Motion"),
    record=RoadScaleRecord,
    evaluate=evaluate,
    formulas=FORMULAS,
    kind=KIND,
    steps=STEPS,
    verification=True,
)

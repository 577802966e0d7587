"""JJF 1247—2010: mine rail scales that weigh in motion."""

from weighlab.text import _

from ..procedure import Procedure
from .capability import CAPABILITY
from .evaluation import evaluate
from .kind import KIND
from .page import page as results_page
from .paper import paper_form
from .published import PUBLISHED
from .record import MineRailRecord
from .steps import STEPS
from .tables import FORMULAS

PROCEDURE = Procedure(
    id="jjf1247-2010",
    designation="JJF 1247—2010",
    title=_("Calibration Specification for Weighing Instruments for Mining Car in Motion"),
    record=MineRailRecord,
    evaluate=evaluate,
    formulas=FORMULAS,
    kind=KIND,
    steps=STEPS,
    page=results_page,
    paper=paper_form,
    capability=CAPABILITY,
    published=PUBLISHED,
)

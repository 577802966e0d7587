"""JJF 1247—2010: mine rail scales that weigh in motion."""

from weighlab.text import _

from ..common.static.before_work import share_of_max
from ..procedure import Procedure
from .capability import CAPABILITY
from .evaluation import evaluate
from .kind import KIND
from .published import PUBLISHED
from .raw_record import paper_form
from .record import MineRailRecord
from .requirements import full_car
from .results_page import page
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
    weights_needed=share_of_max,
    heaviest_vehicle=full_car,
    page=page,
    paper=paper_form,
    capability=CAPABILITY,
    published=PUBLISHED,
)

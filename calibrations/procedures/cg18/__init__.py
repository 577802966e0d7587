"""EURAMET Calibration Guide No. 18, version 4.0: the calibration of static truck scales."""

from weighlab.text import _

from ..common.truck.steps import KIND
from ..procedure import Procedure
from ..weights_needed import any_with_ballast
from .capability import CAPABILITY
from .evaluation import evaluate
from .model import COVERAGE
from .published import PUBLISHED
from .raw_record import paper_form
from .record import TruckCalibrationRecord
from .results_page import page
from .steps import STEPS
from .tables import FORMULAS

PROCEDURE = Procedure(
    id="cg18-4",
    designation="EURAMET cg-18 v4.0",
    title=_("Guidelines on the Calibration of Non-Automatic Weighing Instruments"),
    record=TruckCalibrationRecord,
    evaluate=evaluate,
    formulas=FORMULAS,
    kind=KIND,
    steps=STEPS,
    weights_needed=any_with_ballast,
    page=page,
    paper=paper_form,
    capability=CAPABILITY,
    published=PUBLISHED,
    coverage=COVERAGE,
    provenance=_(
        "The formulas come from two independent transcriptions of the guide, and reproduce its example H3."
    ),
)

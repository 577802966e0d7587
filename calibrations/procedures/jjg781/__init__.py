"""JJG 781—2002: digital rail scales."""

from weighlab.text import _

from ..procedure import Procedure
from .capability import CAPABILITY
from .evaluation import evaluate
from .published import PUBLISHED
from .raw_record import paper_form
from .record import RailScaleRecord
from .requirements import weights_needed
from .results_page import page
from .steps import KIND, STEPS
from .tables import FORMULAS

PROCEDURE = Procedure(
    id="jjg781-2002",
    designation="JJG 781—2002",
    title=_("Verification Regulation of Digital Indicating Rail-Weighbridges"),
    record=RailScaleRecord,
    evaluate=evaluate,
    formulas=FORMULAS,
    kind=KIND,
    steps=STEPS,
    weights_needed=weights_needed,
    page=page,
    paper=paper_form,
    capability=CAPABILITY,
    published=PUBLISHED,
    verification=True,
    notice=_("JJG 781—2019 has replaced this edition. Its text was not available, so it is not offered."),
)

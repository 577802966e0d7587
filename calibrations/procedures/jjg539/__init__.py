"""JJG 539—2016: the verification of static truck scales."""

from dataclasses import replace

from weighlab.text import _

from ..capability import ROAD_STATIC
from ..common.static.before_work import share_of_max
from ..common.truck.steps import KIND
from ..procedure import Procedure
from .evaluation import evaluate
from .published import PUBLISHED
from .raw_record import paper_form
from .record import TruckVerificationRecord
from .results_page import page
from .steps import STEPS
from .tables import FORMULAS

PROCEDURE = Procedure(
    id="jjg539-2016",
    designation="JJG 539—2016",
    title=_("Verification Regulation of Digital Indicating Weighing Instruments"),
    record=TruckVerificationRecord,
    evaluate=evaluate,
    formulas=FORMULAS,
    kind=KIND,
    steps=STEPS,
    weights_needed=share_of_max,
    page=page,
    paper=paper_form,
    capability={
        "static": replace(
            ROAD_STATIC, n=3, note=_("Each load is made of weights alone, with no substitution.")
        )
    },
    published=PUBLISHED,
    verification=True,
    provenance=_("The rules are taken from OIML R 76-1, which the regulation follows, and are unchecked."),
)

"""JJF 1212, editions 2008 and 2023: portable axle weighers."""

from weighlab.text import _

from ..capability import ROAD_DYNAMIC, ROAD_STATIC
from ..common.road.results_page import road_page
from ..procedure import Procedure
from .evaluation import evaluate_2008, evaluate_2023
from .needs import weights_needed_2008
from .published import PUBLISHED_2008
from .raw_record import paper_form_2008, paper_form_2023
from .record import AxleWeigherRecord2008, AxleWeigherRecord2023
from .steps import KIND, STEPS_2008, STEPS_2023
from .tables import FORMULAS_2008, FORMULAS_2023

_TITLE = _("Calibration Specification for Portable Axle Weighers")

EDITION_2023 = Procedure(
    id="jjf1212-2023",
    designation="JJF 1212—2023",
    title=_TITLE,
    record=AxleWeigherRecord2023,
    evaluate=evaluate_2023,
    formulas=FORMULAS_2023,
    kind=KIND,
    steps=STEPS_2023,
    page=road_page,
    paper=paper_form_2023,
    capability={"dynamic": ROAD_DYNAMIC},
    provenance=_(
        "The budget and conditions are taken over from the 2008 edition, unchecked against this one."
    ),
)
EDITION_2008 = Procedure(
    id="jjf1212-2008",
    designation="JJF 1212—2008",
    title=_TITLE,
    record=AxleWeigherRecord2008,
    evaluate=evaluate_2008,
    formulas=FORMULAS_2008,
    kind=KIND,
    steps=STEPS_2008,
    weights_needed=weights_needed_2008,
    page=road_page,
    paper=paper_form_2008,
    capability={"static": ROAD_STATIC, "dynamic": ROAD_DYNAMIC},
    published=PUBLISHED_2008,
    notice=_("JJF 1212—2023 has replaced this edition."),
)

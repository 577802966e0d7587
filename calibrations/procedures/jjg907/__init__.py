"""JJG 907—2006: scales that weigh road vehicles in motion."""

from weighlab.text import _

from ..capability import ROAD_DYNAMIC, ROAD_STATIC
from ..common.road.results_page import road_page
from ..common.static.before_work import share_of_max
from ..procedure import Procedure
from .evaluation import evaluate
from .extent import least_vehicle
from .published import PUBLISHED
from .raw_record import paper_form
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
    # The technician chooses the lighter loads.
    weights_needed=lambda record: share_of_max(record, loads=()),
    heaviest_vehicle=least_vehicle,
    page=road_page,
    paper=paper_form,
    capability={"static": ROAD_STATIC, "dynamic": ROAD_DYNAMIC},
    published=PUBLISHED,
    verification=True,
)

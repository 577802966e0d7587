"""The registry fields and the wizard of a road weigh-in-motion scale."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from calibrations.wizard.cells import Cell, Figure
from calibrations.wizard.layout import Block, Form, Step
from instruments.kinds import Characteristic, Kind
from weighlab.text import Text, _

from ..common import needs
from ..common.checks import outer_speeds
from ..common.road import steps as road
from ..common.road.proposals import road_loads_to_max
from ..common.sheet import kg
from ..common.static.ballast_steps import known_or_unknown_load, substitution_step
from ..common.static.needs import zero_needs
from ..common.verification import CLASS, FUNCTIONS, MARKINGS
from ..forms.identification import identification_block
from ..forms.scales import check_order
from . import extent
from .checks import runs_by_lane
from .record import RoadScaleRecord

_DYNAMIC_ONLY = Characteristic(
    "dynamic_only",
    _("Does not weigh statically"),
    "flag",
    required=False,
    help=_("Its verification then leaves out the static items, and its certificate says so."),
)
KIND = Kind(
    "road-wim-scale",
    _("Road weigh-in-motion scale"),
    (*road.characteristics(class_required=True), _DYNAMIC_ONLY),
    check_order,
    other_names=("动态汽车衡", "动态电子汽车衡", "公路车辆自动衡器", "动态地磅"),
)


def _weighs_statically(form: Form) -> bool:
    return not form.instrument.get("dynamic_only")


def _has_static_test(form: Form) -> bool:
    """Readings that are already typed stay in view, whatever the registry says."""
    return _weighs_statically(form) or bool(form.names("static") - {"reading"})


def _static_needs(record: RoadScaleRecord) -> Iterator[Text]:
    yield needs.CHANGEOVER_OR_FINE
    yield from zero_needs(record, record.instrument.d)
    if maximum := record.instrument.max:
        message = _("At least {count} different loads, the heaviest about {max} kg.")
        yield message.format(count=needs.count(record, "extent.loads"), max=needs.whole_kg(maximum))
    yield from extent.static_hints(record)
    yield road.UNLOADING


def _vehicle_needs(record: RoadScaleRecord) -> Iterator[Text]:
    yield _("At least {count} different vehicles.").format(count=needs.count(record, "extent.vehicles"))
    yield from extent.vehicle_hints(record)
    if record.instrument.axle_class:
        yield road.RIGID_NEEDED


def _run_needs(record: RoadScaleRecord) -> Iterator[Text]:
    yield needs.runs(record)
    lanes = runs_by_lane(record.facts)
    yield _("Of these, {centre} in the centre, {left} on the left and {right} on the right.").format(**lanes)
    yield road.ONE_VOIDED
    low, high = record.instrument.speed_min, record.instrument.speed_max
    if low is None or high is None:
        yield _("The scale's lowest and highest weighing speeds. Enter them in the registry first.")
        return
    yield from needs.speeds(record, record.instrument)
    # Rounded inwards, so that a run at the speed named is sure to count.
    third = Decimal(int(10 * outer_speeds(low, high))) / 10
    message = _("Among all the runs, one at {slow} km/h or less, and one at {fast} km/h or more.")
    yield message.format(slow=kg(low + third), fast=kg(high - third))


def _checks(form: Form) -> Iterator[Block]:
    cells = [
        Cell(f"checks.{item.id}", item.label, type="check", carry="same job")
        for item in (MARKINGS, FUNCTIONS)
    ]
    yield Block("checks", fields=[Figure(f"{CLASS}.outcome", _("Accuracy class")), *cells])
    yield identification_block()


_STATIC = road.static_step(
    series=1,
    loads=road_loads_to_max,
    after=known_or_unknown_load,
    zero_is_judged=True,
    propose_series=extent.proposed_series,
)
_VEHICLES = road.vehicles_step(_("Weigh each reference vehicle at rest on the control instrument."), count=2)
_RUNS = road.runs_step(
    _("Drive each vehicle over the scale ten times at a steady speed, in the lane positions shown."),
    lambda record: [lane for lane, runs in runs_by_lane(record.facts).items() for _run in range(runs)],
)

STEPS = (
    road.site_step("weights", "control", may_be_itself=_weighs_statically, timed=True, verification=True),
    Step(
        "checks",
        _("Markings and functions"),
        _("Look at the markings, and try the scale's functions."),
        _checks,
    ),
    substitution_step(lambda record: record.instrument, _has_static_test),
    replace(_STATIC, applies=_has_static_test, needs=_static_needs),
    replace(_VEHICLES, needs=_vehicle_needs),
    replace(_RUNS, needs=_run_needs),
)

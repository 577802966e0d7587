"""What each step of JJF 1247 needs, said before anything is typed."""

from collections.abc import Iterator

from weighlab.text import Text, _

from ..common import needs
from ..common.sheet import kg
from ..common.static.loads import needs_ballast
from ..common.static.needs import zero_needs
from . import proposals, requirements
from .record import MineRailRecord

_TRACKING_ON = _("Zero tracking in operation, if the scale has it.")


def site(record: MineRailRecord) -> Iterator[Text]:
    if record.instrument.static.max:
        yield needs.WEIGHTS
    yield needs.CONTROL
    if record.instrument.mode == "axle" and record.instrument.static.max:
        yield _("To compare each axle with weights on the scale itself, tick it as the control instrument.")


def zero(record: MineRailRecord) -> Iterator[Text]:
    yield needs.CHANGEOVER_OR_FINE
    yield _TRACKING_ON
    yield from zero_needs(record, record.instrument.static.d)


def eccentricity(record: MineRailRecord) -> Iterator[Text]:
    yield _("Zero tracking not in operation, or out of its working range.")
    if maximum := record.instrument.static.max:
        message = _("About {load} kg at each of {count} different positions.")
        load = needs.whole_kg(requirements.eccentric_load(maximum))
        yield message.format(load=load, count=needs.count(record, "counts.positions"))
        if needs_ballast(record.weights, proposals.eccentricity_load(record)):
            yield needs.BALLAST_FIRST


def weighing(record: MineRailRecord) -> Iterator[Text]:
    yield _TRACKING_ON
    scale = record.instrument.static
    if scale.max and scale.d and scale.accuracy_class:
        named = [kg(load) for load in requirements.named_loads(record) if load < scale.max] + [kg(scale.max)]
        message = _("At least {count} loads, up and then down, with about {loads} kg among them.")
        yield message.format(count=needs.count(record, "counts.loads"), loads=named)


def repeatability(record: MineRailRecord) -> Iterator[Text]:
    yield _TRACKING_ON
    if maximum := record.instrument.static.max:
        half, full = requirements.repeatability_loads(maximum)
        yield _("{count} loadings at about {half} kg, and as many at about {max} kg.").format(
            count=needs.count(record, "counts.loadings"), half=needs.whole_kg(half), max=kg(full)
        )


def vehicles(record: MineRailRecord) -> Iterator[Text]:
    if full := requirements.full_car(record):
        message = _("An empty car, one of about {half} kg and one of about {full} kg.")
        yield message.format(half=needs.whole_kg(requirements.half_car(full)), full=kg(full))
    if record.instrument.mode == "axle" and record.control.integrated:
        message = _(
            "For each axle, {count} readings of weights within a quarter of it, and {count} of the axle."
        )
        yield message.format(count=needs.count(record, "counts.axle_readings"))
    else:
        yield _("{count} weighings of each car.").format(count=needs.count(record, "counts.weighings"))
    yield _("The range of each series is less than a third of the dynamic limit.")


def uncoupled(record: MineRailRecord) -> Iterator[Text]:
    yield needs.runs(record)
    yield from needs.speeds(record, record.instrument)


def coupled(record: MineRailRecord) -> Iterator[Text]:
    yield _("{cars} cars, the heaviest first, and {count} runs of the train.").format(
        cars=needs.count(record, "counts.vehicles"), count=needs.count(record, "counts.runs")
    )
    yield from needs.speeds(record, record.instrument)


def speeds(record: MineRailRecord) -> Iterator[Text]:
    message = _("{count} runs of one car, each at another speed.")
    yield message.format(count=needs.count(record, "counts.speed_runs"))
    yield from needs.speeds(record, record.instrument)

"""What each step of JJG 539 needs, said before anything is typed."""

from collections.abc import Iterator

from weighlab.text import Text, _

from ..common import needs
from ..common.sheet import kg
from ..common.static.loads import needs_ballast
from ..common.static.needs import zero_needs
from ..common.static.readings import static_bands
from . import proposals, requirements
from .record import TruckVerificationRecord


def site(record: TruckVerificationRecord) -> Iterator[Text]:
    yield from needs.conditions(record, requirements.temperatures(record))
    yield needs.WEIGHTS
    scale = record.instrument
    if not (scale.accuracy_class and scale.min and scale.supports):
        yield _("The scale's class, its Min and its number of supports. Enter them in the registry first.")


def zero(record: TruckVerificationRecord) -> Iterator[Text]:
    yield needs.CHANGEOVER_OR_FINE
    if load := requirements.zero_load(record):
        yield _("Zero by the changeover point, at {load} kg where zero tracking runs.").format(load=kg(load))
    yield from zero_needs(record, record.instrument.d_at(0))


def eccentricity(record: TruckVerificationRecord) -> Iterator[Text]:
    supports = record.instrument.supports
    if record.static.eccentricity_by == "rolling":
        if asked := requirements.rolling_load(record):
            message = _(
                "A load of {least} to {most} kg at the start, the middle and the end, in both directions."
            )
            yield message.format(least=kg(asked.least), most=kg(asked.most))
    elif supports and (load := requirements.eccentric_load(record)):
        if requirements.is_loaded_by_quarters(supports):
            message = _("About {load} kg on each of the four quarters of the deck.")
        else:
            message = _("About {load} kg over each of the {count} supports.")
        yield message.format(load=needs.whole_kg(load), count=supports)
    yield _("Zero tracking not in operation, or out of its working range.")
    if needs_ballast(record.weights, proposals.eccentric_load(record)):
        yield needs.BALLAST_FIRST


def weighing(record: TruckVerificationRecord) -> Iterator[Text]:
    scale = record.instrument
    if named := scale.named_loads(static_bands(record.facts, scale, scale.accuracy_class)):
        message = _("At least {count} loads, up and then down, with {loads} kg among them.")
        yield message.format(count=needs.count(record, "counts.loads"), loads=[kg(load) for load in named])
        yield _("Each of those may be up to a tenth lighter, but no heavier.")


def tare(record: TruckVerificationRecord) -> Iterator[Text]:
    yield _("Where there is a tare device: its setting under a tare, and at least one net load.")
    if least := requirements.least_tare(record):
        yield _("The tare and the net load are at least {load} kg each.").format(load=kg(least))
    if load := requirements.load_against_tracking(record):
        message = _(
            "With zero tracking in operation, the test of tare accuracy takes a net load of {load} kg."
        )
        yield message.format(load=kg(load))


def repeatability(record: TruckVerificationRecord) -> Iterator[Text]:
    if not (asked := requirements.repeatability_load(record)):
        return
    if asked.least == asked.most:
        message = _("{count} loadings at about {load} kg.")
    else:
        message = _("{count} loadings of one load, from about {load} to about {most} kg.")
    count = needs.count(record, "counts.loadings")
    yield message.format(count=count, load=needs.whole_kg(asked.least), most=needs.whole_kg(asked.most))


def discrimination(record: TruckVerificationRecord) -> Iterator[Text]:
    if loads := [needs.whole_kg(load) for load in requirements.discrimination_loads(record)]:
        message = _("At about {loads} kg, an extra {extra} e raises the indication by at least e.")
        yield message.format(loads=loads, extra=kg(record.facts["accuracy.discrimination"]))

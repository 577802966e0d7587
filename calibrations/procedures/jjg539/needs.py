"""What each step of JJG 539 needs, said before anything is typed."""

from collections.abc import Iterator

from weighlab.text import Text, _

from ..common.readings import static_bands
from ..common.sheet import kg
from ..forms import needs
from . import proposals
from .model import load_over_a_support
from .record import TruckVerificationRecord


def site(record: TruckVerificationRecord) -> Iterator[Text]:
    yield needs.WEIGHTS
    scale = record.instrument
    if not (scale.accuracy_class and scale.min and scale.supports):
        yield _("The scale's class, its Min and its number of supports. Enter them in the registry first.")


def zero(record: TruckVerificationRecord) -> Iterator[Text]:
    yield needs.CHANGEOVER_OR_FINE
    if load := proposals.zero_load(record):
        yield _("Zero by the changeover point, at {load} kg where zero tracking runs.").format(load=kg(load))
    yield from needs.zero(record, record.instrument.d_at(0))


def eccentricity(record: TruckVerificationRecord) -> Iterator[Text]:
    scale = record.instrument
    if scale.max and record.static.eccentricity_by == "rolling":
        least, most = (kg(record.facts[f"loads.rolling_{end}"] * scale.max) for end in ("least", "most"))
        message = _(
            "A load of {least} to {most} kg at the start, the middle and the end, in both directions."
        )
        yield message.format(least=least, most=most)
    elif scale.max and scale.supports:
        load = needs.whole_kg(load_over_a_support(scale.max, scale.supports))
        yield _("About {load} kg over each of the {count} supports.").format(load=load, count=scale.supports)


def weighing(record: TruckVerificationRecord) -> Iterator[Text]:
    scale = record.instrument
    if named := scale.named_loads(static_bands(record.facts, scale, scale.accuracy_class)):
        message = _("At least {count} loads, up and then down, with {loads} kg among them.")
        yield message.format(count=needs.count(record, "counts.loads"), loads=[kg(load) for load in named])
        yield _("Each of those may be up to a tenth lighter, but no heavier.")


def tare(record: TruckVerificationRecord) -> Iterator[Text]:
    yield _("Where there is a tare device: its setting under a tare, and at least one net load.")
    if record.static.zero_tracking == "on" and (load := proposals.zero_load(record)):
        message = _(
            "With zero tracking in operation, the test of tare accuracy takes a net load of {load} kg."
        )
        yield message.format(load=kg(load))


def repeatability(record: TruckVerificationRecord) -> Iterator[Text]:
    if maximum := record.instrument.max:
        load = needs.whole_kg(record.facts["loads.repeatability"] * maximum)
        message = _("{count} loadings at about {load} kg.")
        yield message.format(count=needs.count(record, "counts.loadings"), load=load)


def discrimination(record: TruckVerificationRecord) -> Iterator[Text]:
    scale = record.instrument
    if scale.min and scale.max:
        loads = [kg(scale.min), needs.share(scale.max, 1, 2), kg(scale.max)]
        message = _("At about {loads} kg, an extra {extra} d raises the indication by at least d.")
        yield message.format(loads=loads, extra=kg(record.facts["accuracy.discrimination"]))

"""What a lab's settings add to a budget: its own components, and the least U that it may report."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from calibrations.metrology.budget import Component, normal, rectangular, triangular
from calibrations.metrology.exact import fraction
from weighlab.text import Text

from ..evaluation import Regime
from ..record import Capability, LabComponent


def lab_components(
    components: Sequence[LabComponent], regime: Regime, load: Fraction, taken: Iterable[str]
) -> Iterator[Component]:
    """One whose name is `taken` by a component of the procedure gets a prefix."""
    names = set(taken)
    for own in components:
        if own.regime not in (regime, "any"):
            continue
        name = own.name
        while name in names:
            name = f"lab:{name}"
        names.add(name)
        label = Text("{name}", {"name": own.name})
        value = abs(load) * fraction(own.value) / 100 if own.relative else own.value
        if own.distribution == "normal" and own.k:
            yield normal(name, label, value, own.k)
        else:
            yield (triangular if own.distribution == "triangular" else rectangular)(name, label, value)


def least_uncertainty(cmc: Sequence[Capability], regime: Regime, *loads: Fraction) -> float | None:
    """Where ranges meet or overlap, the larger counts. It is 0 with no range, and None outside them all."""
    ranges = [each for each in cmc if each.regime in (regime, "any")]
    floors = [
        float(abs(load) * fraction(each.U) / 100 if each.relative else each.U)
        for each in ranges
        for load in loads
        if (each.start is None or each.start <= load) and (each.end is None or load <= each.end)
    ]
    return max(floors, default=None if ranges else 0.0)

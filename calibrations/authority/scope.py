"""Whether work lies within the lab's measurement standard (计量标准), by its day and by its loads."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from calibrations.letterhead.printed import standard_for
from calibrations.procedures import PROCEDURES, Evaluation, Procedure, Record
from instruments.models import Instrument
from weighlab import nesting
from weighlab.text import Text, _
from weighlab.typed import format_mass


def lack_of_authority(procedure: Procedure, instrument: Instrument, day: date) -> Text | None:
    """Why the lab may not take the work on. It is taken to go up to the instrument's Max."""
    values = instrument.characteristics
    loads = [*_masses(procedure, values, "max", "nominal"), *_verified_limits(procedure, values)]
    return refusal_of_loads(procedure, loads, day)


def loads_of(record: Record, evaluation: Evaluation) -> list[Decimal]:
    """The loads that a certificate speaks for, in kg."""
    procedure, values = PROCEDURES[record.procedure], record.to_data().get("instrument", {})
    loads = [Decimal(f"{float(each.reference):.6f}") for each in evaluation.results.values()]
    if capacities := _masses(procedure, values, "max"):
        # What lies above Max is a sum of axles or cars, or ballast that stands for Max.
        loads = [min(load, max(capacities)) for load in loads]
    return [*filter(None, loads), *_verified_limits(procedure, values)]


def refusal_of_loads(procedure: Procedure, loads: Sequence[Decimal], day: date) -> Text | None:
    standard = standard_for(procedure.id, day)
    if standard is None:
        message = _("A verification needs a measurement standard, and none is entered for {procedure}.")
        return message.format(procedure=procedure.name) if procedure.verification else None
    if standard.days_out_of_force(day):
        return _(
            "The measurement standard “{name}” was not valid on the day of the work, {day}: "
            "its assessment certificate runs from {start} to {end}."
        ).format(name=standard.name, day=day, start=standard.valid_from, end=standard.valid_until)
    if not (loads and standard.bounds):
        return None
    least, greatest = standard.bounds
    if max(loads) > greatest:
        return _(
            "The work goes up to {load} kg, but the range of the measurement standard “{name}” "
            "ends at {bound} kg."
        ).format(load=format_mass(max(loads)), name=standard.name, bound=format_mass(greatest))
    if least and min(loads) < least:
        return _(
            "The work goes down to {load} kg, but the range of the measurement standard “{name}” "
            "starts at {bound} kg."
        ).format(load=format_mass(min(loads)), name=standard.name, bound=format_mass(least))
    return None


def _verified_limits(procedure: Procedure, values: Mapping[str, Any]) -> list[Decimal]:
    """A verdict is on the whole instrument, however far it was loaded."""
    return _masses(procedure, values, "min", "max") if procedure.verification else []


def _masses(procedure: Procedure, values: Mapping[str, Any], *names: str) -> list[Decimal]:
    """The characteristics whose keys end in one of these names, as `static.max` does in `max`."""
    return [
        mass
        for each in procedure.kind.characteristics
        if each.type == "mass" and each.key.rpartition(".")[2] in names
        if (mass := Decimal(str(nesting.get(values, each.key) or 0)))
    ]

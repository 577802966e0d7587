"""The reference mass of a vehicle (7.3.3).

Figures under `vehicles.N.reference`:
- `value`, the reference mass, and with `plus_weights` also `empty` and `made_of`;
- by weighings: `mean`, `range` and `third` (of the dynamic limit), and `weighings.M.P`;
- by axles, under `axles.M`: `value` and `made_of`, and `mean`, `range` and `third` under both `weights`
  and `vehicle`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.budget import Component, in_quadrature, rectangular
from calibrations.metrology.exact import Exact, fraction, mean, quotient, span
from calibrations.metrology.limits import percentage_limit
from weighlab.text import Text, _

from ..common import labels
from ..common.control import ControlScale
from ..common.loads import Loads, check_third
from ..common.parts import Reading
from ..common.readings import Indicator, enough_for_spread
from ..common.runs import positive
from ..common.sheet import Sheet, kg
from .record import Axle, MineRailRecord, Vehicle

LABEL = _("Reference mass of the vehicle")


@dataclass(frozen=True, slots=True)
class ReferenceMass:
    value: Fraction
    uncertainty: Component | None


def dynamic_limit(sheet: Sheet, record: MineRailRecord, load: Exact, cars: int = 1) -> Decimal | None:
    scale = record.instrument.dynamic
    if not (scale.accuracy_class and scale.d):
        return None
    return percentage_limit(
        load, sheet.facts[f"dynamic_limits.{scale.accuracy_class}.percent"], scale.d, cars
    )


def by_axles(vehicle: Vehicle) -> bool:
    """Whether the axle method has been begun, which makes the scale its own control instrument."""
    return any(reading.begun for axle in vehicle.reference.axles for reading in axle.weights + axle.vehicle)


class References:
    def __init__(self, sheet: Sheet, record: MineRailRecord, loads: Loads) -> None:
        self.sheet, self.record, self.loads = sheet, record, loads
        static = record.instrument.static
        self.control = ControlScale(sheet, record.control, "static_limits", static, static.accuracy_class)
        self._control_indicator = Indicator(sheet, self.control.e, record.control.reading)
        self._own_indicator = Indicator(sheet, static.d, None)

    def of(self, vehicle: Vehicle, where: str, subject: Text) -> ReferenceMass | None:
        sheet, reference = self.sheet, vehicle.reference
        weighed = any(reading.begun for reading in reference.weighings)
        if weighed:
            found = self._by_weighings(reference.weighings, where, subject)
            if by_axles(vehicle):
                message = _("{subject}: the reference is given both by weighings and by axles. Keep one.")
                sheet.error("two-references", where, message.format(subject=subject))
        else:
            found = self._by_axles(vehicle, where, subject)
        if found is None or not positive(sheet, found.value, where, subject):
            return None
        if reference.plus_weights:
            sheet.show(f"{where}.empty", found.value, 1)
            made = self.loads.make(
                reference.plus_weights, reference.pieces, where, subject, key="plus_weights"
            )
            value = found.value + fraction(reference.plus_weights)
            parts = [found.uncertainty] if found.uncertainty else []
            if made:
                parts.append(rectangular("weights", labels.WEIGHTS, made.mpe))
                check_third(sheet, made.mpe, self._limit(value), f"{where}.plus_weights", subject)
            found = ReferenceMass(value, in_quadrature("reference", LABEL, parts) if parts else None)
        sheet.show(f"{where}.value", found.value, 1)
        return found

    def _limit(self, load: Exact) -> Decimal | None:
        return dynamic_limit(self.sheet, self.record, load)

    def _by_weighings(self, readings: Sequence[Reading], where: str, subject: Text) -> ReferenceMass | None:
        path = f"{where}.weighings"
        values = list(self._control_indicator.read_series(readings, path, subject, None).values())
        if not values:
            return None
        value = self._series(values, None, "counts.weighings", path, where, subject)
        self.control.check(value, self._limit(value), path, subject)
        uncertainty = self.control.component("reference", value)
        if uncertainty:
            uncertainty.label = LABEL
        return ReferenceMass(value, uncertainty)

    def _by_axles(self, vehicle: Vehicle, where: str, subject: Text) -> ReferenceMass | None:
        axles = [
            self._axle(
                axle,
                f"{where}.axles.{index}",
                _("{subject}, axle {number}").format(subject=subject, number=index + 1),
            )
            for index, axle in enumerate(vehicle.reference.axles)
        ]
        if not by_axles(vehicle):
            return None
        if vehicle.axles and len(axles) != vehicle.axles:
            message = _(
                "{subject}: the vehicle has {axles} axles, but the axle method has entries for {found}."
            )
            values = {"subject": subject, "axles": vehicle.axles, "found": len(axles)}
            self.sheet.error("axle-count", f"{where}.axles", message.format(**values))
            return None
        masses = [mass for mass, _mpe in axles if mass is not None]
        if len(masses) < len(axles):
            return None
        value = sum(masses, Fraction(0))
        parts = []
        if None not in (errors := [mpe for _mass, mpe in axles]):
            parts.append(rectangular("weights", labels.WEIGHTS, sum(filter(None, errors), Decimal(0))))
        if limit := self._limit(value):
            # Once for the series of the weights and once for that of the vehicle (C.12 and C.13).
            parts += [rectangular("repeatability", labels.REPEATABILITY, quotient(limit, 3))] * 2
        return ReferenceMass(value, in_quadrature("reference", LABEL, parts) if parts else None)

    def _axle(self, axle: Axle, where: str, subject: Text) -> tuple[Fraction | None, Decimal | None]:
        """The mass of one axle, and the Σ MPE of the weights it was compared with."""
        sheet = self.sheet
        used = any(reading.begun for reading in axle.weights + axle.vehicle)
        made = self.loads.make(axle.load, axle.pieces, where, subject, used=used) if axle.load else None
        if not used:
            return None, None
        load = sheet.need(axle.load or None, f"{where}.load", labels.LOAD, subject)
        if made and load:
            check_third(sheet, made.mpe, self._limit(load), f"{where}.load", subject)
        means = []
        for name, readings, expected in (("weights", axle.weights, load), ("vehicle", axle.vehicle, None)):
            path = f"{where}.{name}"
            values = list(self._own_indicator.read_series(readings, path, subject, expected).values())
            if sheet.need(values or None, path, _("the series of readings"), subject):
                average = self._series(values, expected, "counts.axle_readings", path, path, subject)
                means.append(positive(sheet, average, path, subject))
        if not (load and len(means) == 2 and means[0] and means[1]):
            return None, None
        value = fraction(load) / means[0] * means[1]
        sheet.show(f"{where}.value", value, 1)
        return value, made.mpe if made else None

    def _series(
        self, values: list[Decimal], load: Decimal | None, count: str, path: str, figures: str, subject: Text
    ) -> Fraction:
        """The mean. The series' range must be less than a third of the dynamic limit at its load."""
        sheet, average = self.sheet, mean(values)
        limit = self._limit(load or average)
        sheet.show(f"{figures}.mean", average, 1)
        if limit:
            sheet.show(f"{figures}.third", quotient(limit, 3), 1)
        if not enough_for_spread(sheet, len(values), path, subject):
            return average
        message = _("{subject}: the reference rests on {found} readings, fewer than the {asked} asked for.")
        sheet.count(len(values), count, path, message, subject)
        width = span(values)
        sheet.show(f"{figures}.range", width)
        if limit and 3 * width >= limit:
            message = _(
                "{subject}: the reference readings have a range of {range} kg, which is not less than a "
                "third of the dynamic limit of {limit} kg."
            )
            sheet.error(
                "reference-scattered", path, message.format(subject=subject, range=kg(width), limit=kg(limit))
            )
        return average

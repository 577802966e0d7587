"""The dynamic calibration (7.3) of single vehicles and of the train.

Figures are those of `common.runs`, under `vehicles.N` and `train`, and `train.reference.value`.
A speed series adds `speed_runs.M.error` and `speed_s`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from calibrations.metrology.budget import Component, Spread, in_sum, resolution, spread
from calibrations.metrology.exact import fraction
from calibrations.metrology.rounding import round_at, significant
from weighlab.text import Text, _

from ..common import hints, labels
from ..common.loads import Loads
from ..common.readings import enough_for_spread
from ..common.runs import Runs, check_run_count, check_speed, scan_runs, valid_runs
from ..common.sheet import Sheet, near
from ..fields import filled_rows
from .record import MineRailRecord, Run
from .reference import LABEL, ReferenceMass, References, dynamic_limit

_SPEED = _("Change of speed")
_TRAIN = _("Coupled train")


@dataclass
class Rolled:
    """A vehicle or the train, as it went over the scale."""

    name: str
    runs: Runs
    reference: ReferenceMass | None
    axles: int | None
    cars: int
    speed_spread: Spread | None


class DynamicCalibration:
    def __init__(self, sheet: Sheet, record: MineRailRecord, loads: Loads) -> None:
        self.sheet, self.record, self.scale = sheet, record, record.instrument.dynamic
        self.references = References(sheet, record, loads)

    def evaluate(self) -> None:
        sheet, record = self.sheet, self.record
        sheet.step = "dynamic"
        sheet.need(record.tilt_degrees, "tilt_degrees", _("the tilt of the track"), firmly=record.ran)
        cars = [self._vehicle(index) for index, _vehicle in filled_rows(record.vehicles)]
        if not cars:
            sheet.need(None, "vehicles", _("the reference vehicles"))
        else:
            message = _("The calibration used {found} reference vehicles, fewer than the {asked} asked for.")
            sheet.count(len(cars), "counts.vehicles", "vehicles", message)
            self._check_range(cars)
        train = self._train(cars)
        coupled = record.use in ("coupled", "both") or bool(train.runs.values)
        uncoupled = record.use != "coupled" if record.use else not coupled or any(c.runs.values for c in cars)
        for each, asked in [*((car, uncoupled) for car in cars), (train, coupled)]:
            if asked or each.runs.values:
                check_run_count(sheet, len(each.runs.values), f"{each.runs.where}.runs", each.runs.subject)
        if coupled:
            sheet.need(record.train.locomotive, "train.locomotive", _("the position of the locomotive"))
        # The train's own series stands in for the cars' only where none of them has one.
        donors = [car for car in cars if car.speed_spread and car.reference] or [train]
        donor = max(donors, key=lambda each: each.reference.value if each.reference else 0)
        for each in (*cars, train):
            if each.reference and each.runs.values:
                self._add_result(each, each.reference, donor)

    def _check_range(self, cars: list[Rolled]) -> None:
        """7.3.1 asks for an empty, a half and a full car, though full may be the site's usual load."""
        masses = sorted(car.reference.value for car in cars if car.reference)
        if len(masses) < len(cars):
            return
        loads = masses[:1]
        for mass in masses:
            if not near(loads[-1], mass):
                loads.append(mass)
        message = _("The reference vehicles have {found} different loads, fewer than the {asked} asked for.")
        self.sheet.count(len(loads), "counts.vehicles", "vehicles", message)

    def _vehicle(self, index: int) -> Rolled:
        sheet, vehicle, where = self.sheet, self.record.vehicles[index], f"vehicles.{index}"
        name = labels.name_or_number(vehicle.name, index)
        subject = labels.vehicle(name)
        ran = vehicle.ran or self.record.train.ran
        sheet.need(vehicle.name, f"{where}.name", _("the name"), subject, firmly=ran)
        sheet.need(vehicle.axles, f"{where}.axles", _("the number of axles"), subject, firmly=ran)
        reference = self.references.of(vehicle, f"{where}.reference", subject)
        if reference is None and not sheet.has("no-reference", f"{where}.reference"):
            sheet.need(None, f"{where}.reference", _("the reference mass"), subject, firmly=ran)
        if reference and self.record.instrument.mode == "whole":
            hints.above_max(
                sheet, round_at(reference.value, 0), self.scale.max, f"{where}.reference", subject
            )
        runs, speed = self._roll(vehicle.runs, vehicle.speed_runs, where, subject, reference, 1)
        added = vehicle.reference.plus_weights
        if (
            added
            and reference
            and runs.values
            and abs(runs.mean - reference.value + fraction(added)) * 2 < added
        ):
            message = _(
                "{subject}: the runs are nearer the mass without the added weights. Are they counted twice?"
            )
            sheet.note("weights-twice", f"{where}.reference.plus_weights", message.format(subject=subject))
        return Rolled(name, runs, reference, vehicle.axles, 1, speed)

    def _train(self, cars: list[Rolled]) -> Rolled:
        sheet, train = self.sheet, self.record.train
        members = self._members(cars)
        masses = [car.reference for car in members if car.reference]
        reference = None
        if members and len(masses) == len(members):
            parts = [mass.uncertainty for mass in masses if mass.uncertainty]
            # A plain sum, since one standard gave all the masses.
            uncertainty = in_sum("reference", LABEL, parts) if parts else None
            reference = ReferenceMass(sum((mass.value for mass in masses), Fraction(0)), uncertainty)
            sheet.show("train.reference.value", reference.value, 1)
        axles = sum(car.axles or 0 for car in members) if all(car.axles for car in members) else None
        runs, speed = self._roll(train.runs, train.speed_runs, "train", _TRAIN, reference, len(members))
        if runs.values and members and train.vehicles:
            message = _("The train has {found} reference vehicles, fewer than the {asked} asked for.")
            sheet.count(len(members), "counts.vehicles", "train.vehicles", message)
            if any(b.value > a.value and not near(a.value, b.value) for a, b in pairwise(masses)):
                message = _("The cars of the train did not run from the heaviest to the lightest.")
                sheet.warning("train-order", "train.vehicles", message)
        return Rolled("train", runs, reference, axles, len(members), speed)

    def _members(self, cars: list[Rolled]) -> list[Rolled]:
        """The train's vehicles in running order, or none if the list names a wrong one."""
        named = [(index, name) for index, name in enumerate(self.record.train.vehicles) if name]
        free, members = {car.name: car for car in cars}, []
        for index, name in named:
            if name in free:
                members.append(free.pop(name))
            else:
                message = _("The train lists “{name}” twice, or the record has no such vehicle.")
                self.sheet.error("unknown-vehicle", f"train.vehicles.{index}", message.format(name=name))
        return cars if not named else members if len(members) == len(named) else []

    def _roll(
        self,
        runs: Sequence[Run],
        speed_runs: Sequence[Run],
        where: str,
        subject: Text,
        reference: ReferenceMass | None,
        cars: int,
    ) -> tuple[Runs, Spread | None]:
        value = reference.value if reference else None
        if value and (limit := dynamic_limit(self.sheet, self.record, value, cars)):
            self.sheet.show(f"{where}.limit", limit)
        masses = self._masses(runs, f"{where}.runs", subject, value)
        speed = self._speed_series(speed_runs, where, subject, value)
        return Runs(where, subject, masses, self.scale.d, ".mass"), speed

    def _masses(
        self, runs: Sequence[Run], where: str, subject: Text, reference: Fraction | None
    ) -> dict[str, Decimal]:
        masses = {}
        for path, run in valid_runs(runs, where):
            if run.mass is not None:
                masses[path] = run.mass
                check_speed(self.sheet, run, path, self.record.instrument, subject)
        cells = {f"{path}.mass": mass for path, mass in masses.items()}
        scan_runs(self.sheet, cells, self.scale.d, reference, subject)
        return masses

    def _speed_series(
        self, runs: Sequence[Run], where: str, subject: Text, reference: Fraction | None
    ) -> Spread | None:
        sheet, series = self.sheet, f"{where}.speed_runs"
        subject = _("{subject}, speed series").format(subject=subject)
        masses = self._masses(runs, series, subject, reference)
        speeds = set()
        for path, run in valid_runs(runs, series):
            if run.mass is not None:
                speeds.add(sheet.need(run.speed, f"{path}.speed", _("the speed"), subject))
                if reference:
                    sheet.show(
                        f"{path}.error", fraction(run.mass) - reference, int(reference.denominator > 1)
                    )
        if not enough_for_spread(sheet, len(masses), series, subject):
            return None
        message = _(
            "{subject}: the runs were made at {found} different speeds, fewer than the {asked} asked for."
        )
        sheet.count(len(speeds - {None}), "counts.speed_runs", series, message, subject)
        scatter = spread(list(masses.values()))
        sheet.figures[f"{where}.speed_s"] = significant(scatter.s, 2)
        return scatter

    def _add_result(self, rolled: Rolled, reference: ReferenceMass, donor: Rolled) -> None:
        components = [
            rolled.runs.repeatability(),
            reference.uncertainty,
            self._resolution(rolled.axles),
            self._tilt(rolled.runs.mean),
            self._speed(rolled, reference.value, donor),
        ]
        limit = dynamic_limit(self.sheet, self.record, reference.value, rolled.cars)
        rolled.runs.add_result(self.sheet, f"dynamic/{rolled.name}", reference.value, limit, components)
        rolled.runs.show_errors(self.sheet, reference.value)

    def _resolution(self, axles: int | None) -> Component | None:
        """Each axle is rounded on its own, as the worked example in C.4.2 has it."""
        if not (axles and self.scale.d):
            return None
        return resolution("resolution", labels.RESOLUTION, self.scale.d).scaled(
            math.sqrt(axles), "√{}", axles
        )

    def _tilt(self, mass: Fraction) -> Component | None:
        if (degrees := self.record.tilt_degrees) is None:
            return None
        u = (1 - math.cos(math.radians(degrees))) * float(mass)
        template = "(1 − cos {}°) × {}"
        return Component(
            "tilt", _("Tilt of the track"), "B", "normal", u, template=template, numbers=(degrees, mass)
        )

    def _speed(self, rolled: Rolled, reference: Fraction, donor: Rolled) -> Component | None:
        if rolled.speed_spread:
            return rolled.speed_spread.of_mean("speed", _SPEED)
        if donor.speed_spread and donor.reference:
            factor = float(reference / donor.reference.value)
            component = donor.speed_spread.of_mean("speed", _SPEED)
            return component.scaled(factor, "{} / {}", reference, donor.reference.value)
        message = _("No series of runs at different speeds was made, so the budgets leave out the speed.")
        self.sheet.warning("no-speed-series", "vehicles", message)
        return None

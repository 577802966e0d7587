"""The walk through the dynamic calibration (7.3) of single vehicles and of the train."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.budget import Component
from calibrations.metrology.rounding import round_at
from weighlab.text import Text, _

from ..common import hints, labels
from ..common.checks import check_run_count, check_speed, enough_for_spread, voided_runs_were_sound
from ..common.runs import Runs, scan_runs, valid_runs, voided, voided_outside
from ..common.sheet import Sheet
from ..common.static.loads import Loads
from ..fields import filled_rows
from . import checks, model
from .record import MineRailRecord, Rolling, Run
from .reference import References, dynamic_limit
from .rows import ReferenceMass, Rolled, SpeedSeries

_TRAIN = _("Coupled train")


def _speed_subject(subject: Text) -> Text:
    return _("{subject}, speed series").format(subject=subject)


class DynamicCalibration:
    def __init__(self, sheet: Sheet, record: MineRailRecord, loads: Loads) -> None:
        self.sheet, self.record, self.scale = sheet, record, record.instrument.dynamic
        self.references = References(sheet, record, loads)

    def evaluate(self) -> tuple[list[Rolled], Rolled]:
        """The cars, and the train."""
        sheet, record = self.sheet, self.record
        sheet.need(record.tilt_degrees, "tilt_degrees", _("the tilt of the track"), firmly=record.ran)
        cars = [self._vehicle(index) for index, _vehicle in filled_rows(record.vehicles)]
        if sheet.need(cars or None, "vehicles", _("the reference vehicles")):
            checks.three_cars(sheet, len(cars), [car.reference.value for car in cars if car.reference])
            self._check_range(cars, "vehicles")
        train = self._train(cars)
        coupled = record.use in ("coupled", "both") or bool(train.runs.values)
        uncoupled = record.use != "coupled" if record.use else not coupled or any(c.runs.values for c in cars)
        for each, asked in [*((car, uncoupled) for car in cars), (train, coupled)]:
            if asked or each.runs.values:
                check_run_count(sheet, len(each.runs.values), f"{each.where}.runs", each.runs.subject)
        if coupled:
            sheet.need(record.train.locomotive, "train.locomotive", _("the position of the locomotive"))
        # The train's own series stands in for the cars' only where none of them has one.
        donors = [car for car in cars if car.speed_spread and car.reference] or [train]
        donor = max(donors, key=lambda each: each.reference.value if each.reference else 0)
        for each in (*cars, train):
            if each.reference and each.runs.values:
                self._add_result(each, each.reference, donor)
            if each.reference and sheet.makes_a_statement:
                self._add_worst_at_any_speed(each, each.reference, donor)
        return cars, train

    def _check_range(self, cars: list[Rolled], where: str) -> None:
        masses = [car.reference.value for car in cars if car.reference]
        if self.scale.max and len(masses) == len(cars):
            checks.cars_cover_the_range(self.sheet, masses, self.scale.max, self.record.usual_load, where)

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
        car = self._roll(vehicle, where, name, subject, reference, vehicle.axles, cars=1)
        car.plate = vehicle.plate
        if (added := vehicle.reference.plus_weights) and reference and car.runs.values:
            cell = f"{where}.reference.plus_weights"
            hints.weights_twice(sheet, car.runs.mean, reference.value, added, cell, subject)
        return car

    def _train(self, cars: list[Rolled]) -> Rolled:
        sheet, members = self.sheet, self._members(cars)
        masses = [car.reference for car in members if car.reference]
        reference = None
        if members and len(masses) == len(members):
            parts = [mass.uncertainty for mass in masses if mass.uncertainty]
            value = model.total_mass(mass.value for mass in masses)
            uncertainty = model.u_train_reference(parts) if parts else None
            reference = sheet.keep(ReferenceMass(value, uncertainty, "train.reference"))
        axles = sum(car.axles or 0 for car in members) if all(car.axles for car in members) else None
        train = self._roll(self.record.train, "train", "train", _TRAIN, reference, axles, len(members))
        if train.runs.values and members and self.record.train.vehicles:
            checks.train_of_three_heaviest_first(sheet, len(members), [mass.value for mass in masses])
            if len(members) < len(cars):
                self._check_range(members, "train.vehicles")
        return train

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
        rolling: Rolling,
        where: str,
        name: str,
        subject: Text,
        reference: ReferenceMass | None,
        axles: int | None,
        cars: int,
    ) -> Rolled:
        value = reference.value if reference else None
        limit = dynamic_limit(self.sheet, self.record, value, cars) if value else None
        masses = self._masses(rolling.runs, f"{where}.runs", subject, value)
        runs = Runs(where, subject, masses, self.scale.d, ".mass")
        speeds = self._speed_series(rolling.speed_runs, SpeedSeries(where, value, limit), subject)
        rolled = Rolled(name, runs, reference, axles, cars, speeds.spread, speeds, limit)
        self._count_voided(rolled, rolling.runs, f"{where}.runs", subject)
        self._count_voided(rolled, rolling.speed_runs, f"{where}.speed_runs", _speed_subject(subject))
        return self.sheet.keep(rolled)

    def _count_voided(self, rolled: Rolled, runs: Sequence[Run], where: str, subject: Text) -> None:
        masses = {index: run.mass for index, run in voided(runs).items()}
        rolled.voided += len(masses)
        if rolled.reference:
            outside = voided_outside(masses, rolled.reference.value, rolled.limit)
            voided_runs_were_sound(self.sheet, outside, where, subject)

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

    def _speed_series(self, runs: Sequence[Run], series: SpeedSeries, of: Text) -> SpeedSeries:
        sheet, rated = self.sheet, self.record.instrument
        path, subject = f"{series.where}.speed_runs", _speed_subject(of)
        masses = self._masses(runs, path, subject, series.reference)
        for index, run in enumerate(runs):
            if (mass := masses.get(f"{path}.{index}")) is None:
                continue
            series.masses[index] = mass
            if (speed := sheet.need(run.speed, f"{path}.{index}.speed", _("the speed"), subject)) is not None:
                series.speeds[index] = speed
                if not rated.allow(speed):
                    series.unrated.add(index)
        checks.speed_runs_within_limit(sheet, series, subject)
        if enough_for_spread(sheet, len(masses), path, subject):
            checks.ten_speeds(sheet, list(series.speeds.values()), rated, path, subject)
        return sheet.keep(series)

    def _add_result(self, rolled: Rolled, reference: ReferenceMass, donor: Rolled) -> None:
        components, runs = self._budget(rolled, reference, donor), rolled.runs
        runs.add_result(self.sheet, f"dynamic/{rolled.name}", reference.value, rolled.limit, components)
        runs.show_errors(self.sheet, reference.value)

    def _add_worst_at_any_speed(self, rolled: Rolled, reference: ReferenceMass, donor: Rolled) -> None:
        """It is one run, so it has the budget of the vehicle's other runs, if there are any."""
        if not (rolled.speed_series and (errors := rolled.speed_series.judged_errors)):
            return
        worst = max(errors, key=lambda index: abs(errors[index]))
        self.sheet.add_further(
            f"speed/{rolled.name}",
            _speed_subject(rolled.runs.subject),
            f"{rolled.where}.speed_runs.{worst}.mass",
            reference=reference.value,
            error=errors[worst],
            limit=rolled.limit,
            regime="dynamic",
            components=self._budget(rolled, reference, donor) if rolled.runs.values else (),
        )

    def _budget(self, rolled: Rolled, reference: ReferenceMass, donor: Rolled) -> list[Component | None]:
        d, tilt, runs = self.scale.d, self.record.tilt_degrees, rolled.runs
        return [
            runs.repeatability(),
            reference.uncertainty,
            model.u_dynamic_resolution(d, rolled.axles) if d and rolled.axles else None,
            None if tilt is None else model.u_tilt(tilt, runs.mean),
            self._speed(rolled, reference.value, donor),
        ]

    def _speed(self, rolled: Rolled, reference: Fraction, donor: Rolled) -> Component | None:
        if rolled.speed_spread:
            return model.u_speed(rolled.speed_spread)
        if donor.speed_spread and donor.reference:
            return model.u_speed_scaled(donor.speed_spread, donor.reference.value, reference)
        message = _("No series of runs at different speeds was made, so the budgets leave out the speed.")
        self.sheet.warning("no-speed-series", "vehicles", message)
        return None

"""The calibration of test loads.

Figures, in the record's unit: `device.used_U`, `limit`, and under `loads.N`, `range`, `gravity` (Δm) and all
that the result shows: `mean`, `error`, `actual` (the conventional mass), `u_c`, `U` and `limit`. In m/s²,
`gravity.welmec`.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from calibrations.metrology.budget import Component, normal, resolution, spread
from calibrations.metrology.exact import fraction, mean, quotient, span
from calibrations.metrology.gravity import excess_indication, welmec
from calibrations.metrology.rounding import decimals
from weighlab.text import Text, _

from ..common import hints, labels
from ..common.conditions import check_conditions, check_standards
from ..common.readings import enough_for_spread
from ..common.sheet import Sheet, kg
from ..evaluation import Evaluation
from ..fields import filled_rows
from .record import DevicePoint, Gravity, Load, LoadRecord

# These two only catch slips. The formula is good to about 4 parts in 100,000.
_ON_EARTH = (Decimal("9.75"), Decimal("9.84"))
_FROM_FORMULA = 1e-4


def point_for(points: Sequence[DevicePoint], heaviest: Decimal) -> DevicePoint | None:
    """The point of the device's certificate at the heaviest load, or the next above it."""
    return min(
        (point for point in points if point.load >= heaviest), key=lambda point: point.load, default=None
    )


def evaluate(record: LoadRecord) -> Evaluation:
    sheet = Sheet(record, unit=record.unit)
    sheet.relies_on.add("device")
    check_conditions(sheet)
    _check_preparation(sheet, record)
    _check_gravity(sheet, record.gravity)
    calibration = LoadCalibration(sheet, record)
    loads = filled_rows(record.loads)
    if not loads:
        sheet.need(None, "loads", _("the test loads"))
    for index, load in loads:
        calibration.add(load, index)
    check_standards(sheet)
    return sheet.close()


def _check_preparation(sheet: Sheet, record: LoadRecord) -> None:
    minutes, least = record.warm_up_minutes, sheet.facts["counts.warm_up"]
    sheet.require(minutes, "warm_up_minutes", _("the warm-up time"))
    if minutes is not None and minutes < least:
        message = _("The device warmed up for {minutes} min, less than {least} min.")
        sheet.warning("warm-up", "warm_up_minutes", message.format(minutes=f"{minutes:f}", least=least))
    sheet.require(record.preloads, "preloads", _("the number of preloads"))
    if record.preloads is not None:
        message = _("The device was preloaded {found} times, fewer than the {asked} asked for.")
        sheet.count(record.preloads, "counts.preloads", "preloads", message)
    for name, message in (
        ("rotation_checked", _("The device has no 90° rotation check on record by the day of the work.")),
        ("stability_checked", _("The device has no stability check on record by the day of the work.")),
    ):
        day = getattr(record.device, name)
        if day is None or (record.date and day > record.date):
            sheet.warning("not-checked", f"device.{name}", message)


def _check_gravity(sheet: Sheet, gravity: Gravity) -> None:
    if gravity.latitude is not None:
        estimate = welmec(float(gravity.latitude), float(gravity.altitude or 0))
        sheet.figures["gravity.welmec"] = f"{estimate:.4f}"
        if gravity.site and abs(float(gravity.site) / estimate - 1) > _FROM_FORMULA:
            message = _(
                "g = {g} m/s² is far from the {estimate} m/s² that this latitude and altitude suggest."
            )
            values = {"g": f"{gravity.site:f}", "estimate": f"{estimate:.4f}"}
            sheet.note("gravity-unlikely", "gravity.site", message.format(**values))
    if not (gravity.device or gravity.site):
        return
    sheet.require(gravity.device, "gravity.device", _("g where the device was calibrated"))
    sheet.require(gravity.site, "gravity.site", _("g at the site"))
    sheet.require(gravity.source, "gravity.source", _("the source of the values of g"))
    for name, g in (("device", gravity.device), ("site", gravity.site)):
        if g and not _ON_EARTH[0] <= g <= _ON_EARTH[1]:
            message = _("g = {g} m/s² is found nowhere on Earth.").format(g=f"{g:f}")
            sheet.error("gravity-impossible", f"gravity.{name}", message)


class LoadCalibration:
    def __init__(self, sheet: Sheet, record: LoadRecord) -> None:
        self.sheet, self.record = sheet, record
        self.d = sheet.require(record.device.d, "device.d", _("the scale interval d"))
        self.places = decimals(self.d) if self.d else 2
        self.limit = quotient(record.scale_mpe, 3) if record.scale_mpe else None
        self.device_U, self.device_k = self._device_uncertainty()
        if self.limit:
            sheet.show("limit", Decimal(kg(self.limit)), self.places)
        if self.device_U:
            sheet.show("device.used_U", self.device_U)
        if self.limit and self.device_U and 3 * self.device_U > self.limit:
            message = _("The device's U of {U} kg is more than a third of the reference limit of {limit} kg.")
            values = {"U": kg(self.device_U), "limit": kg(self.limit)}
            sheet.warning("device-too-coarse", "device.U", message.format(**values))

    def _device_uncertainty(self) -> tuple[Decimal | None, Decimal | None]:
        sheet, device = self.sheet, self.record.device
        U, k = device.U, device.k
        if U is None and device.points:
            heaviest = max((load.nominal or Decimal(0) for load in self.record.loads), default=Decimal(0))
            point = point_for(device.points, heaviest)
            if point is None:
                message = _("The device's certificate has no point at {load} kg or above.")
                sheet.error("beyond-device", "device.points", message.format(load=kg(heaviest)))
                return None, None
            U, k = point.U, point.k or k
        sheet.require(U, "device.U", _("the expanded uncertainty of the device"))
        return U, sheet.require(k, "device.k", _("the coverage factor of the device"))

    def add(self, load: Load, index: int) -> None:
        sheet, where = self.sheet, f"loads.{index}"
        name = labels.name_or_number(load.name, index)
        subject = _("Test load {name}").format(name=name)
        sheet.require(load.name, f"{where}.name", _("the name"), subject)
        nominal = sheet.require(load.nominal or None, f"{where}.nominal", _("the nominal mass"), subject)
        values = self._read(load, where, subject)
        if nominal is None:
            return
        lightest, heaviest = sheet.facts["scope.lightest"], sheet.facts["scope.heaviest"]
        if not lightest <= nominal <= heaviest:
            message = _(
                "{subject}: {mass} kg is outside the {low} kg to {high} kg that the specification covers."
            )
            message = message.format(subject=subject, mass=kg(nominal), low=lightest, high=heaviest)
            sheet.warning("out-of-scope", f"{where}.nominal", message)
        gravity, excess = self.record.gravity, Fraction(0)
        if gravity.device and gravity.site:
            excess = excess_indication(nominal, gravity.device, gravity.site)
            sheet.show(f"{where}.gravity", excess, self.places + 1)
        if not values:
            return
        average = mean(values)
        error = average - excess - fraction(nominal)
        sheet.add_result(
            id=f"load/{name}",
            label=subject,
            regime="static",
            where=where,
            reference=fraction(nominal),
            error=error,
            mean=average,
            limit=self.limit,
            within=sheet.within(error, self.limit, where, subject) if self.limit else None,
            components=self._budget(values, nominal),
        )

    def _read(self, load: Load, where: str, subject: Text) -> list[Decimal]:
        sheet, path = self.sheet, f"{where}.readings"
        cells = {f"{path}.{index}": value for index, value in enumerate(load.readings) if value is not None}
        hints.scan(sheet, cells, self.d, load.nominal, subject)
        values = list(cells.values())
        sheet.need(values or None, path, _("the series of readings"), subject)
        if enough_for_spread(sheet, len(values), path, subject):
            message = _("{subject}: there are {found} readings, fewer than the {asked} asked for.")
            sheet.count(len(values), "counts.readings", path, message, subject)
            sheet.show(f"{where}.range", span(values), self.places)
        return values

    def _budget(self, values: list[Decimal], nominal: Decimal) -> list[Component | None]:
        gravity = self.record.gravity
        components: list[Component | None] = []
        if len(values) > 1:
            components.append(spread(values).of_mean("repeatability", labels.REPEATABILITY))
        if self.d:
            components.append(resolution("resolution", labels.RESOLUTION, self.d))
        if self.device_U and self.device_k:
            components.append(normal("device", _("Calibration of the device"), self.device_U, self.device_k))
        if gravity.device and gravity.site and gravity.u is not None:
            u, numbers = float(nominal * gravity.u / gravity.device), (nominal, gravity.u, gravity.device)
            label = _("Correction for gravity")
            components.append(
                Component("gravity", label, "B", "normal", u, template="{} × {} / {}", numbers=numbers)
            )
        return components

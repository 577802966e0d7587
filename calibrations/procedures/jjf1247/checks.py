"""The function checks of clause 7.1.

Figures: `checks.NAME.outcome` for the `CHECKS`.
"""

from decimal import Decimal

from calibrations.metrology.exact import quotient
from calibrations.metrology.limits import is_scale_interval
from weighlab.text import Text, _

from ..common.sheet import CONFORMS, Sheet, kg
from .record import DynamicRange, Instrument, MineRailRecord, StaticRange

CHECKS = {
    "unit": _("Unit of measurement"),
    "class": _("Accuracy class for the mode of weighing"),
    "dynamic_interval": _("Dynamic scale interval and number of intervals"),
    "static_interval": _("Static scale interval and number of intervals"),
    "min": _("Minimum capacity"),
    "gauge": _("Track gauge"),
    "printer": _("Agreement of display and printer"),
    "seals": _("Sealing devices"),
    "software": _("Metrological software"),
    "braking": _("Braking trial"),
}


def check_functions(sheet: Sheet, record: MineRailRecord) -> None:
    sheet.step = "checks"
    instrument, dynamic = record.instrument, record.instrument.dynamic
    sheet.require(instrument.mode, "instrument.mode", _("the mode of weighing"))
    sheet.require(dynamic.accuracy_class, "instrument.dynamic.class", _("the dynamic accuracy class"))
    sheet.require(dynamic.max, "instrument.dynamic.max", _("the dynamic maximum capacity"))
    sheet.require(dynamic.d, "instrument.dynamic.d", _("the dynamic scale interval"))
    message = _("The scale indicates in {unit}, not in kg or t.").format(unit=instrument.unit)
    _outcome(sheet, "unit", instrument.unit in ("kg", "t"), "instrument.unit", message)
    if instrument.mode and dynamic.accuracy_class:
        allowed = (instrument.mode, dynamic.accuracy_class) != ("axle", "2")
        _outcome(sheet, "class", allowed, "instrument.dynamic.class", _("Axle weighing has no class 2."))
    _check_interval(sheet, dynamic, "dynamic")
    _check_interval(sheet, instrument.static, "static")
    _check_min(sheet, dynamic)
    _check_gauge(sheet, instrument)
    for name in ("printer", "seals", "software", "braking"):
        sheet.tick(getattr(record.checks, name), f"checks.{name}", CHECKS[name])


def warn_of_failed_checks(sheet: Sheet) -> None:
    """7.1 has the weighing begin once the checks are met, so results after a failed one are a deviation."""
    # The gauge has a warning of its own.
    names = (name for name in CHECKS if name != "gauge")
    failed = [
        CHECKS[name] for name in names if sheet.figures.get(f"checks.{name}.outcome") == CONFORMS[False]
    ]
    if failed and sheet.results:
        message = _("The weighing was calibrated although these checks were not met: {checks}.")
        sheet.warning("checks-not-met", "checks", message.format(checks=failed))


def _outcome(sheet: Sheet, name: str, conforms: bool, where: str, message: Text) -> None:
    key = f"checks.{name}.outcome"
    if not conforms:
        sheet.figures[key] = CONFORMS[False]
        sheet.note("check-failed", where, message)
    sheet.figures.setdefault(key, CONFORMS[True])


def _check_interval(sheet: Sheet, scale: DynamicRange | StaticRange, regime: str) -> None:
    if not (scale.accuracy_class and scale.d and scale.max):
        return
    name, where = f"{regime}_interval", f"instrument.{regime}"
    row = f"{regime}_intervals.{scale.accuracy_class}"
    low, high = sheet.facts[f"{row}.d_min"], sheet.facts[f"{row}.d_max"]
    message = _("{check}: d = {d} kg must be 1, 2 or 5 times a power of ten, from {low} kg to {high} kg.")
    message = message.format(check=CHECKS[name], d=kg(scale.d), low=low, high=high)
    _outcome(sheet, name, is_scale_interval(scale.d) and low <= scale.d <= high, f"{where}.d", message)
    n = quotient(scale.max, scale.d)
    low, high = sheet.facts[f"{row}.n_min"], sheet.facts[f"{row}.n_max"]
    message = _("{check}: n = {n} must be from {low} to {high}.")
    message = message.format(check=CHECKS[name], n=kg(n), low=low, high=high)
    _outcome(sheet, name, low <= n <= high, f"{where}.max", message)


def _check_min(sheet: Sheet, dynamic: DynamicRange) -> None:
    where = "instrument.dynamic.min"
    if dynamic.min is None:
        sheet.warning("not-checked", where, _("The minimum capacity is not recorded, so it was not checked."))
    elif dynamic.accuracy_class and dynamic.d:
        least: Decimal = sheet.facts[f"minimum.{dynamic.accuracy_class}.intervals"] * dynamic.d
        message = _("Min = {min} kg is below the {least} kg of this class.")
        _outcome(
            sheet, "min", dynamic.min >= least, where, message.format(min=kg(dynamic.min), least=kg(least))
        )


def _check_gauge(sheet: Sheet, instrument: Instrument) -> None:
    where, widest = "instrument.gauge", sheet.facts["scope.gauge_max"]
    if instrument.gauge is None:
        sheet.warning("not-checked", where, _("The track gauge is not recorded, so it was not checked."))
        return
    sheet.figures["checks.gauge.outcome"] = CONFORMS[instrument.gauge <= widest]
    if instrument.gauge > widest:
        message = _("The gauge of {gauge} mm is beyond the {widest} mm that the specification covers.")
        sheet.warning("out-of-scope", where, message.format(gauge=f"{instrument.gauge:f}", widest=widest))

"""The walk through a record of EURAMET cg-18."""

import math
from dataclasses import replace
from decimal import Decimal

from calibrations.metrology.exact import settle
from weighlab.text import _

from ..common.conditions import check_conditions, check_standards
from ..common.sheet import Sheet
from ..common.truck.checks import scale_is_described
from ..evaluation import Evaluation
from . import checks, model
from .bench import CalibrationBench
from .record import InUse, TruckCalibrationRecord
from .rows import InUseResult


def evaluate(record: TruckCalibrationRecord) -> Evaluation:
    scale, test, sheet = record.instrument, record.static, Sheet(record)
    check_conditions(sheet)
    scale_is_described(sheet, scale)
    if d := scale.d_at(0):
        checks.step_was_readable(sheet, test, d)
    bench = CalibrationBench(sheet, record)
    bench.read_repeatability()
    bench.read_eccentricity()
    bench.read_weighing()
    if top := sheet.need(bench.heaviest, "static.weighing", _("the static weighing test")):
        checks.five_loads_from_zero(sheet, bench.rows)
        checks.one_series_is_heavy(sheet, bench.found.series, top)
        bench.found.restricted_to = checks.restriction(sheet, top, scale.max)
    where = "static.return_to_zero"
    if left := sheet.need(test.return_to_zero, where, _("the indication after unloading")):
        subject = _("Indication after unloading")
        checks.indication_is_near_its_load(sheet, left, Decimal(0), scale.d, where, subject)
        sheet.add_further("unloaded", subject, where, reference=0, error=left)
    bench.add_results()

    found = bench.found
    found.results = bench.tests.results
    found.uses_ballast = bench.tests.uses_ballast
    found.step = bench.step_at(0)
    if record.in_use is not None:
        found.in_use = _in_use(sheet, bench, record.in_use)
    check_standards(sheet)
    evaluation = sheet.close(found)
    return replace(evaluation, annexes={"in_use": found.in_use.to_data()}) if found.in_use else evaluation


def _in_use(sheet: Sheet, bench: CalibrationBench, use: InUse) -> InUseResult | None:
    coefficient = sheet.require(
        use.temperature_coefficient,
        "in_use.temperature_coefficient",
        _("the scale's temperature coefficient"),
    )
    kelvin = sheet.require(
        use.temperature_range, "in_use.temperature_range", _("the range of temperature in use")
    )
    drift = sheet.require(use.drift_at_max, "in_use.drift_at_max", _("the drift at Max between calibrations"))
    checks.safety_factor_is_safe(sheet, use.safety_factor)
    maximum, d = bench.scale.max, bench.scale.d
    results = [each.result for each in bench.found.results if each.result.budget.u_c]
    # Two results with one indication would give no slope between them.
    points = {
        each.mean: model.Calibrated(float(each.mean), float(each.error), each.budget.u_c) for each in results
    }
    if coefficient is None or kelvin is None or drift is None or bench.eccentricity is None:
        return None
    if not (maximum and d and bench.found.series and len(points) > 1):
        return None
    if not checks.annex_covers_the_range(sheet, max(each.reference for each in results), maximum):
        return None
    calibrated = sorted(points.values())
    a, of_slope = model.slope(calibrated)
    heaviest = max(bench.found.series, key=lambda series: (series.mass, series.spread.s))
    alpha2 = model.alpha_squared(float(d), heaviest.spread.s)
    relative = float(coefficient * kelvin), float(drift / maximum), float(bench.eccentricity)
    beta2 = model.beta_squared(of_slope, model.tare_variance(calibrated), *relative)
    A, B = model.global_line(alpha2, beta2, a, float(maximum))
    least = model.minimum_weight(A, B, float(use.tolerance), float(use.safety_factor))
    reading = None if least is None or least > maximum else Decimal(math.ceil(settle(least) / d)) * d
    under_cmc = checks.annex_is_under_the_cmc(sheet, results, alpha2, beta2)
    return sheet.keep(InUseResult(a, alpha2, beta2, A, B, least, reading, under_cmc=under_cmc))

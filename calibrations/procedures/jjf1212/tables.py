"""The tables and formulas of the two editions of JJF 1212."""

from ..common import tables as common
from ..tables import Formula

_CONDITIONS = {
    "temperature_min": -10,
    "temperature_max": 40,
    "temperature_change": 5,
    "humidity_max": 85,
    "speed_max": 5,
}
_DYNAMIC_BUDGET = Formula(
    common.DYNAMIC_BUDGET, "u_c² = (MPE_control/√3)² + (δ_control/(2√3))² + (d/(2√3))² + (s/√n)²"
)

TABLES_2008 = (
    common.conditions(clause=None, unchecked=False, **_CONDITIONS),
    common.counts(runs=10),
    *common.ROAD_LIMITS,
    common.CONTROL_LIMITS,
)
FORMULAS_2008 = (
    *common.STATIC_FORMULAS,
    *common.ROAD_FORMULAS,
    common.DYNAMIC_LIMIT,
    Formula(common.STATIC_BUDGET, "u_c² = (Σ MPE/√3)² + (δ/(2√3))² + (s/√n)²"),
    _DYNAMIC_BUDGET,
    *common.UNCERTAINTY_FORMULAS,
)

TABLES_2023 = (
    common.conditions(clause=None, unchecked=True, **_CONDITIONS),
    common.counts(runs=10, unchecked=True),
    common.CONTROL_LIMITS,
)
FORMULAS_2023 = (*common.ROAD_FORMULAS, _DYNAMIC_BUDGET, *common.UNCERTAINTY_FORMULAS)

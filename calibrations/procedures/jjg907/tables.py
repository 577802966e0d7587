"""The tables and formulas of JJG 907—2006."""

from weighlab.text import _

from ..common import tables as common
from ..tables import Formula, listing

TABLES = (
    common.conditions(temperature_min=-10, temperature_max=40, temperature_rate=5),
    common.counts(runs=10),
    listing(
        "lanes",
        _("Runs by lane position"),
        {
            "centre": (_("Runs in the centre"), 6),
            "left": (_("Runs on the left"), 2),
            "right": (_("Runs on the right"), 2),
        },
        unchecked=True,
    ),
    listing(
        "extent",
        _("Static loads and vehicles"),
        {"loads": (_("Static loads"), 3), "vehicles": (_("Number of reference vehicles"), 2)},
        unchecked=True,
    ),
    listing(
        "accuracy", _("Zero accuracy"), {"zero": (_("Limit of the zero error (d)"), "0.25")}, unchecked=True
    ),
    common.substitution(unchecked=True),
    *common.ROAD_LIMITS,
    common.CONTROL_LIMITS,
    common.IN_SERVICE,
    common.VALIDITY,
)

FORMULAS = (
    *common.STATIC_FORMULAS,
    *common.ROAD_FORMULAS,
    common.DYNAMIC_LIMIT,
    Formula(common.STATIC_BUDGET, "u_c² = (Σ MPE/√3)² + max(s/√n, δ/(2√3))²"),
    Formula(_("Uncertainty of j substitution steps"), "u = √(2j) × √(s² + (δ/(2√3))²)"),
    Formula(common.DYNAMIC_BUDGET, "u_c² = (MPE_control/√3)² + (δ_control/(2√3))² + max(s/√n, d/(2√3))²"),
    *common.UNCERTAINTY_FORMULAS,
)

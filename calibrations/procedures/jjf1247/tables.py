"""The tables and formulas of JJF 1247—2010."""

from weighlab.text import _

from ..common import tables as common
from ..tables import Formula, grid, listing

_INTERVALS = {
    "d_min": _("Smallest d (kg)"),
    "d_max": _("Largest d (kg)"),
    "n_min": _("Fewest intervals n"),
    "n_max": _("Most intervals n"),
}

TABLES = (
    listing(
        "scope", _("Scope of the specification"), {"gauge_max": (_("Widest gauge (mm)"), 900)}, clause="1"
    ),
    grid(
        "dynamic_limits",
        _("Dynamic limits"),
        {"percent": _("Limit (%)")},
        {"2": ("1.0",), "5": ("2.5",), "10": ("5.0",)},
        clause="5.1.2",
    ),
    grid(
        "dynamic_intervals",
        _("Dynamic scale interval and number of intervals"),
        _INTERVALS,
        {"2": (1, 50, 500, 3000), "5": (1, 100, 100, 1000), "10": (1, 100, 100, 1000)},
        clause="5.1.3",
    ),
    grid(
        "minimum",
        _("Minimum capacity"),
        {"intervals": _("Min (d)")},
        {"2": (50,), "5": (20,), "10": (20,)},
        clause="5.1.4",
    ),
    common.static_limits({"III": common.MEDIUM, "IIII": common.ORDINARY}, clause="5.2.2"),
    grid(
        "static_intervals",
        _("Static scale interval and number of intervals"),
        _INTERVALS,
        {"III": (1, 50, 500, 10000), "IIII": (1, 100, 100, 1000)},
        clause="5.2.3",
    ),
    listing(
        "accuracy",
        _("Accuracy of zero and tare"),
        {
            "zero": (_("Limit of the zero error (d)"), "0.25"),
            "tare": (_("Limit of the tare error (d)"), "0.25"),
        },
        clause="5.2.4, 5.2.5",
    ),
    common.substitution(clause="6.2.2"),
    common.counts(
        loads=5,
        positions=4,
        loadings=3,
        vehicles=3,
        weighings=3,
        axle_readings=6,
        runs=10,
        speed_runs=10,
        clause="7.2, 7.3, C.3.2.2.5",
    ),
)

FORMULAS = (
    *(formula._replace(clause="7.2 g)") for formula in common.STATIC_FORMULAS),
    Formula(_("Mass of the ballast"), "m_ballast = m + P(ballast) − P(m)"),
    Formula(_("Reference mass by the axle method"), "M_ref = Σ (m / I_A × I_B)", "7.3.3.2"),
    Formula(_("Reference mass of the train"), "M_refL = Σ M_ref", "7.3.3.2"),
    Formula(_("Error of a run"), "E = (M_d − M_ref) / M_ref × 100 %", "7.3.4"),
    common.DYNAMIC_LIMIT._replace(clause="5.1.2"),
    Formula(common.STATIC_BUDGET, "u_c² = (s/√n)² + (Σ MPE/√3)² + (δ/(2√3))²", "C.3.1"),
    Formula(_("Uncertainty of j substitution steps"), "u = √(2j) × √(s² + (δ/(2√3))²)"),
    Formula(_("Uncertainty of a weighed reference mass"), "u_ref = MPE_control / √3", "C.3.2.2.2"),
    Formula(
        _("Uncertainty of a reference mass by the axle method"),
        "u_ref² = (Σ MPE/√3)² + 2 × (MPE_dynamic/3/√3)²",
        "C.3.2.2.2",
    ),
    Formula(
        common.DYNAMIC_BUDGET,
        "u_c² = (s/√n)² + u_ref² + N_axles × (d/(2√3))² + ((1 − cos θ) × mean(M_d))² + (s_v/√n)²",
        "C.3.2, C.4.2",
    ),
    *common.UNCERTAINTY_FORMULAS,
)

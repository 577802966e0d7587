"""The tables and formulas of the draft specification for test loads."""

from weighlab.text import _

from ..common import tables as common
from ..tables import Formula, listing

TABLES = (
    listing(
        "scope",
        _("Scope of the specification"),
        {"lightest": (_("Lightest test load (kg)"), 100), "heaviest": (_("Heaviest test load (kg)"), 5000)},
        clause="1",
    ),
    common.conditions(temperature_min=-10, temperature_max=40, temperature_rate=5, clause="6.1.2"),
    common.counts(warm_up=30, preloads=3, readings=3, clause="7.2.2, 7.2.3"),
    listing(
        "hold",
        _("Hold time of a preload"),
        {"shortest": (_("Shortest (s)"), 30), "longest": (_("Longest (s)"), 60)},
        clause="7.2.2.3",
    ),
)

FORMULAS = (
    Formula(_("Conventional mass correction"), "m_c = mean(I) − Δm − m_N", "7.2.3"),
    Formula(_("Correction for gravity"), "Δm = m_N × (g_site − g_device) / g_device", "7.2.4"),
    Formula(_("Reference limit of the correction"), "MPE = MPE_scale / 3", "5"),
    Formula(
        _("Plausible gravity (WELMEC)"),
        "g = 9.780318 (1 + 0.0053024 sin²φ − 0.0000058 sin²2φ) − 0.000003085 h",
    ),
    Formula(common.STATIC_BUDGET, "u_c² = (s/√n)² + (d/(2√3))² + (U_device/k)²", "C.4"),
    Formula(_("Uncertainty of the correction for gravity"), "u = m_N × u(g) / g_device"),
    *common.UNCERTAINTY_FORMULAS,
)

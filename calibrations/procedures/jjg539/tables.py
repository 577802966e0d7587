"""The tables and formulas of JJG 539—2016.

Its text was not at hand, so every value is unchecked. Each table names the clauses of OIML R 76-1:2006
that it was read in.
"""

from dataclasses import replace

from weighlab.text import _

from ..common import tables as common
from ..tables import Formula, Table, listing


def _from_r76(clauses: str, table: Table) -> Table:
    return replace(table, unchecked=True, read_in=f"OIML R 76-1, {clauses}")


TABLES = (
    common.classes({"III": (500, 10000, 20), "IIII": (100, 1000, 10)}, "e"),
    _from_r76("3.5.1", common.static_limits({"III": common.MEDIUM, "IIII": common.ORDINARY}, symbol="e")),
    _from_r76(
        "3.9.2, A.4.1.2", common.conditions(temperature_min=-10, temperature_max=40, temperature_rate=5)
    ),
    _from_r76(
        "A.4.2.3.2, A.4.8.2",
        listing(
            "accuracy",
            _("Zero, tare and discrimination"),
            {
                "zero": (_("Limit of the zero error (e)"), "0.25"),
                "tracking_load": (_("Load of the zero test where zero tracking runs (e)"), 10),
                "tare": (_("Limit of the tare error (e)"), "0.25"),
                "discrimination": (_("Extra load that must change the indication (e)"), "1.4"),
            },
        ),
    ),
    _from_r76(
        "3.6.2.4, A.4.10",
        listing(
            "loads",
            _("Test loads as parts of Max"),
            {
                "repeatability": (_("Load of the repeatability test"), "0.5"),
                "repeatability_most": (_("Heaviest load of the repeatability test"), "0.8"),
                "rolling_least": (_("Lightest rolling load (Weighlab's own bound)"), "0.3333"),
                "rolling_most": (_("Heaviest rolling load"), "0.8"),
            },
        ),
    ),
    listing(
        "rolling",
        _("Rolling load on a large scale (Weighlab's own)"),
        {"usual_truck": (_("Load that is heavy enough, unless only the lightest is corrected (kg)"), 40000)},
        unchecked=True,
    ),
    _from_r76("A.4.4.1, A.4.10", common.counts(loads=5, loadings=3)),
    _from_r76("3.7.3", common.substitution(symbol="e")),
    _from_r76("3.5.2", common.IN_SERVICE),
    common.VALIDITY,
)

FORMULAS = (
    Formula(_("Indication before rounding"), "P = I + 0.5 e − Δm"),
    common.STATIC_ERROR,
    common.CORRECTED_ERROR,
    Formula(_("Load over each of N supports"), "m = Max / max(N − 1, 3)"),
    Formula(_("Mass of the ballast"), "m_ballast = m + P(ballast) − P(m)"),
    Formula(common.STATIC_BUDGET, "u_c² = s² + (δ/(2√3))² + (Σ MPE/√3)² + 2j × (s² + (δ/(2√3))²)"),
    *common.UNCERTAINTY_FORMULAS,
)

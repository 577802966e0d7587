"""The tables and formulas of JJG 539—2016. Its text was not at hand, so every value is unchecked."""

from weighlab.text import _

from ..common import tables as common
from ..tables import Formula, listing

TABLES = (
    common.classes({"III": (500, 10000, 20), "IIII": (100, 1000, 10)}),
    common.static_limits({"III": common.MEDIUM, "IIII": common.ORDINARY}, unchecked=True),
    listing(
        "accuracy",
        _("Zero, tare and discrimination"),
        {
            "zero": (_("Limit of the zero error (d)"), "0.25"),
            "tracking_load": (_("Load of the zero test where zero tracking runs (d)"), 10),
            "tare": (_("Limit of the tare error (d)"), "0.25"),
            "discrimination": (_("Extra load that must change the indication (d)"), "1.4"),
        },
        unchecked=True,
    ),
    listing(
        "loads",
        _("Test loads as parts of Max"),
        {
            "repeatability": (_("Load of the repeatability test"), "0.5"),
            "rolling_least": (_("Lightest rolling load (Weighlab's own bound)"), "0.5"),
            "rolling_most": (_("Heaviest rolling load"), "0.8"),
        },
        unchecked=True,
    ),
    common.counts(loads=5, loadings=3, unchecked=True),
    common.substitution(unchecked=True),
    common.IN_SERVICE,
    common.VALIDITY,
)

FORMULAS = (
    *common.STATIC_FORMULAS,
    Formula(_("Load over each of N supports"), "m = Max / max(N − 1, 3)"),
    Formula(_("Mass of the ballast"), "m_ballast = m + P(ballast) − P(m)"),
    Formula(common.STATIC_BUDGET, "u_c² = s² + (δ/(2√3))² + (Σ MPE/√3)² + 2j × (s² + (δ/(2√3))²)"),
    *common.UNCERTAINTY_FORMULAS,
)

"""The tables and formulas of JJG 781—2002."""

from weighlab.text import _

from ..common import tables as common
from ..tables import Formula, listing

TABLES = (
    common.static_limits({"III": common.MEDIUM}),
    common.classes({"III": (500, 10000, 20)}),
    listing(
        "points",
        _("Test points"),
        {
            "first": (_("First test point (kg)"), 18000),
            "second": (_("Second test point (kg)"), 40000),
            "third_above": (_("Third test point, above (kg)"), 80000),
        },
    ),
    common.counts(loadings=3),
    listing(
        "accuracy",
        _("Zero accuracy and discrimination"),
        {
            "zero": (_("Limit of the zero error (d)"), "0.25"),
            "discrimination": (_("Extra load that must change the indication (d)"), "1.4"),
        },
        unchecked=True,
    ),
    listing(
        "other_items",
        _("Eccentricity and repeatability"),
        {
            "eccentricity": (_("Limit of an eccentric load's error (× the static limit)"), 1),
            "repeatability": (_("Limit of a series' range (× the static limit)"), 1),
            "eccentric_load": (_("Least load of the eccentricity test (kg)"), 18000),
        },
        unchecked=True,
    ),
    common.IN_SERVICE,
    common.VALIDITY,
)

FORMULAS = (
    *common.STATIC_FORMULAS,
    Formula(common.STATIC_BUDGET, "u_c² = s² + (δ/(2√3))² + (Σ MPE/√3)² + (m_wagon × MPE_rel/√3)²"),
    *common.UNCERTAINTY_FORMULAS,
)

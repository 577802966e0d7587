"""Tables and formulas that several procedures have."""

from weighlab.text import Text, _

from ..record import IN_SERVICE_FACTOR
from ..tables import Formula, Table, grid, listing

_BAND_COLUMNS = {
    "first_end": _("First band ends at ({symbol})"),
    "second_end": _("Second band ends at ({symbol})"),
    "first": _("Limit in the first band ({symbol})"),
    "second": _("Limit in the second band ({symbol})"),
    "third": _("Limit above them ({symbol})"),
}
MEDIUM = (500, 2000, "0.5", "1.0", "1.5")
ORDINARY = (50, 200, "0.5", "1.0", "1.5")

_CONDITION_LABELS = {
    "temperature_min": _("Lowest temperature (°C)"),
    "temperature_max": _("Highest temperature (°C)"),
    "temperature_change": _("Largest change of temperature (°C)"),
    "temperature_rate": _("Fastest change of temperature (°C/h)"),
    "humidity_max": _("Highest relative humidity (%)"),
    "speed_max": _("Highest speed (km/h)"),
}
_COUNT_LABELS = {
    "loads": _("Loads in the weighing test"),
    "positions": _("Positions in the eccentricity test"),
    "loadings": _("Loadings in a repeatability series"),
    "vehicles": _("Number of reference vehicles"),
    "weighings": _("Weighings of a reference vehicle"),
    "axle_readings": _("Readings in each series of the axle method"),
    "runs": _("Runs of each vehicle"),
    "speed_runs": _("Runs at different speeds"),
    "readings": _("Readings of each test load"),
    "preloads": _("Number of preloads"),
    "warm_up": _("Warm-up time (min)"),
}


def _band_columns(symbol: str) -> dict[str, Text]:
    return {key: label.format(symbol=symbol) for key, label in _BAND_COLUMNS.items()}


def static_limits(
    rows: dict[str, tuple[int | str, ...]],
    *,
    clause: str | None = None,
    unchecked: bool = False,
    symbol: str = "d",
) -> Table:
    """`symbol` is what the specification calls the scale interval, here and below."""
    columns = _band_columns(symbol)
    return grid("static_limits", _("Static limits"), columns, rows, clause=clause, unchecked=unchecked)


def classes(rows: dict[str, tuple[int | str, ...]], symbol: str = "d") -> Table:
    """The fewest and most intervals of each class, and its least Min. No regulation at hand gave them."""
    columns = {
        "n_min": _("Fewest intervals n"),
        "n_max": _("Most intervals n"),
        "min": _("Min ({symbol})").format(symbol=symbol),
    }
    return grid("classes", _("Number of intervals and minimum capacity"), columns, rows, unchecked=True)


def substitution(*, clause: str | None = None, unchecked: bool = False, symbol: str = "d") -> Table:
    rows: dict[str, tuple[Text, int | str]] = {
        "third": (_("Repeatability that allows weights of Max/3 ({symbol})").format(symbol=symbol), "0.3"),
        "fifth": (_("Repeatability that allows weights of Max/5 ({symbol})").format(symbol=symbol), "0.2"),
    }
    return listing("substitution", _("Substitution of weights"), rows, clause=clause, unchecked=unchecked)


def conditions(*, clause: str | None = None, unchecked: bool = False, **values: int) -> Table:
    rows: dict[str, tuple[Text, int | str]] = {key: (_CONDITION_LABELS[key], n) for key, n in values.items()}
    return listing("conditions", _("Conditions of the test"), rows, clause=clause, unchecked=unchecked)


def counts(*, clause: str | None = None, unchecked: bool = False, **values: int) -> Table:
    rows: dict[str, tuple[Text, int | str]] = {key: (_COUNT_LABELS[key], n) for key, n in values.items()}
    return listing("counts", _("Extent of the test"), rows, clause=clause, unchecked=unchecked)


CONTROL_LIMITS = grid(
    "control_limits",
    _("Limits of the control instrument"),
    _band_columns("d"),
    {"III": MEDIUM, "IIII": ORDINARY},
)
VALIDITY = listing(
    "validity",
    _("Validity of a verification certificate"),
    {"months": (_("Longest validity (months)"), 12)},
    unchecked=True,
)
IN_SERVICE = listing(
    "in_service",
    _("In-service inspection"),
    {"factor": (_("Factor on the limits of static and dynamic errors"), IN_SERVICE_FACTOR)},
    unchecked=True,
)

ROAD_LIMITS = (
    static_limits(
        {"0.2": MEDIUM, "0.5": MEDIUM, "1": MEDIUM, "2": ORDINARY, "5": ORDINARY, "10": ORDINARY},
        unchecked=True,
    ),
    grid(
        "mass_classes",
        _("Limits of the total mass"),
        {"percent": _("Limit (%)"), "d_max": _("Largest d (kg)")},
        {
            "0.2": ("0.1", 5),
            "0.5": ("0.25", 10),
            "1": ("0.5", 20),
            "2": (1, 50),
            "5": ("2.5", 100),
            "10": (5, 200),
        },
        unchecked=True,
    ),
    grid(
        "axle_classes",
        _("Limits of axle and group loads"),
        {
            "rigid": _("Two-axle rigid vehicle (%)"),
            "other": _("Other vehicles (%)"),
            "class_min": _("Goes with mass classes from"),
            "class_max": _("Goes with mass classes up to"),
        },
        {
            "A": ("0.25", "0.5", "0.2", "0.5"),
            "B": ("0.5", 1, "0.2", 1),
            "C": ("0.75", "1.5", "0.5", 2),
            "D": (1, 2, 1, 5),
            "E": (2, 4, 2, 10),
            "F": (4, 8, 10, 10),
        },
        unchecked=True,
    ),
)

BEFORE_ROUNDING = Formula(_("Indication before rounding"), "P = I + 0.5 d − Δm")
STATIC_ERROR = Formula(_("Error before rounding"), "E = P − m")
CORRECTED_ERROR = Formula(_("Corrected static error"), "Ec = E − E0")
STATIC_FORMULAS = (BEFORE_ROUNDING, STATIC_ERROR, CORRECTED_ERROR)
STATIC_BUDGET = _("Combined uncertainty of a static result")
DYNAMIC_BUDGET = _("Combined uncertainty of a dynamic result")
DYNAMIC_LIMIT = Formula(_("Limit of a dynamic result"), "MPE = d × max(round(p × M_ref / d), N)")
ROAD_FORMULAS = (
    Formula(_("Error of the total mass"), "E = M − M_ref"),
    Formula(_("Corrected mean of an axle group"), "A_ref = mean(A) × M_ref / mean(M)"),
    Formula(_("Error of an axle group"), "E = A − A_ref"),
)
UNCERTAINTY_FORMULAS = (
    Formula(_("Standard deviation, from ten readings up"), "s = √(Σ(x − mean(x))² / (n − 1))"),
    Formula(_("Standard deviation, below ten readings"), "s = (max(x) − min(x)) / C"),
    Formula(_("Expanded uncertainty"), "U = 2 u_c"),
)

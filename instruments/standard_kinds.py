"""The kinds of standard: what each is, and what its certificates state. Plain Python."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from instruments.kinds import Characteristic, Kind
from weighlab.text import Text, _

WEIGHT_CLASSES = ("F1", "F2", "M1", "M12", "M2", "M23", "M3")
# The nominal masses, in kg, whose MPE comes from the table of OIML R 111.
_TABULATED = {Decimal(digit).scaleb(power) for digit in (1, 2, 5) for power in range(-2, 4)}
_LIGHTEST = {"M12": 50, "M23": 50}


def _check_control(values: dict[str, Any]) -> dict[str, Text]:
    return {"e": _("e must be below Max.")} if values["e"] >= values["max"] else {}


def _check_wagon(values: dict[str, Any]) -> dict[str, Text]:
    return {} if 0 < values["mpe_percent"] < 100 else {"mpe_percent": _("This must be between 0 and 100 %.")}


def _check_points(values: dict[str, Any]) -> dict[str, Text]:
    if values["k"] < 1:
        return {"k": _("k must be at least 1.")}
    loads = [point["load"] for point in values["points"]]
    return {"points": _("A load is listed twice.")} if len(set(loads)) < len(loads) else {}


def _check_range(values: dict[str, Any]) -> dict[str, Text]:
    if values["temperature_min"] < values["temperature_max"]:
        return {}
    return {"temperature_max": _("The range must end above its start.")}


def _check_thermometer(values: dict[str, Any]) -> dict[str, Text]:
    if not values.keys() & {"temperature_mpe", "temperature_U"}:
        return {"temperature_mpe": _("Give the MPE or the uncertainty that the certificate states.")}
    return {key: _("The number must be greater than zero.") for key, value in values.items() if not value}


def pieces_without_mpe(standard: Mapping[str, Any], certificate: Mapping[str, Any]) -> Text | None:
    """Given both sets of characteristics, names the pieces with no MPE in the table or of their own."""
    lightest = _LIGHTEST.get(certificate.get("class", ""), 0)
    lacking = [
        f"{piece['nominal']} kg"
        for piece in standard.get("pieces", ())
        if "mpe" not in piece
        if (nominal := Decimal(piece["nominal"])) not in _TABULATED or nominal < lightest
    ]
    message = _(
        "OIML R 111 has no MPE for {pieces} in this class. Give the piece its own: 25 kg × 4 ± 1.2 g."
    )
    return message.format(pieces=lacking) if lacking else None


_PIECES = Characteristic(
    "pieces",
    _("Pieces"),
    "pieces",
    help=_(
        "Nominal mass × count, with semicolons between. A piece outside OIML R 111 takes its own MPE: "
        "500 kg × 20; 25 kg × 4 ± 1.2 g"
    ),
)
_POINTS = Characteristic(
    "points",
    _("U by load"),
    "points",
    help=_("Each load and its U, with semicolons between: 100 kg: 5 g; 5 t: 0.1 kg"),
)
_WEIGHTS, _CONTROL = _("Weight set"), _("Control instrument")
_WAGON, _DEVICE = _("Test wagon"), _("Load-cell device")
_CHANGEOVER, _THERMOMETER = _("Changeover weights"), _("Thermometer")
_WEIGHT_CLASS = Characteristic("class", _("Accuracy class"), "choice", choices={c: c for c in WEIGHT_CLASSES})


def _check_dates(key: str, label: Text) -> Characteristic:
    help = _("Add each new date after a semicolon. Earlier jobs rely on the earlier ones.")
    return Characteristic(key, label, "days", required=False, help=help)


def _by_id(*kinds: Kind) -> dict[str, Kind]:
    return {kind.id: kind for kind in kinds}


STANDARD_KINDS = _by_id(
    Kind("weights", _WEIGHTS, (_PIECES,)),
    Kind(
        "control",
        _CONTROL,
        (
            Characteristic("max", _("Maximum capacity Max"), "mass"),
            Characteristic("e", _("Verification scale interval e"), "mass"),
        ),
        _check_control,
    ),
    Kind("wagon", _WAGON, (Characteristic("mass", _("Mass of the empty wagon"), "mass"),)),
    Kind(
        "device",
        _DEVICE,
        (
            Characteristic("d", _("Resolution d"), "mass"),
            _check_dates("rotation_checked", _("Date of the 90° rotation check")),
            _check_dates("stability_checked", _("Date of the stability check")),
        ),
    ),
    Kind("changeover", _CHANGEOVER, (_PIECES,), other_names=("闪变点砝码", "小砝码")),
    Kind(
        "thermometer",
        _THERMOMETER,
        (
            Characteristic("temperature_min", _("Lowest temperature it measures"), "temperature", "°C"),
            Characteristic("temperature_max", _("Highest temperature it measures"), "temperature", "°C"),
        ),
        _check_range,
        other_names=("温度计", "温湿度表", "thermohygrometer"),
    ),
)
CERTIFICATE_KINDS = _by_id(
    Kind("weights", _WEIGHTS, (_WEIGHT_CLASS,)),
    Kind(
        "control",
        _CONTROL,
        (
            Characteristic("class", _("Accuracy class"), "choice", choices={"III": "III", "IIII": "IIII"}),
            Characteristic("mpe", _("MPE it was checked to"), "mass", required=False),
        ),
    ),
    Kind("wagon", _WAGON, (Characteristic("mpe_percent", _("Relative MPE"), "number", "%"),), _check_wagon),
    Kind("device", _DEVICE, (_POINTS, Characteristic("k", _("Coverage factor k"), "number")), _check_points),
    Kind("changeover", _CHANGEOVER, (_WEIGHT_CLASS,)),
    Kind(
        "thermometer",
        _THERMOMETER,
        (
            Characteristic("temperature_mpe", _("MPE of the temperature"), "number", "°C", required=False),
            Characteristic("temperature_U", _("U of the temperature, k = 2"), "number", "°C", required=False),
            Characteristic("humidity_mpe", _("MPE of the humidity"), "number", "%RH", required=False),
            Characteristic("humidity_U", _("U of the humidity, k = 2"), "number", "%RH", required=False),
        ),
        _check_thermometer,
    ),
)

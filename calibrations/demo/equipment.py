"""The sample lab's standards, with a certificate for each year, and its reference vehicles."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from instruments.entries import save_entry
from instruments.models import ReferenceVehicle, Standard, StandardCertificate
from weighlab.models import User

YEARS = 5
_YEAR = timedelta(365)


@dataclass(frozen=True)
class Held:
    """`own` describes the standard, and `stated` is what its certificates say. The last has `days_left`."""

    kind: str
    name: str
    serial: str
    days_left: int
    own: dict[str, Any]
    stated: dict[str, Any]


def _weights(serial: str, days_left: int, grade: str, pieces: dict[int, int]) -> Held:
    listed = [{"nominal": str(nominal), "count": count} for nominal, count in pieces.items()]
    return Held("weights", "标准砝码", serial, days_left, {"pieces": listed}, {"class": grade})


_POINTS = [{"load": "1000", "U": "0.02"}, {"load": "3000", "U": "0.06"}, {"load": "5000", "U": "0.1"}]
_SMALL_PIECES = [{"nominal": nominal, "count": 10} for nominal in ("0.2", "2", "5")]
_AIR = {"temperature_min": "-20", "temperature_max": "60"}
# The serial numbers are those that the procedures' example records name.
_STANDARDS = [
    _weights("W020", 18, "M1", {20: 250}),
    _weights("W500", 130, "M1", {500: 3, 20: 25}),
    _weights("W1000", 205, "M1", {1000: 40, 20: 25}),
    _weights("W1010", 190, "M1", {1000: 10}),
    _weights("W1030", 160, "M1", {1000: 30}),
    _weights("W1050", 275, "M1", {1000: 50, 20: 25}),
    _weights("W2000", 240, "M12", {2000: 25}),
    Held("control", "电子地上衡", "C006", 95, {"max": "6000", "e": "2"}, {"class": "III"}),
    Held("control", "电子汽车衡", "C100", 180, {"max": "100000", "e": "20"}, {"class": "III"}),
    Held("wagon", "砝码检衡车", "T7001", 220, {"mass": "32060"}, {"mpe_percent": "0.015"}),
    Held("device", "试验载荷现场校准装置", "D005", 150, {"d": "0.01"}, {"k": "2", "points": _POINTS}),
    Held("changeover", "附加砝码", "F010", 215, {"pieces": _SMALL_PIECES}, {"class": "M1"}),
    Held("thermometer", "温湿度计", "H001", 260, _AIR, {"temperature_mpe": "0.5", "humidity_mpe": "5"}),
]
_VEHICLES = {
    "示A·00002": ("two-axle-rigid", [1, 1], "两轴刚性货车"),
    "示A·00003": ("other", [1, 2], "三轴货车"),
    "示A·00004": ("other", [1, 1, 2], "四轴货车"),
    "示A·00006": ("other", [1, 2, 3], "六轴半挂列车"),
}


def register(user: User) -> None:
    for held in _STANDARDS:
        standard = Standard(kind=held.kind, name=held.name, serial=held.serial, characteristics=held.own)
        save_entry(entry=standard, user=user)
    for plate, (kind, groups, about) in _VEHICLES.items():
        save_entry(
            entry=ReferenceVehicle(plate=plate, type=kind, groups=groups, description=about), user=user
        )


def renewals(today: date) -> Iterator[tuple[date, Held]]:
    """The first day of each certificate."""
    for held in _STANDARDS:
        for years in range(1, YEARS + 1):
            yield today + timedelta(held.days_left + 1) - years * _YEAR, held


def renew(held: Held, day: date, user: User) -> None:
    standard = Standard.objects.get(serial=held.serial)
    certificate = StandardCertificate(
        standard=standard,
        number=f"示计{day:%Y%m}-{held.serial}",
        issuer="示例省计量科学研究院",
        valid_from=day,
        valid_until=day + _YEAR - timedelta(1),
        characteristics=held.stated,
    )
    save_entry(entry=certificate, user=user)
    if held.kind == Standard.Kind.DEVICE:
        for check in ("rotation_checked", "stability_checked"):
            earlier = standard.characteristics.get(check)
            standard.characteristics[check] = f"{earlier}; {day}" if earlier else str(day)
        save_entry(entry=standard, user=user, reason="随年度溯源完成的核查")

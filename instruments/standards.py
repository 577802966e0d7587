"""A standard as a record needs it: plain data, with Decimals and masses in kg."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from instruments.models import Standard
from weighlab.prepared import Prepared
from weighlab.typed import format_number

_CERTIFICATE = ("number", "issuer", "valid_from", "valid_until", "characteristics")
_CHECKS = ("rotation_checked", "stability_checked")
_OF_A_THERMOMETER = {
    "temperature_mpe": "MPE ±{} ℃",
    "temperature_U": "U = {} ℃ (k = 2)",
    "humidity_mpe": "MPE ±{} %RH",
    "humidity_U": "U = {} %RH (k = 2)",
}


@dataclass(frozen=True)
class Description:
    listing: dict[str, Any]  # Its line in a certificate's table of standards
    values: Any  # What the numbers depend on: a list of pieces for weights, else a dict


def describe_all(ids: Iterable[int], day: date | None) -> dict[int, Description]:
    """Each standard with the certificate in force on that day (today for None), else the nearest one.

    One query. An id that names no standard is left out, and so is whatever a missing certificate would state.
    """
    day = day or timezone.localdate()
    named = set(ids)
    rows = _with_certificates(*named) if named else []
    return {
        pk: _description(min(candidates, key=lambda row: _days_out_of_force(row, day)), day)
        for pk, candidates in groupby(rows, itemgetter("id"))
    }


@Prepared
def _with_certificates(*ids: int) -> QuerySet[Standard, dict[str, Any]]:
    of_certificates = (f"certificates__{name}" for name in _CERTIFICATE)
    return (
        Standard.objects.filter(pk__in=ids)
        .order_by("pk", "-certificates__valid_from", "-certificates__id")
        .values("id", "kind", "name", "serial", "characteristics", *of_certificates)
    )


def _days_out_of_force(row: dict[str, Any], day: date) -> int:
    start, end = row["certificates__valid_from"] or day, row["certificates__valid_until"] or day
    return max((start - day).days, (day - end).days, 0)


def _description(row: dict[str, Any], day: date) -> Description:
    stated = row["characteristics"] | (row["certificates__characteristics"] or {})
    stated |= {key: _last_by(stated[key], day) for key in _CHECKS if key in stated}
    values, span, accuracy = _BY_KIND[row["kind"]](stated)
    listing = {
        "kind": row["kind"],
        "name": row["name"],
        "serial": row["serial"],
        "range": span,
        "accuracy": accuracy,
        "certificate": row["certificates__number"],
        "issuer": row["certificates__issuer"],
        "valid_from": row["certificates__valid_from"],
        "valid_until": row["certificates__valid_until"],
    }
    return Description({key: value for key, value in listing.items() if value}, values)


def _last_by(days: str, day: date) -> date:
    """The latest of these dates up to that day, or else the first after it."""
    listed = [date.fromisoformat(each) for each in days.split("; ")]
    return max((each for each in listed if each <= day), default=listed[0])


def _numbers(stated: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: Decimal(stated[key]) for key in keys if key in stated}


def _class(stated: dict[str, Any]) -> dict[str, Any]:
    return {"class": stated["class"]} if "class" in stated else {}


def _span(masses: list[Decimal]) -> str:
    if not masses:
        return ""
    low, high = format_number(min(masses)), format_number(max(masses))
    return f"{low} kg" if low == high else f"({low}～{high}) kg"


def _weights(stated: dict[str, Any]) -> tuple[Any, str, str]:
    pieces = [
        _class(stated) | _numbers(piece, "nominal", "mpe") | {"count": piece["count"]}
        for piece in stated.get("pieces", ())
    ]
    accuracy = f"{stated['class']} 等级" if "class" in stated else ""
    # From its lightest piece to all of them together.
    total = Decimal(sum(piece["nominal"] * piece["count"] for piece in pieces))
    return pieces, _span([*(piece["nominal"] for piece in pieces), total] if pieces else []), accuracy


def _control(stated: dict[str, Any]) -> tuple[Any, str, str]:
    accuracy = [f"{stated['class']} 级"] if "class" in stated else []
    accuracy += [f"MPE ±{stated['mpe']} kg"] if "mpe" in stated else []
    span = f"Max = {stated['max']} kg, e = {stated['e']} kg"
    return _class(stated) | _numbers(stated, "e", "max", "mpe"), span, ", ".join(accuracy)


def _wagon(stated: dict[str, Any]) -> tuple[Any, str, str]:
    values, span = _numbers(stated, "mass"), f"{stated['mass']} kg"
    if not (percent := stated.get("mpe_percent")):
        return values, span, ""
    return values | {"relative_mpe": Decimal(percent) / 100}, span, f"MPE ±{percent} %"


def _device(stated: dict[str, Any]) -> tuple[Any, str, str]:
    points = [_numbers(point, "load", "U") for point in stated.get("points", ())]
    checks = {key: stated[key] for key in _CHECKS if key in stated}
    accuracy = f"U = {_span([point['U'] for point in points])}, k = {stated['k']}" if points else ""
    values = _numbers(stated, "d", "k") | {"points": points} | checks
    return values, _span([point["load"] for point in points]), accuracy


def _changeover(stated: dict[str, Any]) -> tuple[Any, str, str]:
    pieces, span, accuracy = _weights(stated)
    return [{key: piece[key] for key in ("nominal", "count")} for piece in pieces], span, accuracy


def _thermometer(stated: dict[str, Any]) -> tuple[Any, str, str]:
    """No number depends on it, so it is only listed."""
    accuracy = [wording.format(stated[key]) for key, wording in _OF_A_THERMOMETER.items() if key in stated]
    return {}, f"({stated['temperature_min']}～{stated['temperature_max']}) ℃", "; ".join(accuracy)


_BY_KIND = {
    "weights": _weights,
    "control": _control,
    "wagon": _wagon,
    "device": _device,
    "changeover": _changeover,
    "thermometer": _thermometer,
}

"""Plausible readings: a procedure's example record, as an instrument that has drifted would give it."""

from decimal import Decimal
from random import Random
from typing import Any

from weighlab import nesting

Data = dict[str, Any]

_CHINESE_NAMES = {
    "empty": "空车",
    "half": "半载车",
    "full": "满载车",
    "two-axle": "两轴车",
    "three-axle": "三轴车",
    "four-axle": "四轴车",
    "six-axle": "六轴车",
}


def name_vehicles_in_chinese(record: Data) -> None:
    for vehicle in record.get("vehicles", ()):
        vehicle["name"] = _CHINESE_NAMES.get(vehicle["name"], vehicle["name"])
    if train := record.get("train"):
        train["vehicles"] = [_CHINESE_NAMES.get(name, name) for name in train["vehicles"]]


def drift_static(record: Data, percent: float) -> None:
    d = _interval(record, "static")
    static = record.get("static", {})
    for test in ("eccentricity", "weighing", "repeatability"):
        for row in static.get(test, ()):
            # One shift for the row leaves the spread of its readings as it was.
            shift = _to_step(row["load"] * percent / 100, d / 10)
            for key in row.keys() & {"reading", "up", "down", "readings"}:
                row[key] = _shifted(row[key], shift, d)


def drift_runs(record: Data, percent: float, chance: Random) -> None:
    d = _interval(record, "dynamic")

    def moved(run: Any) -> Any:
        if isinstance(run, list):
            return [moved(each) for each in run]
        if isinstance(run, dict):
            return run | {key: moved(run[key]) for key in run.keys() & {"mass", "groups"}}
        return _to_step(run * (1 + percent / 100) + chance.gauss(0, 0.3 * float(d)), d)

    for series in (*record.get("vehicles", ()), record.get("train", {})):
        for key in series.keys() & {"runs", "speed_runs"}:
            series[key] = moved(series[key])


def wear_loads(record: Data, percent: float, chance: Random) -> None:
    """No two loads wear alike."""
    for load in record.get("loads", ()):
        change = _to_step(
            load["nominal"] * percent / 100 * chance.uniform(0.6, 1.4), _exact(record["device"]["d"])
        )
        load["readings"] = [_exact(reading) + change for reading in load["readings"]]


def _shifted(reading: Any, shift: Decimal, d: Decimal) -> Any:
    if isinstance(reading, list):
        return [_shifted(each, shift, d) for each in reading]
    if not isinstance(reading, dict):
        return _exact(reading) + shift
    # At a changeover point less is added, until the indication itself goes up a step.
    indication, added = _exact(reading["I"]), _exact(reading["added"]) - shift
    while added <= 0:
        indication, added = indication + d, added + d
    while added > d:
        indication, added = indication - d, added - d
    return {"I": indication, "added": added}


def _interval(record: Data, regime: str) -> Decimal:
    return _exact(nesting.get(record, f"instrument.{regime}.d") or nesting.get(record, "instrument.d") or 1)


def _to_step(mass: float, step: Decimal) -> Decimal:
    return round(mass / float(step)) * step


def _exact(number: float | Decimal) -> Decimal:
    return Decimal(str(number))

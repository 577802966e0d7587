"""Records of one load, for the capability table."""

from decimal import Decimal

from weighlab.text import _

from ..capability import INTERVAL, READING, Assumption, Data, Plan, Trial, scattered, static_test

_SPEEDS = 10


def _static(trial: Trial, readings: list[Decimal]) -> Data:
    return {"instrument": {"static": {"d": trial.assumed["d"]}}, "static": static_test(trial, readings)}


def _dynamic(trial: Trial, readings: list[Decimal]) -> Data:
    assumed = trial.assumed
    vehicle = {
        "name": f"{trial.load:f} kg",
        "axles": assumed["axles"],
        "reference": {"weighings": [trial.load]},
        "runs": readings,
        "speed_runs": scattered(trial.load, trial.load * assumed["speed"] / 100, _SPEEDS),
    }
    return {
        "instrument": {"dynamic": {"d": assumed["d"]}},
        "tilt_degrees": assumed["tilt"],
        "vehicles": [vehicle],
    }


CAPABILITY = {
    "static": Plan(
        _static,
        ("weights",),
        (INTERVAL, READING),
        n=3,
        note=_("Each load is made of weights alone, with no substitution."),
    ),
    "dynamic": Plan(
        _dynamic,
        ("control",),
        (
            INTERVAL,
            Assumption("axles", _("Axles of the car"), "2", most=100),
            Assumption("tilt", _("Tilt of the track"), unit="°", most=90),
            Assumption("speed", _("s of ten runs at different speeds, relative"), unit="%", most=40),
        ),
        n=10,
        note=_("Each load is one car, weighed whole on the control instrument."),
    ),
}

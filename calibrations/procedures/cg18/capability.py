"""Records of one load, for the capability table."""

from decimal import Decimal

from calibrations.metrology.budget import bessel, spread
from calibrations.metrology.rounding import round_at
from weighlab.text import _

from ..capability import INTERVAL, READING, Assumption, Data, Plan, Trial
from .record import CENTRE


def _static(trial: Trial, readings: list[Decimal]) -> Data:
    load, assumed = trial.load, trial.assumed
    # The readings have the assumed s by their range where they are few, but the guide takes Bessel's.
    stretch = Decimal(spread(readings).s / (bessel(readings).s or 1))
    off_centre = load * (1 + assumed["eccentricity"] / 100)
    return {
        "instrument": {"max": load, "d": assumed["d"]},
        "static": {
            "reading": assumed["reading"],
            "return_to_zero": load * assumed["creep"] / 100,
            "repeatability": [
                {
                    "load": load,
                    "readings": [round_at(load + (each - load) * stretch, -18) for each in readings],
                }
            ],
            "eccentricity": [
                {"position": CENTRE, "load": load, "reading": load},
                {"position": "1", "load": load, "reading": off_centre},
            ],
            "weighing": [{"load": load, "up": load}],
        },
    }


CAPABILITY = {
    "static": Plan(
        _static,
        ("weights",),
        (
            INTERVAL,
            READING,
            Assumption(
                "eccentricity", _("Largest eccentric difference, relative to its load"), "0", "%", most=10
            ),
            Assumption("creep", _("Indication after unloading, relative to Max"), "0", "%", most=10),
        ),
        n=3,
        note=_(
            "Each load is made of weights alone, with no substitution. k follows from the degrees of freedom."
        ),
    )
}

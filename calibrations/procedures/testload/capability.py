"""Records of one load, for the capability table."""

from decimal import Decimal

from weighlab.text import _

from ..capability import Data, Plan, Trial


def _static(trial: Trial, readings: list[Decimal]) -> Data:
    return {"loads": [{"name": f"{trial.load:f} kg", "nominal": trial.load, "readings": readings}]}


CAPABILITY = {
    "static": Plan(
        _static,
        ("device",),
        (),
        n=3,
        note=_("The scale interval is the device's, and g needs no correction."),
    )
}

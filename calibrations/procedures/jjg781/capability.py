"""Records of one load, for the capability table."""

from decimal import Decimal

from weighlab.text import _

from ..capability import INTERVAL, READING, Data, Plan, Trial, static_test


def _static(trial: Trial, readings: list[Decimal]) -> Data:
    weights = sum(each["nominal"] * each["count"] for each in trial.given["weights"])
    with_wagon = "wagon" in trial.given and trial.load > weights
    return {
        "instrument": {"d": trial.assumed["d"]},
        "static": static_test(trial, readings, with_wagon=with_wagon),
    }


CAPABILITY = {
    "static": Plan(
        _static,
        ("weights",),
        (INTERVAL, READING),
        n=3,
        optional_standards=("wagon",),
        note=_("A load heavier than all the weights includes the test wagon."),
    )
}

"""The registry fields that the scales share."""

from collections.abc import Mapping
from typing import Any

from instruments.kinds import Characteristic
from weighlab import nesting
from weighlab.text import Text, _

CLASS = _("Accuracy class")
MAX = _("Maximum capacity Max")
MIN = _("Minimum capacity Min")
INTERVAL = _("Scale interval d")

SPEEDS = (
    Characteristic("speed_min", _("Lowest weighing speed"), "number", "km/h", required=False),
    Characteristic("speed_max", _("Highest weighing speed"), "number", "km/h", required=False),
)


def named(*names: str) -> dict[str, str]:
    """Choices that are their own labels."""
    return {name: name for name in names}


def check_order(values: Mapping[str, Any]) -> dict[str, Text]:
    """Names each value that is above the one it must not exceed."""
    problems = {}
    for path, value in nesting.leaves(dict(values)):
        stem, _dot, name = path.rpartition(".")
        if name in ("d", "min") or name.endswith("_min"):
            upper = "max" if name == "d" else name.removesuffix("min") + "max"
            limit = nesting.get(values, f"{stem}.{upper}" if stem else upper)
            if limit is not None and value > limit:
                problems[path] = _("This is above the highest value, {limit}.").format(limit=limit)
    return problems

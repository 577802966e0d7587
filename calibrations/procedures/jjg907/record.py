"""The record of a road weigh-in-motion scale."""

from typing import Literal

from pydantic import Field

from ..common.road_record import RoadRecord
from ..fields import Model, Tick
from .tables import TABLES


class Checks(Model):
    """The technician's ticks: true where the scale conforms."""

    markings: Tick | None = None
    functions: Tick | None = None


class RoadScaleRecord(RoadRecord):
    tables = TABLES
    correctable = True

    procedure: Literal["jjg907-2006"] = "jjg907-2006"
    checks: Checks = Field(default_factory=Checks)

from typing import Literal

from pydantic import Field

from calibrations.procedures import Record
from calibrations.procedures.fields import Cell, Few, Mass, Model, PositiveMass
from calibrations.procedures.testload.record import Device


class BallastBlock(Model):
    nominal: PositiveMass | None = None


class BlockRecord(Record):
    procedure: Literal["example-block"] = "example-block"
    instrument: BallastBlock = Field(default_factory=BallastBlock)
    device: Device = Field(default_factory=Device)
    readings: Few[Cell[Mass]] = ()

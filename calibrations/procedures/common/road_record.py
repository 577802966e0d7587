"""The record of a scale that weighs road vehicles in motion."""

from typing import Annotated

from pydantic import AfterValidator, Field, PlainValidator

from ..fields import Axles, Cell, Few, Mass, Model, Name, Rows, Words, choice, unique_names
from ..record import Record
from .parts import Control, Range, Run, Speeds, StaticTest, Weights

MASS_CLASSES = ("0.2", "0.5", "1", "2", "5", "10")
AXLE_CLASSES = ("A", "B", "C", "D", "E", "F")
LANES = ("centre", "left", "right")
RIGID = "two-axle-rigid"


class RoadInstrument(Speeds, Range):
    """`max` is that of one axle or group."""

    accuracy_class: Annotated[str, PlainValidator(choice(*MASS_CLASSES))] | None = Field(None, alias="class")
    axle_class: Annotated[str, PlainValidator(choice(*AXLE_CLASSES))] | None = None


class RoadRun(Run):
    groups: Few[Cell[Mass]] = ()
    lane: Annotated[str, PlainValidator(choice(*LANES, center="centre"))] | None = None


class RoadReference(Model):
    """The vehicle's mass and its groups' static loads, from the control instrument."""

    mass: Mass | None = None
    groups: Few[Cell[Mass]] = ()


class RoadVehicle(Model):
    """`groups` gives the axles in each group, front to back."""

    name: Name = ""
    plate: Words = ""
    type: Annotated[str, PlainValidator(choice(RIGID, "other"))] | None = None
    groups: Few[Axles] = ()
    reference: RoadReference = Field(default_factory=RoadReference)
    runs: Rows[RoadRun] = ()


class RoadRecord(Record):
    instrument: RoadInstrument = Field(default_factory=RoadInstrument)
    weights: Weights = ()
    control: Control = Field(default_factory=Control)
    static: StaticTest = Field(default_factory=StaticTest)
    vehicles: Annotated[Rows[RoadVehicle], AfterValidator(unique_names)] = ()

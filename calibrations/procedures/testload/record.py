"""The record of a scale's own test loads."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PlainValidator

from ..fields import (
    Cell,
    Count,
    Day,
    Few,
    Mass,
    Model,
    Name,
    NonNegative,
    Positive,
    PositiveMass,
    Rows,
    Tick,
    Words,
    at_most,
    choice,
    number,
    unique_names,
)
from ..record import Record
from .tables import TABLES

MOST_LOADS = 2000


class DevicePoint(Model):
    """The device's expanded uncertainty at one load point of its certificate."""

    load: Mass
    U: PositiveMass
    k: Positive | None = None


class Device(Model):
    """The load-cell device. Without `U`, that of the point at or next above the heaviest load is taken."""

    d: PositiveMass | None = None
    U: PositiveMass | None = None
    k: Positive | None = None
    points: Rows[DevicePoint] = ()
    rotation_checked: Day | None = None
    stability_checked: Day | None = None


class Gravity(Model):
    """g in m/s² where the device was calibrated and at the site. Latitude and altitude only check `site`."""

    device: Positive | None = None
    site: Positive | None = None
    u: NonNegative | None = None
    source: Words = ""
    latitude: Annotated[Decimal, PlainValidator(number(-90, 90))] | None = None
    altitude: Annotated[Decimal, PlainValidator(number(-5000, 9000))] | None = None


class Load(Model):
    """`scale_mpe` takes the place of the record's, for a load of another mass."""

    name: Name = ""
    nominal: Mass | None = None
    readings: Few[Cell[Mass]] = ()
    scale_mpe: PositiveMass | None = None


class LoadRecord(Record):
    """`unit` is for display only. `scale_mpe` is the served scale's limit at one piece's nominal mass."""

    tables = TABLES

    procedure: Literal["test-load"] = "test-load"
    unit: Annotated[str, PlainValidator(choice("g", "kg", "t"))] = "kg"
    device: Device = Field(default_factory=Device)
    warm_up_minutes: NonNegative | None = None
    preloads: Count | None = None
    preload_seconds: NonNegative | None = None
    returned_to_zero: Tick | None = None
    gravity: Gravity = Field(default_factory=Gravity)
    scale_mpe: PositiveMass | None = None
    loads: Annotated[tuple[Load, ...], at_most(MOST_LOADS), AfterValidator(unique_names)] = ()

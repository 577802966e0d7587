"""The record of a truck scale's verification."""

from typing import Annotated, Literal

from pydantic import Field, PlainValidator

from ..common.static import ballast_record
from ..common.static import record as static_record
from ..common.static.ballast_record import Discrimination, SeriesOfAnyLoad, Substitution, WeighingRow
from ..common.static.record import Tare
from ..common.truck.record import TruckRecord
from ..fields import Few, Model, Rows, Tick, choice
from .tables import TABLES

PLACES = ("start", "middle", "end")
DIRECTIONS = ("forward", "back")


class Checks(Model):
    """The technician's ticks: true where the scale conforms."""

    markings: Tick | None = Field(None, description="The check of the markings.")
    seals: Tick | None = Field(None, description="The check of the seals.")
    functions: Tick | None = Field(None, description="The check of the functions.")


class Position(ballast_record.Position):
    """`position` numbers a support or a quarter. A rolling load has one of `PLACES`, and a direction."""

    direction: Annotated[str, PlainValidator(choice(*DIRECTIONS))] | None = Field(
        None, description="The direction in which the load came onto the supports."
    )


class StaticTest(static_record.StaticTest):
    """`net` has the loads that were weighed on top of the tare."""

    zero_tracking: Annotated[str, PlainValidator(choice("none", "off", "on"))] | None = Field(
        None, description="The state of zero tracking in each test."
    )
    eccentricity_by: Annotated[str, PlainValidator(choice("supports", "rolling"))] = Field(
        "supports", description="Whether the load stood over each support, or rolled."
    )
    eccentricity_tracking: Annotated[str, PlainValidator(choice("off", "out-of-range", "on"))] | None = Field(
        None, description="The state of zero tracking in the eccentricity test."
    )
    eccentricity: Rows[Position] = Field((), description="The eccentricity test, a row for each position.")
    substitution: Substitution = Field(
        default_factory=Substitution, description="Ballast that stands in for weights."
    )
    weighing: Rows[WeighingRow] = ()
    no_tare_device: Tick = Field(False, description="Whether the scale has no tare device.")
    tare: Tare = Field(default_factory=Tare, description="The test of the tare device.")
    net: Rows[WeighingRow] = Field((), description="The loads that were weighed on top of the tare.")
    repeatability: Few[SeriesOfAnyLoad] = ()
    discrimination: Few[Discrimination] = Field(
        (), description="The discrimination test, a row for each load."
    )

    @property
    def has_tare(self) -> bool:
        """Readings of a tare test are judged, even where the scale is said to have no tare device."""
        net_is_read = any(row.begun for row in self.net)
        return not self.no_tare_device or self.tare.reading.begun or net_is_read


class TruckVerificationRecord(TruckRecord):
    tables = TABLES
    correctable = True
    interval_symbol = "e"

    procedure: Literal["jjg539-2016"] = "jjg539-2016"
    checks: Checks = Field(
        default_factory=Checks, description="What was checked before the weighings. True is a pass."
    )
    static: StaticTest = Field(default_factory=StaticTest, description="The static tests.")

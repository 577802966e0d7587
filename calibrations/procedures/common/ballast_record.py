"""The parts of a static test's record where ballast may stand in for weights."""

from typing import Annotated

from pydantic import Field, PlainValidator

from ..fields import Few, Model, whole
from . import parts
from .parts import Loaded, Reading


class Ballasted(Loaded):
    """`substitutions` counts the steps whose ballast is in the load: by default those at lighter loads."""

    substitutions: Annotated[int, PlainValidator(whole(0, 30))] | None = None


class WeighingRow(parts.WeighingRow, Ballasted):
    pass


class Series(parts.Series, Ballasted):
    pass


class Position(parts.Position, Ballasted):
    pass


class SubstitutionStep(Loaded):
    """The nominal load that is replaced, its reading, and the reading of the ballast that replaces it."""

    before: Reading = Field(default_factory=Reading)
    ballast: Reading = Field(default_factory=Reading)


class Substitution(Model):
    """`readings` are the loadings at about the ballast's mass that allow fewer weights than Max/2."""

    readings: Few[Reading] = ()
    steps: Few[SubstitutionStep] = ()

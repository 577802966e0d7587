"""The keys that every record has. docs/record-format.md describes them."""

from decimal import Decimal
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, Field, PlainValidator, field_validator, model_validator

from weighlab.text import InputError, _

from .fields import (
    MOST_KEYS,
    Day,
    Few,
    Mass,
    Model,
    NestedInputError,
    NonNegative,
    Paragraphs,
    Positive,
    Rows,
    Temperature,
    Tick,
    Words,
    at_most,
    choice,
    number,
    unique_names,
    whole,
)
from .tables import Facts, Table, facts_of

FORMAT = 1
VALIDITY = "validity.months"
IN_SERVICE_FACTOR = 2
Regime = Annotated[str, PlainValidator(choice("static", "dynamic", "any"))]


class Environment(Model):
    temperature_start: Temperature | None = None
    temperature_end: Temperature | None = None
    humidity: Annotated[Decimal, PlainValidator(number(0, 100))] | None = None
    hours: Positive | None = None
    bad_weather: Tick | None = None


class Customer(Model):
    name: Words = ""
    address: Words = ""


class CalibratedItem(Model):
    name: Words = ""
    model: Words = ""
    serial: Words = ""
    manufacturer: Words = ""


class Standard(Model):
    kind: Annotated[str, PlainValidator(choice("weights", "control", "wagon", "device"))] | None = None
    name: Words = ""
    serial: Words = ""
    range: Words = ""
    accuracy: Words = ""
    certificate: Words = ""
    issuer: Words = ""
    valid_from: Day | None = None
    valid_until: Day | None = None


class Deviation(Model):
    """The technician's reason for the warning with this code and place."""

    code: Words = ""
    where: Words = ""
    reason: Paragraphs = ""


class Reporting(Model):
    digits: Annotated[int, PlainValidator(whole(1, 2))] = 2
    rounding: Annotated[str, PlainValidator(choice("even", "up"))] = "even"


class LabComponent(Model):
    """A lab's own Type B component: a half-width, or U with its k. A relative one is in per cent."""

    name: Words
    regime: Regime = "any"
    distribution: Annotated[str, PlainValidator(choice("rectangular", "triangular", "normal"))]
    value: NonNegative
    k: Positive | None = None
    relative: Tick = False

    @model_validator(mode="after")
    def _normal_has_k(self) -> Self:
        if self.distribution == "normal" and self.k is None:
            raise NestedInputError(("k",), _("A normal distribution needs its coverage factor k."))
        return self


class Capability(Model):
    """The least U a lab may report over a range of loads, ends included. A relative one is in per cent."""

    regime: Regime = "any"
    start: Mass | None = Field(None, alias="from")
    end: Mass | None = Field(None, alias="to")
    U: Positive
    relative: Tick = False


class Record(Model):
    """Everything the numbers of one calibration or verification depend on, with masses in kg."""

    tables: ClassVar[tuple[Table, ...]] = ()
    correctable: ClassVar[bool] = False

    format: Annotated[int, PlainValidator(whole(FORMAT, FORMAT))] = FORMAT
    procedure: str
    verification: Annotated[str, PlainValidator(choice("initial", "subsequent", "in-service"))] | None = None
    before_adjustment: Tick = False
    date: Day | None = None
    place: Words = ""
    basis: Words = ""
    customer: Customer = Field(default_factory=Customer)
    item: CalibratedItem = Field(default_factory=CalibratedItem)
    standards: Rows[Standard] = ()
    environment: Environment = Field(default_factory=Environment)
    remarks: Paragraphs = ""
    deviations: Annotated[tuple[Deviation, ...], at_most(5000)] = ()
    reporting: Reporting = Field(default_factory=Reporting)
    components: Annotated[Few[LabComponent], AfterValidator(unique_names)] = ()
    cmc: Rows[Capability] = ()
    corrections: dict[str, Decimal] = Field(default_factory=dict)

    @field_validator("corrections", mode="plain")
    @classmethod
    def _known_facts(cls, corrections: object) -> Facts:
        if not isinstance(corrections, dict) or len(corrections) > MOST_KEYS:
            raise InputError(_("An object with named keys is needed here."))
        checked = {}
        for key, value in corrections.items():
            try:
                checked[key] = cls.read_correction(key, value)
            except InputError as error:
                raise NestedInputError((str(key),), error.text) from None
        return checked

    @classmethod
    def read_correction(cls, key: str, value: object) -> Decimal:
        """A manager's value for one fact of the tables, or an `InputError`."""
        facts = facts_of(cls.tables)
        if not cls.correctable or key not in facts:
            raise InputError(_("This procedure has no such value to correct."))
        if key == VALIDITY:
            return Decimal(whole(1, 120)(value))
        if key == "in_service.factor":
            return Decimal(whole(1, 10)(value))
        if key.startswith("conditions.temperature_m"):
            return number(-273, 1000)(value)
        if key.startswith(("counts.", "lanes.", "extent.")):
            return Decimal(whole(0, 200)(value))
        return number(positive=True)(value)

    @property
    def facts(self) -> Facts:
        """The values of the procedure's tables, with this record's corrections."""
        return facts_of(self.tables) | self.corrections

    @property
    def in_service(self) -> bool:
        """Only a verification has such an inspection. A calibration ignores `verification`."""
        return self.verification == "in-service" and (self.correctable or "in_service.factor" in self.facts)

    @property
    def limit_factor(self) -> int:
        """How many times wider than usual the tested instrument's limits are."""
        return int(self.facts.get("in_service.factor", IN_SERVICE_FACTOR)) if self.in_service else 1

    def to_data(self) -> dict[str, Any]:
        return {"format": self.format, "procedure": self.procedure, **super().to_data()}

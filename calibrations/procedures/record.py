"""The keys that every record has. docs/record-format.md describes them."""

from decimal import Decimal
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, Field, PlainValidator, field_validator, model_validator

from weighlab.text import InputError, _

from .conformity import Conformity
from .fields import (
    MOST_KEYS,
    Count,
    Day,
    Few,
    Mass,
    Model,
    NestedInputError,
    NonNegative,
    Paragraphs,
    Positive,
    PositiveMass,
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
_STANDARDS = ("weights", "control", "wagon", "device", "changeover", "thermometer")
_OCCASIONS = ("initial", "subsequent", "after-repair", "in-service")


class Environment(Model):
    temperature_start: Temperature | None = Field(None, description="The temperature at the start, in °C.")
    temperature_end: Temperature | None = Field(None, description="The temperature at the end, in °C.")
    humidity: Annotated[Decimal, PlainValidator(number(0, 100))] | None = Field(
        None, description="The relative humidity, in per cent."
    )
    hours: Positive | None = Field(None, description="How many hours the work took.")
    bad_weather: Tick | None = Field(None, description="Whether the weather could have affected the work.")


class Customer(Model):
    name: Words = Field("", description="Its name.")
    address: Words = Field("", description="The customer's address.")


class CalibratedItem(Model):
    name: Words = Field("", description="Its name.")
    model: Words = Field("", description="The maker's model.")
    serial: Words = Field("", description="The serial number.")
    manufacturer: Words = Field("", description="Who made it.")


class Identification(Model):
    """What a verification found on the instrument. No verdict rests on it."""

    seals: Words = Field("", description="The numbers of the seals that it was left with.")
    software: Words = Field("", description="The software's identification, as the indicator shows it.")
    type_approval: Words = Field("", description="The number of its type approval.")


class ChangeoverWeights(Model):
    nominal: PositiveMass | None = Field(None, description="The nominal mass of one piece, in kg.")
    count: Count | None = Field(None, description="How many pieces.")


class Standard(Model):
    kind: Annotated[str, PlainValidator(choice(*_STANDARDS))] | None = Field(
        None, description="The kind of standard."
    )
    name: Words = Field("", description="Its name.")
    serial: Words = Field("", description="The serial number.")
    range: Words = Field("", description="The measuring range, as text.")
    accuracy: Words = Field("", description="The uncertainty, class or MPE, as text.")
    certificate: Words = Field("", description="The number of its certificate.")
    issuer: Words = Field("", description="Who issued its certificate.")
    valid_from: Day | None = Field(None, description="The first day on which its certificate is valid.")
    valid_until: Day | None = Field(None, description="The last day on which its certificate is valid.")


class Deviation(Model):
    """The technician's reason for the warning with this code and place."""

    code: Words = Field("", description="The code of the warning.")
    where: Words = Field("", description="The dotted path of the warning.")
    reason: Paragraphs = Field("", description="Why the work deviates.")


class Reporting(Model):
    digits: Annotated[int, PlainValidator(whole(1, 2))] = Field(2, description="The significant digits of U.")
    rounding: Annotated[str, PlainValidator(choice("even", "up"))] = Field(
        "even", description="Half to even, or always up."
    )


class LabComponent(Model):
    """A lab's own Type B component: a half-width, or U with its k. A relative one is in per cent."""

    name: Words = Field(description="Its name.")
    regime: Regime = Field("any", description="The results that it applies to. Test loads count as static.")
    distribution: Annotated[str, PlainValidator(choice("rectangular", "triangular", "normal"))] = Field(
        description="The component's distribution."
    )
    value: NonNegative = Field(
        description="The half-width, or U for a normal distribution: in kg, or in per cent if `relative`."
    )
    k: Positive | None = Field(None, description="The coverage factor.")
    relative: Tick = Field(False, description="Whether the value is in per cent of the load.")

    @model_validator(mode="after")
    def _normal_has_k(self) -> Self:
        if self.distribution == "normal" and self.k is None:
            raise NestedInputError(("k",), _("A normal distribution needs its coverage factor k."))
        return self


class Capability(Model):
    """The least U a lab may report over a range of loads, ends included. A relative one is in per cent."""

    regime: Regime = Field("any", description="The results that it applies to. Test loads count as static.")
    start: Mass | None = Field(None, alias="from", description="The lightest load of the range, in kg.")
    end: Mass | None = Field(None, alias="to", description="The heaviest load of the range, in kg.")
    U: Positive = Field(description="The least U: in kg, or in per cent if `relative`.")
    relative: Tick = Field(False, description="Whether the value is in per cent of the load.")


class Record(Model):
    """Everything the numbers of one calibration or verification depend on, with masses in kg."""

    tables: ClassVar[tuple[Table, ...]] = ()
    correctable: ClassVar[bool] = False
    # What its documents call the scale interval. A verification judges a static scale by its e.
    interval_symbol: ClassVar[str] = "d"

    format: Annotated[int, PlainValidator(whole(FORMAT, FORMAT))] = Field(
        FORMAT, description="The version of the record format."
    )
    procedure: str = Field(description="The id of the procedure.")
    verification: Annotated[str, PlainValidator(choice(*_OCCASIONS))] | None = Field(
        None, description="The occasion of a verification."
    )
    before_adjustment: Tick = Field(
        False, description="The instrument was adjusted after these readings, so the work may stop early."
    )
    date: Day | None = Field(None, description="The day of the work.")
    place: Words = Field("", description="The place of the work.")
    basis: Words = Field("", description="The designation to print in place of the procedure's own.")
    customer: Customer = Field(default_factory=Customer, description="Who owns the instrument.")
    item: CalibratedItem = Field(default_factory=CalibratedItem, description="Which instrument it is.")
    identification: Identification = Field(
        default_factory=Identification,
        description="For a verification, the seals, software and type approval.",
    )
    standards: Rows[Standard] = Field((), description="The standards used, as the certificate lists them.")
    changeover: Rows[ChangeoverWeights] = Field(
        (),
        description="The small weights that were at hand to find changeover points. No load is made of them.",
    )
    environment: Environment = Field(
        default_factory=Environment, description="The conditions during the work."
    )
    remarks: Paragraphs = Field("", description="Free text for the certificate.")
    deviations: Annotated[tuple[Deviation, ...], at_most(5000)] = Field(
        (), description="The technician's reason for each warning."
    )
    conformity: Conformity = Field(
        default_factory=Conformity, description="For a calibration, the statement of conformity to make."
    )
    reporting: Reporting = Field(default_factory=Reporting, description="How U is rounded.")
    components: Annotated[Few[LabComponent], AfterValidator(unique_names)] = Field(
        (), description="The lab's own Type B components."
    )
    cmc: Rows[Capability] = Field((), description="The least U that the lab may report.")
    corrections: dict[str, Decimal] = Field(
        default_factory=dict,
        description="For a verification, values that replace those of the procedure's tables.",
    )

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

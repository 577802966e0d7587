"""What records are made of: checked values, bounded lists, and a model that reads and dumps them."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    model_validator,
)

from calibrations.metrology.exact import WIDE
from calibrations.metrology.rounding import decimals, plain
from weighlab.text import InputError, Text, _
from weighlab.typed import parse_date, parse_mass, parse_number

Path = tuple[str | int, ...]
T = TypeVar("T")
M = TypeVar("M", bound="Model")
_Check = TypeVar("_Check", bound=Callable[[object], object])

LARGEST = 10**9
MOST_DECIMALS = 20
MOST_KEYS = 200
MOST_PROBLEMS = 1000
_HAS_A_DIGIT = "[0-9０-９]"
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


class NestedInputError(InputError):
    """A refusal that belongs to a place below the one being checked."""

    def __init__(self, path: Path, text: Text) -> None:
        super().__init__(text)
        self.path = path


def _accepts(**schema: object) -> Callable[[_Check], _Check]:
    """Note on a check what it can accept, as JSON Schema. The records' schema is made of these notes."""

    def note(check: _Check) -> _Check:
        check.json_schema = schema  # type: ignore[attr-defined]
        return check

    return note


def _decimal(value: object, parse: Callable[[str], Decimal]) -> Decimal:
    if type(value) is int:
        # Turning a huge integer into a Decimal takes long, and it is refused whatever its size.
        return Decimal(value if abs(value) <= LARGEST else LARGEST + 1 if value > 0 else -LARGEST - 1)
    if isinstance(value, str):
        number = parse(value)
    elif isinstance(value, float) and math.isfinite(value):
        number = Decimal(repr(float(value)))
    elif isinstance(value, Decimal) and value.is_finite():
        number = value
    else:
        raise InputError(_("A number is needed here."))
    if not number:
        # A zero keeps the decimals that were written, like any other reading.
        return Decimal(0).scaleb(max(-MOST_DECIMALS, min(0, number.adjusted())))
    if _is_too_fine(number):
        raise InputError(_("The number has more than {count} decimal places.").format(count=MOST_DECIMALS))
    return number


@lru_cache(maxsize=8192)  # Each save checks the whole sheet again.
def _is_too_fine(number: Decimal) -> bool:
    return number.adjusted() < -MOST_DECIMALS or (number.adjusted() < 10 and decimals(number) > MOST_DECIMALS)


def number(
    low: int = -LARGEST,
    high: int = LARGEST,
    *,
    positive: bool = False,
    parse: Callable[[str], Decimal] = parse_number,
) -> Callable[[object], Decimal]:
    least = {"exclusiveMinimum": 0} if positive else {"minimum": low}

    @_accepts(type=["number", "string"], maximum=high, pattern=_HAS_A_DIGIT, **least)
    def check(value: object) -> Decimal:
        found = _decimal(value, parse)
        if positive and found <= 0:
            raise InputError(_("The number must be greater than zero."))
        if found < low:
            raise InputError(_("The number must be at least {low}.").format(low=low))
        if found > high:
            raise InputError(_("The number must be at most {high}.").format(high=high))
        return found

    return check


def whole(low: int, high: int) -> Callable[[object], int]:
    in_range = number(low, high)

    @_accepts(type=["integer", "string"], minimum=low, maximum=high, pattern=_HAS_A_DIGIT)
    def check(value: object) -> int:
        found = in_range(value)
        if found != int(found):
            raise InputError(_("A whole number is needed here."))
        return int(found)

    return check


def choice(*options: str, **aliases: str) -> Callable[[object], str]:
    """One of the options. A class such as "5" or "0.2" may also come as a number."""
    numbers = [float(option) for option in options if re.fullmatch(r"[0-9]+(\.[0-9]+)?", option)]

    @_accepts(enum=[*options, *aliases, *numbers])
    def check(value: object) -> str:
        if type(value) in (int, float, Decimal):
            value = plain(_any_number(value))
        if isinstance(value, str) and (found := aliases.get(value, value)) in options:
            return found
        raise InputError(_("This must be one of: {options}.").format(options=list(options)))

    return check


def _words(longest: int) -> Callable[[object], str]:
    @_accepts(type=["string", "integer"], maxLength=longest)
    def check(value: object) -> str:
        if type(value) is int and abs(value) < 10**30:
            return str(value)
        if not isinstance(value, str):
            raise InputError(_("Text is needed here."))
        if len(value) > longest:
            raise InputError(_("The text is longer than {count} characters.").format(count=longest))
        if found := _UNPRINTABLE.search(value):
            message = _("Character {place} of the text, U+{code}, cannot be printed.")
            raise InputError(message.format(place=found.start() + 1, code=f"{ord(found[0]):04X}"))
        return value.strip()

    return check


@_accepts(type=["string", "integer"], maxLength=100, pattern="^[^/]*$")
def _name(value: object) -> str:
    name = _words(100)(value)
    if "/" in name or name == "train":
        raise InputError(_("A name cannot hold “/” or be “train”."))
    return name


@_accepts(type="boolean")
def _tick(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(_("This must be true or false."))
    return value


@_accepts(type="string", pattern=_HAS_A_DIGIT, examples=["2026-10-22"])
def read_day(value: object) -> date:
    if isinstance(value, str):
        value = parse_date(value)
    if not isinstance(value, date) or isinstance(value, datetime):
        raise InputError(_("A date such as 2026-10-22 is needed here."))
    return value


def at_most(longest: int) -> BeforeValidator:
    @_accepts(maxItems=longest)
    def check(value: object) -> object:
        if not isinstance(value, list | tuple):
            raise InputError(_("A list is needed here."))
        if len(value) > longest:
            raise InputError(_("The list has more than {count} entries.").format(count=longest))
        return value

    return BeforeValidator(check)


def _is_blank(value: object) -> bool:
    """A Decimal is slow to compare with anything but a number."""
    return value is None or (isinstance(value, str) and not value)


def _blank_as_none(value: object) -> object:
    return None if _is_blank(value) else value


def unique_names(rows: Sequence[Any]) -> Sequence[Any]:
    seen = set()
    for index, row in enumerate(rows):
        if row.name and row.name in seen:
            raise NestedInputError(
                (index, "name"), _("The name “{name}” is used twice.").format(name=row.name)
            )
        seen.add(row.name)
    return rows


_any_number = number()
read_mass = number(0, parse=parse_mass)
read_indication = number(parse=parse_mass)

Number = Annotated[Decimal, PlainValidator(_any_number)]
NonNegative = Annotated[Decimal, PlainValidator(number(0))]
Positive = Annotated[Decimal, PlainValidator(number(positive=True))]
Mass = Annotated[Decimal, PlainValidator(read_mass)]
PositiveMass = Annotated[Decimal, PlainValidator(number(positive=True, parse=parse_mass))]
Indication = Annotated[Decimal, PlainValidator(read_indication)]
Temperature = Annotated[Decimal, PlainValidator(number(-273, 1000))]
Count = Annotated[int, PlainValidator(whole(0, 10**6))]
Axles = Annotated[int, PlainValidator(whole(1, 100))]
Words = Annotated[str, PlainValidator(_words(1000))]
Paragraphs = Annotated[str, PlainValidator(_words(20_000))]
Name = Annotated[str, PlainValidator(_name)]
Tick = Annotated[bool, PlainValidator(_tick)]
Day = Annotated[date, PlainValidator(read_day)]

Cell = Annotated[T | None, BeforeValidator(_blank_as_none)]
"""An entry of a list that may be blank, so that the later entries keep their places."""
Few = Annotated[tuple[T, ...], at_most(30)]
Rows = Annotated[tuple[T, ...], at_most(200)]


@dataclass
class ProblemCount:
    """As the context of a validation, it ends the search once there are `MOST_PROBLEMS`."""

    so_far: int = 0


class Model(BaseModel):
    """A part of a record. A null or an empty string is a value not yet given; a null row is an empty one."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def _read(cls, data: object) -> object:
        if not isinstance(data, dict):
            # Quicker than isinstance, which asks pydantic's metaclass about every bare reading.
            is_read = cls in type(data).__mro__
            return data if is_read else {} if _is_blank(data) else cls.from_bare(data)
        if len(data) > MOST_KEYS:
            raise InputError(_("The list has more than {count} entries.").format(count=MOST_KEYS))
        if any(map(_is_blank, data.values())):
            known = _keys(cls).values()
            return {key: value for key, value in data.items() if not _is_blank(value) or key not in known}
        return data

    @model_validator(mode="wrap")
    @classmethod
    def _validate(cls, data: object, check: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        """Counts the problems, as one takes a hundred times the memory of the text that caused it."""
        if not isinstance(count := info.context, ProblemCount):
            return check(cls._read(data))
        if (before := count.so_far) > MOST_PROBLEMS:
            raise InputError(_("This was not checked, as there are too many other problems."))
        try:
            return check(cls._read(data))
        except ValidationError as error:
            count.so_far = before + error.error_count()
            raise
        except InputError:
            count.so_far = before + 1
            raise

    @classmethod
    def from_bare(cls, value: object) -> dict[str, object]:
        """The keys that a value which is no object stands for."""
        raise InputError(_("An object with named keys is needed here."))

    def to_data(self) -> Any:
        """Plain JSON values that read back to an equal model, without the defaults."""
        defaults = _defaults(type(self))
        return {
            key: _dump(value)
            for name, key in _keys(type(self)).items()
            if (value := getattr(self, name)) != defaults[name]
        }


def filled_rows(rows: Sequence[M]) -> list[tuple[int, M]]:
    """The rows that hold anything, with their places. A cleared row stays, so the others keep theirs."""
    return [(index, row) for index, row in enumerate(rows) if row.model_fields_set]


@cache
def _keys(model: type[Model]) -> dict[str, str]:
    return {name: field.alias or name for name, field in model.model_fields.items()}


@cache
def _defaults(model: type[Model]) -> dict[str, Any]:
    return {name: field.get_default(call_default_factory=True) for name, field in model.model_fields.items()}


def _dump(value: object) -> object:
    if isinstance(value, Model):
        return value.to_data()
    if isinstance(value, Decimal):
        if value == value.to_integral_value(context=WIDE):
            return int(value)
        return float(value) if Decimal(repr(float(value))) == value else plain(value)
    if isinstance(value, tuple):
        return [_dump(entry) for entry in value]
    if isinstance(value, dict):
        return {key: _dump(entry) for key, entry in value.items()}
    return value.isoformat() if isinstance(value, date) else value

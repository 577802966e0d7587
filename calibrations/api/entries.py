"""The registry's entries as the API takes, gives and filters them."""

from datetime import date
from typing import Annotated, Any, Literal

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from pydantic import AfterValidator, BaseModel, Field, create_model

from calibrations.api.lists import ListQuery, search_in
from calibrations.api.openapi import refer_to
from calibrations.api.values import Body, Day, Id, Line, column, example, optional
from instruments import models
from instruments.credit_codes import parse_credit_code
from weighlab.text import InputError, _
from weighlab.typed import MAX_GROUPS, format_groups, parse_groups, place_name

_StandardKind = Literal[*models.Standard.Kind.values]  # type: ignore[valid-type]
_VehicleType = Literal[*models.ReferenceVehicle.Type.values]  # type: ignore[valid-type]
_Purpose = Literal["", *models.Instrument.Purpose.values]  # type: ignore[valid-type]
_District = Annotated[Line, AfterValidator(place_name)]
_CreditCode = Annotated[Line, AfterValidator(parse_credit_code)]
_IN_USE = "False once it is retired. It then stays on record, and no new job can use it."
_REASON = (
    "Why, for the audit trail. Once a job has used a standard, a change to its validity or values takes a "
    "reviewer or a manager, and a reason unless it is a renewal."
)


def _email(text: str) -> str:
    try:
        if text:
            validate_email(text)
    except ValidationError:
        raise InputError(_("This is not an e-mail address.")) from None
    return text


def _groups(groups: list[int]) -> list[int]:
    return parse_groups(format_groups(groups))


def _characteristics(schema: str, what: str) -> Any:
    description = f"{what} The keys depend on the kind. Numbers are given back as exact decimal strings."
    return Field(default_factory=dict, description=description, json_schema_extra=refer_to(schema))


class NewCustomer(Body):
    name: Line = column(
        models.Customer, "name", "The name that certificates print. No two customers share one."
    )
    address: Line = column(models.Customer, "address", "The address that certificates print.")
    district: _District = column(
        models.Customer, "district", "Its district or county, for visits and statistics."
    )
    credit_code: _CreditCode = Field(
        "", description="Its unified social credit code, which must agree with its check digit. Or empty."
    )


class NewContact(Body):
    customer: Id = Field(description="The id of the customer. It cannot be changed.")
    name: Line = column(models.Contact, "name", "The person's name.")
    phone: Line = column(models.Contact, "phone", "The person's telephone number.")
    email: Annotated[Line, AfterValidator(_email)] = column(
        models.Contact, "email", "Where the person is told of certificates and due dates."
    )


class NewInstrument(Body):
    model_config = example(
        customer=1, kind="axle-weigher", name="轴重仪", serial="AW-1", characteristics={"max": 30000, "d": 10}
    )

    customer: Id = Field(description="The id of its owner. It cannot be changed once there is a certificate.")
    kind: Line = column(
        models.Instrument,
        "kind",
        "The `kind` of one of `procedures/`. It cannot be changed once there is a job.",
    )
    name: Line = column(models.Instrument, "name", "The name that certificates print.")
    model: Line = column(models.Instrument, "model", "The maker's model.")
    serial: Line = column(models.Instrument, "serial", "The serial number, unique for its customer and kind.")
    manufacturer: Line = column(models.Instrument, "manufacturer", "Who made it.")
    location: Line = column(models.Instrument, "location", "Its place of use.")
    interval_months: int | None = Field(
        None, ge=1, le=120, description="The months between calibrations that the customer chose."
    )
    in_use: bool = Field(True, description=_IN_USE)
    compulsory: bool | None = Field(
        None, description="Whether it is under compulsory verification (强制检定). Null until someone says."
    )
    purpose: _Purpose = Field("", description="The use that puts it under compulsory verification. Or empty.")
    characteristics: dict[str, Any] = _characteristics(
        "InstrumentCharacteristics", "Max, d, class and so on."
    )


class NewStandard(Body):
    model_config = example(
        kind="weights", name="砝码", serial="W-1", characteristics={"pieces": [{"nominal": 500, "count": 20}]}
    )

    kind: _StandardKind = Field(
        description="Weight set, control instrument, test wagon or load-cell device. It cannot be changed."
    )
    name: Line = column(models.Standard, "name", "The name that certificates print.")
    serial: Line = column(models.Standard, "serial", "The serial number, unique for its kind.")
    in_use: bool = Field(True, description=_IN_USE)
    characteristics: dict[str, Any] = _characteristics("StandardCharacteristics", "What the standard is.")
    reason: Line = Field("", max_length=500, description=_REASON)


class NewStandardCertificate(Body):
    model_config = example(
        standard=1,
        number="示证 001",
        issuer="示例省计量科学研究院",
        valid_from="2026-03-01",
        valid_until="2027-02-28",
        characteristics={"class": "M1"},
    )

    standard: Id = Field(description="The id of the standard. It cannot be changed.")
    number: Line = column(models.StandardCertificate, "number", "The certificate's number.")
    issuer: Line = column(models.StandardCertificate, "issuer", "Who issued it.")
    valid_from: Day = Field(description="The first day on which it is valid.")
    valid_until: Day = Field(description="The last day on which it is valid.")
    characteristics: dict[str, Any] = _characteristics(
        "StandardCertificateCharacteristics", "What it states of the standard: class, MPE or U."
    )
    reason: Line = Field("", max_length=500, description=_REASON)


class NewVehicle(Body):
    plate: Line = column(
        models.ReferenceVehicle, "plate", "The plate or car number. No two vehicles share one."
    )
    type: _VehicleType = Field(description="A mine car, a two-axle rigid vehicle or another road vehicle.")
    groups: Annotated[list[Annotated[int, Field(ge=1, le=99)]], AfterValidator(_groups)] = Field(
        min_length=1,
        max_length=MAX_GROUPS,
        description="The axles in each group, front to back. A mine car with four axles is `[1, 1, 1, 1]`.",
    )
    description: Line = column(models.ReferenceVehicle, "description", "Free text.")
    in_use: bool = Field(True, description=_IN_USE)


def change_of(new: type[Body]) -> type[Body]:
    """The body of a PATCH: the same fields, of which only those that are given change."""
    fields: dict[str, Any] = {
        name: (
            field.rebuild_annotation(),
            optional(field.description or "", json_schema_extra=field.json_schema_extra),
        )
        for name, field in new.model_fields.items()
    }
    return create_model(new.__name__.removeprefix("New") + "Change", __base__=Body, **fields)


def _answer_to(new: type[Body], **read_only: tuple[Any, str]) -> type[BaseModel]:
    """An entry as it is given: without the checks on input, which what is already stored need not pass."""
    described = {"id": (int, "Its id, which never changes.")}
    described |= {name: (field.annotation, field.description) for name, field in new.model_fields.items()}  # type: ignore[misc]
    described.pop("reason", None)
    fields: dict[str, Any] = {
        name: (annotation, Field(description=description))
        for name, (annotation, description) in (described | read_only).items()
    }
    return create_model(new.__name__.removeprefix("New"), **fields)


Contact = _answer_to(NewContact)
StandardCertificate = _answer_to(NewStandardCertificate)
Vehicle = _answer_to(NewVehicle)
Customer = _answer_to(
    NewCustomer,
    contacts=(list[Contact], "Its contacts. They are written at `contacts/`."),  # type: ignore[valid-type]
)
Standard = _answer_to(
    NewStandard,
    certificates=(
        list[StandardCertificate],  # type: ignore[valid-type]
        "Its certificates, the latest first. They are written at `standard-certificates/`.",
    ),
)
Instrument = _answer_to(
    NewInstrument,
    calibrated_on=(date | None, "The day of the latest work whose certificate still stands."),
    due_on=(date | None, "When it is next due: the earlier of the next two."),
    verification_due_on=(date | None, "The last day of its verification, or the day on which it failed."),
    calibration_due_on=(date | None, "The day of its last calibration, plus the interval."),
    alarm=(
        Literal["failed", "withdrawn", ""],
        "Why it is due at once: it has failed, or its only certificate of a kind was withdrawn. Else empty.",
    ),
)


class DeletionQuery(BaseModel):
    reason: Line = Field("", max_length=500, description=_REASON)


class CustomerQuery(ListQuery):
    lookups = {"district": "district", "credit_code": "credit_code"}
    searched = ("name_key",)

    search: str = search_in("the name")
    district: _District = optional("Only those of exactly this district.")
    credit_code: _CreditCode = optional("Only those with this unified social credit code.")


class ContactQuery(ListQuery):
    lookups = {"customer": "customer"}

    customer: Id = optional("Only those of the customer with this id.")


class InstrumentQuery(ListQuery):
    lookups = {
        "customer": "customer",
        "kind": "kind",
        "in_use": "in_use",
        "due_by": "due_on__lte",
        "alarm": "alarm",
        "compulsory": "compulsory",
    }
    searched = ("serial_key", "name_key")

    search: str = search_in("the serial number or the name")
    customer: Id = optional("Only those of the customer with this id.")
    kind: str = optional("Only those of this kind.", max_length=40)
    in_use: bool = optional("Only those in use, or only the retired ones.")
    due_by: Day = optional("Only those that are due on this day or before.")
    alarm: Literal["failed", "withdrawn"] = optional("Only those that are due at once for this reason.")
    compulsory: bool = optional("Only those marked as under compulsory verification, or as not under it.")


class StandardQuery(ListQuery):
    lookups = {"kind": "kind", "in_use": "in_use"}
    searched = ("serial_key", "name_key")

    search: str = search_in("the serial number or the name")
    kind: _StandardKind = optional("Only those of this kind.")
    in_use: bool = optional("Only those in use, or only the retired ones.")


class StandardCertificateQuery(ListQuery):
    lookups = {"standard": "standard"}

    standard: Id = optional("Only those of the standard with this id.")


class VehicleQuery(ListQuery):
    lookups = {"type": "type", "in_use": "in_use"}
    searched = ("plate_key",)

    search: str = search_in("the plate")
    type: _VehicleType = optional("Only those of this type.")
    in_use: bool = optional("Only those in use, or only the retired ones.")

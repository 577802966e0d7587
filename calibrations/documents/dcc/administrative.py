"""Who calibrated what, for whom and when."""

import re
from datetime import date
from decimal import Decimal
from typing import Any

from calibrations.documents.dcc.elements import (
    KILOGRAM,
    Element,
    Wording,
    dcc,
    given,
    identification,
    listed,
    real,
    software,
    text,
)
from calibrations.documents.dcc.statements import statements
from calibrations.documents.issue import Issue
from calibrations.documents.snapshot import Person, Snapshot
from instruments import characteristics
from weighlab import nesting
from weighlab.typed import search_key

# The schema requires what a draft may not have yet. Its statement explains these.
_NO_NUMBER, _NO_NAME, _NO_DATE = "DRAFT", "—", date.min
_SERIAL_NUMBER = Wording("出厂编号", "Serial number")


def administrative_data(snapshot: Snapshot, issue: Issue | None) -> Element:
    customer = snapshot.final.record.customer
    return dcc.administrativeData(
        dcc.dccSoftware(software()),
        _core_data(snapshot, issue),
        dcc.items(_item(snapshot)),
        _laboratory(snapshot.lab),
        _people(snapshot, issue),
        dcc.customer(text("name", customer.name or _NO_NAME), _location(customer.address)),
        statements(snapshot, issue),
    )


def _core_data(snapshot: Snapshot, issue: Issue | None) -> Element:
    days = [each.record.date for each in snapshot.measurements if each.record.date] or [_NO_DATE]
    replaced = snapshot.amendment and dcc.reportAmendedSubstituted(
        dcc.typeOfChange("substituted"), dcc.replacedUniqueIdentifier(snapshot.amendment.number)
    )
    return dcc.coreData(
        dcc.countryCodeISO3166_1("CN"),
        dcc.usedLangCodeISO639_1("zh"),
        dcc.usedLangCodeISO639_1("en"),
        dcc.mandatoryLangCodeISO639_1("zh"),
        dcc.uniqueIdentifier(issue.number if issue else _NO_NUMBER),
        snapshot.received_on and dcc.receiptDate(snapshot.received_on.isoformat()),
        dcc.beginPerformanceDate(min(days).isoformat()),
        dcc.endPerformanceDate(max(days).isoformat()),
        dcc.performanceLocation(_whose_place(snapshot)),
        issue and dcc.issueDate(issue.date.isoformat()),
        replaced,
    )


def _whose_place(snapshot: Snapshot) -> str:
    """The place is free text, which the conditions give. A scale may stand far from its owner's address."""
    record, lab = snapshot.final.record, snapshot.lab
    place = search_key(record.place)

    def names(*signs: str | None) -> bool:
        # Number 12 of a street is not number 1, nor number 2.
        keys = filter(None, (search_key(sign or "") for sign in signs))
        return any(re.search(rf"(?!(?<=\d)\d){re.escape(key)}(?!(?<=\d)\d)", place) for key in keys)

    if names(lab.get("address")):
        return "laboratory"
    if names(record.customer.address):
        return "customer"
    # A customer may have a laboratory too.
    is_a_laboratory = names("实验室", "laboratory") and not names(record.customer.name)
    return "laboratory" if names(lab.get("name")) or is_a_laboratory else "other"


def _item(snapshot: Snapshot) -> Element:
    item = snapshot.final.record.item
    return dcc.item(
        text("name", item.name or snapshot.procedure.kind.name),
        dcc.manufacturer(text("name", item.manufacturer)) if item.manufacturer else None,
        given("model", item.model),
        dcc.identifications(identification("manufacturer", item.serial or _NO_NAME, _SERIAL_NUMBER)),
        listed("itemQuantities", *_characteristics(snapshot)),
    )


def _characteristics(snapshot: Snapshot) -> list[Element]:
    """Masses are quantities. The others are text, as the certificate prints them."""
    stated, found = snapshot.final.record.to_data().get("instrument", {}), []
    for each in snapshot.procedure.kind.characteristics:
        if (value := nesting.get(stated, each.key)) is None:
            continue
        if each.type == "mass":
            content = real(Decimal(str(value)), KILOGRAM)
        else:
            content = text("noQuantity", characteristics.shown(each, value))
        found.append(dcc.itemQuantity(text("name", each.label), content, refType=f"weighlab_{each.key}"))
    return found


def _laboratory(lab: dict[str, Any]) -> Element:
    """A record that is printed by itself has no lab."""
    name = Wording(lab["name"], lab["name_en"]) if lab.get("name_en") else lab.get("name", _NO_NAME)
    return dcc.calibrationLaboratory(
        given("calibrationLaboratoryCode", lab.get("accreditation_number")),
        dcc.contact(
            text("name", name),
            given("eMail", lab.get("email")),
            given("phone", lab.get("phone")),
            _location(lab.get("address", ""), lab.get("postcode", "")),
        ),
    )


def _location(address: str, postcode: str = "") -> Element:
    """An address is kept as one line, so it is not split into street and city."""
    return dcc.location(given("postCode", postcode), text("further", address or _NO_NAME))


def _people(snapshot: Snapshot, issue: Issue | None) -> Element:
    signers = {
        "approver": issue and issue.approver,
        "checker": issue and issue.checker,
        "technician": snapshot.technician or Person(0, _NO_NAME, ""),
    }
    return dcc.respPersons(*(_person(person, role) for role, person in signers.items() if person))


def _person(person: Person, role: str) -> Element:
    return dcc.respPerson(
        dcc.person(text("name", person.name)),
        text("description", person.title) if person.title else None,
        dcc.role(role),
        dcc.mainSigner("true") if role == "approver" else None,
    )

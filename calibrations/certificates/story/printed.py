"""What two snapshots print differently. A job's trail has its cells, but not the registry or the settings."""

from collections.abc import Callable, Iterator
from dataclasses import astuple
from functools import reduce
from typing import Any, NamedTuple

from django.db.models import BooleanField

from calibrations.certificates.stored.snapshot import further_label
from calibrations.lab_settings import artwork
from calibrations.lab_settings.wording import cmc_in_words, component_in_words, in_one_line
from calibrations.letterhead.printed import Letterhead
from calibrations.models import Sheet
from calibrations.procedures import Procedure
from calibrations.procedures.conformity import OUTCOMES as DECISIONS
from calibrations.procedures.evaluation import OUTCOMES
from instruments import characteristics
from instruments.facts import label_of, shown
from instruments.models import ReferenceVehicle, Standard
from weighlab import nesting
from weighlab.lab.audit import stored_text
from weighlab.models import Lab
from weighlab.text import CHINESE, Text, _, translate
from weighlab.typed import format_groups

Data = dict[str, Any]
Rows = Iterator[tuple[Text | str, object]]

_COVER = {
    "customer.name": _("Customer"),
    "customer.address": _("Address"),
    "item.name": _("Instrument"),
    "item.model": _("Model"),
    "item.serial": _("Serial number"),
    "item.manufacturer": _("Manufacturer"),
    "basis": _("Designation printed as the basis"),
}
_OF_THE_JOB = {
    "valid_until": _("Valid until"),
    "interval_months": _("Recommended interval in months"),
    "technician.name": _("Technician"),
    "technician.title": _("The technician's title"),
}
_STANDARD = ("range", "accuracy", "certificate", "issuer", "valid_from", "valid_until")
# The keys of a standard's values, other than symbols such as e and U.
_OF_A_STANDARD: dict[str, Text | str] = {
    "class": _("Accuracy class"),
    "nominal": _("Nominal mass"),
    "count": _("Number of pieces"),
    "mass": _("Mass"),
    "max": "Max",
    "mpe": "MPE",
    "relative_mpe": _("Relative MPE"),
    "range1": _("First partial range"),
    "range2": _("Second partial range"),
    "points": _("U by load"),
    "load": _("Load"),
    "rotation_checked": _("Date of the 90° rotation check"),
    "stability_checked": _("Date of the stability check"),
}
# They stand among the control instrument's values, but are cells, which the trail has.
_CHOSEN_IN_THE_JOB = ("reading", "integrated")
_PHASES = {
    Sheet.Phase.AS_FOUND.value: _("Before adjustment"),
    Sheet.Phase.AS_LEFT.value: _("After adjustment"),
}
# The parts of a snapshot that have rows of their own or entries in the trail, or say nothing of the work.
# Any other part is compared value by value, so that none can change unseen.
_DEALT_WITH = {
    *("lab", "valid_until", "interval_months", "technician", "artwork", "measurements", "letterhead"),
    *("receipt_number", "received_on", "attachments", "corrected", "typed", "carried", "origin", "authors"),
    *("format", "kind", "job", "customer", "instrument", "standards", "amendment", "story"),
    *("issue", "software", "wording", "form_numbers"),
}


class Difference(NamedTuple):
    label: Text | str
    old: Text | str
    new: Text | str
    is_result: bool

    @property
    def worded(self) -> tuple[str, str, str]:
        return str(self.label), str(self.old), str(self.new)


def differences(old: Data, new: Data, procedure: Procedure) -> list[Difference]:
    return [
        *_differing(_particulars(old, procedure), _particulars(new, procedure), is_result=False),
        *_differing(_of_each_sheet(old, _results), _of_each_sheet(new, _results), is_result=True),
    ]


def _differing(old: Rows, new: Rows, *, is_result: bool) -> Iterator[Difference]:
    """Labels are matched by their Chinese, which is what is printed."""
    was, now = ({translate(row[0], CHINESE): row for row in rows} for rows in (old, new))
    for key, (label, _value) in (was | now).items():
        values = [rows[key][1] if key in rows else None for rows in (was, now)]
        before, after = _worded(*values), _worded(*reversed(values))
        if translate(before, CHINESE) != translate(after, CHINESE):
            yield Difference(label, before, after, is_result)


def _worded(value: object, other: object) -> Text | str:
    """Of a tuple of figures, only those that the other side lacks."""
    if isinstance(value, tuple):
        return ", ".join(each for each in value if not (isinstance(other, tuple) and each in other))
    return value if isinstance(value, Text) else "" if value is None else str(value)


def _particulars(data: Data, procedure: Procedure) -> Rows:
    final = data["measurements"][-1]
    record = final["record"]
    yield from ((label, nesting.get(record, path)) for path, label in _COVER.items())
    yield from characteristics.rows(procedure.kind, record.get("instrument", {}))
    yield _("Verdict"), OUTCOMES.get(final["evaluation"].get("verdict"))
    yield from ((label, nesting.get(data, path)) for path, label in _OF_THE_JOB.items())
    yield from _of_each_sheet(data, _from_the_registry)
    yield from _settings(record, procedure)
    yield from _of_the_lab(data)
    yield from nesting.leaves({part: data[part] for part in sorted(data) if part not in _DEALT_WITH})


def _settings(record: Data, procedure: Procedure) -> Rows:
    yield _("The lab's own components"), in_one_line(map(component_in_words, record.get("components", ())))
    yield "CMC", in_one_line(map(cmc_in_words, record.get("cmc", ())))
    corrections = record.get("corrections", {})
    for table in procedure.tables:
        for row in table.rows:
            values = (str(corrections.get(fact.key, fact.value)) for fact in row.facts)
            yield _within(table.title, row.label), " / ".join(values)


def _of_the_lab(data: Data) -> Rows:
    # The profile's switches steer the work, and are printed nowhere.
    for field in Lab._meta.fields:
        if not field.primary_key and not isinstance(field, BooleanField):
            yield _within(_("Lab profile"), label_of(field)), shown(field, data["lab"].get(field.name))
    letterhead = Letterhead.from_data(data.get("letterhead", {}))
    standards = (" · ".join(map(str, astuple(each))) for each in letterhead.standards)
    yield _("Measurement standard"), "; ".join(standards)
    yield _("Accreditation marks"), "; ".join(f"{each.name} {each.number}" for each in letterhead.marks)
    statements = (text for each in letterhead.statements for text in astuple(each) if text)
    yield _("The lab's own statement"), " ".join(statements)
    yield _("Controlled form numbers"), "; ".join(sorted(data.get("form_numbers", {}).values()))
    images: dict[str, Text | str] = {
        artwork.SEAL: _("Seal"),
        artwork.LOGO: _("Logo"),
        artwork.signature_name(data["technician"]["id"]): _("The technician's signature"),
        **{mark.image_name: mark.name for mark in letterhead.marks},
    }
    for name, label in images.items():
        checksum = data["artwork"].get(name)
        yield label, checksum and _("Image {checksum}").format(checksum=checksum[:8])


def _of_each_sheet(data: Data, rows_of: Callable[[Data], Rows]) -> Rows:
    for measurement in data["measurements"]:
        for label, value in rows_of(measurement):
            is_one_of_two = len(data["measurements"]) > 1
            yield _within(_PHASES[measurement["phase"]], label) if is_one_of_two else label, value


def _from_the_registry(measurement: Data) -> Rows:
    record = measurement["record"]
    for standard in record.get("standards", ()):
        stated = [standard[key] for key in _STANDARD if standard.get(key)]
        yield f"{standard.get('name', '')} {standard.get('serial', '')}", ", ".join(stated)
    for kind in Standard.Kind.values:
        name = shown(Standard._meta.get_field("kind"), kind)
        for path, value in sorted(nesting.leaves(record.get(kind))):
            if path not in _CHOSEN_IN_THE_JOB:
                yield reduce(_within, map(_name_of_part, path.split(".")), name), value
    for number, vehicle in enumerate(record.get("vehicles", ()), 1):
        type_of_vehicle = shown(ReferenceVehicle._meta.get_field("type"), vehicle.get("type"))
        groups = format_groups(vehicle.get("groups", ()))
        known = [
            each for each in (vehicle.get("plate"), type_of_vehicle, vehicle.get("axles"), groups) if each
        ]
        yield _within(_("Reference vehicle"), str(number)), Text("{known}", {"known": known})


def _name_of_part(part: str) -> Text | str:
    return str(int(part) + 1) if part.isdecimal() else _OF_A_STANDARD.get(part, part)


def _results(measurement: Data) -> Rows:
    for result in measurement["results"]:
        error = result.get("furthest", result["error"])
        figures = {"m": result["reference"], "E": error, "MPE": result["limit"], "U": result["U"]}
        stated = [f"{symbol} = {figure} {result['unit']}" for symbol, figure in figures.items() if figure]
        if decided := measurement["evaluation"]["results"][result["id"]].get("conformity"):
            yield _within(stored_text(result["label"]), _("Statement of conformity")), DECISIONS[decided]
        yield stored_text(result["label"]), tuple(stated)
    for further in measurement["evaluation"].get("further_results", ()):
        yield _within(further_label(further), _("Statement of conformity")), DECISIONS[further["conformity"]]


def _within(whole: Text | str, part: Text | str) -> Text:
    return Text("{whole} · {part}", {"whole": whole, "part": part})

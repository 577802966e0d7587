"""A certificate's stored snapshot as the objects that pages draw. Every number and verdict is the stored one.

Today's code lends only what was not stored: the names that 1.0.0 did not keep, and the formulas of a budget
where it still gives the stored uncertainties.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from calibrations.certificates.stored.signed_figures import as_signed
from calibrations.certificates.stored.wording import measurement_wording
from calibrations.documents.kinds import Kind
from calibrations.documents.snapshot import Amendment, Measurement, Person, Snapshot
from calibrations.letterhead.printed import Letterhead
from calibrations.metrology.budget import Budget, Component
from calibrations.procedures import (
    PROCEDURES,
    Evaluation,
    Finding,
    Item,
    Procedure,
    Record,
    Result,
    evaluate,
    read_record,
)
from calibrations.procedures.conformity import Conformity, Decision
from calibrations.procedures.record import CalibratedItem, Customer, Deviation, Environment, Standard
from weighlab import nesting
from weighlab.lab.audit import Bilingual, stored_text
from weighlab.text import CHINESE, ENGLISH, Text

Data = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class IssuedResult(Result):
    """Without `has_formulas`, its budget knows only the name and the u of each component."""

    stored: Data
    has_formulas: bool

    @property
    def shown(self) -> dict[str, str]:
        return self.stored["shown"]

    @property
    def reported_U(self) -> Decimal:
        return Decimal(self.stored["reported_U"])

    @property
    def floored(self) -> bool:
        return self.stored["floored"]

    @property
    def decision(self) -> Decision | None:
        if "conformity" not in self.stored:
            return None
        tolerance, U = self.stored["tolerance"], self.stored["conformity_U"]
        return Decision(self.stored["conformity"], tolerance and Fraction(tolerance), U and Decimal(str(U)))


@dataclass(frozen=True)
class _IssuedEvaluation(Evaluation):
    stored_verdict: Literal["pass", "fail"] | None = None

    @property
    def verdict(self) -> Literal["pass", "fail"] | None:
        return self.stored_verdict

    @property
    def further_results(self) -> list[Result]:
        return list(self.further)


@dataclass(frozen=True)
class _IssuedMeasurement(Measurement):
    stored_characteristics: Sequence[Sequence[Bilingual]] = ()

    @property
    def characteristics(self) -> list[tuple[Text, Text | str]]:
        return [(stored_text(label), stored_text(value)) for label, value in self.stored_characteristics]


@dataclass(frozen=True)
class _IssuedSnapshot(Snapshot):
    stored: Data = field(default_factory=dict)

    @property
    def data(self) -> Data:
        return self.stored

    @property
    def procedure(self) -> Procedure:
        return procedure_as_issued(self.stored)

    @property
    def kind(self) -> Kind:
        return Kind(self.stored["kind"])

    @property
    def valid_until(self) -> date | None:
        return _day(self.stored["valid_until"])


def snapshot_as_issued(data: Data) -> Snapshot:
    data = as_signed(data)
    wordings = data["wording"]["measurements"] if "wording" in data else [None] * len(data["measurements"])
    measurements = [_measurement(*pair) for pair in zip(data["measurements"], wordings, strict=True)]
    return _IssuedSnapshot(measurements, **_particulars(data), stored=data)


def _particulars(data: Data) -> Data:
    """The fields of a `Snapshot` that no rule bears on."""
    replaced = data["amendment"]
    return {
        "lab": data["lab"],
        "receipt_number": data["receipt_number"],
        "received_on": _day(data["received_on"]),
        "interval_months": data["interval_months"],
        "amendment": replaced and Amendment(**replaced | {"issued_on": _day(replaced["issued_on"])}),
        "technician": Person(**data["technician"]),
        "authors": [Person(**person) for person in data["authors"]],
        "letterhead": Letterhead.from_data(data.get("letterhead", {})),
        "origin": data.get("origin", ()),
        "story": data.get("story", ()),
    }


def procedure_as_issued(data: Data) -> Procedure:
    """For its name and its title."""
    procedure = PROCEDURES.get_or_stand_in(data["measurements"][-1]["record"]["procedure"])
    if wording := data.get("wording"):
        designation = wording["designation"] or procedure.designation
        return replace(procedure, designation=designation, title=stored_text(wording["title"]))
    return procedure


def _measurement(stored: Data, wording: Data | None) -> Measurement:
    try:
        record = read_record(stored["record"])
        today: Measurement | None = Measurement(record, evaluate(record))
    except Exception:  # The certificate must open whatever has become of its procedure. `rejudge` says why.
        record, today = _common_part(stored["record"]), None
    wording = wording or _lent_wording(stored, today)
    numbers, results_today = stored["evaluation"], today.evaluation.results if today else {}
    results: dict[str, Result] = {
        listed["id"]: _result(
            listed, numbers["results"][listed["id"]], wording, results_today.get(listed["id"])
        )
        for listed in stored["results"]
    }
    evaluation = _IssuedEvaluation(
        results=results,
        findings=[_finding(each) for each in numbers["findings"]],
        items=_items(numbers.get("items", {}), wording),
        working={
            key: text if isinstance(text, str) else stored_text(text)
            for key, text in wording["figures"].items()
        },
        rows={result.where: result for result in results.values() if result.where},
        further=[_further_result(each) for each in numbers.get("further_results", ())],
        stored_verdict=numbers.get("verdict"),
    )
    return _IssuedMeasurement(
        record, evaluation, stored["phase"], stored_characteristics=wording["characteristics"]
    )


def _lent_wording(stored: Data, today: Measurement | None) -> Data:
    """For a certificate of 1.0.0: today's names, but not its figures or requirements, which may differ."""
    if today is None:
        keyed = [[key, str(value)] for key, value in nesting.leaves(stored["record"].get("instrument", {}))]
        return {"characteristics": keyed, "items": [], "components": {}, "places": {}, "figures": {}}
    wording = measurement_wording(today)
    return wording | {"figures": {}, "items": [item | {"requirement": "—"} for item in wording["items"]]}


def _common_part(record: Data) -> Record:
    """The keys that every record has, unchecked. It stands in for a record that can no longer be read."""
    standards = [
        Standard.model_construct(**each | {key: _day(each.get(key)) for key in ("valid_from", "valid_until")})
        for each in record.get("standards", ())
    ]
    return Record.model_construct(
        **{key: record[key] for key in ("procedure", "place", "basis", "remarks") if key in record},
        date=_day(record.get("date")),
        customer=Customer.model_construct(**record.get("customer", {})),
        item=CalibratedItem.model_construct(**record.get("item", {})),
        environment=Environment.model_construct(**record.get("environment", {})),
        conformity=Conformity.model_validate(record.get("conformity", {})),
        standards=tuple(standards),
        deviations=tuple(Deviation.model_construct(**each) for each in record.get("deviations", ())),
    )


def _result(listed: Data, stored: Data, wording: Data, today: Result | None) -> IssuedResult:
    budget = today.budget if today and is_reproduced(stored, today.budget) else None
    return IssuedResult(
        id=listed["id"],
        label=stored_text(listed["label"]),
        regime="dynamic" if "error_percent" in listed else "static",
        where=wording["places"].get(listed["id"], ""),
        reference=Fraction(stored["reference"]),
        error=Fraction(stored["error"]),
        limit=None if stored["limit"] is None else Fraction(stored["limit"]),
        within=stored["within"],
        budget=budget or _bare_budget(stored, wording["components"]),
        mean=Fraction(stored["mean"]),
        s=stored.get("s"),
        floor=stored["U"] if stored["floored"] else 0.0,
        unit=stored["unit"],
        furthest=Fraction(stored["furthest"]) if "furthest" in stored else None,
        outside_capability=stored.get("outside_capability", False),
        stored=stored,
        has_formulas=budget is not None,
    )


def _further_result(stored: Data) -> IssuedResult:
    reference, error = Fraction(stored["reference"]), Fraction(stored["error"])
    return IssuedResult(
        id=stored["id"],
        label=further_label(stored),
        regime="static",
        where="",
        reference=reference,
        error=error,
        limit=None,
        within=None,
        budget=Budget(()),
        mean=reference + error,
        unit=stored["unit"],
        stored=stored,
        has_formulas=False,
    )


def further_label(stored: Data) -> Text:
    return stored_text({ENGLISH: stored["label"], CHINESE: stored["label_zh"]})


def is_reproduced(stored: Data, budget: Budget) -> bool:
    components = {part.name: part.u for part in budget.used}
    return (
        components.keys() == stored["components"].keys()
        and all(math.isclose(u, stored["components"][name]) for name, u in components.items())
        and math.isclose(budget.dof, stored["dof"] or math.inf)
        and (stored["floored"] or math.isclose(budget.U, stored["U"]))
    )


def _bare_budget(stored: Data, labels: dict[str, Bilingual]) -> Budget:
    largest_first = sorted(stored["components"].items(), key=lambda pair: -pair[1])
    own_k = stored["shown"].get("k")
    return Budget(
        (Component(name, stored_text(labels.get(name, name)), "B", "normal", u) for name, u in largest_first),
        (lambda u_c: Decimal(own_k)) if own_k else None,
    )


def _items(outcomes: Data, wording: Data) -> tuple[Item, ...]:
    named = {item["id"]: item for item in wording["items"] if item["id"] in outcomes}
    named |= {key: {"label": key, "requirement": "—"} for key in outcomes if key not in named}
    return tuple(
        Item(key, stored_text(item["label"]), stored_text(item["requirement"]), outcomes[key])
        for key, item in named.items()
    )


def _finding(stored: Data) -> Finding:
    return Finding(stored["level"], stored["code"], stored["where"], message_of(stored))


def message_of(finding: Data) -> Text:
    return stored_text({ENGLISH: finding["message"], CHINESE: finding["message_zh"]})


def _day(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None

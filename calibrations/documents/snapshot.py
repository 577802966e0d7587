"""Everything a job's documents print, read at one moment, and the digest that a review is tied to."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from datetime import date
from functools import cached_property
from hashlib import sha256
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

from calibrations.documents.kinds import Kind, kind_of
from calibrations.jobs.corrected_cells import CorrectedCell
from calibrations.jobs.origin import in_words
from calibrations.letterhead.printed import Letterhead, PrintedMark
from calibrations.models import Sheet
from calibrations.pdf import Font
from calibrations.procedures import PROCEDURES, Evaluation, Procedure, Record, Result
from calibrations.procedures.record import Standard
from calibrations.wizard.page import Layout
from instruments import characteristics
from weighlab.lab.audit import both_languages
from weighlab.text import Text

FORMAT = 1


@dataclass(frozen=True)
class Person:
    id: int
    name: str
    title: str


@dataclass(frozen=True)
class Amendment:
    """The certificate that this one replaces, and why."""

    id: int
    number: str
    issued_on: date
    reason: str


@dataclass(frozen=True)
class Measurement:
    """One record with its results. A job has a second one after an adjustment."""

    record: Record
    evaluation: Evaluation
    phase: str = Sheet.Phase.AS_FOUND
    # The sheet as it was typed, which the raw record prints. A record by itself has none.
    layout: Layout | None = field(default=None, compare=False, repr=False)
    standard_ids: Sequence[int] = ()

    @property
    def characteristics(self) -> list[tuple[Text, Text | str]]:
        kind = PROCEDURES[self.record.procedure].kind
        return characteristics.rows(kind, self.record.to_data().get("instrument", {}))

    @property
    def deviations(self) -> list[tuple[Text, str]]:
        """Each warning, with the technician's reason. Two that read the same are printed once."""
        reasons = {(given.code, given.where): given.reason for given in self.record.deviations}
        pairs = [
            (finding.message, reasons.get((finding.code, finding.where), ""))
            for finding in self.evaluation.findings
            if finding.level == "warning"
        ]
        return list(dict.fromkeys(pairs))

    @cached_property
    def page(self) -> object:
        """The typed rows that the procedure's results template prints."""
        return PROCEDURES[self.record.procedure].page(self.record, self.evaluation.tests)

    @property
    def notes(self) -> list[Text]:
        return [finding.message for finding in self.evaluation.findings if finding.level == "note"]

    @property
    def floored(self) -> list[Result]:
        """The results whose U is the lab's CMC."""
        return [result for result in self.evaluation.results.values() if result.floored]

    def to_data(self) -> dict[str, Any]:
        """`results` is what pages show, as a list: PostgreSQL does not keep the order of an object's keys."""
        return {
            "phase": str(self.phase),
            "record": self.record.to_data(),
            "evaluation": self.evaluation.to_data(),
            "results": [
                {"id": result.id, "label": both_languages(result.label), "unit": result.unit, **result.shown}
                for result in self.evaluation.results.values()
            ],
        }


@dataclass(frozen=True)
class Snapshot:
    """A record alone makes one too, with the rest left blank."""

    measurements: Sequence[Measurement]
    lab: dict[str, Any] = field(default_factory=dict)
    job_id: int | None = None
    customer_id: int | None = None
    instrument_id: int | None = None
    standard_ids: Sequence[int] = ()
    receipt_number: str = ""
    received_on: date | None = None
    interval_months: int | None = None
    amendment: Amendment | None = None
    pattern: str = ""
    technician: Person | None = None
    authors: Sequence[Person] = ()
    # Everyone who could check or approve. Who does is not known yet, and must not move the digest.
    reviewers: Sequence[Person] = ()
    # The SHA-256 of the seal, the logo, the marks, the signatures and the fallback font, by asset name.
    artwork: dict[str, str] = field(default_factory=dict)
    # As a data: address. The other images come with the `Issue`.
    logo: str = field(default="", repr=False)
    # The controlled number of each of its forms that has one.
    form_numbers: dict[str, str] = field(default_factory=dict)
    fallback_font: Font | None = field(default=None, compare=False)
    obstacles: Sequence[Text] = ()
    # For the reviewer, and printed nowhere.
    hints: Sequence[Text] = ()
    # The name, SHA-256 and size of each file attached to the job. Only the raw record lists them.
    attachments: Sequence[dict[str, Any]] = ()
    corrected: Sequence[CorrectedCell] = ()
    letterhead: Letterhead = field(default_factory=Letterhead)
    # The reference masses that another job weighed. Only the raw record names them.
    carried: Sequence[dict[str, Any]] = ()
    # Each way by which readings came, with the name of its file or token. Only the raw record says it.
    origin: Sequence[Sequence[str]] = ()
    # What the reviewer is told first. It is printed nowhere, but a review is tied to it too.
    story: Sequence[dict[str, Any]] = ()

    @property
    def final(self) -> Measurement:
        """The instrument as it was left, which decides the verdict and the dates."""
        return self.measurements[-1]

    @property
    def procedure(self) -> Procedure:
        return PROCEDURES[self.final.record.procedure]

    @property
    def kind(self) -> Kind:
        return kind_of(self.final.record, self.final.evaluation)

    @property
    def valid_until(self) -> date | None:
        record = self.final.record
        if self.kind != Kind.VERIFICATION or self.final.evaluation.verdict != "pass" or not record.date:
            return None
        return self.procedure.expiry(record.date, record.corrections)

    @property
    def standards(self) -> list[Standard]:
        """Those of every measurement, once each."""
        return list(dict.fromkeys(used for each in self.measurements for used in each.record.standards))

    @property
    def has_deviations(self) -> bool:
        return any(measurement.deviations for measurement in self.measurements)

    @property
    def has_limits(self) -> bool:
        return any(result.limit for result in self._results)

    @property
    def has_results_outside_capability(self) -> bool:
        return any(result.outside_capability for result in self._results)

    @property
    def marks(self) -> Sequence[PrintedMark]:
        """The accreditation marks to print. There are none where they would cover no result."""
        covers_nothing = self._results and all(result.outside_capability for result in self._results)
        return () if covers_nothing else self.letterhead.marks

    @property
    def _results(self) -> list[Result]:
        return [result for each in self.measurements for result in each.evaluation.results.values()]

    @property
    def origin_in_words(self) -> list[Text]:
        return in_words(self.origin)

    def reviewer(self, user_id: int | None) -> Person | None:
        return next((person for person in self.reviewers if person.id == user_id), None)

    @cached_property
    def data(self) -> dict[str, Any]:
        """As JSON. The certificate keeps this, with what its issue adds."""
        data = {
            "format": FORMAT,
            "kind": self.kind,
            "lab": self.lab,
            "job": self.job_id,
            "customer": self.customer_id,
            "instrument": self.instrument_id,
            "standards": self.standard_ids,
            "receipt_number": self.receipt_number,
            "received_on": self.received_on,
            "interval_months": self.interval_months,
            "valid_until": self.valid_until,
            "amendment": self.amendment and asdict(self.amendment),
            "technician": self.technician and asdict(self.technician),
            "authors": [asdict(person) for person in self.authors],
            "artwork": self.artwork,
            "measurements": [measurement.to_data() for measurement in self.measurements],
        }
        # Left out when empty, so that a job checked under 1.0.0 keeps its digest.
        if self.form_numbers:
            data["form_numbers"] = self.form_numbers
        if self.attachments:
            data["attachments"] = self.attachments
        if self.corrected:
            data["corrected"] = [asdict(change) for change in self.corrected]
        data["typed"] = {each.phase: each.layout.typed for each in self.measurements if each.layout}
        if letterhead := self.letterhead.to_data():
            data["letterhead"] = letterhead
        if self.carried:
            data["carried"] = self.carried
        if self.origin:
            data["origin"] = self.origin
        if self.story:
            data["story"] = self.story
        return json.loads(json.dumps(data, cls=DjangoJSONEncoder))

    @cached_property
    def digest(self) -> str:
        """Changes when anything printed or the story does, and not when the job is checked."""
        # Text that is retyped after the submission is among the corrections, and moves the digest there.
        data = {key: value for key, value in self.data.items() if key != "typed"}
        printed = [data, self.pattern, [asdict(person) for person in self.reviewers]]
        return sha256(json.dumps(printed, sort_keys=True).encode()).hexdigest()

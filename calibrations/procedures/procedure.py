"""What the rest of the application knows of a procedure."""

import json
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from importlib import resources
from typing import Any

from dateutil.relativedelta import relativedelta

from calibrations.wizard.layout import Step
from instruments.kinds import Kind
from weighlab.text import Text

from .capability import Plan
from .evaluation import Evaluation
from .published import Publication
from .raw_record.parts import PaperForm
from .raw_record.source import Paper
from .record import VALIDITY, Record
from .tables import Facts, Formula, Table, facts_of
from .weights_needed import WeightsNeeded, up_to_max


@dataclass(frozen=True)
class Procedure:
    id: str
    designation: str
    title: Text
    record: type[Record]
    evaluate: Callable[[Any], Evaluation]
    formulas: tuple[Formula, ...]
    kind: Kind
    steps: tuple[Step, ...]
    verification: bool = False
    notice: Text | None = None
    # A plan for each regime that it has results in.
    capability: Mapping[str, Plan] = field(default_factory=dict, hash=False)
    published: tuple[Publication, ...] = ()
    # From the record and `Evaluation.tests` to what its results template prints, which gets it as `page`.
    page: Callable[[Any, Any], object] = lambda record, tests: tests
    # Its raw record and field form. Without one, they follow the wizard's steps.
    paper: Callable[[Paper], PaperForm] | None = None
    # Where its rules come from, if not from its own text. Unlike `notice`, jobs show it only until the
    # manager has confirmed the tables.
    provenance: Text | None = None
    # The review of an order asks these two, of a record that holds only the instrument and the tables.
    weights_needed: Callable[[Any], WeightsNeeded | None] = up_to_max
    # What the control instrument must bear, in kg, where the procedure says how heavy a vehicle must be.
    heaviest_vehicle: Callable[[Any], Decimal | None] = lambda record: None
    # The probability that it works its coverage factors out for, if it does not take k = 2.
    coverage: float = 0.95

    @property
    def package(self) -> str:
        """The name of its folder, here and among the templates."""
        return self.dotted_name.rpartition(".")[2]

    @property
    def dotted_name(self) -> str:
        """The full name of the package that defines its record."""
        return sys.modules[self.record.__module__].__package__ or ""

    @property
    def name(self) -> Text:
        """What lists call it."""
        return (
            Text("{designation}", {"designation": self.designation}) if self.designation else self.kind.name
        )

    @property
    def tables(self) -> tuple[Table, ...]:
        return self.record.tables

    @property
    def can_be_confirmed(self) -> bool:
        """A verification's tables must be, and a calibration's may be where some are unchecked."""
        return self.verification or any(table.unchecked for table in self.tables)

    @property
    def facts(self) -> Facts:
        return dict(facts_of(self.tables))

    def examples(self) -> dict[str, dict[str, Any]]:
        """The records in the package's examples/ folder, by file name without `.json`."""
        folder = resources.files(self.dotted_name) / "examples"
        found = {
            file.name.removesuffix(".json"): json.loads(file.read_text(encoding="utf-8"))
            for file in (folder.iterdir() if folder.is_dir() else ())
            if file.name.endswith(".json")
        }
        return {name: found[name] for name in sorted(found) if found[name]["procedure"] == self.id}

    def expiry(self, day: date, corrections: Mapping[str, Decimal] | None = None) -> date | None:
        """The last day on which a certificate of that day is valid. A calibration has none."""
        months = {**self.facts, **(corrections or {})}.get(VALIDITY)
        return None if months is None else expiry_date(day, int(months))


def expiry_date(day: date, months: int) -> date:
    """The day before the anniversary. Where the month has no such day, as after 29 February, its last day."""
    anniversary = day + relativedelta(months=months)
    return anniversary if anniversary.day < day.day else anniversary - timedelta(days=1)

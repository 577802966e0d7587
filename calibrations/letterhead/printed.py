"""What one certificate prints of the letterhead, as plain values that its snapshot keeps."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from calibrations.letterhead.models import Mark, MeasurementStandard, Statement


@dataclass(frozen=True)
class PrintedStandard:
    name: str
    range: str
    accuracy: str
    certificate: str
    valid_from: date
    valid_until: date


@dataclass(frozen=True)
class PrintedMark:
    name: str
    number: str
    image_name: str


@dataclass(frozen=True)
class PrintedStatement:
    text: str
    text_en: str


@dataclass(frozen=True)
class Letterhead:
    # Two, where the measurement standard was renewed between a job's two sheets.
    standards: Sequence[PrintedStandard] = ()
    marks: Sequence[PrintedMark] = ()
    statements: Sequence[PrintedStatement] = ()

    def to_data(self) -> dict[str, Any]:
        """Empty for a lab that has entered nothing."""
        return {part: entries for part, entries in asdict(self).items() if entries}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Letterhead":
        dates = ("valid_from", "valid_until")
        return cls(
            [
                PrintedStandard(**each | {key: date.fromisoformat(each[key]) for key in dates})
                for each in data.get("standards", ())
            ],
            [PrintedMark(**each) for each in data.get("marks", ())],
            [PrintedStatement(**each) for each in data.get("statements", ())],
        )


def letterhead_for(procedure_id: str, days: Iterable[date]) -> Letterhead:
    """For each day of the work it has the measurement standard then in force, or else the nearest one."""
    entered = list(MeasurementStandard.objects.filter(procedure_id=procedure_id))
    standards = dict.fromkeys(_nearest(entered, day) for day in days) if entered else {}
    return Letterhead(
        [
            PrintedStandard(
                each.name, each.range, each.accuracy, each.certificate, each.valid_from, each.valid_until
            )
            for each in standards
        ],
        [PrintedMark(each.name, each.number, each.image_name) for each in marks_for(procedure_id)],
        [
            PrintedStatement(each.text, each.text_en)
            for each in Statement.objects.all()
            if procedure_id in each.procedures or not each.procedures
        ],
    )


def standard_for(procedure_id: str, day: date) -> MeasurementStandard | None:
    """The one that a certificate for work of that day would name."""
    entered = list(MeasurementStandard.objects.filter(procedure_id=procedure_id))
    return _nearest(entered, day) if entered else None


def marks_for(procedure_id: str) -> list[Mark]:
    return [mark for mark in Mark.objects.all() if procedure_id in mark.procedures]


def _nearest(newest_first: list[MeasurementStandard], day: date) -> MeasurementStandard:
    return min(newest_first, key=lambda standard: standard.days_out_of_force(day))

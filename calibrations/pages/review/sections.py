"""One measurement, arranged for the page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.safestring import SafeString

from calibrations.certificates.stored.snapshot import IssuedResult
from calibrations.documents.snapshot import Measurement
from calibrations.metrology.montecarlo import LEAST_COVERAGE, estimated_coverage
from calibrations.metrology.rounding import significant
from calibrations.models import Sheet
from calibrations.pages.plots.errors import span_of_k
from calibrations.pages.review.marks import Marks
from calibrations.pages.review.plots import conformity_plot_of, plot_of
from calibrations.procedures import PROCEDURES, Result
from calibrations.procedures.drafts.readings import FilledBlock, readings_of
from calibrations.procedures.record import Record, Standard
from calibrations.wizard.layout import Step
from weighlab.text import Text, _

_MOST_BUDGETS_OPEN = 12


@dataclass(frozen=True)
class Row:
    """A result. Its id may hold any character, so `anchor` names it in the page."""

    result: Result
    anchor: str

    @property
    def has_formulas(self) -> bool:
        """An issued budget has them only while today's code reproduces it."""
        return not isinstance(self.result, IssuedResult) or self.result.has_formulas

    @cached_property
    def coverage(self) -> float:
        return estimated_coverage(self.result.budget, float(self.result.reported_U))

    @property
    def coverage_percent(self) -> str:
        """Rounded down, so that a share which falls short never reads as the threshold."""
        return str(int(100 * self.coverage))

    @property
    def falls_short(self) -> bool:
        return self.has_formulas and self.coverage < LEAST_COVERAGE

    @property
    def times_its_limit(self) -> float:
        return float(abs(self.result.judged_error) / self.result.limit) if self.result.limit else 0.0

    @property
    def k95(self) -> str:
        return significant(self.result.budget.k95)

    @property
    def floor(self) -> str:
        return significant(self.result.floor)


@dataclass(frozen=True)
class Table:
    """The static results, or the dynamic ones."""

    rows: list[Row]
    error_label: Text | str
    plot: SafeString
    # Empty without a statement of conformity.
    conformity_plot: SafeString

    @property
    def results(self) -> list[Result]:
        return [row.result for row in self.rows]

    @property
    def dynamic(self) -> bool:
        return self.rows[0].result.regime == "dynamic"

    @property
    def unit(self) -> str:
        return self.rows[0].result.unit

    @property
    def has_limits(self) -> bool:
        return any(row.result.limit is not None for row in self.rows)

    @property
    def has_own_k(self) -> bool:
        return any(row.result.budget.own_k for row in self.rows)


class Section:
    """`before` are the results that an adjustment started from."""

    def __init__(self, measurement: Measurement, before: Iterable[Result] = ()) -> None:
        self._before = list(before)
        self.measurement = measurement
        self.record, self.evaluation = measurement.record, measurement.evaluation
        self.procedure = PROCEDURES.get_or_stand_in(self.record.procedure)
        self.phase = Sheet.Phase(measurement.phase)
        results = enumerate(self.evaluation.results.values(), 1)
        self.rows = [Row(result, f"{self.phase}-{number}") for number, result in results]

    @cached_property
    def readings(self) -> list[tuple[Step, list[FilledBlock]]]:
        """Empty for an issued record that today's code cannot read: only its common keys are here."""
        return [] if type(self.record) is Record else readings_of(self.record, self.evaluation)

    @cached_property
    def marks(self) -> Marks:
        return Marks(self.readings, self.evaluation.findings, self.phase)

    @cached_property
    def tables(self) -> list[Table]:
        tables = []
        for regime in ("static", "dynamic"):
            if rows := [row for row in self.rows if row.result.regime == regime]:
                results = [row.result for row in rows]
                label = self._error_label(results)
                before = [result for result in self._before if result.regime == regime]
                plot = plot_of(results, before, label, judged=bool(self.evaluation.items))
                of_statement = conformity_plot_of(results, label, self.record.conformity)
                tables.append(Table(rows, label, plot, of_statement))
        return tables

    def _error_label(self, results: Sequence[Result]) -> Text | str:
        """What the paper record calls it, since a test load has a correction and not an error."""
        key = f"{results[0].where}.error"
        for _step, blocks in self.readings:
            for block in blocks:
                for column in block.columns:
                    if any(column.key.format(row.number - 1) == key for row in block.rows):
                        return column.label
        return _("Largest error") if results[0].regime == "dynamic" else _("Error of indication")

    @property
    def budgets_open(self) -> bool:
        return len(self.rows) <= _MOST_BUDGETS_OPEN

    @property
    def short(self) -> list[Row]:
        """The results whose ±U falls well short of 95 %, the worst first."""
        return sorted((row for row in self.rows if row.falls_short), key=lambda row: row.coverage)

    @property
    def k_that_falls_short(self) -> str:
        return span_of_k(row.result.shown_k for row in self.short)

    @property
    def errors(self) -> list[Text]:
        return [finding.message for finding in self.evaluation.findings if finding.level == "error"]

    @property
    def standards(self) -> list[tuple[Standard, bool | None]]:
        """Each with whether it was valid on the day of the work, or None while there is no such day."""
        day = self.record.date
        return [
            (
                each,
                bool(each.valid_until and (each.valid_from or day) <= day <= each.valid_until)
                if day
                else None,
            )
            for each in self.record.standards
        ]

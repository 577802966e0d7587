"""The walk through the runs of one vehicle, train or axle group, to the dynamic result that they give."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

from calibrations.metrology.budget import Component, Spread, spread
from calibrations.metrology.exact import Exact, largest_error, mean
from calibrations.metrology.rounding import decimals, round_at
from weighlab.text import Text

from ..result import Result
from ..result_tables.numbers import places_in, rounded
from ..rows import Figures, figure, figure_beside
from . import hints, model
from .parts import Run
from .sheet import Sheet

R = TypeVar("R", bound=Run)


def valid_runs(runs: Sequence[R], where: str) -> Iterator[tuple[str, R]]:
    """The runs that are not voided, with their paths."""
    return ((f"{where}.{index}", run) for index, run in enumerate(runs) if not run.void)


def voided_outside(
    masses: Mapping[int, Decimal | None], reference: Fraction, limit: Exact | None
) -> list[int]:
    """Of voided runs' masses, by their index, those that are outside the limit."""
    return [
        index
        for index, mass in masses.items()
        if mass is not None and limit is not None and abs(model.run_error(mass, reference)) > limit
    ]


def voided(runs: Sequence[R]) -> dict[int, R]:
    return {index: run for index, run in enumerate(runs) if run.void}


def scan_runs(
    sheet: Sheet, cells: Mapping[str, Decimal], d: Decimal | None, reference: Fraction | None, subject: Text
) -> None:
    """Hints on the masses that the scale showed."""
    hints.scan(sheet, cells, d, round_at(reference, 0) if reference else None, subject)


@dataclass
class Runs:
    """What the scale showed for one vehicle, train or axle group, by the path of each run.

    `cell` leads from such a path to the number that was typed.
    """

    where: str
    subject: Text
    masses: dict[str, Decimal]
    d: Decimal | None
    cell: str = ""

    def __post_init__(self) -> None:
        self.values = list(self.masses.values())
        self.spread: Spread | None = spread(self.values) if len(self.values) > 1 else None
        self.mean = mean(self.values) if self.values else Fraction(0)
        self.places = (decimals(self.d) if self.d else 0) + 1
        self.result: Result | None = None

    def repeatability(self) -> Component | None:
        return model.u_mean(self.spread) if self.spread else None

    def add_result(
        self,
        sheet: Sheet,
        id: str,
        reference: Fraction,
        limit: Decimal | None,
        components: Iterable[Component | None],
    ) -> None:
        """Judge every run. The error of the result is that of the worst."""
        error = largest_error(self.values, reference)
        within = None if limit is None else sheet.judge(abs(error) <= limit, self.where)
        if limit is not None and not within:
            for path, mass in self.masses.items():
                sheet.within(model.run_error(mass, reference), limit, path + self.cell, self.subject)
        self.result = sheet.add_result(
            id=id,
            label=self.subject,
            regime="dynamic",
            where=self.where,
            reference=reference,
            error=error,
            mean=self.mean,
            limit=limit,
            within=within,
            components=components,
            s=self.spread.s if self.spread else None,
        )
        sheet.keep(self)

    def show_errors(self, sheet: Sheet, reference: Fraction) -> None:
        """Keep the error of every single run too."""
        sheet.keep(RunErrors(self, reference))

    def figures(self) -> Figures:
        if self.result is None:
            return {}
        return {"largest": self.result.shown["error"], "largest_percent": self.result.shown["error_percent"]}


@dataclass(frozen=True, slots=True)
class RunErrors:
    """The error of each run, and of the highest and the lowest, as Appendix A of JJF 1247 lists them."""

    runs: Runs
    reference: Fraction

    @property
    def where(self) -> str:
        return self.runs.where

    def figures(self) -> Figures:
        runs, reference = self.runs, self.reference
        if runs.result is None:
            return {}
        # With the result's own decimals, so that the worst run reads as it does on the certificate.
        shown, limit = runs.result.shown, runs.result.limit
        places, percent_places = places_in(shown["error"]), places_in(shown["error_percent"])
        errors = _shown_errors(frozenset(runs.values), reference, limit, places, percent_places)
        figures: dict[str, str | None] = {"reference.value": shown["reference"]}
        for path, mass in runs.masses.items():
            run = path.removeprefix(f"{self.where}.")
            figures[f"{run}.error"], figures[f"{run}.error_percent"] = errors[mass]
        for name, mass in (("highest", max(runs.values)), ("lowest", min(runs.values))):
            figures |= {name: figure(mass), f"{name}_error": errors[mass][0]}
        return figures


@lru_cache(maxsize=512)  # A save changes one vehicle's runs at most.
def _shown_errors(
    masses: frozenset[Decimal], reference: Fraction, limit: Fraction | None, places: int, percent_places: int
) -> Mapping[Decimal, tuple[str, str]]:
    """Each mass's error in kg and in per cent."""
    errors = {mass: model.run_error(mass, reference) for mass in masses}
    return {
        mass: (
            figure_beside(error, limit, places),
            rounded(model.in_percent(error, reference), percent_places),
        )
        for mass, error in errors.items()
    }

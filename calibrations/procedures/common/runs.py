"""Runs over the scale, and the dynamic result that they give.

Figures under the path of a vehicle, a train or an axle group: `limit`, `largest` (the result's error),
`largest_percent`, `outcome`, and all that the result shows. `show_errors` adds `highest`, `highest_error`,
`lowest` and `lowest_error`, and under the path of each run, `error` and `error_percent`.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from calibrations.metrology.budget import Component, Spread, spread
from calibrations.metrology.exact import fraction, largest_error, mean
from calibrations.metrology.rounding import decimals, round_at, round_ratio, written
from weighlab.text import Text, _

from . import hints, labels
from .parts import Run, Speeds
from .readings import enough_for_spread
from .sheet import Sheet

R = TypeVar("R", bound=Run)

TOO_FEW = _("{subject}: {found} runs count, fewer than the {asked} asked for.")
NO_RUNS = _("{subject}: the runs are missing.")


def valid_runs(runs: Sequence[R], where: str) -> Iterator[tuple[str, R]]:
    """The runs that are not voided, with their paths."""
    return ((f"{where}.{index}", run) for index, run in enumerate(runs) if not run.void)


def check_speed(sheet: Sheet, run: Run, where: str, speeds: Speeds, subject: Text) -> None:
    if run.speed is None:
        return
    highest = [limit for limit in (speeds.speed_max, sheet.facts.get("conditions.speed_max")) if limit]
    if highest and run.speed > min(highest):
        limit, message = (
            min(highest),
            _("{subject}: run {number} at {speed} km/h is faster than {limit} km/h."),
        )
    elif speeds.speed_min and run.speed < speeds.speed_min:
        limit, message = (
            speeds.speed_min,
            _("{subject}: run {number} at {speed} km/h is slower than {limit} km/h."),
        )
    else:
        return
    number = int(where.rpartition(".")[2]) + 1
    values = {"subject": subject, "number": number, "speed": f"{run.speed:f}", "limit": f"{limit:f}"}
    sheet.warning("speed", f"{where}.speed", message.format(**values))


def check_run_count(sheet: Sheet, found: int, where: str, subject: Text) -> None:
    if not found:
        sheet.gap("missing", where, NO_RUNS.format(subject=subject))
    elif enough_for_spread(sheet, found, where, subject):
        sheet.count(found, "counts.runs", where, TOO_FEW, subject)


def scan_runs(
    sheet: Sheet, cells: Mapping[str, Decimal], d: Decimal | None, reference: Fraction | None, subject: Text
) -> None:
    """Hints on the masses that the scale showed."""
    hints.scan(sheet, cells, d, round_at(reference, 0) if reference else None, subject)


def positive(sheet: Sheet, reference: Fraction | None, where: str, subject: Text) -> Fraction | None:
    if reference is not None and reference <= 0:
        message = _("{subject}: the reference mass must be greater than zero.")
        sheet.error("no-reference", where, message.format(subject=subject))
        return None
    return reference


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

    def repeatability(self) -> Component | None:
        return self.spread.of_mean("repeatability", labels.REPEATABILITY) if self.spread else None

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
        within = None if limit is None else sheet.judge(abs(error) <= limit)
        if limit is not None and not within:
            for path, mass in self.masses.items():
                sheet.within(fraction(mass) - reference, limit, path + self.cell, self.subject)
        result = sheet.add_result(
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
        sheet.figures[f"{self.where}.largest"] = result.shown["error"]
        sheet.figures[f"{self.where}.largest_percent"] = result.shown["error_percent"]

    def show_errors(self, sheet: Sheet, reference: Fraction) -> None:
        top, bottom = reference.as_integer_ratio()
        places = self.places if bottom > 1 else self.places - 1
        shown = {}
        for mass in set(self.values):
            numerator, denominator = mass.as_integer_ratio()
            excess = numerator * bottom - top * denominator
            shown[mass] = (
                written(round_ratio(excess, denominator * bottom, -max(places, decimals(mass)))),
                written(round_ratio(100 * excess, denominator * top, -2)),
            )
        for path, mass in self.masses.items():
            sheet.figures[f"{path}.error"], sheet.figures[f"{path}.error_percent"] = shown[mass]
        for name, mass in (("highest", max(self.values)), ("lowest", min(self.values))):
            sheet.show(f"{self.where}.{name}", mass)
            sheet.figures[f"{self.where}.{name}_error"] = shown[mass][0]

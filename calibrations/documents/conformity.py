"""A statement of conformity as the certificate and the raw record print it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calibrations.procedures import Result
from calibrations.procedures.conformity import SCOPE, not_covered
from weighlab.text import Text

# The plot's frame, in the units of its SVG.
_LEFT, _RIGHT, _MIDDLE, _HALF_HEIGHT = 30, 494, 58, 54
# How many tolerances the plot reaches on either side. One gross error must not flatten all the others.
_LEAST_REACH, _MOST_REACH = 1.3, 4.0
_MOST_NUMBERS = 25


@dataclass(frozen=True)
class Mark:
    """`number` is its line in the table, and is empty where numbers would collide."""

    number: str
    x: str
    y: str
    top: str
    bottom: str
    conforms: bool
    is_off_the_plot: bool


@dataclass(frozen=True)
class Plot:
    """Each error with its U, in units of its own tolerance, so that two lines serve every result."""

    marks: list[Mark]
    upper: str
    lower: str

    @property
    def is_cut(self) -> bool:
        return any(mark.is_off_the_plot for mark in self.marks)


@dataclass(frozen=True)
class Statement:
    results: Sequence[Result]
    uncovered: Sequence[Text] = ()
    scope = SCOPE

    @property
    def not_covered(self) -> Text | None:
        return not_covered(self.uncovered) if self.uncovered else None

    @property
    def is_of_test_loads(self) -> bool:
        return self.results[0].id.startswith("load/")

    @property
    def has_wider_U(self) -> bool:
        """Whether the U of one weighing stands here for that of a mean among the results."""
        return any(each.shown["conformity_U"] not in ("", each.shown["U"]) for each in self.results)

    @property
    def lacks_a_tolerance(self) -> bool:
        return any(not each.shown["tolerance"] for each in self.results)

    @property
    def lacks_a_U(self) -> bool:
        """Whether a line with a tolerance is undecided for want of one."""
        decisions = (each.decision for each in self.results)
        return any(
            each and each.tolerance and not each.U and each.outcome == "undecided" for each in decisions
        )

    @property
    def has_outside_capability(self) -> bool:
        return any(each.outside_capability for each in self.results)

    @property
    def cannot_conform(self) -> list[int]:
        return [number for number, each in enumerate(self.results, 1) if each.cannot_conform]

    @property
    def without_scatter(self) -> list[int]:
        return [number for number, each in enumerate(self.results, 1) if each.is_decided_without_scatter]

    @property
    def plot(self) -> Plot | None:
        points = [
            (number, float(result.error / T), float(decision.U or 0) / float(T), decision.outcome == "pass")
            for number, result in enumerate(self.results, 1)
            if (decision := result.decision) and (T := decision.tolerance)
        ]
        if not points:
            return None
        furthest = max(abs(error) + U for _number, error, U, _conforms in points)
        reach = min(max(1.1 * furthest, _LEAST_REACH), _MOST_REACH)
        every = math.ceil(len(self.results) / _MOST_NUMBERS)

        def y(tolerances: float) -> str:
            return f"{_MIDDLE - _HALF_HEIGHT * max(-1, min(1, tolerances / reach)):.1f}"

        marks = [
            Mark(
                "" if (number - 1) % every else str(number),
                f"{_LEFT + (_RIGHT - _LEFT) * (number - 0.5) / len(self.results):.1f}",
                y(error),
                y(error + U),
                y(error - U),
                conforms,
                is_off_the_plot=abs(error) + U > reach,
            )
            for number, error, U, conforms in points
        ]
        return Plot(marks, y(1), y(-1))

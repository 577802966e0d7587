"""One error with its uncertainty."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from calibrations.metrology.budget import COVERAGE_FACTOR, Budget
from calibrations.metrology.decision_rules import decide
from calibrations.metrology.exact import settle
from calibrations.metrology.rounding import Rules, last_place, written
from weighlab.text import Text

from .conformity import Conformity, Decision

Regime = Literal["static", "dynamic"]


@dataclass(frozen=True)
class Result:
    """The numbers are unrounded and in kg; `shown` has them for display.

    `mean` is the indication behind the error: the mean of the runs or readings, or a static load plus its
    error. `s` is the standard deviation of one run. `floor` is the lab's CMC at this load, or 0.
    `furthest` is the error of the single weighing that is furthest out, where a verification judges each.
    `outside_capability` says that the lab has a CMC for this regime, but none at or near this load.
    `make_shown` gives its printed form, which depends on the other results in its table.
    `agreed` is the statement of conformity to make. `is_of_one_weighing` says that its error is no mean.
    """

    id: str
    label: Text
    regime: Regime
    where: str
    reference: Fraction
    error: Fraction
    limit: Fraction | None
    within: bool | None
    budget: Budget
    mean: Fraction
    s: float | None = None
    floor: float = 0.0
    rules: Rules = field(default_factory=Rules)
    unit: str = "kg"
    furthest: Fraction | None = None
    outside_capability: bool = False
    make_shown: Callable[["Result"], dict[str, str]] | None = field(default=None, repr=False, compare=False)
    agreed: Conformity | None = None
    is_of_one_weighing: bool = False
    place_without_U: int = -2

    @property
    def U(self) -> float:
        return max(self.budget.U, self.floor)

    @property
    def k(self) -> Decimal:
        """The coverage factor of U."""
        return Decimal(self.shown_k)

    @property
    def shown_k(self) -> str:
        return self.shown.get("k", str(COVERAGE_FACTOR))

    @cached_property
    def reported_U(self) -> Decimal:
        """In kg, rounded by the lab's rules."""
        return self.rules.report(self.budget.U, self.floor)

    @property
    def floored(self) -> bool:
        """Whether the CMC raised U, or kept it from being rounded down."""
        if not self.floor:
            return False
        own = self.budget.U
        return settle(self.floor) > settle(own) or self.reported_U != self.rules.report(own)

    @cached_property
    def decision(self) -> Decision | None:
        """None without a statement of conformity. A CMC alone is no U: it says nothing of this instrument."""
        if not (self.agreed and self.agreed.rule):
            return None
        of_the_error = self.budget.U_of_one_reading if self.is_of_one_weighing else self.budget.U
        U = self.rules.report(of_the_error, self.floor) if of_the_error else None
        tolerance = self.agreed.tolerance_at(self.reference, self.limit)
        return Decision(decide(self.agreed.rule, self.error, tolerance, U), tolerance, U)

    @property
    def is_beyond_tolerance(self) -> bool:
        return bool((made := self.decision) and made.tolerance and abs(self.error) > made.tolerance)

    @property
    def is_decided_with_U(self) -> bool:
        decision = self.decision
        return bool(
            self.agreed and self.agreed.rule != "simple" and decision and decision.tolerance and decision.U
        )

    @property
    def cannot_conform(self) -> bool:
        """Whether the guard band is wider than the tolerance, so that even no error at all would not do."""
        decision = self.decision
        if not (decision and decision.U and decision.tolerance):
            return False
        return self.is_decided_with_U and decision.tolerance < decision.U

    @property
    def is_decided_without_scatter(self) -> bool:
        return self.is_decided_with_U and self.is_of_one_weighing and not self.budget.repeatability

    @property
    def judged_error(self) -> Fraction:
        """The error that `within` speaks of, and so the one to print beside the limit."""
        return self.error if self.furthest is None else self.furthest

    @property
    def shown_error(self) -> str:
        """`judged_error` for display."""
        return self.shown.get("furthest", self.shown["error"])

    @property
    def place(self) -> int:
        """The power of ten, in kg, at which U ends."""
        return last_place(self.reported_U) if self.reported_U else self.place_without_U

    @cached_property
    def relative_U(self) -> Decimal:
        """In per cent of the reference, rounded by the lab's rules."""
        one = float(self.reference / 100)
        return self.rules.report(self.budget.U / one, self.floor / one)

    @property
    def shown(self) -> dict[str, str]:
        """The figures that its certificate prints, in `unit`: `reference`, `error`, `limit`, `U` and `mean`.

        `u_c` and `actual`, the reference plus the error, go with them. A dynamic result adds `mean_error`,
        `s`, `error_percent`, `mean_error_percent`, `limit_percent` and `U_percent`. A verification's static
        result adds `furthest`, a test load `for_gravity`, and one with a coverage factor of its own `k`.
        A statement of conformity adds `tolerance` and `conformity_U`. A figure that does not exist is "".
        """
        assert self.make_shown, "A result that is made outside an evaluation must bring its own figures"
        return self.make_shown(self)

    def to_data(self) -> dict[str, Any]:
        dof = self.budget.dof
        data = {
            "reference": float(self.reference),
            "error": float(self.error),
            "limit": None if self.limit is None else float(self.limit),
            "within": self.within,
            "mean": float(self.mean),
            "components": {part.name: part.u for part in self.budget.used},
            "u_c": self.budget.u_c,
            "dof": dof if math.isfinite(dof) else None,
            "U": self.U,
            "reported_U": written(self.reported_U),
            "floored": self.floored,
            "unit": self.unit,
            "shown": self.shown,
        }
        if self.s is not None:
            data["s"] = self.s
        if self.furthest is not None:
            data["furthest"] = float(self.furthest)
        if self.budget.own_k is not None:
            data["k"] = float(self.budget.own_k)
        if self.outside_capability:
            data["outside_capability"] = True
        return data | self.decision.to_data() if self.decision else data

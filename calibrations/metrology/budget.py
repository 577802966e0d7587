"""Uncertainty budgets after the GUM (JJF 1059.1). Every sensitivity coefficient is 1, and masses are in kg.

A component keeps its formula as a template with its numbers, and writes it out only when asked.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from weighlab.text import Text, _

from .exact import Exact, span
from .rounding import plain, significant

Distribution = Literal["normal", "rectangular", "triangular"]
DISTRIBUTIONS: dict[str, Text] = {
    "normal": _("Normal distribution"),
    "rectangular": _("Rectangular distribution"),
    "triangular": _("Triangular distribution"),
}
COVERAGE_FACTOR = 2

# Readings: the range coefficient C and its degrees of freedom. Longer series use Bessel's formula.
RANGE_METHOD = {
    2: (1.13, 0.9),
    3: (1.69, 1.8),
    4: (2.06, 2.7),
    5: (2.33, 3.6),
    6: (2.53, 4.5),
    7: (2.70, 5.3),
    8: (2.85, 6.0),
    9: (2.97, 6.8),
}
ROOT_3 = math.sqrt(3)
_ROOT_6 = math.sqrt(6)


@dataclass(slots=True)
class Component:
    """One standard uncertainty. `share` is its part of the combined variance, from 0 to 1.

    One that is s/√n has that n as `mean_of`.
    """

    name: str
    label: Text
    kind: Literal["A", "B"]
    distribution: Distribution
    u: float
    dof: float = math.inf
    template: str = ""
    numbers: tuple[object, ...] = ()
    used: bool = True
    share: float = 0.0
    mean_of: int = 1

    @property
    def formula(self) -> str:
        return self.template.format(*map(_term, self.numbers))

    @property
    def distribution_label(self) -> Text:
        return DISTRIBUTIONS[self.distribution]

    @property
    def shown(self) -> dict[str, str]:
        """`u` in kg, `dof`, and `share` in per cent, for a budget table."""
        return {"u": significant(self.u), "dof": _dof(self.dof), "share": f"{100 * self.share:.1f}"}

    def scaled(self, factor: float, template: str, *numbers: object) -> "Component":
        """This component times a factor, which `template` and `numbers` spell out."""
        return replace(
            self,
            u=self.u * factor,
            template=f"{template} × ({self.template})",
            numbers=(*numbers, *self.numbers),
        )


def _term(number: object) -> str:
    if isinstance(number, Component):
        return number.formula
    if isinstance(number, Decimal):
        return plain(number)
    if isinstance(number, float | Fraction):
        digits = max(4, len(str(int(number))) + 1)
        return plain(Decimal(significant(float(number), digits)))
    return str(number)


def _dof(dof: float) -> str:
    return "∞" if dof > 1e6 else plain(Decimal(f"{dof:.1f}"))


@dataclass(slots=True)
class Spread:
    """The experimental standard deviation of one reading of a series."""

    s: float
    dof: float
    n: int
    template: str
    numbers: tuple[object, ...]

    def of_one(self, name: str, label: Text) -> Component:
        return Component(name, label, "A", "normal", self.s, self.dof, self.template, self.numbers)

    def of_mean(self, name: str, label: Text) -> Component:
        u = self.s / math.sqrt(self.n)
        template, numbers = self.template + " / √{}", (*self.numbers, self.n)
        return Component(name, label, "A", "normal", u, self.dof, template, numbers, mean_of=self.n)


def spread(readings: Sequence[Decimal]) -> Spread:
    """Type A evaluation of two readings or more: by the range below ten, by Bessel's formula from ten up."""
    n = len(readings)
    if n in RANGE_METHOD:
        coefficient, dof = RANGE_METHOD[n]
        width = span(readings)
        return Spread(float(width) / coefficient, dof, n, "{} / {}", (width, coefficient))
    return bessel(readings)


def bessel(readings: Sequence[Decimal]) -> Spread:
    """Type A evaluation of two readings or more by Bessel's formula, however few they are."""
    n = len(readings)
    # Differences from the first reading are small and exact, so nothing cancels in the sum of squares.
    first = readings[0]
    offsets = [reading - first for reading in readings]
    total = sum(offsets)
    squares = float(n * sum([offset * offset for offset in offsets]) - total * total) / n
    return Spread(math.sqrt(squares / (n - 1)), n - 1, n, "√({} / {})", (squares, n - 1))


def rectangular(name: str, label: Text, half_width: Exact) -> Component:
    u = float(half_width) / ROOT_3
    return Component(name, label, "B", "rectangular", u, math.inf, "{} / √3", (half_width,))


def triangular(name: str, label: Text, half_width: Exact) -> Component:
    u = float(half_width) / _ROOT_6
    return Component(name, label, "B", "triangular", u, math.inf, "{} / √6", (half_width,))


def normal(name: str, label: Text, expanded: Exact, k: Decimal) -> Component:
    return Component(
        name, label, "B", "normal", float(expanded) / float(k), math.inf, "{} / {}", (expanded, k)
    )


def resolution(name: str, label: Text, step: Decimal) -> Component:
    u = float(step) / (2 * ROOT_3)
    return Component(name, label, "B", "rectangular", u, math.inf, "{} / (2√3)", (step,))


def in_quadrature(name: str, label: Text, parts: Sequence[Component]) -> Component:
    """Independent parts as one component."""
    dof = effective_dof(parts)
    template = "√[" + " + ".join(["({})²"] * len(parts)) + "]"
    u = math.hypot(*(part.u for part in parts))
    return Component(name, label, "B" if math.isinf(dof) else "A", "normal", u, dof, template, tuple(parts))


def in_sum(name: str, label: Text, parts: Sequence[Component]) -> Component:
    """Fully correlated Type B parts as one component."""
    shapes = {part.distribution for part in parts}
    u = math.fsum(part.u for part in parts)
    return Component(
        name,
        label,
        "B",
        shapes.pop() if len(shapes) == 1 else "normal",
        u,
        template=" + ".join(["{}"] * len(parts)),
        numbers=tuple(part.u for part in parts),
    )


def keep_larger(first: Component, second: Component) -> None:
    """Leave the smaller of two components that describe one effect out of the combination."""
    (second if first.u >= second.u else first).used = False


def effective_dof(components: Sequence[Component]) -> float:
    """By the Welch–Satterthwaite formula."""
    variance = sum([part.u * part.u for part in components])
    if not variance:
        return math.inf
    weight = sum([(part.u * part.u / variance) ** 2 / part.dof for part in components])
    return 1 / weight if weight else math.inf


def coverage_factor(dof: float, probability: float = 0.95) -> float:
    """Student's t for a two-sided interval."""
    from scipy import special  # Slow to import, and no evaluation needs it.

    quantile = (1 + probability) / 2
    return float(special.ndtri(quantile) if math.isinf(dof) else special.stdtrit(dof, quantile))


class Budget:
    """Independent components, combined. It sets each one's `share`, so a component serves one budget.

    `coverage` gives the coverage factor for a combined uncertainty. Without it, `own_k` is None and k is 2.
    """

    __slots__ = ("U", "components", "own_k", "u_c", "used")

    def __init__(
        self, components: Iterable[Component], coverage: Callable[[float], Decimal] | None = None
    ) -> None:
        self.components = tuple(components)
        self.used = [part for part in self.components if part.used]
        self.u_c = math.hypot(*[part.u for part in self.used])
        self.own_k = coverage(self.u_c) if coverage else None
        self.U = float(self.own_k or COVERAGE_FACTOR) * self.u_c
        for part in self.used:
            part.share = (part.u / self.u_c) ** 2 if part.u else 0.0

    @property
    def dof(self) -> float:
        return effective_dof(self.used)

    @property
    def repeatability(self) -> Component | None:
        return next((part for part in self.used if part.name == "repeatability"), None)

    @property
    def U_of_one_reading(self) -> float:
        """With s in place of s/√n for the repeatability."""
        scatter = self.repeatability
        parts = [part.u * math.sqrt(part.mean_of) if part is scatter else part.u for part in self.used]
        return float(self.own_k or COVERAGE_FACTOR) * math.hypot(*parts)

    @property
    def k95(self) -> float:
        return coverage_factor(self.dof)

    @property
    def shown(self) -> dict[str, str]:
        """`u_c` and `U` in kg and `dof`, for a budget table."""
        return {"u_c": significant(self.u_c), "U": significant(self.U), "dof": _dof(self.dof)}

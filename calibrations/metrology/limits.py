"""Maximum permissible errors of weighing instruments."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from .exact import Exact
from .rounding import nearest_integer


@dataclass(frozen=True, slots=True)
class Bands:
    """A static limit that rises in steps. All in kg; a band includes its end, and the last has none."""

    ends: Sequence[Decimal]
    limits: Sequence[Decimal]

    def at(self, load: Exact) -> Decimal:
        for end, limit in zip(self.ends, self.limits, strict=False):
            if load <= end:
                return limit
        return self.limits[-1]


def percentage_limit(reference: Exact, percent: Decimal, d: Decimal, count: Decimal | int) -> Decimal:
    """A percentage of the reference, rounded half to even to whole intervals, at least `count` of them."""
    a, b = reference.as_integer_ratio()
    p, q = percent.as_integer_ratio()
    r, s = d.as_integer_ratio()
    return d * max(nearest_integer(a * p * s, b * q * r * 100), count)


def is_scale_interval(d: Decimal) -> bool:
    """Whether d is 1, 2 or 5 times a power of ten."""
    return d.normalize().as_tuple().digits in ((1,), (2,), (5,))

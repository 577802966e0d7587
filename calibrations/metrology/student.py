"""Student's t for whole degrees of freedom.

SciPy has it too, but takes a third of a second and tens of megabytes to import, which a save cannot spare.
"""

import math
from functools import cache

# From here on, t for any usual probability is the normal quantile to within 0.003.
_AS_GOOD_AS_INFINITE = 1000


def _within(t: float, dof: int) -> float:
    """The probability of |T| ≤ t, by the finite series in the cosine of arctan(t / √ν)."""
    angle = math.atan(t / math.sqrt(dof))
    odd, cosine = dof % 2, math.cos(angle)
    term, series = cosine if odd else 1.0, 0.0
    for power in range(odd, dof - 1, 2):
        series += term
        term *= cosine * cosine * (power + 1) / (power + 2)
    return 2 / math.pi * (angle + math.sin(angle) * series) if odd else math.sin(angle) * series


@cache
def two_sided_t(dof: int, probability: float) -> float:
    """The t that a two-sided interval of this probability reaches."""
    dof, low, high = min(dof, _AS_GOOD_AS_INFINITE), 0.0, 1e3
    while high - low > 1e-9:
        middle = (low + high) / 2
        low, high = (middle, high) if _within(middle, dof) < probability else (low, middle)
    return low

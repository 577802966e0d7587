"""What JJG 907—2006 adds to the formulas of `common.model`.

The regulation was not at hand. The budget is that of its published uncertainty evaluation, by sections.
"""

from collections.abc import Sequence

from calibrations.metrology.budget import Component, keep_larger


def larger_only(components: Sequence[Component]) -> Sequence[Component]:
    """Evaluation, 3.1 and 3.2: repeatability already shows the rounding, so only the larger is combined.

    >>> from decimal import Decimal
    >>> from calibrations.metrology.budget import spread
    >>> from calibrations.procedures.common.model import u_mean, u_resolution
    >>> parts = [u_mean(spread([Decimal(0), Decimal(2)])), u_resolution(Decimal(20))]
    >>> [part.name for part in larger_only(parts) if part.used]
    ['resolution']
    """
    named = {part.name: part for part in components}
    if "repeatability" in named and "resolution" in named:
        keep_larger(named["repeatability"], named["resolution"])
    return components

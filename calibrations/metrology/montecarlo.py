"""What share ±U really covers: by propagating the distributions (JCGM 101), or by a quick estimate.

Only quantiles and shares come out, because t with two degrees of freedom or fewer has no variance.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

from weighlab.text import Text

from .budget import Budget, Component

if TYPE_CHECKING:
    from numpy import ndarray
    from numpy.random import Generator

TRIALS = 1_000_000
SEED = 101
PROBABILITY = 0.95
LEAST_COVERAGE = 0.90
"""Below this, ±U falls well short of 95 %. A t distribution gets there at about five degrees of freedom."""

# Small enough to stay in the processor's cache.
_BATCH = 25_000
# Enough trials to tell roughly how wide the distribution is.
_PILOT = 8_000
# The trials are counted into fine cells instead of being sorted. A cell is under a thousandth of the
# interval's half-width, which is less than a million trials can tell.
_BARS, _CELLS_A_BAR = 80, 50
_CELLS = _BARS * _CELLS_A_BAR
_REACH_IN_HALF_WIDTHS = 1.6
# A Korobov lattice: points that fill a cube of any dimension evenly.
_LATTICE_POINTS, _LATTICE_STEP = 1021, 76


@dataclass(frozen=True)
class Simulation:
    """Masses are in kg from the result. `bars` are shares of the trials, evenly from −`reach` to `reach`."""

    low: float
    high: float
    covered: float
    reach: float
    bars: tuple[float, ...]

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2

    @property
    def falls_short(self) -> bool:
        return self.covered < LEAST_COVERAGE


def sources(components: Sequence[Component]) -> Iterator[Component]:
    """What is drawn. A root sum of squares has no shape of its own, so its parts stand for it."""
    for component in components:
        if not component.u:
            continue
        if parts := [number for number in component.numbers if isinstance(number, Component)]:
            factor = component.u / math.hypot(*(part.u for part in parts))
            for part in sources(parts):
                label = Text("{whole} › {part}", {"whole": component.label, "part": part.label})
                yield replace(part, label=label, u=part.u * factor)
        else:
            yield component


def is_student(source: Component) -> bool:
    return source.kind == "A" and math.isfinite(source.dof)


def draw(source: Component, generator: "Generator", size: int) -> "ndarray":
    if is_student(source):
        # u is the scale of the t distribution, not its standard deviation (JCGM 101, 6.4.9).
        return source.u * generator.standard_t(source.dof, size)
    if source.distribution == "rectangular":
        half_width = source.u * math.sqrt(3)
        return generator.uniform(-half_width, half_width, size)
    if source.distribution == "triangular":
        half_width = source.u * math.sqrt(6)
        return generator.triangular(-half_width, 0, half_width, size)
    return generator.normal(0, source.u, size)


def simulate(budget: Budget, U: float, *, seed: int = SEED) -> Simulation:
    """The probabilistically symmetric 95 % interval, and the share of the trials within ±U."""
    import numpy as np  # Slow to import, and most processes never get here.

    drawn = list(sources(budget.used))
    if not drawn:
        raise ValueError("A budget with no uncertainty has nothing to draw.")
    generator = np.random.default_rng(seed)
    # The first and the last count take all that lies beyond the reach.
    counts = np.zeros(_CELLS + 2, np.intp)
    reach, inside = 0.0, 0
    for _ in range(TRIALS // _BATCH):
        trials = draw(drawn[0], generator, _BATCH)
        for source in drawn[1:]:
            trials += draw(source, generator, _BATCH)
        distances = np.abs(trials)
        inside += int(np.count_nonzero(distances <= U))
        reach = reach or _REACH_IN_HALF_WIDTHS * float(np.quantile(distances[:_PILOT], PROBABILITY))
        trials *= _CELLS / (2 * reach)
        trials += _CELLS / 2 + 1
        np.add.at(counts, trials.clip(0, _CELLS + 1, out=trials).astype(np.intp), 1)
    below_edge = counts.cumsum()[:-1] / TRIALS
    tail = (1 - PROBABILITY) / 2
    low, high = np.interp([tail, 1 - tail], below_edge, np.linspace(-reach, reach, _CELLS + 1))
    bars = counts[1:-1].reshape(_BARS, _CELLS_A_BAR).sum(axis=1) / TRIALS
    return Simulation(float(low), float(high), inside / TRIALS, reach, tuple(bars.tolist()))


def estimated_coverage(budget: Budget, U: float) -> float:
    """Nearly what `simulate` finds, but quickly enough for every result on a page.

    A scaled t is a normal distribution whose variance is u²ν/χ². Given each χ² and each bounded source's
    value, the share is that of one normal distribution, so only those few need averaging over. One t with
    the effective degrees of freedom would miss a short series' tails: it can give 95 % for a true 88 %.
    """
    import numpy as np
    from scipy import special  # Slow to import, and no evaluation needs it.

    offset, variance = np.zeros((2, _LATTICE_POINTS))
    for dimension, source in enumerate(sources(budget.used)):
        if is_student(source):
            variance += source.u**2 * _variance_ratios(source.dof, dimension)
        elif source.distribution == "normal":
            variance += source.u**2
        elif source.distribution == "rectangular":
            offset += source.u * math.sqrt(3) * (2 * _lattice(dimension) - 1)
        else:
            even = 2 * _lattice(dimension) - 1
            offset += source.u * math.sqrt(6) * np.copysign(1 - np.sqrt(1 - abs(even)), even)
    if not variance.any():
        return float(np.mean(abs(offset) <= U))
    s = np.sqrt(variance)
    return float(np.mean(special.ndtr((U - offset) / s) - special.ndtr((-U - offset) / s)))


def _lattice(dimension: int) -> "ndarray":
    import numpy as np

    step = pow(_LATTICE_STEP, dimension, _LATTICE_POINTS)
    return (np.arange(_LATTICE_POINTS) * step % _LATTICE_POINTS + 0.5) / _LATTICE_POINTS


@lru_cache(maxsize=256)
def _variance_ratios(dof: float, dimension: int) -> "ndarray":
    from scipy import special

    return dof / special.chdtri(dof, _lattice(dimension))

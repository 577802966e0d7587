"""The dynamic budget of JJF 1247's Appendix C against GTC: Type A, combining and degrees of freedom."""

import math
from collections.abc import Callable
from decimal import Decimal

from GTC import type_a, ureal

from benchmarks.measuring import note, report, side_by_side
from calibrations.metrology.budget import Budget, Component, spread
from calibrations.procedures import PROCEDURES, Result, evaluate
from weighlab.text import Text

APPENDIX_C = PROCEDURES["jjf1247-2010"].examples()["jjf1247-appendix-c"]
REPEATS = 200


def dynamic_result() -> Result:
    return evaluate(APPENDIX_C).results["dynamic/full"]


def run() -> None:
    expected, label = dynamic_result().budget, Text("")
    [vehicle] = APPENDIX_C["vehicles"]
    series = [vehicle["runs"], [each["mass"] for each in vehicle["speed_runs"]]]
    # Each side gets the readings in its own kind of number, and the other components as u and ν.
    decimals = [[Decimal(mass) for mass in masses] for masses in series]
    floats = [[float(mass) for mass in masses] for masses in series]
    others = [(part.u, part.dof) for part in expected.used if part.name not in ("repeatability", "speed")]

    def ours() -> tuple[float, float]:
        budget = Budget(
            [spread(masses).of_mean("", label) for masses in decimals]
            + [Component("", label, "B", "normal", u, dof) for u, dof in others]
        )
        return budget.u_c, budget.dof

    def gtc() -> tuple[float, float]:
        first, *rest = [type_a.estimate(masses) for masses in floats] + [ureal(0, *each) for each in others]
        total = sum(rest, first)
        return total.u, total.df

    for u_c, dof in (ours(), gtc()):
        assert math.isclose(u_c, expected.u_c) and math.isclose(dof, expected.dof), "Not the same budget"
    ours_ms, gtc_ms = side_by_side(_repeated(ours), _repeated(gtc), rounds=51)
    note(f"Weighlab: {1000 * ours_ms / REPEATS:.1f} µs, GTC: {1000 * gtc_ms / REPEATS:.1f} µs")
    report("budget/gtc", ours_ms / gtc_ms, most=1)


def _repeated(work: Callable[[], object]) -> Callable[[], object]:
    return lambda: [work() for _ in range(REPEATS)]

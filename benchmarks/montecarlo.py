"""The Monte Carlo check of Appendix C's dynamic result against only drawing its samples in numpy."""

import numpy as np

from benchmarks.budget import dynamic_result
from benchmarks.measuring import note, report, side_by_side
from calibrations.metrology.montecarlo import SEED, TRIALS, is_student, simulate, sources


def run() -> None:
    budget = dynamic_result().budget
    drawn = list(sources(budget.used))

    def only_draw() -> None:
        generator = np.random.default_rng(SEED)
        for source in drawn:
            if is_student(source):
                generator.standard_t(source.dof, TRIALS)
            elif source.distribution == "rectangular":
                generator.random(TRIALS)
            elif source.distribution == "triangular":
                generator.triangular(-1, 0, 1, TRIALS)
            else:
                generator.standard_normal(TRIALS)

    check, numpy = side_by_side(lambda: simulate(budget, budget.U), only_draw, rounds=21)
    note(f"{TRIALS} trials of {len(drawn)} sources. The check: {check:.0f} ms, numpy: {numpy:.0f} ms")
    report("montecarlo/numpy", check / numpy, most=2)

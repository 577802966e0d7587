"""Timing, and printing the figures."""

import sys
from collections.abc import Callable
from statistics import median
from time import perf_counter

Work = Callable[[], object]
# The figures that have missed their targets in this process.
missed: list[str] = []


def side_by_side(*sides: Work, rounds: int, warm_up: int = 3) -> list[float]:
    """Each side's median time in ms. They take turns, so whatever else the machine does slows all alike."""
    times: list[list[float]] = [[] for _ in sides]
    turns = list(zip(sides, times, strict=True))
    for _ in range(warm_up + rounds):
        for work, taken in turns:
            start = perf_counter()
            work()
            taken.append(perf_counter() - start)
        turns.reverse()
    return [1000 * median(taken[warm_up:]) for taken in times]


def report(name: str, value: float, *, most: float | None = None) -> None:
    print(name, value if isinstance(value, int) else f"{value:.2f}", flush=True)
    if most is not None and value > most:
        missed.append(name)
        note(f"{name} misses its target of {most}")


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)

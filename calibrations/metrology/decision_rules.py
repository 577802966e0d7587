"""Decision rules: whether an error E conforms to a tolerance ±T, given its expanded uncertainty U.

The first three are those of ILAC-G8:09/2019, 4.2.1 to 4.2.3. That of JJF 1094—2002 is unchecked.
"""

from typing import Literal

from .exact import Exact, fraction

Outcome = Literal["pass", "conditional-pass", "undecided", "conditional-fail", "fail"]


def decide(rule: str, error: Exact, tolerance: Exact | None, U: Exact | None) -> Outcome:
    """Nothing is decided without a tolerance, and without U only by simple acceptance."""
    if tolerance is None:
        return "undecided"
    size, T = abs(fraction(error)), fraction(tolerance)
    simply: Outcome = "pass" if size <= T else "fail"
    if rule == "simple":
        return simply
    if U is None:
        return "undecided"
    band = fraction(U)
    if size <= T - band:
        return "pass"
    if rule == "guard-band":
        return "fail"
    if rule == "four-outcomes":
        return "conditional-pass" if size <= T else "conditional-fail" if size <= T + band else "fail"
    if 3 * band <= T:
        return simply
    return "fail" if size >= T + band else "undecided"

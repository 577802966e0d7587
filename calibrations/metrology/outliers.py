"""Grubbs' test for one outlier, two-sided at the 5 % level."""

from collections.abc import Sequence
from decimal import Decimal

# Readings: critical value. A length between two entries takes the next, which flags less.
CRITICAL_VALUES = {
    3: 1.1543, 4: 1.4813, 5: 1.7150, 6: 1.8871, 7: 2.0200, 8: 2.1266, 9: 2.2150, 10: 2.2900,
    11: 2.3547, 12: 2.4116, 13: 2.4620, 14: 2.5073, 15: 2.5483, 16: 2.5857, 17: 2.6200, 18: 2.6516,
    19: 2.6809, 20: 2.7082, 25: 2.8217, 30: 2.9085, 40: 3.0361, 50: 3.1282, 100: 3.3841, 200: 3.6055,
}  # fmt: skip


def outlier(readings: Sequence[Decimal], margin: Decimal) -> int | None:
    """The index of a reading that fails the test and is more than `margin` from the mean of the others."""
    n = len(readings)
    if n < 3 or max(readings) - min(readings) <= margin:
        return None
    total = sum(readings)
    offsets = [abs(n * reading - total) for reading in readings]  # n times the distance from the mean
    worst = max(offsets)
    if worst <= margin * (n - 1):
        return None
    critical = next((value for size, value in CRITICAL_VALUES.items() if size >= n), None)
    variance = float(sum([offset * offset for offset in offsets])) / (n - 1)
    return offsets.index(worst) if critical and float(worst) ** 2 > critical**2 * variance else None

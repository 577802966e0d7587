"""A sheet's readings as a few numbers to look it up by. Plain Python, from the cells alone.

A migration indexes older jobs with this. Whoever changes what it gives must add one that indexes them again.
"""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from hashlib import sha256
from zlib import crc32

from weighlab.nesting import upwards

Readings = dict[str, Decimal]

_READING = re.compile(r"\.(I|P|added|mass|(readings|groups)\.\d+)$")
# Reference masses are shared by the jobs of one day.
_SHARED = ".reference."
_NUMBER = re.compile(r"-?[0-9]{1,12}(\.[0-9]{1,12})?")
# Each part has a fingerprint of its own, so a copy with a few readings altered is still found.
_PARTS = 4
# A part with fewer readings would be common to many jobs.
_LEAST_IN_A_PART = 5


def telling_readings(cells: Mapping[str, str]) -> Readings:
    """Without those that merely equal their load, as they do on every good scale."""
    readings = {}
    for key, text in cells.items():
        if (loads := _loads_above(key)) is not None and (value := _number(text)) is not None:
            load = next((cells[each] for each in loads if each in cells), "")
            if value != _number(load):
                readings[key] = value
    return readings


def fingerprints(readings: Readings) -> set[int]:
    parts = [
        {key: readings[key] for key in readings if crc32(key.encode()) % _PARTS == part}
        for part in range(_PARTS)
    ]
    wholes = [readings, *(part for part in parts if len(part) >= _LEAST_IN_A_PART)]
    return {checksum(each) for each in wholes if each}


def checksum(readings: Readings) -> int:
    lines = (f"{key}={value.normalize():f}" for key, value in sorted(readings.items()))
    return int.from_bytes(sha256(" ".join(lines).encode()).digest()[:7])


@lru_cache(maxsize=8192)  # A story goes through up to six sheets, which have the same keys.
def _loads_above(key: str) -> tuple[str, ...] | None:
    """Where its load may stand, nearest first. None if it is no reading to compare."""
    is_compared = _READING.search(key) and _SHARED not in key
    return tuple(f"{row}.load" for row in upwards(key)) if is_compared else None


@lru_cache(maxsize=8192)
def _number(text: str) -> Decimal | None:
    plain = unicodedata.normalize("NFKC", text).replace(",", "").replace(" ", "").removesuffix("kg")
    return Decimal(plain) if _NUMBER.fullmatch(plain) else None

"""The bounds that a measuring range states, where its text has one meaning."""

import re
from decimal import Decimal

from weighlab import typed
from weighlab.text import InputError

_NUMBER = r"[0-9][0-9., ]*"
_UNIT = "|".join(typed.MASS_UNITS)
_LOWER = rf"\(? *(?P<least>{_NUMBER}(?:{_UNIT})?) *[~〜至-]"
_RANGE = re.compile(rf"(?:≤|{_LOWER})? *(?P<greatest>{_NUMBER})\)? *(?P<unit>{_UNIT})\)?")


def stated_bounds(text: str) -> tuple[Decimal | None, Decimal] | None:
    """In kg, from “(0.02～100) t”, “20 kg～100 t” or “100 t”. The last states no lower bound."""
    if not (found := _RANGE.fullmatch(typed.plain(text))):
        return None
    try:
        least = typed.parse_mass(found["least"], found["unit"]) if found["least"] else None
        return least, typed.parse_mass(found["greatest"], found["unit"])
    except InputError:
        return None

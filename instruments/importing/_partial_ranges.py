"""A scale's partial ranges in one cell, lightest first, as its nameplate has them: 30/60 t."""

import re
from typing import NamedTuple

from weighlab.text import InputError, _
from weighlab.typed import plain, quoted

HEAVIEST = -1


class Share(NamedTuple):
    """Which of a cell's values is meant, and how many the cell may have."""

    place: int
    most: int

    def of(self, text: str) -> str:
        """Empty for a lighter range that the cell does not have. A unit at the end serves every value."""
        *lighter, heaviest = (part.strip() for part in plain(text).split("/"))
        if self.place == HEAVIEST:
            if len(lighter) >= self.most or not all([*lighter, heaviest]):
                message = _("“{text}” is neither one value nor those of up to {count} partial ranges.")
                raise InputError(message.format(text=quoted(text), count=self.most))
            return heaviest
        value = lighter[self.place] if self.place < len(lighter) else ""
        unit = re.split(r"\d", heaviest)[-1].strip(". ")
        return f"{value} {unit}".strip() if value[-1:].isdigit() else value

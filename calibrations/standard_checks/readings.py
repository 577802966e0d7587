"""Reading what is typed for a check. Plain Python."""

import re
from decimal import Decimal

from weighlab.text import InputError, _
from weighlab.typed import MASS_UNITS, parse_mass, parse_number, plain, quoted

UNITS = ("kg", "g", "mg", "t", "°C", "%RH")
MOST_READINGS = 200


def parse_quantity(text: str, unit: str) -> Decimal:
    """In `unit`, with the digits as typed. A mass may name another unit."""
    if unit in MASS_UNITS and plain(text)[-1:].isalpha():
        return parse_mass(text, unit).scaleb(-MASS_UNITS[unit])
    return parse_number(text, unit)


def parse_readings(text: str, unit: str) -> list[Decimal]:
    """One to a line, or a row pasted from a spreadsheet, or with semicolons between."""
    parts = [part for part in re.split("[\n\t;；、]", text) if plain(part)]
    if len(parts) > MOST_READINGS:
        raise InputError(_("There are more than {count} values.").format(count=MOST_READINGS))
    readings = []
    for number, part in enumerate(parts, 1):
        try:
            # Elsewhere 500 501 is one number with its thousands marked.
            if re.search(r"[0-9][ ,]+[-+0-9]", plain(part)):
                message = _(
                    "“{text}” could be one number or several. Give each a line, without spaces or commas."
                )
                raise InputError(message.format(text=quoted(part)))
            readings.append(parse_quantity(part, unit))
        except InputError as error:
            raise InputError(_("Reading {number}: {cause}").format(number=number, cause=error.text)) from None
    return readings

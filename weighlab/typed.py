"""The one parser for what people type, paste and save: numbers, masses, dates, axle groups and pieces.

It reads what has a single meaning and refuses the rest with the cause. It never guesses.
"""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from weighlab.text import InputError, _

MAX_LENGTH = 60
MAX_DIGITS = 20
MAX_GROUPS = 15
LARGEST = Decimal("1e12")
SMALLEST = Decimal("1e-12")

# The power of ten that turns each unit into kilograms.
MASS_UNITS = {
    "mg": -6, "毫克": -6, "g": -3, "克": -3, "kg": 0, "kgs": 0, "千克": 0, "公斤": 0,
    "t": 3, "吨": 3, "噸": 3,
}  # fmt: skip
_OTHER_SPELLINGS = {
    "°C": {"°c", "℃", "c", "°", "度", "摄氏度"},
    "%RH": {"%", "%rh", "rh%"},
    "°": {"°", "度"},
    "km/h": {"km/h", "kmh", "kph", "公里/小时", "千米/小时"},
    "min": {"min", "分", "分钟"},
    "h": {"h", "小时"},
    "m/s²": {"m/s²", "m/s2", "m/s^2"},
    "mm": {"mm", "毫米"},
    "m": {"m", "米"},
}

# Not NFKC, which would read 5² as 52.
_PLAIN = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys("。｡", ".")
    | dict.fromkeys("−–—‐‑﹣", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000\t", " ")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff", "")
    | {"㎏": "kg", "㎎": "mg"}
)
_QUANTITY = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[0-9.,][0-9., ]*)(?:e(?P<power>[+-]?[0-9]+))?(?P<unit>.*)"
)
_UNGROUPED = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([, ])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?")
_SPACED_DECIMALS = re.compile(r"[0-9]+\.(?:[0-9]{3} )+[0-9]{1,3}")

_TIME = r"(?:[ t]+[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?)?"
_YEAR_FIRST = re.compile(r"([0-9]{4}) ?[-./年] ?([0-9]{1,2}) ?[-./月] ?([0-9]{1,2}) ?[日号]?" + _TIME)
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-./]([0-9]{1,2})[-./]([0-9]{4})" + _TIME)
_SHORT_YEAR = re.compile(r"[0-9]{1,2}[-./年][0-9]{1,2}[-./月][0-9]{1,2}日?")
_DAY_MONTH = re.compile(r"(?P<day>[0-9]{1,2})[- ](?P<month>[a-z]{3,9})\.?[-, ]+(?P<year>[0-9]{4})")
_MONTH_DAY = re.compile(r"(?P<month>[a-z]{3,9})\.? (?P<day>[0-9]{1,2}),? (?P<year>[0-9]{4})")
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905


def plain(text: str) -> str:
    """Half-width characters, ordinary spaces and minus signs, nothing invisible."""
    return text.translate(_PLAIN).strip()


def search_key(text: str) -> str:
    """What is left of a name or number once case, character width, spaces and hyphens are ignored."""
    key = plain(unicodedata.normalize("NFKC", text).casefold()).replace(" ", "").replace("-", "")
    return key if key.isprintable() else "".join(filter(_is_visible, key))


def place_name(text: str) -> str:
    """Without the spaces with which people stretch Chinese to fill a column, as in 青 岚 区."""
    return re.sub(r"(?<=[\u4e00-\u9fff])\s+(?=[\u4e00-\u9fff])", "", text)


def parse_number(text: str, unit: str = "") -> Decimal:
    """A number, which may be followed by the unit that its field is in."""
    number, typed_unit = _quantity(text)
    if typed_unit and typed_unit not in _OTHER_SPELLINGS.get(unit, {unit.lower()}):
        message = _("“{text}” is not a number in {unit}.") if unit else _("“{text}” is not a number.")
        raise InputError(message.format(text=quoted(text), unit=unit))
    return number


def parse_mass(text: str, unit: str = "kg") -> Decimal:
    """A mass in kilograms. `unit` applies where the text names none."""
    number, typed_unit = _quantity(text)
    if typed_unit == "mg" and "Mg" in plain(text):  # The symbol of the megagram
        raise InputError(_("“{text}” could be in mg or t. Write one of these.").format(text=quoted(text)))
    power = MASS_UNITS.get(typed_unit or unit)
    if power is None:
        raise InputError(_("“{text}” is not a mass in g, kg or t.").format(text=quoted(text)))
    return _in_range(Decimal(f"{number.scaleb(power):f}"), text)


def parse_count(text: str) -> int:
    number = parse_number(text)
    if number < 0 or number != number.to_integral_value():
        raise InputError(_("“{text}” is not a whole number.").format(text=quoted(text)))
    return int(number)


def parse_date(text: str) -> date:
    year, month, day = _date_parts(text)
    try:
        found = date(year, month, day)
    except ValueError:
        raise InputError(_("“{text}” is no day of the calendar.").format(text=quoted(text))) from None
    if not 1900 <= year <= 2200:
        raise InputError(_("The year of “{text}” is not from 1900 to 2200.").format(text=quoted(text)))
    return found


def parse_groups(text: str) -> list[int]:
    """The axles in each group of a vehicle, from 1+2+3."""
    parts = re.split(r" *[+,、-] *| +", plain(text))
    # Alone, 12 is more likely to be the code for 1+2.
    axles = "[1-9][0-9]?" if len(parts) > 1 else "[1-9]"
    if len(parts) > MAX_GROUPS or not all(re.fullmatch(axles, part) for part in parts):
        message = _("“{text}” is not the axles in each group, front to back, as in 1+2+3.")
        raise InputError(message.format(text=quoted(text)))
    return [int(part) for part in parts]


def split_pieces(text: str) -> tuple[str, str] | None:
    """The nominal mass and the count in 500 kg × 20 or 20 × 500 kg. Without a unit, the mass comes first."""
    factors = [factor.strip().rstrip("块个件") for factor in re.split("[×xX*]", plain(text))]
    if len(factors) > 2 or not all(factors):
        return None
    nominal, *count = sorted(factors, key=lambda factor: not factor[-1].isalpha())
    return nominal, count[0] if count else "1"


def format_groups(groups: Iterable[int]) -> str:
    return "+".join(map(str, groups))


def format_number(value: Decimal | int | float) -> str:
    """The shortest text that `parse_number` reads back as this value."""
    return f"{Decimal(str(value)).normalize() + 0:f}"


def format_mass(kilograms: Decimal | int | float, unit: str = "kg") -> str:
    return format_number(Decimal(str(kilograms)).scaleb(-MASS_UNITS[unit]))


def quoted(text: str) -> str:
    """As much of the text as fits in a message."""
    text = "".join(character if _is_visible(character) else " " for character in text[:MAX_LENGTH]).strip()
    return text if len(text) <= 30 else text[:30] + "…"


def _is_visible(letter: str) -> bool:
    """Rare characters of Chinese names may be in the private-use area, or newer than Python's tables."""
    return letter.isprintable() or unicodedata.category(letter) in ("Co", "Cn")


def _quantity(text: str) -> tuple[Decimal, str]:
    cleaned = plain(text).lower()
    if not cleaned:
        raise InputError(_("A number is missing."))
    if len(cleaned) > MAX_LENGTH:
        raise InputError(_("“{text}” is too long for a number.").format(text=quoted(text)))
    match = _QUANTITY.fullmatch(cleaned)
    if not match:
        raise InputError(_("“{text}” is not a number.").format(text=quoted(text)))
    digits = _without_grouping(match["digits"].strip(), text)
    power = int(match["power"] or 0)
    if abs(power) > MAX_LENGTH:
        raise _out_of_range(text)
    number = Decimal(f"{match['sign']}{digits}e{power}")
    if len(digits.replace(".", "").strip("0")) > MAX_DIGITS:
        raise InputError(_("“{text}” has too many digits.").format(text=quoted(text)))
    return _in_range(Decimal(f"{number:f}"), text), match["unit"].replace(" ", "")


def _without_grouping(digits: str, text: str) -> str:
    if _UNGROUPED.fullmatch(digits):
        return digits
    if _GROUPED.fullmatch(digits) or _SPACED_DECIMALS.fullmatch(digits):
        return digits.replace(",", "").replace(" ", "")
    if "," in digits:
        message = _(
            "The comma in “{text}” could be a decimal point or mark thousands. Use a point for decimals."
        )
    elif digits.count(".") > 1:
        message = _("“{text}” has more than one decimal point.")
    elif " " in digits:
        message = _("“{text}” could be one number or two. Remove the space.")
    else:
        message = _("“{text}” is not a number.")
    raise InputError(message.format(text=quoted(text)))


def _in_range(number: Decimal, text: str) -> Decimal:
    if not number:
        return Decimal(0)
    if not SMALLEST <= abs(number) < LARGEST:
        raise _out_of_range(text)
    return number


def _out_of_range(text: str) -> InputError:
    return InputError(_("“{text}” is too large or too small to be a reading.").format(text=quoted(text)))


def _date_parts(text: str) -> tuple[int, int, int]:
    cleaned = plain(text).lower() if len(text) <= 10 * MAX_LENGTH else ""
    if match := _YEAR_FIRST.fullmatch(cleaned) or _COMPACT.fullmatch(cleaned):
        return int(match[1]), int(match[2]), int(match[3])
    if match := _YEAR_LAST.fullmatch(cleaned):
        first, second, year = map(int, match.groups())
        if first == second or max(first, second) > 12:
            return year, min(first, second), max(first, second)
        message = _("In “{text}” either number could be the month. Write the year first, as in 2026-10-22.")
        raise InputError(message.format(text=quoted(text)))
    if match := _DAY_MONTH.fullmatch(cleaned) or _MONTH_DAY.fullmatch(cleaned):
        for number, name in enumerate(_MONTHS, 1):
            if name.startswith(match["month"]):
                return int(match["year"]), number, int(match["day"])
    if _SHORT_YEAR.fullmatch(cleaned):
        message = _("“{text}” does not show which part is the year. Write it in full, as in 2026-10-22.")
    elif re.fullmatch("[0-9]{5}", cleaned):
        message = _("“{text}” may be a spreadsheet's day number. Format the cell as a date.")
    else:
        message = _("“{text}” is not a date. Write it as 2026-10-22.")
    raise InputError(message.format(text=quoted(text)))

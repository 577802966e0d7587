"""A characteristic's value as typed, as stored and as shown. Plain Python."""

import re
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any

from instruments.kinds import Characteristic, Kind
from weighlab import nesting, typed
from weighlab.text import CHINESE, ENGLISH, InputError, Text, _, translate

YES, NO = _("Yes"), _("No")
_FLAGS = dict.fromkeys(["yes", "y", "true", "1", "是", "有", "√", "✓"], True) | dict.fromkeys(
    ["no", "n", "false", "0", "否", "无", "×"], False
)


def contradictions(kind: Kind, values: Mapping[str, Any]) -> dict[str, Text]:
    """What the kind's own check says of stored values. It is given their numbers as Decimals."""
    exact = {
        each.key: Decimal(str(value)) if each.type in ("mass", "number", "temperature") else value
        for each in kind.characteristics
        if (value := nesting.get(values, each.key)) is not None
    }
    return kind.check(nesting.nest(exact))


def parse(characteristic: Characteristic, text: str) -> Any:
    """Typed text as the JSON value that is stored."""
    match characteristic.type:
        case "mass":
            return _mass(text, characteristic.unit or "kg")
        case "number":
            if (number := typed.parse_number(text, characteristic.unit)) < 0:
                raise InputError(_("“{text}” is below zero.").format(text=typed.quoted(text)))
            return typed.format_number(number)
        case "temperature":
            return typed.format_number(typed.parse_number(text, characteristic.unit))
        case "count":
            return int(_positive(typed.parse_count(text), text))
        case "choice":
            return parse_choice(characteristic.choices, text)
        case "flag":
            return parse_flag(text)
        case "days":
            return "; ".join(sorted({typed.parse_date(item).isoformat() for item in _items(text)}))
        case "pieces":
            return [_piece(item) for item in _items(text)]
        case "points":
            return sorted(map(_point, _items(text)), key=lambda point: Decimal(point["load"]))


def as_typed(characteristic: Characteristic, value: Any) -> str:
    """Text that `parse` reads back as this value."""
    if value is None:
        return ""
    match characteristic.type:
        case "mass":
            return typed.format_mass(value, characteristic.unit or "kg")
        case "number" | "temperature":
            return typed.format_number(value)
        case "pieces":
            return "; ".join(
                f"{piece['nominal']} kg × {piece['count']}"
                + (f" ± {piece['mpe']} kg" if "mpe" in piece else "")
                for piece in value
            )
        case "points":
            return "; ".join(f"{point['load']} kg: {point['U']} kg" for point in value)
    return str(value)


def shown(characteristic: Characteristic, value: Any) -> Text | str:
    if value is None:
        return ""
    if characteristic.type == "flag":
        return YES if value else NO
    if characteristic.type == "choice":
        return characteristic.choices.get(str(value), str(value))
    return f"{as_typed(characteristic, value)} {unit_of(characteristic)}".strip()


def rows(kind: Kind, values: Mapping[str, Any]) -> list[tuple[Text, Text | str]]:
    """The label and the value, with its unit, of each characteristic that is filled in."""
    return [
        (each.label, text)
        for each in kind.characteristics
        if (text := shown(each, nesting.get(values, each.key)))
    ]


def unit_of(characteristic: Characteristic) -> str:
    return characteristic.unit or ("kg" if characteristic.type == "mass" else "")


def heading(characteristic: Characteristic) -> str:
    """The label of its field or column, in the current language."""
    unit = unit_of(characteristic)
    return f"{characteristic.label} ({unit})" if unit else str(characteristic.label)


def parse_flag(text: str) -> bool:
    if (flag := _FLAGS.get(typed.search_key(text))) is None:
        raise InputError(_("“{text}” is neither yes nor no.").format(text=typed.quoted(text)))
    return flag


def parse_choice(choices: Mapping[str, Text | str], text: str) -> str:
    """The choice that has this id, or this name in either language."""
    if text in choices:
        return text
    wanted = _choice_key(text)
    for choice, label in choices.items():
        if any(wanted == _choice_key(name) for name in (choice, label)) or wanted == _choice_key(
            label, CHINESE
        ):
            return choice
    message = _("“{text}” is not one of: {choices}.")
    raise InputError(message.format(text=typed.quoted(text), choices=list(choices.values())))


@lru_cache(maxsize=1024)
def _choice_key(name: Text | str, language: str = ENGLISH) -> str:
    key = typed.search_key(translate(name, language)).removesuffix("级").removesuffix("等")
    return "iiii" if key == "iv" else key  # JJF 1247 writes class IIII as Ⅳ


def _positive(number: Decimal | int, text: str) -> str:
    if number <= 0:
        raise InputError(_("“{text}” is not above zero.").format(text=typed.quoted(text)))
    return typed.format_number(number)


def _mass(text: str, unit: str = "kg") -> str:
    return _positive(typed.parse_mass(text, unit), text)


def _items(text: str) -> list[str]:
    items = [item.strip() for item in re.split(r"[;\n、]", typed.plain(text)) if item.strip()]
    if not 1 <= len(items) <= 100:
        raise InputError(_("List from 1 to 100 items, with semicolons between them."))
    return items


def _piece(text: str) -> dict[str, Any]:
    pieces, has_mpe, mpe = text.replace("+/-", "±").replace("+-", "±").partition("±")
    if not (factors := typed.split_pieces(pieces)):
        message = _("“{text}” is not a nominal mass and a count, as in 500 kg × 20.")
        raise InputError(message.format(text=typed.quoted(text)))
    nominal, count = factors[0], typed.parse_count(factors[1])
    if not 1 <= count <= 10_000:
        raise InputError(_("The count in “{text}” is not from 1 to 10000.").format(text=typed.quoted(text)))
    piece = {"nominal": _mass(nominal), "count": count}
    return piece | {"mpe": _mass(mpe)} if has_mpe else piece


def _point(text: str) -> dict[str, str]:
    load, colon, uncertainty = text.partition(":")
    if not colon:
        message = _("“{text}” is not a load and its U, as in 1000 kg: 0.02 kg.")
        raise InputError(message.format(text=typed.quoted(text)))
    return {"load": _mass(load), "U": _mass(uncertainty)}

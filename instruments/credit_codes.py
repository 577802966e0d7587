"""The unified social credit code (统一社会信用代码) of GB 32100: 17 characters and a check character."""

from django.db.models import Q

from weighlab.text import InputError, _
from weighlab.typed import quoted, search_key

LENGTH = 18
# Without I, O, S, V and Z, which pass for digits or for U.
_CHARACTERS = "0123456789ABCDEFGHJKLMNPQRTUWXY"
_ORGANISATION_WEIGHTS = (3, 7, 9, 10, 5, 8, 4, 2)


def as_stored(text: str) -> str:
    """Ledgers put an apostrophe first, to keep a spreadsheet from taking it for a number."""
    return search_key(text).upper().lstrip("'‘’`")


def parse_credit_code(text: str) -> str:
    """No text is no code."""
    if not (code := as_stored(text)):
        return ""
    if stray := next((each for each in code if each not in _CHARACTERS), ""):
        message = _(
            "“{text}” has “{character}”. A credit code has digits, and letters except I, O, S, V and Z."
        )
        raise InputError(message.format(text=quoted(text), character=stray))
    if len(code) != LENGTH:
        message = _("“{text}” has {count} characters, and a credit code has 18.")
        raise InputError(message.format(text=quoted(text), count=len(code)))
    is_checked = code[-1] == check_character(code[:-1])
    # One in 31 of those that lost their last digits would pass, so the check digit within is asked too.
    if code.isdecimal() and code.endswith("000") and not (is_checked and _has_organisation_code(code)):
        message = _("A spreadsheet has put 000 for the last digits of {text}. Copy it from the licence.")
        raise InputError(message.format(text=code))
    if not is_checked:
        message = _("“{text}” does not agree with its check digit. Compare it with the licence.")
        raise InputError(message.format(text=quoted(text)))
    return code


def named_or_coded(text: str) -> Q:
    """The customers with this in their name, or with it as their whole credit code."""
    named, code = Q(name_key__contains=search_key(text)), as_stored(text)
    return named | Q(credit_code=code) if len(code) == LENGTH else named


def check_character(first_17: str) -> str:
    total = sum(_CHARACTERS.index(each) * 3**place for place, each in enumerate(first_17))
    return _CHARACTERS[-total % len(_CHARACTERS)]


def _has_organisation_code(digits: str) -> bool:
    total = sum(int(each) * weight for each, weight in zip(digits[8:16], _ORGANISATION_WEIGHTS, strict=True))
    return -total % 11 == int(digits[16])

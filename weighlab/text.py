"""Translatable text for the code that runs without Django.

A `Text` is translated when it is shown, so one finding can stand in English on a page and in Chinese on
the certificate. It reads the same catalogue as Django does.
"""

import gettext
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path

from weighlab import plugins

CHINESE = "zh-hans"
ENGLISH = "en"
LOCALE_DIR = Path(__file__).parent / "locale"

_current_language: Callable[[], str | None] = lambda: ENGLISH  # noqa: E731


def follow_language(source: Callable[[], str | None]) -> None:
    """Make `str(text)` use the language that `source` names at that moment."""
    global _current_language
    _current_language = source


def current_language() -> str | None:
    """Asking takes longer than translating, so ask once for many texts."""
    return _current_language()


@cache
def _chinese() -> gettext.NullTranslations:
    """A package that adds a procedure translates what Weighlab's own catalogue lacks."""
    catalogue = gettext.translation("django", LOCALE_DIR, ["zh_Hans"], fallback=True)
    for folder in plugins.folders("locale"):
        catalogue.add_fallback(gettext.translation("django", folder, ["zh_Hans"], fallback=True))
    return catalogue


@dataclass(frozen=True, slots=True)
class Text:
    message: str
    values: dict[str, object] = field(default_factory=dict, hash=False)

    def format(self, **values: object) -> "Text":
        """Fill the `{name}` places. A value may be another `Text`, or a list of values."""
        return Text(self.message, values)

    def into(self, language: str | None) -> str:
        template = _chinese().gettext(self.message) if language == CHINESE else self.message
        if not self.values:
            return template
        return template.format(**{name: translate(value, language) for name, value in self.values.items()})

    @property
    def zh(self) -> str:
        return self.into(CHINESE)

    @property
    def en(self) -> str:
        return self.into(ENGLISH)

    def __str__(self) -> str:
        return self.into(_current_language())


@lru_cache(maxsize=8192)
def _(message: str) -> Text:
    return Text(message)


def translate(value: object, language: str | None) -> str:
    """Any value as text in that language, a list with that language's commas."""
    if isinstance(value, Text):
        return value.into(language)
    if isinstance(value, list | tuple):
        return join((translate(item, language) for item in value), language)
    return str(value)


def join(items: Iterable[str], language: str | None) -> str:
    return ("、" if language == CHINESE else ", ").join(items)


class InputError(ValueError):
    """Input that cannot be read. The text names the place and the cause."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

"""Lets the users' pages ask under which procedures one person alone may approve."""

from collections.abc import Callable

from weighlab.models import User
from weighlab.text import Text

procedures_of: Callable[[User], list[Text]]


def register(lookup: Callable[[User], list[Text]]) -> None:
    global procedures_of
    procedures_of = lookup

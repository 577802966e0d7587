"""The elements that every part of a DCC is made of: texts in two languages, and quantities in D-SI."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

from lxml.builder import ElementMaker

from calibrations.metrology.rounding import written
from calibrations.software import running
from weighlab.text import Text

Element = Any

KILOGRAM, ONE, PERCENT = r"\kilogram", r"\one", r"\percent"

_NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Wording(NamedTuple):
    """A document reads the same for everyone, so its own words do not come from the catalogue."""

    zh: str
    en: str


class Uncertainty(NamedTuple):
    U: Decimal
    k: str
    probability: str


def _add_text(element: Element, text: str) -> None:
    element.text = _NOT_IN_XML.sub("\ufffd", text).strip()


def _maker(prefix: str) -> Any:
    """`dcc.name(child, None, "text", attribute="…")` makes an element. It leaves out a None."""
    typemap = {type(None): lambda _element, _nothing: None, str: _add_text}
    return ElementMaker(namespace=_NAMESPACES[prefix], nsmap=_NAMESPACES, typemap=typemap)


dcc, si = _maker("dcc"), _maker("si")


def given(tag: str, value: str | None) -> Element | None:
    """The schema refuses an empty string in most places."""
    return dcc(tag, value) if value and value.strip() else None


def text(tag: str, words: Wording | Text | str) -> Element:
    """What a person typed has no language that we know of. PTB's Schematron refuses an empty element."""
    if isinstance(words, str):
        return dcc(tag, dcc.content(words.strip() or "—"))
    return dcc(tag, dcc.content(words.zh, lang="zh"), dcc.content(words.en, lang="en"))


def name(zh: str, en: str) -> Element:
    return text("name", Wording(zh, en))


def identification(issuer: str, value: str, label: Wording) -> Element | None:
    if not value.strip():
        return None
    return dcc.identification(dcc.issuer(issuer), dcc.value(value), text("name", label))


def listed(tag: str, *entries: Element | None) -> Element | None:
    """The schema refuses an empty list."""
    present = [entry for entry in entries if entry is not None]
    return dcc(tag, *present) if present else None


def real(value: Decimal, unit: str, uncertainty: Uncertainty | None = None, label: str = "") -> Element:
    expanded = uncertainty and si.measurementUncertaintyUnivariate(
        si.expandedMU(
            si.valueExpandedMU(written(uncertainty.U)),
            si.coverageFactor(uncertainty.k),
            si.coverageProbability(uncertainty.probability),
        )
    )
    return si.real(si.label(label) if label else None, si.value(written(value)), si.unit(unit), expanded)


def quantity(label: Wording | Text, value: Element, ref_type: str, about: Element | None = None) -> Element:
    return dcc.quantity(text("name", label), value, about, refType=ref_type)


def software() -> Element:
    """PTB's Schematron wants a release to start with a letter."""
    return dcc.software(text("name", "Weighlab"), dcc.release(f"v{running()['version']}"))


def statement(label: Wording, words: Wording | Text | str, ref_type: str, *more: Element | None) -> Element:
    return dcc.statement(text("name", label), text("declaration", words), *more, refType=ref_type)

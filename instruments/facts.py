"""An entry's fields and characteristics as people read them: for pages, the audit trail and imports."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from django.db.models import Field, Model
from django.utils import translation

from instruments import characteristics
from instruments.kinds import KINDS
from instruments.models import Instrument
from instruments.models.entry import Characterised
from weighlab import nesting
from weighlab.text import Text, _
from weighlab.typed import format_groups


def facts(entry: Model) -> dict[str, tuple[Text, Any]]:
    """The label and the shown value of all that is filled in, by field name or characteristic key."""
    found = {
        field.name: (label_of(field), shown(field, getattr(entry, field.name)))
        for field in _fields(type(entry))
    }
    if isinstance(entry, Characterised):
        for each in entry.definition.characteristics:
            value = nesting.get(entry.characteristics, each.key)
            found[f"characteristics.{each.key}"] = (each.label, characteristics.shown(each, value))
    return {key: fact for key, fact in found.items() if fact[1] != ""}


def summary(entry: Model) -> Text:
    listed = facts(entry).values()
    return Text("{facts}").format(
        facts=[_("{field}: {value}").format(field=label, value=value) for label, value in listed]
    )


def shown(field: Field, value: Any) -> Any:
    if value is None:
        return ""
    if isinstance(value, bool):
        return characteristics.YES if value else characteristics.NO
    if isinstance(value, list):
        return format_groups(value)
    return choices_of(field).get(value, value) if isinstance(value, str) else value


@cache
def label_of(field: Field) -> Text:
    return _as_text(field.verbose_name)


def choices_of(field: Field) -> Mapping[str, Text]:
    if field.name == "kind" and field.model is Instrument:
        return {kind.id: kind.name for kind in KINDS.values()}
    return _own_choices(field)


@cache
def _own_choices(field: Field) -> dict[str, Text]:
    return {value: _as_text(label) for value, label in field.flatchoices}


@cache
def _fields(model: type[Model]) -> list[Field]:
    return [field for field in model._meta.fields if field.editable and not field.primary_key]


def _as_text(lazy: object) -> Text:
    with translation.override(None):
        return Text(str(lazy))

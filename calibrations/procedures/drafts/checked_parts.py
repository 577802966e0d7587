"""A save changes one part of a record, so the others need not be checked again. Their models are frozen."""

from typing import Any

from calibrations.procedures import Record
from calibrations.procedures.fields import Model


def validated(model: type[Record], tree: dict[str, Any], checked: dict[str, tuple[str, Any]]) -> Record:
    """What `model.model_validate(tree)` gives or raises. `checked` has the last parts, and gets the new."""
    # As text, since 20 and 20.0 are equal but are not the same reading.
    texts = {name: repr(part) for name, part in tree.items() if isinstance(part, dict | list)}
    same = {name: part for name, (text, part) in checked.copy().items() if texts.get(name) == text}
    record = model.model_validate(tree | same)
    for name in texts.keys() - same.keys():
        if _is_made_of_models(part := getattr(record, name, None)):
            checked[name] = texts[name], part
    return record


def _is_made_of_models(part: object) -> bool:
    """Only a model is sure to be taken back as it is."""
    return all(isinstance(each, Model) for each in (part if isinstance(part, tuple) else [part]))

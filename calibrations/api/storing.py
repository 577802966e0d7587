"""Writing a request's fields to a registry entry, under the rules of the pages and the imports."""

from typing import Any

from django.db import IntegrityError
from django.db.models import Model

from calibrations.api import characteristics
from calibrations.api.errors import Problem, Refusal, invalid
from calibrations.api.merged import current_id
from instruments import rules
from instruments.entries import save_entry
from instruments.kinds import KINDS
from instruments.models import Contact, Instrument, Standard, StandardCertificate
from instruments.models.entry import Characterised
from weighlab.models import User
from weighlab.text import _

# No page changes these either.
_FIXED = {Contact: "customer", Standard: "kind", StandardCertificate: "standard"}


def store(entry: Any, given: dict[str, Any], user: User) -> Any:
    """`entry` is a new row, or one that the caller's transaction has locked."""
    kind_before = getattr(entry, "kind", None)
    for name, value in given.items():
        if name not in ("characteristics", "reason"):
            _set(entry, name, value)
    keeps_kind = getattr(entry, "kind", None) == kind_before
    if isinstance(entry, Instrument) and entry.kind not in KINDS:
        # An instrument whose kind went with a removed package keeps that kind and its characteristics.
        if not keeps_kind or given.get("characteristics"):
            raise invalid("kind", _("This must be one of: {options}.").format(options=list(KINDS)))
    elif isinstance(entry, Characterised):
        stored = entry.characteristics if keeps_kind else {}
        entry.characteristics = characteristics.merged(
            entry.definition, stored, given.get("characteristics", {})
        )
    _check(entry)
    try:
        save_entry(entry=entry, user=user, reason=given.get("reason", ""))
    except IntegrityError:
        raise Refusal(
            409, Problem((), _("Someone has just added the same entry. Nothing was saved."))
        ) from None
    return entry


def referred_to(model: Any, field: str, entry_id: int) -> Any:
    """The row that a field of the request names. It is locked, so that nobody deletes it meanwhile."""
    if found := model.objects.select_for_update(no_key=True).filter(pk=current_id(model, entry_id)).first():
        return found
    raise invalid(field, _("Nothing has the id {id}.").format(id=entry_id))


def _set(entry: Model, name: str, value: Any) -> None:
    if related := entry._meta.get_field(name).related_model:
        value = referred_to(related, name, value)
    if entry.pk and name == _FIXED.get(type(entry)) and value != getattr(entry, name):
        raise invalid(name, _("This cannot be changed."))
    setattr(entry, name, value)


def _check(entry: Any) -> None:
    if found := rules.problems(entry):
        own = {field.name for field in entry._meta.fields}
        paths = {key: (key,) if key in own else ("characteristics", *key.split(".")) for key in found}
        raise Refusal(422, *(Problem(paths[key], cause) for key, cause in found.items()))
    if other := rules.duplicate_of(entry):
        cause = _("This is already in the registry: {entry}").format(entry=f"{other} (id {other.pk})")
        raise Refusal(409, Problem((rules.IDENTITY[type(entry)][-1],), cause))

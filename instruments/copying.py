"""Entering like instruments by their serial numbers alone."""

from collections.abc import Sequence
from copy import deepcopy

from django.db import transaction

from instruments import rules
from instruments.entries import save_entry
from instruments.models import Instrument
from weighlab.lab import audit
from weighlab.models import User
from weighlab.text import InputError, _
from weighlab.typed import quoted, search_key

MOST_COPIES = 99
_COPIED = ("customer", "kind", "name", "model", "manufacturer", "interval_months", "compulsory", "purpose")
_LONGEST_SERIAL = Instrument._meta.get_field("serial").max_length or 0


@transaction.atomic
def copy_instrument(
    *, instrument: Instrument, serials: Sequence[str], user: User, same_place: bool = True
) -> list[Instrument]:
    """All of them or none. A copy has no jobs, certificates, due date or attachments."""
    if not 1 <= len(serials) <= MOST_COPIES:
        raise InputError(_("Give from 1 to {most} serial numbers.").format(most=MOST_COPIES))
    copies: list[Instrument] = []
    for serial in serials:
        copy = Instrument(
            serial=serial,
            location=instrument.location if same_place else "",
            characteristics=deepcopy(instrument.characteristics),
            **{name: getattr(instrument, name) for name in _COPIED},
        )
        _check_serial(copy, copies)
        save_entry(entry=copy, user=user)
        audit.log(user=user, subject=copy, key="copied", what=_("Copied from"), new=instrument)
        copies.append(copy)
    return copies


def _check_serial(copy: Instrument, earlier: list[Instrument]) -> None:
    if not (search_key(copy.serial) and copy.serial.isprintable() and len(copy.serial) <= _LONGEST_SERIAL):
        message = _("“{serial}” is no serial number of up to {most} characters.")
        raise InputError(message.format(serial=quoted(copy.serial), most=_LONGEST_SERIAL))
    if other := rules.duplicate_of(copy):
        if other in earlier:
            message = _("“{serial}” repeats {other} above. Case, spaces and hyphens make no difference.")
        else:
            message = _("“{serial}” is already in the registry, as {other}.")
        raise InputError(message.format(serial=quoted(copy.serial), other=other))

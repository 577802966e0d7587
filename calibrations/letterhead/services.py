"""The manager's changes to the letterhead. Each is checked and audited."""

from django.core.exceptions import ValidationError
from django.db import models, transaction

from calibrations.lab_settings import artwork
from calibrations.letterhead.models import Mark, MeasurementStandard, Statement
from calibrations.letterhead.printed import marks_for
from calibrations.models import ProcedureSettings
from calibrations.procedures import PROCEDURES
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import Lab, Role, User
from weighlab.text import InputError, Text, _

_Entry = MeasurementStandard | Mark | Statement

# As many as fit across the cover beside the logo.
_MOST_MARKS = 4
_NAMES = {
    MeasurementStandard: _("Measurement standard"),
    Mark: _("Accreditation mark"),
    Statement: _("The lab's own statement"),
}


@transaction.atomic
def save_measurement_standard(*, standard: MeasurementStandard, user: User) -> None:
    _begin(user)
    _save(standard, user)


@transaction.atomic
def save_statement(*, statement: Statement, user: User) -> None:
    _begin(user)
    _save(statement, user)


@transaction.atomic
def save_mark(*, mark: Mark, user: User, image: bytes | None = None) -> None:
    """Without `image`, a mark keeps the one it has."""
    _begin(user)
    if not (image or mark.pk):
        raise InputError(_("A new mark needs its image."))
    for procedure_id in mark.procedures:
        if sum(other != mark for other in marks_for(procedure_id)) >= _MOST_MARKS:
            message = _("{procedure} already has {count} marks, and the cover has no room for more.")
            name = PROCEDURES.get_or_stand_in(procedure_id).name
            raise InputError(message.format(procedure=name, count=_MOST_MARKS))
    _save(mark, user)
    if image:
        artwork.set_mark_image(user=user, name=mark.image_name, image=image)


@transaction.atomic
def remove_entry(*, entry: _Entry, user: User) -> None:
    _begin(user)
    if isinstance(entry, Mark):
        artwork.set_mark_image(user=user, name=entry.image_name, image=None)
    _log(entry, user, old=_in_words(entry), new="")
    entry.delete()


def _begin(user: User) -> None:
    require(user, Role.MANAGER)
    Lab.locked()


def _save(entry: _Entry, user: User) -> None:
    try:
        entry.full_clean()
    except ValidationError as error:
        field, (cause, *_others) = next(iter(error.message_dict.items()))
        raise InputError(_("{place}: {cause}").format(place=field, cause=cause)) from None
    before = type(entry).objects.filter(pk=entry.pk).first()
    entry.save()
    old, new = _in_words(before) if before else "", _in_words(entry)
    if old != new:
        _log(entry, user, old=old, new=new)


def _in_words(entry: _Entry) -> Text | str:
    if isinstance(entry, MeasurementStandard):
        return " · ".join(filter(None, [str(entry), entry.given_bounds]))
    if not entry.procedures:
        return str(entry)
    return Text("{entry} · {procedures}", {"entry": str(entry), "procedures": entry.procedure_names})


def _log(entry: _Entry, user: User, *, old: object, new: object) -> None:
    """A measurement standard is filed under its procedure, whose page lists the latest changes."""
    subject: models.Model = (
        ProcedureSettings(pk=entry.procedure_id) if isinstance(entry, MeasurementStandard) else Lab.current()
    )
    key = f"{entry._meta.model_name}.{entry.pk}"
    audit.log(user=user, subject=subject, key=key, what=_NAMES[type(entry)], old=old, new=new)

"""The manager's changes to the forms' numbers. Each is checked and audited."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import translation

from calibrations.controlled_forms.models import ControlledForm, Form
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import Lab, Role, User
from weighlab.text import InputError, Text, _


@transaction.atomic
def save_controlled_form(*, entry: ControlledForm, user: User) -> None:
    require(user, Role.MANAGER)
    Lab.locked()
    try:
        entry.full_clean()
    except ValidationError as error:
        raise InputError(Text("{cause}", {"cause": error.messages[0]})) from None
    old = _in_words(ControlledForm.objects.filter(pk=entry.pk).first())
    entry.save()
    if old != _in_words(entry):
        _log(entry, user, old=old, new=_in_words(entry))


@transaction.atomic
def remove_controlled_form(*, entry: ControlledForm, user: User) -> None:
    require(user, Role.MANAGER)
    Lab.locked()
    _log(entry, user, old=_in_words(entry), new="")
    entry.delete()


def _in_words(entry: ControlledForm | None) -> Text | str:
    if entry is None:
        return ""
    # A Text follows the language that it is asked for, and the model's label only that of the request.
    with translation.override(None):
        form = Text(str(Form(entry.form).label))
    procedure = entry.procedure_name or _("Every procedure")
    return Text("{form} · {procedure} · {number}").format(form=form, procedure=procedure, number=str(entry))


def _log(entry: ControlledForm, user: User, *, old: object, new: object) -> None:
    key, what = f"controlledform.{entry.pk}", _("Controlled form numbers")
    audit.log(user=user, subject=Lab.current(), key=key, what=what, old=old, new=new)

"""The manager's changes to the technicians' authorisations. Each is checked and audited."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from calibrations.authority.models import Authorisation
from calibrations.models import ProcedureSettings
from calibrations.procedures import PROCEDURES
from weighlab.accounts.access import require
from weighlab.lab import audit
from weighlab.models import Lab, Role, User
from weighlab.text import InputError, _


@transaction.atomic
def authorise(
    *,
    technicians: Collection[User],
    procedure_ids: Collection[str],
    valid_from: date,
    valid_until: date | None = None,
    document: str = "",
    user: User,
) -> list[Authorisation]:
    """Each of the technicians for each of the procedures, or none of them."""
    _begin(user)
    for technician in technicians:
        if not technician.is_lab_staff:
            raise InputError(_("{name} is not a member of staff.").format(name=technician.name))
    for procedure_id in procedure_ids:
        if procedure_id not in PROCEDURES:
            raise InputError(_("There is no procedure “{name}”.").format(name=procedure_id))
    terms = {"valid_from": valid_from, "valid_until": valid_until, "document": document}
    added = [
        Authorisation(technician=technician, procedure_id=procedure_id, **terms)
        for technician in technicians
        for procedure_id in procedure_ids
    ]
    for each in added:
        _save(each, user, old="")
    return added


@transaction.atomic
def change_authorisation(*, entry: Authorisation, user: User) -> None:
    _begin(user)
    if (old := str(Authorisation.objects.get(pk=entry.pk))) != str(entry):
        _save(entry, user, old=old)


@transaction.atomic
def remove_authorisation(*, entry: Authorisation, user: User) -> None:
    """For one that was entered by mistake. One that has ended keeps its place, with its last day."""
    _begin(user)
    stored = Authorisation.objects.get(pk=entry.pk)
    _log(stored, user, old=str(stored), new="")
    stored.delete()


def _begin(user: User) -> None:
    require(user, Role.MANAGER)
    Lab.locked()


def _save(authorisation: Authorisation, user: User, *, old: str) -> None:
    if authorisation.valid_until and authorisation.valid_until < authorisation.valid_from:
        raise InputError(_("An authorisation cannot end before it starts."))
    _refuse_overlap(authorisation)
    authorisation.save()
    _log(authorisation, user, old=old, new=str(authorisation))


def _refuse_overlap(new: Authorisation) -> None:
    """Or ending one would leave the technician authorised by the other."""
    others = Authorisation.objects.filter(technician=new.technician, procedure_id=new.procedure_id)
    for other in others.exclude(pk=new.pk):
        if other.is_valid_on(new.valid_from) or new.is_valid_on(other.valid_from):
            message = _(
                "{name} is already authorised for {procedure} in {period}. Periods cannot overlap: "
                "change that one first."
            )
            name, procedure = new.technician.name, new.procedure.name
            raise InputError(message.format(name=name, procedure=procedure, period=other.period))


def _log(authorisation: Authorisation, user: User, *, old: str, new: str) -> None:
    """It is filed under its procedure, whose page lists the latest changes."""
    audit.log(
        user=user,
        subject=ProcedureSettings(pk=authorisation.procedure_id),
        key=f"authorisation.{authorisation.pk}",
        what=_("Technician's authorisation"),
        old=old,
        new=new,
    )

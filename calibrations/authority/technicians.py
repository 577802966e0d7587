"""Who may work under a procedure on a day. Until the lab enters someone for it, every technician may."""

from datetime import date

from calibrations.authority.models import Authorisation
from calibrations.procedures import Procedure
from weighlab.models import User
from weighlab.text import Text, _


def has_authorisations(procedure_id: str) -> bool:
    return Authorisation.objects.filter(procedure_id=procedure_id).exists()


def authorised_technicians(procedure_id: str, day: date) -> list[User]:
    """Of the active ones."""
    entered = Authorisation.objects.filter(procedure_id=procedure_id)
    authorised = {each.technician_id for each in entered if each.is_valid_on(day)}
    technicians = User.objects.filter(is_technician=True, is_active=True)
    return list(technicians.filter(pk__in=authorised) if entered else technicians)


def lack_of_authorisation(technician: User, procedure: Procedure, day: date) -> Text | None:
    """Work that was authorised when it was done stays so after its technician has left."""
    entered = Authorisation.objects.filter(procedure_id=procedure.id)
    own = [each for each in entered if each.technician_id == technician.pk]
    if not entered or any(each.is_valid_on(day) for each in own):
        return None
    message = (
        _("{name} has no authorisation for {procedure} on {day}, only for {periods}.")
        if own
        else _("{name} has no authorisation for {procedure} on {day}.")
    )
    periods = [each.period for each in own]
    return message.format(name=technician.name, procedure=procedure.name, day=day, periods=periods)

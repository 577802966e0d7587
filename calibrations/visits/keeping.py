"""Keeps the standards and vehicles that visits name.

A protecting foreign key would also keep a standard's mistaken certificate from being deleted.
"""

from django.db.models import Model

from calibrations.visits.models import Visit
from instruments.models import ReferenceVehicle, Standard
from weighlab.text import Text, _


def visits_in_the_way(entry: Model) -> Text | None:
    if not isinstance(entry, Standard | ReferenceVehicle):
        return None
    visit = entry.visits.filter(cancelled=False).first()
    if isinstance(entry, Standard):
        visit = visit or Visit.objects.filter(outings__standard=entry).first()
    message = _(
        "Visit {visit} names this entry, so it cannot be deleted. Mark it as no longer in use instead."
    )
    return message.format(visit=visit) if visit else None

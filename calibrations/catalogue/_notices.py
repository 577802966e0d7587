"""What whoever starts or approves a job should know of its procedure."""

from django.utils import timezone

from calibrations.models import ProcedureSettings
from weighlab.text import Text, _


def notices_of(procedure_id: str) -> list[Text]:
    """That the edition is replaced or a draft, and which facts were not read in the specification."""
    settings = ProcedureSettings.of(procedure_id)
    procedure = settings.procedure
    notices = [procedure.notice] if procedure.notice else []
    if titles := [table.title for table in procedure.tables if table.unchecked]:
        if settings.confirmed_at:
            message = _(
                "These values are marked unchecked, and the manager confirmed on {day} "
                "that they agree with the lab's copy: {tables}."
            )
            notices.append(message.format(tables=titles, day=timezone.localdate(settings.confirmed_at)))
        else:
            message = _(
                "These values are marked unchecked, as they were not read in the specification: {tables}."
            )
            notices.append(message.format(tables=titles))
    return notices

from calibrations.authority import services
from tests.calibrations.letterhead.factories import day


def authorise(manager, technician, procedure_id="test-load", first=-100, last=None):
    """`first` and `last` are in days from today."""
    [authorisation] = services.authorise(
        technicians=[technician],
        procedure_ids=[procedure_id],
        valid_from=day(first),
        valid_until=None if last is None else day(last),
        user=manager,
    )
    return authorisation

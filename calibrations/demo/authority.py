"""Who in the sample lab may do what."""

from datetime import date, timedelta

from calibrations.authority.services import authorise
from calibrations.demo.people import Staff
from calibrations.procedures import PROCEDURES

# The first and last day of each authorisation, in days from today.
_PERIODS = [(-2190, -731), (-730, 730)]


def authorise_the_technician(staff: Staff, today: date) -> None:
    for first, last in _PERIODS:
        start = today + timedelta(first)
        authorise(
            technicians=[staff.technician],
            procedure_ids=list(PROCEDURES),
            valid_from=start,
            valid_until=today + timedelta(last),
            document=f"示计授〔{start.year}〕1 号",
            user=staff.manager,
        )

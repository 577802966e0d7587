"""What a visit is to be. A form has one before anything is saved, so it can be judged at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from calibrations.models import Order
from calibrations.visits.models import Visit
from instruments.models import ReferenceVehicle, Standard
from weighlab.models import User


@dataclass(frozen=True)
class Plan:
    first_day: date
    last_day: date
    crew: Sequence[User] = ()
    vehicles: Sequence[ReferenceVehicle] = ()
    standards: Sequence[Standard] = ()
    orders: Sequence[Order] = ()
    district: str = ""
    note: str = ""
    # None until it is first saved.
    visit_id: int | None = None

    @classmethod
    def of(cls, visit: Visit) -> "Plan":
        return cls(
            visit.first_day,
            visit.last_day,
            crew=list(visit.crew.all()),
            vehicles=list(visit.vehicles.all()),
            standards=list(visit.standards.all()),
            orders=list(visit.orders.all()),
            district=visit.district,
            note=visit.note,
            visit_id=visit.pk,
        )

    @property
    def booked(self) -> list[User | ReferenceVehicle | Standard]:
        """What can be in only one place at a time."""
        return [*self.crew, *self.vehicles, *self.standards]

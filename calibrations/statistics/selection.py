"""Which certificates and instruments the figures are about."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet

from calibrations.procedures import PROCEDURES
from calibrations.statistics.models import Tally, TallyQuerySet
from instruments.models import Instrument


@dataclass(frozen=True)
class Selection:
    """None narrows nothing. The empty district is that of the customers who have none."""

    since: date
    until: date
    procedure: str | None = None
    district: str | None = None
    customer: int | None = None
    technician: int | None = None
    # Of instruments only, which have a kind and no procedure.
    kind: str | None = None

    def tallies(self) -> TallyQuerySet:
        """With those that were withdrawn or replaced."""
        narrowed = self._narrowed(procedure_id=self.procedure, technician=self.technician)
        return Tally.objects.filter(first_issued_on__range=(self.since, self.until), **narrowed)

    def compulsory_instruments(self) -> QuerySet[Instrument]:
        """Those in use today. Neither the period nor a technician bears on them."""
        of_procedure = PROCEDURES.get_or_stand_in(self.procedure).kind.id if self.procedure else None
        narrowed = self._narrowed(kind=self.kind or of_procedure)
        return Instrument.objects.filter(compulsory=True, in_use=True, **narrowed)

    def _narrowed(self, **lookups: object) -> dict[str, Any]:
        lookups |= {"customer__district": self.district, "customer": self.customer}
        return {lookup: value for lookup, value in lookups.items() if value is not None}

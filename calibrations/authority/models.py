from datetime import date

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from calibrations.procedures import PROCEDURES, Procedure


class Authorisation(models.Model):
    """One technician may work under one procedure, on the days of one period."""

    technician = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("Technician")
    )
    procedure_id = models.CharField(_("Procedure"), max_length=40)
    valid_from = models.DateField(_("Valid from"))
    valid_until = models.DateField(_("Valid until"), null=True, blank=True)
    document = models.CharField(_("Number of the authorising document"), max_length=100, blank=True)

    class Meta:
        ordering = ["procedure_id", "technician_id", "valid_from"]

    def __str__(self) -> str:
        return " · ".join(filter(None, [self.technician.name, self.period, self.document]))

    @property
    def procedure(self) -> Procedure:
        return PROCEDURES.get_or_stand_in(self.procedure_id)

    @property
    def period(self) -> str:
        return f"{self.valid_from}～{self.valid_until or ''}"

    def is_valid_on(self, day: date) -> bool:
        return self.valid_from <= day <= (self.valid_until or date.max)

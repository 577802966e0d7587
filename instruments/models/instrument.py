from django.db import models
from django.utils.translation import gettext_lazy as _

from instruments.models.customer import Customer


class Instrument(models.Model):
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="instruments", verbose_name=_("Customer")
    )
    kind = models.CharField(_("Kind of instrument"), max_length=40)
    name = models.CharField(_("Instrument name"), max_length=200)
    model = models.CharField(_("Model"), max_length=100, blank=True)
    serial = models.CharField(_("Serial number"), max_length=100)
    manufacturer = models.CharField(_("Manufacturer"), max_length=200, blank=True)
    location = models.CharField(_("Place of use"), max_length=200, blank=True)
    # Nested as in a record's `instrument`, with numbers as exact decimal strings and masses in kg.
    characteristics = models.JSONField(default=dict, editable=False)
    interval_months = models.PositiveSmallIntegerField(
        _("Interval the customer chose (months)"), null=True, blank=True
    )
    # From its latest valid certificate. Kept here so that lists can sort by the due date.
    calibrated_on = models.DateField(null=True, editable=False)
    verified_until = models.DateField(null=True, editable=False)
    due_on = models.DateField(_("Due date"), null=True, editable=False, db_index=True)

    class Meta:
        verbose_name = _("Instrument")

    def __str__(self) -> str:
        return f"{self.name} {self.serial}"

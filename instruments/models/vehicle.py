from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.models.entry import SearchKeyField
from weighlab.typed import format_groups


class ReferenceVehicle(models.Model):
    """Its mass is not kept here: each job determines it."""

    class Type(models.TextChoices):
        MINE_CAR = "mine-car", _("Mine car")
        TWO_AXLE_RIGID = "two-axle-rigid", _("Two-axle rigid vehicle")
        OTHER = "other", _("Other road vehicle")

    plate = models.CharField(_("Plate or car number"), max_length=50, unique=True)
    plate_key = SearchKeyField(source="plate", unique=True)
    type = models.CharField(_("Vehicle type"), max_length=20, choices=Type)
    groups = models.JSONField(_("Axles in each group"), default=list)
    description = models.CharField(_("Description"), max_length=200, blank=True)
    in_use = models.BooleanField(_("In use"), default=True)

    class Meta:
        verbose_name = _("Reference vehicle")
        ordering = ["plate"]

    def __str__(self) -> str:
        return self.plate

    def get_absolute_url(self) -> str:
        return reverse("registry:vehicle", args=[self.pk])

    @property
    def typed_groups(self) -> str:
        return format_groups(self.groups)

    @property
    def axles(self) -> int:
        return sum(self.groups)

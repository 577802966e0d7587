from django.db import models
from django.utils.translation import gettext_lazy as _


class Standard(models.Model):
    class Kind(models.TextChoices):
        WEIGHTS = "weights", _("Weight set")
        CONTROL = "control", _("Control instrument")
        WAGON = "wagon", _("Test wagon")
        DEVICE = "device", _("Load-cell device")

    kind = models.CharField(_("Kind of standard"), max_length=20, choices=Kind)
    name = models.CharField(_("Standard name"), max_length=200)
    serial = models.CharField(_("Serial number"), max_length=100)
    in_use = models.BooleanField(_("In use"), default=True)

    class Meta:
        verbose_name = _("Standard")

    def __str__(self) -> str:
        return f"{self.name} {self.serial}"


class StandardCertificate(models.Model):
    standard = models.ForeignKey(Standard, models.CASCADE, related_name="certificates", editable=False)
    number = models.CharField(_("Certificate number"), max_length=100)
    issuer = models.CharField(_("Issued by"), max_length=200)
    valid_from = models.DateField(_("Valid from"))
    valid_until = models.DateField(_("Valid until"))

    def __str__(self) -> str:
        return self.number

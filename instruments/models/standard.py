from datetime import date, timedelta

from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments import kinds
from instruments.models.entry import Characterised, SearchKeyField
from instruments.standard_kinds import CERTIFICATE_KINDS, STANDARD_KINDS


class _EnteredStandards(models.Manager["Standard"]):
    def get_queryset(self) -> models.QuerySet["Standard"]:
        return super().get_queryset().filter(instrument=None)


class Standard(Characterised):
    """One with an `instrument` only stands for that scale in jobs, and has no values or certificates.

    `objects` leaves those out, and so do the registry's pages, lists and reminders.
    """

    class Kind(models.TextChoices):
        WEIGHTS = "weights", _("Weight set")
        CONTROL = "control", _("Control instrument")
        WAGON = "wagon", _("Test wagon")
        DEVICE = "device", _("Load-cell device")
        CHANGEOVER = "changeover", _("Changeover weights")
        THERMOMETER = "thermometer", _("Thermometer")

    kind = models.CharField(_("Kind of standard"), max_length=20, choices=Kind)
    name = models.CharField(_("Standard name"), max_length=200)
    name_key = SearchKeyField(source="name")
    serial = models.CharField(_("Serial number"), max_length=100)
    serial_key = SearchKeyField(source="serial", db_index=True)
    in_use = models.BooleanField(_("In use"), default=True)
    instrument = models.OneToOneField(
        "instruments.Instrument", models.PROTECT, null=True, related_name="as_standard", editable=False
    )

    objects = _EnteredStandards()
    with_verified_scales = models.Manager["Standard"]()

    class Meta:
        verbose_name = _("Standard")
        indexes = [models.Index(fields=["name", "id"], name="standard_by_name")]
        constraints = [
            models.UniqueConstraint(
                fields=["kind", "serial_key"],
                condition=models.Q(instrument=None),
                name="one_entry_a_standard",
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} {self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("registry:standard", args=[self.pk])

    @property
    def definition(self) -> kinds.Kind:
        return STANDARD_KINDS[self.kind]


class StandardCertificate(Characterised):
    """Its characteristics are what it states of the standard: class, MPE or U."""

    standard = models.ForeignKey(Standard, models.CASCADE, related_name="certificates", editable=False)
    number = models.CharField(_("Certificate number"), max_length=100)
    number_key = SearchKeyField(source="number")
    issuer = models.CharField(_("Issued by"), max_length=200)
    valid_from = models.DateField(_("Valid from"))
    valid_until = models.DateField(_("Valid until"))

    class Meta:
        verbose_name = _("Certificate of a standard")
        ordering = ["-valid_from", "-id"]
        constraints = [
            models.UniqueConstraint(fields=["standard", "number_key"], name="one_entry_a_certificate")
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("registry:standard", args=[self.standard_id])

    @property
    def definition(self) -> kinds.Kind:
        return CERTIFICATE_KINDS[self.standard.kind]


def end_of_validity(today: date) -> Coalesce:
    """An annotation for standards: the last day before the next gap between their certificates.

    In a gap it is the day on which they ran out, and before the first certificate it is None.
    """
    next_day = models.ExpressionWrapper(models.OuterRef("valid_until") + timedelta(1), models.DateField())
    sequels = StandardCertificate.objects.filter(
        standard=models.OuterRef("standard"),
        valid_from__lte=next_day,
        valid_until__gt=models.OuterRef("valid_until"),
    )
    own = StandardCertificate.objects.filter(standard=models.OuterRef("pk")).values("valid_until")
    in_force = StandardCertificate.objects.filter(
        standard=models.OuterRef("standard"), valid_from__lte=today, valid_until__gte=today
    )
    ends = own.filter(models.Exists(in_force), ~models.Exists(sequels), valid_until__gte=today)
    lapsed = own.filter(valid_until__lt=today)
    return Coalesce(
        models.Subquery(ends.order_by("valid_until")[:1]),
        models.Subquery(lapsed.order_by("-valid_until")[:1]),
    )

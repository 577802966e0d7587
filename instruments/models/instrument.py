from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from instruments.history import Alarm, History
from instruments.kinds import KINDS, Kind
from instruments.models.customer import Customer
from instruments.models.entry import Characterised, Mergeable, SearchKeyField
from weighlab.text import Text

HISTORIES = {
    History.VERIFICATION.value: _("Verification"),
    History.CALIBRATION.value: _("Calibration"),
}
ALARMS = {Alarm.FAILED.value: _("Failed"), Alarm.WITHDRAWN.value: _("Certificate withdrawn")}


class Instrument(Mergeable, Characterised):
    class Purpose(models.TextChoices):
        TRADE = "trade", _("Trade settlement")
        SAFETY = "safety", _("Safety protection")
        HEALTH = "health", _("Health care")
        ENVIRONMENT = "environment", _("Environmental monitoring")
        ENFORCEMENT = "enforcement", _("Law enforcement")

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="instruments", verbose_name=_("Customer")
    )
    kind = models.CharField(_("Kind of instrument"), max_length=40)
    name = models.CharField(_("Instrument name"), max_length=200)
    name_key = SearchKeyField(source="name")
    model = models.CharField(_("Model"), max_length=100, blank=True)
    serial = models.CharField(_("Serial number"), max_length=100)
    serial_key = SearchKeyField(source="serial", db_index=True)
    manufacturer = models.CharField(_("Manufacturer"), max_length=200, blank=True)
    location = models.CharField(_("Place of use"), max_length=200, blank=True)
    interval_months = models.PositiveSmallIntegerField(
        _("Interval the customer chose (months)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
    )
    in_use = models.BooleanField(_("In use"), default=True)
    # Null until someone says, so that an import can fill it in.
    compulsory = models.BooleanField(_("Compulsory verification"), null=True, blank=True, default=None)
    purpose = models.CharField(_("Used for"), max_length=12, choices=Purpose, blank=True, default="")
    # Its standing, which `instruments.standing` keeps here so that lists can sort and filter by it.
    calibrated_on = models.DateField(null=True, editable=False)
    verification_due_on = models.DateField(_("Verification due"), null=True, editable=False)
    calibration_due_on = models.DateField(_("Calibration due"), null=True, editable=False)
    due_on = models.DateField(_("Due date"), null=True, editable=False)
    alarm = models.CharField(
        _("Why it is due at once"), max_length=9, choices=ALARMS, blank=True, editable=False
    )
    standing_changed_at = models.DateTimeField(null=True, editable=False, db_index=True)
    # From the first issue on, the owner is fixed: a new owner gets a new entry, which names this one.
    has_certificates = models.BooleanField(default=False, editable=False)
    previous = models.ForeignKey("self", models.PROTECT, null=True, related_name="successors", editable=False)
    # The entries that share it are one physical instrument. `previous` alone loses some when it is sold back.
    lineage = models.BigIntegerField(null=True, editable=False, db_index=True)

    class Meta:
        verbose_name = _("Instrument")
        indexes = [
            models.Index(fields=["name", "id"], name="instrument_by_name"),
            models.Index(fields=["due_on", "id"], name="instrument_by_due_date"),
            models.Index(fields=["id"], condition=models.Q(in_use=False), name="instrument_not_in_use"),
            models.Index(fields=["alarm", "id"], name="instrument_by_alarm"),
            models.Index(fields=["kind", "id"], name="instrument_by_kind"),
            models.Index(
                fields=["id", "customer", "verification_due_on", "alarm"],
                condition=models.Q(compulsory=True, in_use=True, merged_into=None),
                name="compulsory_instrument",
            ),
            models.Index(
                fields=["merged_into"],
                condition=models.Q(merged_into__isnull=False),
                name="merged_instrument",
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["customer", "kind", "serial_key"],
                condition=models.Q(merged_into=None),
                name="one_entry_an_instrument",
            )
        ]

    def __str__(self) -> str:
        return f"{self.name} {self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("registry:instrument", args=[self.pk])

    @property
    def definition(self) -> Kind:
        return KINDS.get(self.kind) or Kind(self.kind, Text(self.kind), ())

    @property
    def has_a_fixed_owner(self) -> bool:
        """Its certificates, earlier ones too, are its owner's, and the portal must show them to no other."""
        return self.has_certificates or (self.pk is not None and self.earlier_certificates.exists())

    @property
    def has_failed(self) -> bool:
        """Whether it has failed, and no verification has passed it since."""
        return self.alarm == Alarm.FAILED

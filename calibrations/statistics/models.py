"""What the statistics need of each certificate. A year's snapshots would take seconds to read."""

from django.conf import settings
from django.db import models

from calibrations.certificates.models import Certificate, Withdrawal
from calibrations.documents.kinds import Kind
from calibrations.procedures import PROCEDURES, Procedure
from instruments.models import Customer


def _is_withdrawn() -> models.Exists:
    return models.Exists(Withdrawal.objects.filter(certificate=models.OuterRef("pk")))


def _is_replaced() -> models.Exists:
    return models.Exists(Certificate.objects.exclude(replaces=None).filter(replaces=models.OuterRef("pk")))


class TallyQuerySet(models.QuerySet["Tally"]):
    def standing(self) -> "TallyQuerySet":
        return self.filter(~_is_withdrawn(), ~_is_replaced())

    def left_out(self) -> "TallyQuerySet":
        withdrawn = Withdrawal.objects.values("certificate")
        replaced = Certificate.objects.exclude(replaces=None).values("replaces")
        return self.filter(pk__in=withdrawn.union(replaced))


class Tally(models.Model):
    """Written with its certificate. Only a merge of customers changes it."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, primary_key=True, related_name="tally")
    # An amendment has the day of what it replaces. Or the reports of two periods would both count the work.
    first_issued_on = models.DateField()
    # From the order to that day.
    days = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=Kind)
    procedure_id = models.CharField(max_length=40)
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="+")
    technician = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # Empty for a calibration, and where an adjustment cut the first tests short before any had failed.
    verdict_as_found = models.CharField(max_length=4, choices=Certificate.Verdict, blank=True)
    is_adjusted = models.BooleanField()

    objects = TallyQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["first_issued_on", "certificate"], name="tally_by_day")]

    def __str__(self) -> str:
        return f"of certificate {self.certificate_id}"

    @property
    def procedure(self) -> Procedure:
        return PROCEDURES.get_or_stand_in(self.procedure_id)


class FailedItem(models.Model):
    """An item that failed before the adjustment, after it, or both."""

    tally = models.ForeignKey(Tally, models.CASCADE, related_name="failed_items", db_index=False)
    item = models.TextField()
    # In both languages, as it was issued. Null where release 1.0.0 issued it, which kept no names.
    label = models.JSONField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tally", "item"], name="one_failure_an_item")]

    def __str__(self) -> str:
        return self.item

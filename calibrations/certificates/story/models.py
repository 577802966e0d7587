from django.db import models
from django.utils import timezone

from calibrations.models import Job


class Stage(models.Model):
    """How a job stood when it was submitted, returned, taken back or cancelled."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="stages")
    at = models.DateTimeField(default=timezone.now)
    # A key of `outcomes.OUTCOMES`.
    outcome = models.CharField(max_length=20)
    # The snapshot's data. It is dropped once the job is issued or cancelled.
    printed = models.JSONField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"#{self.job_id} {self.outcome}"


class Fingerprint(models.Model):
    """The index by which a job's readings are found again. See fingerprints.py."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="+")
    value = models.BigIntegerField(db_index=True)

    def __str__(self) -> str:
        return f"#{self.job_id} {self.value}"

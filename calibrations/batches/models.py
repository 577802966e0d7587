from django.conf import settings
from django.db import models
from django.utils import timezone

from calibrations.certificates.models import Certificate
from calibrations.models import Job


class Opening(models.Model):
    """What a reviewer was last shown of a waiting job. Only this can be approved along with others."""

    reviewer = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False)
    job = models.ForeignKey(Job, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)
    # A job that was returned and submitted again unchanged has the same digest, but must be opened again.
    submitted_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["reviewer", "job"], name="one_opening_a_reviewer")]

    def __str__(self) -> str:
        return f"#{self.job_id} by {self.reviewer_id}"


class Outcome(models.Model):
    """What came of one job the last time that a reviewer decided on several. It outlasts their page."""

    reviewer = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    job = models.ForeignKey(Job, models.CASCADE, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    # In both languages. With neither this nor a certificate, the job was checked.
    refusal = models.JSONField(default=str)
    certificate = models.ForeignKey(Certificate, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"#{self.job_id} by {self.reviewer_id}"

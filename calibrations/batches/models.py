from django.conf import settings
from django.db import models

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

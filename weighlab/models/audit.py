from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class AuditEntry(models.Model):
    """One change. The JSON fields hold plain text, or `{"en": …, "zh-hans": …}` where it is ours."""

    at = models.DateTimeField(_("When"), default=timezone.now, db_index=True)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )
    user_name = models.CharField(_("Who"), max_length=100)
    subject_type = models.CharField(max_length=100)
    subject_id = models.CharField(max_length=100)
    subject = models.JSONField(_("Entry"))
    key = models.CharField(max_length=200, blank=True)
    what = models.JSONField(_("What"))
    old = models.JSONField(_("Old value"), default=str)
    new = models.JSONField(_("New value"), default=str)
    reason = models.TextField(_("Reason"), blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["subject_type", "subject_id", "id"], name="audit_by_subject"),
            models.Index(fields=["subject_type", "at"], name="audit_by_kind"),
            models.Index(fields=["user", "at"], name="audit_by_user"),
            models.Index(fields=["user", "subject_type", "at"], name="audit_by_user_and_kind"),
        ]

    def __str__(self) -> str:
        return f"{self.subject_type} {self.subject_id} {self.key}"

from typing import Any

from django.db import models
from django.db.models import Q
from django.utils import timezone

from calibrations.models import Job
from instruments.models import Instrument, StandardCertificate

Owner = Job | Instrument | StandardCertificate

_BYTES = ("thumbnail", "preview", "original")


class Content(models.Model):
    """A file as it was uploaded, with the JPEGs that pages show of it. It never changes or leaves."""

    class Format(models.TextChoices):
        JPEG = "jpeg", "JPEG"
        PNG = "png", "PNG"
        HEIC = "heic", "HEIC"
        PDF = "pdf", "PDF"

    sha256 = models.CharField(max_length=64, primary_key=True)
    format = models.CharField(max_length=10, choices=Format)
    size = models.PositiveIntegerField()
    pages = models.PositiveIntegerField(default=1)
    # The largest come last: SQLite reaches a column by reading through those before it.
    thumbnail = models.BinaryField()
    preview = models.BinaryField()
    original = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256


class AttachmentQuerySet(models.QuerySet["Attachment"]):
    def described(self) -> "AttachmentQuerySet":
        """With the format and size of each file, and without its bytes."""
        return self.select_related("content").defer(*(f"content__{column}" for column in _BYTES))

    def current(self) -> "AttachmentQuerySet":
        return self.filter(removed_at=None)

    def listing(self) -> list[dict[str, Any]]:
        """What a snapshot keeps of each, and the raw record prints."""
        rows = self.current().values_list("name", "content_id", "content__size")
        return [{"name": name, "sha256": sha256, "size": size} for name, sha256, size in rows]

    def freeze(self) -> None:
        """From now on the database refuses to change or delete these rows."""
        self.update(is_frozen=True)

    def copy_to(self, amendment: Job) -> None:
        kept = self.current().values("content_id", "name", "added_by", "added_at")
        Attachment.objects.bulk_create(Attachment(job=amendment, **fields) for fields in kept)


class Attachment(models.Model):
    """A file under a name, with its one owner. One that was removed is only marked so."""

    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="attachments")
    instrument = models.ForeignKey(Instrument, models.CASCADE, null=True, related_name="attachments")
    standard_certificate = models.ForeignKey(
        StandardCertificate, models.CASCADE, null=True, related_name="attachments"
    )
    content = models.ForeignKey(Content, models.PROTECT, related_name="+")
    name = models.CharField(max_length=150)
    added_by = models.CharField(max_length=100)
    added_at = models.DateTimeField(default=timezone.now)
    removed_by = models.CharField(max_length=100, blank=True)
    removed_at = models.DateTimeField(null=True)
    removal_reason = models.TextField(blank=True)
    is_frozen = models.BooleanField(default=False)

    objects = AttachmentQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                name="one_owner_an_attachment",
                condition=Q(job__isnull=False, instrument=None, standard_certificate=None)
                | Q(job=None, instrument__isnull=False, standard_certificate=None)
                | Q(job=None, instrument=None, standard_certificate__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def owner(self) -> Owner:
        owner = self.job or self.instrument or self.standard_certificate
        assert owner
        return owner
